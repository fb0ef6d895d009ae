package query

import (
	"strings"

	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
)

// grip says how tightly each construct holds what follows it: it takes in whatever has a
// higher pull. The dialects differ mostly in this.
type grip struct{ optional, not, field, and, or int }

var (
	// In dialect 1, | binds tighter than a space, and - and ~ reach far to the right.
	firstGrip  = grip{optional: 1, not: 3, field: 5, and: 5, or: 6}
	modernGrip = grip{optional: 6, not: 6, field: 6, and: 5, or: 1}
)

const attributesPull = 7

func (p *parser) grip() grip {
	if p.modern {
		return modernGrip
	}
	return firstGrip
}

// pull says how strongly the next token joins what is before it, or 0 if it cannot.
func (p *parser) pull() int {
	switch p.kind {
	case arrow:
		if p.modern && p.peek().kind == '[' {
			return 0
		}
		return attributesPull
	case '|':
		return p.grip().or
	case word, number, fieldName, paramName, quoted, pattern, '(', '%':
		return 4
	case '~', '"', '-':
		if p.modern {
			return 4
		}
		return 1 + strings.IndexByte(`~"-`, byte(p.kind))
	}
	return 0
}

func (p *parser) query() (root *Node) {
	if p.kind == end {
		return nil
	}
	if p.star() {
		root = p.node(All)
	} else {
		root = p.expression(0)
	}
	if p.kind == arrow {
		if !p.modern {
			p.syntaxError()
		}
		return p.nearest(root)
	}
	return root
}

// star reads a * in any number of parentheses, if that is next.
func (p *parser) star() bool {
	start, open := *p, 0
	for p.accept('(') {
		open++
	}
	if !p.accept('*') {
		*p = start
		return false
	}
	for range open {
		p.expect(')')
	}
	return true
}

func (p *parser) expression(grip int) *Node {
	if p.depth++; p.depth > work.MaxDepth {
		p.fail(errTooDeep)
	}
	left := p.operand()
	for p.pull() > grip {
		switch {
		case p.accept(arrow):
			p.attributes(left)
		case p.accept('|'):
			left = p.join(Or, left, p.expression(p.grip().or))
		default:
			left = p.join(And, left, p.expression(p.grip().and))
		}
	}
	p.depth--
	return left
}

// join leaves out a side that was only stop words.
func (p *parser) join(kind Kind, left, right *Node) *Node {
	switch {
	case left == nil:
		return right
	case right == nil:
		return left
	case left.Kind == kind && left.Fields == p.fields && left.Attributes == plain:
		p.adopt(left, right)
		return left
	}
	return p.node(kind, left, right)
}

func (p *parser) operand() *Node {
	switch {
	case p.accept('('):
		defer p.expect(')')
		return p.expression(0)
	case p.accept('-'):
		return p.over(Not, p.expression(p.grip().not))
	case p.accept('~'):
		return p.over(Optional, p.expression(p.grip().optional))
	case p.kind == fieldName:
		return p.afterField(p.advance())
	case p.kind == '%':
		return p.fuzzy()
	case p.kind == '"' && !p.modern:
		return p.firstPhrase()
	case p.modern && p.sees("ISMISSING") && p.peek().kind == '(':
		return p.missing()
	case p.kind == pattern || p.starBefore || p.starAfter:
		return p.pattern(words.Fold)
	case p.kind == quoted:
		return p.phrase(p.advance().text)
	}
	// In dialect 1 a run of plain words is one operand.
	list := p.term()
	for !p.modern && p.seesPlainWord() {
		list = p.join(And, list, p.term())
	}
	return list
}

func (p *parser) over(kind Kind, child *Node) *Node {
	if child == nil {
		return nil
	}
	return p.node(kind, child)
}

func (p *parser) afterField(name token) *Node {
	if p.kind == comparison {
		return p.comparison(name)
	}
	names := []token{name}
	for p.accept('|') {
		names = append(names, p.expect(word))
	}
	p.expect(':')
	switch {
	case p.kind == '{' && len(names) == 1:
		return p.tags(name)
	case p.kind == '[' && len(names) == 1:
		return p.brackets(name)
	}
	var named schema.Mask
	for _, name := range names {
		if f := p.field(name, schema.Text); f != nil {
			named = named.Or(f.Mask)
		}
	}
	if p.Schema.Has("NOFIELDS") {
		p.refuse("Cannot use field modifiers on an index that was created with NOFIELDS")
	}
	outer := p.fields
	p.fields = outer.And(named)
	defer func() { p.fields = outer }()
	return p.expression(p.grip().field)
}
