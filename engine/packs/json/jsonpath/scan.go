package jsonpath

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf8"

	"kvplay/engine/internal/ascii"
)

// maxNesting bounds how deep filters, parentheses, calls and literals lie in one another.
const maxNesting = 128

// ErrTooDeep is Parse's error for a path that nests past the limit.
var ErrTooDeep = errors.New("ERR the path is nested too deeply")

// parser keeps its first error, and is at the end of the text from then on.
type parser struct {
	text    string
	at      int
	err     error
	depth   int
	filters int // how many filters are open; @ means nothing outside them
	sawRoot bool
}

func (p *parser) stop(err error) {
	if p.err == nil {
		p.err = err
	}
	p.at = len(p.text)
}

// fail points at the next byte, in the form that RedisJSON does.
func (p *parser) fail(expected string) {
	if p.err != nil {
		return
	}
	const shown = 256
	before, after := p.text[max(0, p.at-shown):p.at], p.text[p.at:min(len(p.text), p.at+shown)]
	p.stop(errors.New("Error occurred on position " + strconv.Itoa(p.at) + `, "` + before + " ---->>>> " + after +
		`", expected one of the following: ` + expected + "."))
}

// enter goes one level deeper. The caller puts depth back, with a deferred leave.
func (p *parser) enter() {
	if p.depth++; p.depth > maxNesting {
		p.stop(ErrTooDeep)
	}
}

func (p *parser) leave(depth int) { p.depth = depth }

func (p *parser) peek() byte {
	if p.at == len(p.text) {
		return 0
	}
	return p.text[p.at]
}

// take reads token if it comes next.
func (p *parser) take(token string) bool {
	found := strings.HasPrefix(p.text[p.at:], token)
	if found {
		p.at += len(token)
	}
	return found
}

func (p *parser) skipSpace() { p.span(func(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }) }

// accept is take, after any white space.
func (p *parser) accept(token string) bool {
	p.skipSpace()
	return p.take(token)
}

func (p *parser) expect(token string) {
	if !p.accept(token) {
		p.fail("'" + token + "'")
	}
}

// list reads items, with commas between them, up to and with the token end.
func (p *parser) list(end string, item func()) {
	if p.accept(end) {
		return
	}
	for item(); p.accept(","); {
		item()
	}
	p.expect(end)
}

// span reads the bytes that pass the test.
func (p *parser) span(test func(byte) bool) string {
	start := p.at
	for p.at < len(p.text) && test(p.text[p.at]) {
		p.at++
	}
	return p.text[start:p.at]
}

func isQuote(b byte) bool { return b == '"' || b == '\'' }

func isNameByte(b byte) bool {
	return ascii.IsLetter(b) || ascii.IsDigit(b) || b >= utf8.RuneSelf || strings.IndexByte("_-+/%$^:#@`", b) >= 0
}

// integer reads an optional integer. One that is out of range becomes the nearest in range.
func (p *parser) integer(otherwise int64) (n int64, found bool) {
	p.skipSpace()
	start := p.at
	if p.take("-"); p.span(ascii.IsDigit) == "" {
		p.at = start
		return otherwise, false
	}
	n, _ = strconv.ParseInt(p.text[start:p.at], 10, 64)
	return n, true
}

// quoted reads a string in either kind of quotes. A backslash escapes only a quote or
// itself, so "\d" reaches a regular expression as it was typed.
func (p *parser) quoted() string {
	if p.skipSpace(); !isQuote(p.peek()) {
		p.fail("<string>")
		return ""
	}
	quote := p.text[p.at : p.at+1]
	var out strings.Builder
	for p.at++; !p.take(quote); p.at++ {
		if p.at == len(p.text) {
			p.fail("a closing " + quote)
			break
		}
		if p.take(`\`) && !isQuote(p.peek()) && p.peek() != '\\' {
			p.at--
		}
		out.WriteByte(p.peek())
	}
	return out.String()
}
