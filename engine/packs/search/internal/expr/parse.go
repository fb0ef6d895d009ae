package expr

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"kvplay/engine/internal/ascii"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
)

// Scope gives meaning to the names in an expression.
type Scope struct {
	// Place says where in a Row's Values a property is.
	Place  func(name string) (int, error)
	Params map[string]string
}

// maxLength keeps the parsed form of an expression small.
const maxLength = 64 << 10

var errTooComplex = errors.New("ERR the expression exceeds the playground's limit of 64 KiB or 128 levels")

// levels are the binary operators, from the loosest to the tightest.
var levels = [][]string{{"||"}, {"&&"}, {"==", "!=", "<=", ">=", "<", ">"}, {"+", "-"}, {"*", "/", "%"}}

type parser struct {
	Scope
	text  string
	at    int
	start int    // of the last token
	near  string // the last name or string, which errors quote
	depth int
	err   error
}

// Parse reads an expression.
func Parse(text string, scope Scope) (Expr, error) {
	if len(text) > maxLength {
		return nil, errTooComplex
	}
	p := &parser{Scope: scope, text: text}
	e := p.binary(0)
	if p.skipSpace(); p.at < len(text) {
		p.word()
		p.syntaxError()
	}
	return e, p.err
}

func (p *parser) fail(err error) {
	if p.err == nil {
		p.err = err
	}
}

func (p *parser) syntaxError() {
	p.fail(errors.New("Syntax error at offset " + strconv.Itoa(p.start) + " near '" + p.near + "'"))
}

func (p *parser) skipSpace() {
	for p.at < len(p.text) && p.text[p.at] <= ' ' {
		p.at++
	}
	if p.at < len(p.text) {
		p.start = p.at
	}
}

// accept reads the first of the symbols that is next, or returns "".
func (p *parser) accept(symbols ...string) string {
	p.skipSpace()
	for _, symbol := range symbols {
		if p.err == nil && strings.HasPrefix(p.text[p.at:], symbol) {
			p.at += len(symbol)
			return symbol
		}
	}
	return ""
}

func (p *parser) expect(symbol string) {
	if p.accept(symbol) == "" {
		p.syntaxError()
	}
}

func (p *parser) binary(level int) Expr {
	if level == len(levels) {
		return p.unary()
	}
	c := chain{first: p.binary(level + 1)}
	for operator := p.accept(levels[level]...); operator != ""; operator = p.accept(levels[level]...) {
		c.links = append(c.links, link{operator, p.binary(level + 1)})
	}
	if c.links == nil {
		return c.first
	}
	return c
}

func (p *parser) unary() Expr {
	if p.depth++; p.depth > work.MaxDepth {
		p.fail(errTooComplex)
	}
	defer func() { p.depth-- }()
	if p.accept("!") != "" {
		return negation{p.unary()}
	}
	base := p.operand()
	if p.accept("^") != "" {
		return chain{base, []link{{"^", p.unary()}}}
	}
	return base
}

func (p *parser) operand() Expr {
	switch symbol := p.accept("(", "@", "$", `"`, "'", "-", "+"); symbol {
	case "(":
		defer p.expect(")")
		return p.binary(0)
	case "@":
		return p.property(p.word())
	case "$":
		return p.param(p.word())
	case `"`, "'":
		return p.quoted(symbol[0])
	case "-", "+":
		return p.number(symbol)
	}
	if p.err != nil || p.at == len(p.text) || words.IsSeparator(p.text[p.at]) || ascii.IsDigit(p.text[p.at]) {
		return p.number("")
	}
	switch name := p.word(); {
	case p.accept("(") != "":
		return p.call(name)
	case name == "NULL":
		return literal{value.Nil}
	case name == "inf":
		return literal{value.Of(math.Inf(1))}
	default:
		p.fail(errors.New("Unknown symbol '" + name + "'"))
		return nil
	}
}

func (p *parser) word() string {
	for start, end := range words.Spans(p.text[p.at:]) {
		if start == 0 {
			p.near, p.at = words.Unescape(p.text[p.at:p.at+end]), p.at+end
			return p.near
		}
		break
	}
	p.syntaxError()
	return ""
}

func (p *parser) number(sign string) Expr {
	start := p.at
	for ; p.at < len(p.text); p.at++ {
		b := p.text[p.at]
		inExponent := (b == '-' || b == '+') && p.at > start && p.text[p.at-1]|0x20 == 'e'
		if words.IsSeparator(b) && b != '.' && !inExponent {
			break
		}
	}
	f, ok := num.ParseFloat(sign + p.text[start:p.at])
	if !ok {
		p.syntaxError()
	}
	return literal{value.Of(f)}
}

func (p *parser) quoted(quote byte) Expr {
	for end := p.at; end < len(p.text); end++ {
		switch p.text[end] {
		case '\\':
			end++
		case quote:
			p.near, p.at = words.Unescape(p.text[p.at:end]), end+1
			return literal{value.OfText(p.near)}
		}
	}
	p.syntaxError()
	return nil
}

func (p *parser) property(name string) Expr {
	if p.err != nil {
		return nil
	}
	place, err := p.Place(name)
	p.fail(err)
	return property{name, place}
}

func (p *parser) param(name string) Expr {
	text, found := p.Params[name]
	if !found {
		p.fail(errors.New("No such parameter `" + name + "`"))
	}
	return literal{value.OfText(text)}
}

func (p *parser) call(name string) Expr {
	var args []Expr
	if p.accept(")") == "" {
		for more := true; more; more = p.accept(",") != "" {
			args = append(args, p.binary(0))
		}
		p.expect(")")
	}
	e, err := newCall(name, args)
	p.fail(err)
	return e
}
