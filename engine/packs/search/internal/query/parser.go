package query

import (
	"errors"
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
)

// Context is what a query is read in.
type Context struct {
	Schema  *schema.Schema
	Dialect int
	Params  map[string]string
	Stops   words.Stops
	Budget  *work.Budget
}

// parser is the tokens of a query and its errors. After an error, every token is the end.
type parser struct {
	Context
	lexer
	token
	near   string      // the text of the last token that had one, which errors quote
	fields schema.Mask // as the enclosing @field: have narrowed them
	depth  int
	err    error
	// unsound is the first fault in a value. A syntax error goes before it, wherever it is.
	unsound error
}

var errTooDeep = errors.New("ERR the query would exceed the playground's limit of 128 levels")

// Parse reads a query.
func Parse(text string, c Context) (*Node, error) {
	p := &parser{Context: c, lexer: lexer{text: text, modern: c.Dialect >= 2}, fields: schema.AllFields}
	c.Budget.Hold(8 * len(text))
	p.fail(c.Budget.Err())
	p.advance()
	root := p.query()
	if p.kind != end {
		p.syntaxError()
	}
	p.fail(p.unsound)
	return root, p.err
}

// advance moves on, and returns the token that was next.
func (p *parser) advance() token {
	passed := p.token
	if p.token = p.next(); p.kind == end {
		p.token.at = passed.at
	} else if p.token.text != "" {
		p.near = p.token.text
	}
	if p.err != nil {
		p.kind = end
	}
	return passed
}

// peek returns the token after the next.
func (p *parser) peek() token {
	from := p.lexer.at
	t := p.next()
	p.lexer.at = from
	return t
}

func (p *parser) accept(kind tokenKind) bool {
	found := p.kind == kind
	if found {
		p.advance()
	}
	return found
}

func (p *parser) expect(kind tokenKind) token {
	if p.kind != kind {
		p.syntaxError()
	}
	return p.advance()
}

// sees reports whether the next token is the keyword, which is in upper case.
func (p *parser) sees(keyword string) bool {
	return p.kind == word && command.Is(p.token.text, keyword)
}

func (p *parser) fail(err error) {
	if p.err == nil && err != nil {
		p.err, p.kind = err, end
	}
}

func (p *parser) failAt(fault string, at int, near string) {
	p.fail(errors.New(fault + " at offset " + strconv.Itoa(at) + " near " + near))
}

func (p *parser) syntaxError() { p.failAt("Syntax error", p.token.at, p.near) }

// object records a fault in a value, unless it is nil.
func (p *parser) object(err error) {
	if p.unsound == nil {
		p.unsound = err
	}
}

func (p *parser) refuse(fault string) { p.object(errors.New(fault)) }

// param returns the value of the parameter that a token names.
func (p *parser) param(t token) string {
	text, found := p.Params[t.text]
	if !found {
		p.refuse("No such parameter `" + t.text + "`")
	}
	if !p.Budget.Hold(len(text)) {
		p.fail(p.Budget.Err())
	}
	return text
}

// seesParam reports whether a parameter is next, in a dialect that has them.
func (p *parser) seesParam() bool { return p.kind == paramName && p.modern }

// literal reads a word, a number, a quoted string or a parameter.
func (p *parser) literal() string {
	if p.seesParam() {
		return p.param(p.advance())
	}
	if p.kind != word && p.kind != number && p.kind != quoted {
		p.syntaxError()
	}
	return words.Unescape(p.advance().text)
}

// nodeBytes stands for a Node, its expansions and what evaluates them.
const nodeBytes = 1024

func (p *parser) node(kind Kind, children ...*Node) *Node {
	p.Budget.Hold(nodeBytes)
	p.fail(p.Budget.Err())
	n := New(kind)
	n.Fields = p.fields
	for _, child := range children {
		p.adopt(n, child)
	}
	return n
}

// adopt adds a child. A tree can grow deep without parentheses, as in "a b=>{...} | c d=>{...}".
func (p *parser) adopt(parent, child *Node) {
	parent.Children = append(parent.Children, child)
	if parent.height = max(parent.height, child.height+1); parent.height > work.MaxDepth {
		p.fail(errTooDeep)
	}
}

// field returns the field that a token names. In dialect 1, one that is unknown or of
// another type gives nil, and no error.
func (p *parser) field(name token, wanted string) *schema.Field {
	f := p.Schema.Field(words.Unescape(name.text))
	switch {
	case f != nil && (f.Type == wanted || wanted == ""):
		return f
	case !p.modern:
	case f == nil:
		p.failAt("Unknown field", name.at, name.text)
	default:
		p.failAt("Expected a "+wanted+" field", name.at, name.text)
	}
	return nil
}
