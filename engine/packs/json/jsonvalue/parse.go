package jsonvalue

import (
	"errors"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"kvplay/engine/internal/ascii"
)

// ErrTooLarge is Parse's error for a value that would pass the caller's limit.
var ErrTooLarge = errors.New("the JSON value is too large")

// Parse reads one JSON value, and gives up once its Bytes would pass maxBytes. Any other
// error is in RedisJSON's words, with a line and a column. The value shares no memory with text.
func Parse(text string, maxBytes int64) (*Value, error) {
	p := parser{text: text, room: maxBytes}
	v := p.value(0)
	if p.skipSpace(); p.at < len(text) {
		p.fail("trailing characters")
	}
	if p.err != nil {
		return nil, p.err
	}
	return v, nil
}

// ParseNumber reads the JSON number that text starts with, and returns it and its
// length. The value is nil if there is none.
func ParseNumber(text string) (*Value, int) {
	p := parser{text: text}
	if v := p.number(); p.err == nil {
		return v, p.at
	}
	return nil, 0
}

// parser keeps its first error, and is at the end of the text from then on.
type parser struct {
	text string
	at   int
	room int64
	err  error
}

func (p *parser) stop(err error) {
	if p.err == nil {
		p.err = err
	}
	p.at = len(p.text)
}

// fail blames the next byte.
func (p *parser) fail(problem string) {
	if p.err != nil {
		return
	}
	read := p.text[:min(p.at+1, len(p.text))]
	line, column := strings.Count(read, "\n")+1, len(read)-strings.LastIndexByte(read, '\n')-1
	p.stop(errors.New(problem + " at line " + strconv.Itoa(line) + " column " + strconv.Itoa(column)))
}

// failIn is fail, unless the text has ended inside the named thing.
func (p *parser) failIn(thing, problem string) {
	if p.at == len(p.text) {
		problem = "EOF while parsing " + thing
	}
	p.fail(problem)
}

func (p *parser) spend(bytes int64) {
	if p.room -= bytes; p.room < 0 {
		p.stop(ErrTooLarge)
	}
}

func (p *parser) peek() byte {
	if p.at == len(p.text) {
		return 0
	}
	return p.text[p.at]
}

func (p *parser) accept(b byte) bool {
	found := p.peek() == b
	if found {
		p.at++
	}
	return found
}

func (p *parser) skipSpace() {
	for p.accept(' ') || p.accept('\n') || p.accept('\t') || p.accept('\r') {
	}
}

// value reads a value that lies within depth containers. It never returns nil.
func (p *parser) value(depth int) *Value {
	var v *Value
	p.skipSpace()
	switch b := p.peek(); {
	case b == '"':
		v = NewString(p.string())
	case b == '-' || ascii.IsDigit(b):
		v = p.number()
	case (b == '[' || b == '{') && depth == MaxDepth:
		p.fail("recursion limit exceeded")
	case b == '[':
		v = p.array(depth + 1)
	case b == '{':
		v = p.object(depth + 1)
	case b == 't' || b == 'f':
		p.word(strconv.FormatBool(b == 't'))
		v = NewBool(b == 't')
	case b == 'n':
		p.word("null")
	default:
		p.failIn("a value", "expected value")
	}
	if v == nil {
		v = new(Value)
	}
	p.spend(v.ownBytes())
	return v
}

func (p *parser) word(word string) {
	for i := range len(word) {
		if !p.accept(word[i]) {
			p.failIn("a value", "expected ident")
		}
	}
}

// more reads up to a container's next child, or past its end.
func (p *parser) more(first bool, thing string, end byte) bool {
	p.skipSpace()
	switch {
	case p.accept(end):
		return false
	case p.at == len(p.text) || !first && !p.accept(','):
		p.failIn(thing, "expected `,` or `"+string(end)+"`")
	}
	if p.skipSpace(); p.peek() == end {
		p.fail("trailing comma")
	}
	return p.err == nil
}

func (p *parser) array(depth int) *Value {
	var items []*Value
	for p.at++; p.more(items == nil, "a list", ']'); {
		items = append(items, p.value(depth))
	}
	return NewArray(items)
}

func (p *parser) object(depth int) *Value {
	object := NewObject()
	for p.at++; p.more(object.Len() == 0, "an object", '}'); {
		if p.peek() != '"' {
			p.failIn("a value", "key must be a string")
			break
		}
		key := p.string()
		p.spend(MemberBytes(key))
		if p.skipSpace(); !p.accept(':') {
			p.failIn("an object", "expected `:`")
		}
		object.Put(key, p.value(depth))
	}
	return object
}

func (p *parser) digits() {
	if !ascii.IsDigit(p.peek()) {
		p.failIn("a value", "invalid number")
	}
	for ascii.IsDigit(p.peek()) {
		p.at++
	}
}

func (p *parser) number() *Value {
	start := p.at
	if p.accept('-'); !p.accept('0') {
		p.digits()
	} else if ascii.IsDigit(p.peek()) {
		p.fail("invalid number")
	}
	wholeEnd := p.at
	if p.accept('.') {
		p.digits()
	}
	if p.accept('e') || p.accept('E') {
		_ = p.accept('+') || p.accept('-')
		p.digits()
	}
	if p.err != nil {
		return nil
	}
	text := p.text[start:p.at]
	if p.at == wholeEnd && text != "-0" {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return NewInt(n)
		}
		if n, err := strconv.ParseUint(text, 10, 64); err == nil {
			return &Value{kind: Number, form: unsigned, bits: n}
		}
	}
	f, err := strconv.ParseFloat(text, 64)
	if err != nil {
		p.at--
		p.fail("number out of range")
	}
	return NewFloat(f)
}

func (p *parser) string() string {
	var out strings.Builder
	for p.at++; p.err == nil; {
		start := p.at
		for b := p.peek(); b >= ' ' && b != '"' && b != '\\'; b = p.peek() {
			p.at++
		}
		out.WriteString(p.text[start:p.at])
		switch {
		case !utf8.ValidString(p.text[start:p.at]):
			p.fail("invalid unicode code point")
		case p.accept('"'):
			return out.String()
		case p.accept('\\'):
			out.WriteRune(p.escape())
		default:
			p.failIn("a string", `control character (\u0000-\u001F) found while parsing a string`)
		}
	}
	return ""
}

// The characters that have a short escape, and the letter of each.
const (
	escaped       = "\"\\\b\f\n\r\t/"
	escapeLetters = `"\bfnrt/`
)

// escape reads what follows a backslash.
func (p *parser) escape() rune {
	if i := strings.IndexByte(escapeLetters, p.peek()); i >= 0 {
		p.at++
		return rune(escaped[i])
	}
	if !p.accept('u') {
		p.failIn("a string", "invalid escape")
	}
	r := p.hex()
	if !utf16.IsSurrogate(r) {
		return r
	}
	var low rune
	if r < 0xdc00 {
		if !p.accept('\\') || !p.accept('u') {
			p.failIn("a string", "unexpected end of hex escape")
		}
		low = p.hex()
	}
	if r = utf16.DecodeRune(r, low); r == utf8.RuneError {
		p.at--
		p.fail("lone leading surrogate in hex escape")
	}
	return r
}

func (p *parser) hex() rune {
	if len(p.text)-p.at < 4 {
		p.at = len(p.text)
		p.fail("EOF while parsing a string")
		return 0
	}
	n, err := strconv.ParseUint(p.text[p.at:p.at+4], 16, 16)
	if p.at += 4; err != nil {
		p.at--
		p.fail("invalid escape")
	}
	return rune(n)
}
