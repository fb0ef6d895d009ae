package jsonpath

import (
	"errors"
	"math"
	"strings"
	"unicode/utf8"

	"kvplay/engine/internal/ascii"
	"kvplay/engine/packs/json/jsonvalue"
)

// The grammar, from the loosest binding to the tightest:
//
//	path     = sum
//	test     = all {"||" all}
//	all      = negation {"&&" negation}
//	negation = "!" negation | sum [relation sum]
//	sum      = product {("+" | "-") product}
//	product  = signed {("*" | "/" | "%") signed}
//	signed   = ("+" | "-") signed | query "~" | operand {"." call}
//	operand  = query | literal | call | "(" test ")"
//	query    = ("$" | "@") {["." | ".."] "[" selector {"," selector} "]" | ("." | "..") (name | "*")}
//	selector = string | index | slice | "*" | "?" test

var errNotUTF8 = errors.New("ERR the path is not valid UTF-8")

// parse reads a whole path. The expr is good only if the parser has no error.
func parse(text string) (expr, *parser) {
	p := &parser{text: text}
	if !utf8.ValidString(text) {
		p.stop(errNotUTF8)
	}
	e := p.sum()
	if p.skipSpace(); p.at < len(text) {
		p.fail("'.', '[', an arithmetic operator, the end of the path")
	}
	return e, p
}

func (p *parser) test() expr {
	return p.logic("||", func() expr { return p.logic("&&", p.negation) })
}

func (p *parser) logic(operator string, operand func() expr) expr {
	tests := []expr{operand()}
	for p.accept(operator) {
		tests = append(tests, operand())
	}
	if len(tests) == 1 {
		return tests[0]
	}
	return logic{operator == "||", tests}
}

func (p *parser) negation() expr {
	if p.accept("!") {
		defer p.leave(p.depth)
		p.enter()
		return negation{p.negation()}
	}
	left := p.sum()
	if r := p.relation(); r != nil {
		return call{r.function(), []expr{left, p.sum()}}
	}
	return left
}

func (p *parser) relation() relation {
	for _, symbol := range [...]string{"==", "!=", "<=", ">=", "=~", "<", ">"} {
		if p.accept(symbol) {
			return relationNamed(symbol)
		}
	}
	start := p.at
	r := relationNamed(p.span(ascii.IsLetter))
	if r == nil {
		p.at = start
	}
	return r
}

func (p *parser) sum() expr {
	return p.arithmetic("+-", func() expr { return p.arithmetic("*/%", p.signed) })
}

func (p *parser) arithmetic(operators string, operand func() expr) expr {
	a := arithmetic{operands: []expr{operand()}}
	for p.skipSpace(); strings.IndexByte(operators, p.peek()) >= 0; p.skipSpace() {
		a.operators = append(a.operators, p.peek())
		p.at++
		a.operands = append(a.operands, operand())
	}
	if a.operators == nil {
		return a.operands[0]
	}
	return a
}

func (p *parser) signed() expr {
	defer p.leave(p.depth)
	p.enter()
	p.skipSpace()
	if v := p.number(); v != nil {
		return literal(one(v))
	}
	switch {
	case p.take("-"):
		return p.times(-1)
	case p.take("+"):
		return p.times(1)
	}
	e := p.operand()
	if _, selects := e.(*query); selects && p.take("~") {
		return call{function{1, keys}, []expr{e}}
	}
	for p.take(".") {
		p.enter()
		e = p.call(e)
	}
	return e
}

func (p *parser) times(sign int64) expr {
	return arithmetic{[]expr{literal(one(jsonvalue.NewInt(sign))), p.signed()}, []byte{'*'}}
}

func (p *parser) operand() expr {
	switch {
	case p.take("$"):
		p.sawRoot = true
		return &query{fromRoot: true, segments: p.segments()}
	case p.filters > 0 && p.take("@"):
		return &query{segments: p.segments()}
	case p.take("("):
		e := p.test()
		p.expect(")")
		return e
	case p.startsCall(p.at):
		return p.call()
	}
	return literal(one(p.literal()))
}

// startsCall reports whether the text has a word and a parenthesis at from.
func (p *parser) startsCall(from int) bool {
	ahead := parser{text: p.text, at: from}
	return ahead.span(ascii.IsLetter) != "" && ahead.take("(")
}

func (p *parser) call(args ...expr) expr {
	start := p.at
	f, found := functionNamed(p.span(ascii.IsLetter))
	if !found {
		p.at = start
		p.fail("<function>")
	}
	p.expect("(")
	p.list(")", func() { args = append(args, p.sum()) })
	return call{f, args}
}

// number reads a number if one comes next.
func (p *parser) number() *jsonvalue.Value {
	ahead := parser{text: p.text, at: p.at}
	if ahead.take("-"); !ascii.IsDigit(ahead.peek()) {
		return nil
	}
	v, length := jsonvalue.ParseNumber(p.text[p.at:])
	if p.at += length; v == nil {
		p.fail("<number>")
	}
	return v
}

// literal reads JSON whose strings may be in single quotes too. It never returns nil.
func (p *parser) literal() *jsonvalue.Value {
	defer p.leave(p.depth)
	p.enter()
	p.skipSpace()
	if v := p.number(); v != nil {
		return v
	}
	switch {
	case isQuote(p.peek()):
		return jsonvalue.NewString(p.quoted())
	case p.take("true"):
		return jsonvalue.NewBool(true)
	case p.take("false"):
		return jsonvalue.NewBool(false)
	case p.take("["):
		var items []*jsonvalue.Value
		p.list("]", func() { items = append(items, p.literal()) })
		return jsonvalue.NewArray(items)
	case p.take("{"):
		object := jsonvalue.NewObject()
		p.list("}", func() {
			key := p.quoted()
			p.expect(":")
			object.Put(key, p.literal())
		})
		return object
	case !p.take("null"):
		p.fail("'$', '@', '(', <function>, <literal>")
	}
	return new(jsonvalue.Value)
}

func (p *parser) segments() (segments []segment) {
	for p.peek() == '[' || p.peek() == '.' && !p.startsCall(p.at+1) {
		s := segment{descends: p.take("..")}
		if !s.descends {
			p.take(".")
		}
		switch {
		case p.take("["):
			for s.selectors = []selector{p.selector()}; p.accept(","); {
				s.selectors = append(s.selectors, p.selector())
			}
			p.expect("]")
		case p.take("*"):
			s.selectors = []selector{filterSelector{}}
		case isNameByte(p.peek()):
			s.selectors = []selector{nameSelector(p.span(isNameByte))}
		default:
			p.fail("<string>, '*'")
		}
		segments = append(segments, s)
	}
	return segments
}

func (p *parser) selector() selector {
	switch {
	case p.accept("*"):
		return filterSelector{}
	case p.take("?"):
		p.filters++
		test := p.test()
		p.filters--
		return filterSelector{test}
	case isQuote(p.peek()):
		return nameSelector(p.quoted())
	}
	start, found := p.integer(0)
	if p.accept(":") {
		return p.slice(start)
	}
	if !found {
		p.fail("'<string>[,<string>,...]', '<number>', ['start:end:steps'], '*'")
	}
	return indexSelector(start)
}

func (p *parser) slice(start int64) selector {
	s := sliceSelector{start: start, step: 1}
	if s.end, _ = p.integer(math.MaxInt64); p.accept(":") {
		from := p.at
		if s.step, _ = p.integer(1); s.step < 1 {
			p.at = from
			p.fail("<positive number>")
		}
	}
	return s
}
