package syntax

import (
	"strconv"
	"strings"

	"kvplay/engine/internal/ascii"
	"kvplay/engine/num"
)

// The kind of a keyword or a symbol is its own text.
const (
	nameToken   = "<name>"
	stringToken = "<string>"
	numberToken = "<number>"
	endToken    = "<eof>"
)

type token struct {
	kind  string
	text  string // as an error quotes it
	value string // of a string
}

// Error is a fault in a script's text, in the words of Lua 5.1.
type Error struct {
	Line    int
	Message string
}

func (e *Error) Error() string { return strconv.Itoa(e.Line) + ": " + e.Message }

type lexer struct {
	rest string
	line int
}

func (l *lexer) failNear(message, text string) {
	text = num.BeforeNUL(text)
	panic(&Error{l.line, message + " near '" + text + "'"})
}

func isNewline(b byte) bool { return b == '\n' || b == '\r' }

func isKeyword(word string) bool {
	switch word {
	case "and", "break", "do", "else", "elseif", "end", "false", "for", "function", "if", "in",
		"local", "nil", "not", "or", "repeat", "return", "then", "true", "until", "while":
		return true
	}
	return false
}

// at returns the byte so far ahead, or 0 past the end.
func (l *lexer) at(i int) byte {
	if i < len(l.rest) {
		return l.rest[i]
	}
	return 0
}

func (l *lexer) take(n int) string {
	taken := l.rest[:n]
	l.rest = l.rest[n:]
	return taken
}

// span returns where the accepted bytes from start on end.
func (l *lexer) span(start int, accept func(byte) bool) int {
	for start < len(l.rest) && accept(l.rest[start]) {
		start++
	}
	return start
}

func (l *lexer) skipNewline() {
	if first := l.take(1)[0]; isNewline(l.at(0)) && l.at(0) != first {
		l.take(1)
	}
	l.line++
}

func (l *lexer) skipBlanks() {
	for l.rest != "" {
		switch b := l.rest[0]; {
		case isNewline(b):
			l.skipNewline()
		case strings.IndexByte(Spaces, b) >= 0:
			l.take(1)
		case b == '-' && l.at(1) == '-':
			l.take(2)
			if level, ok := l.bracket('['); ok {
				l.longString(level, "comment")
			} else {
				l.take(l.span(0, func(b byte) bool { return !isNewline(b) }))
			}
		default:
			return
		}
	}
}

func (l *lexer) scan() token {
	l.skipBlanks()
	switch b := l.at(0); {
	case l.rest == "":
		return token{kind: endToken, text: endToken}
	case ascii.IsDigit(b) || b == '.' && ascii.IsDigit(l.at(1)):
		return l.number()
	case ascii.IsWord(b):
		word := l.take(l.span(0, ascii.IsWord))
		if isKeyword(word) {
			return token{kind: word, text: word}
		}
		return token{kind: nameToken, text: word}
	case b == '"' || b == '\'':
		return l.quoted()
	case b == '[' && (l.at(1) == '[' || l.at(1) == '='):
		level, ok := l.bracket('[')
		if !ok {
			l.failNear("invalid long string delimiter", l.rest[:level+1])
		}
		return l.longString(level, "string")
	case b < ' ' || b == 0x7f:
		return token{kind: l.take(1), text: "char(" + strconv.Itoa(int(b)) + ")"}
	}
	length := 1
	for _, symbol := range [...]string{"...", "..", "==", "~=", "<=", ">="} {
		if strings.HasPrefix(l.rest, symbol) {
			length = max(length, len(symbol))
		}
	}
	symbol := l.take(length)
	return token{kind: symbol, text: symbol}
}

func (l *lexer) number() token {
	end := l.span(0, func(b byte) bool { return ascii.IsDigit(b) || b == '.' })
	if l.at(end)|0x20 == 'e' && (l.at(end+1) == '+' || l.at(end+1) == '-') {
		end += 2
	}
	text := l.take(l.span(end, ascii.IsWord))
	f, ok := ParseNumber(text)
	if !ok {
		l.failNear("malformed number", text)
	}
	// The compiler reads the value again, and would take 010 for octal.
	return token{kind: numberToken, text: text, value: strconv.FormatFloat(f, 'e', -1, 64)}
}

func (l *lexer) quoted() token {
	text := []byte(l.take(1))
	for {
		switch b := l.at(0); {
		case l.rest == "" || l.rest == `\`:
			l.failNear("unfinished string", endToken)
		case isNewline(b):
			l.failNear("unfinished string", string(text))
		case b == '\\':
			l.take(1)
			text = append(text, l.escape(text))
		case b == text[0]:
			whole := string(text) + l.take(1)
			return token{stringToken, whole, whole[1 : len(whole)-1]}
		default:
			text = append(text, l.take(1)[0])
		}
	}
}

func (l *lexer) escape(before []byte) byte {
	b := l.at(0)
	if isNewline(b) {
		l.skipNewline()
		return '\n'
	}
	if ascii.IsDigit(b) {
		code := 0
		for i := 0; i < 3 && ascii.IsDigit(l.at(0)); i++ {
			code = code*10 + int(l.take(1)[0]-'0')
		}
		if code > 255 {
			l.failNear("escape sequence too large", string(before))
		}
		return byte(code)
	}
	l.take(1)
	if i := strings.IndexByte("abfnrtv", b); i >= 0 {
		return "\a\b\f\n\r\t\v"[i]
	}
	return b
}

// bracket reports whether a long bracket such as [==[ comes next, and counts its equals signs.
func (l *lexer) bracket(side byte) (level int, ok bool) {
	if l.at(0) != side {
		return 0, false
	}
	end := l.span(1, func(b byte) bool { return b == '=' })
	return end - 1, l.at(end) == side
}

func (l *lexer) longString(level int, what string) token {
	opening := l.take(level + 2)
	if isNewline(l.at(0)) {
		l.skipNewline()
	}
	var text []byte
	for {
		if found, ok := l.bracket(']'); ok && found == level {
			return token{stringToken, opening + string(text) + l.take(level+2), string(text)}
		}
		switch {
		case l.rest == "":
			l.failNear("unfinished long "+what, endToken)
		case isNewline(l.rest[0]):
			l.skipNewline()
			text = append(text, '\n')
		default:
			text = append(text, l.take(1)[0])
		}
	}
}
