package query

import (
	"strings"

	"kvplay/engine/packs/search/internal/words"
)

// tokenKind is one of the constants, or a character of symbols.
type tokenKind byte

const (
	end        tokenKind = iota
	word                 // hello
	number               // -1.5
	fieldName            // @title
	paramName            // $word
	quoted               // "two words", from dialect 2 on
	pattern              // w'h?llo', from dialect 2 on
	arrow                // =>
	comparison           // >=, from dialect 2 on
)

// symbols are the punctuation that means something. The rest only ends a word.
const symbols = `()[]{}|-~*%:;"`

type token struct {
	kind tokenKind
	at   int
	text string // with its escapes, and without @, $ or quotes
	// These say that a * touches the start of the token, and its end.
	starBefore, starAfter bool
}

type lexer struct {
	text   string
	at     int
	modern bool // dialect 2 or later
	// unclosed has the quotes that are known not to come again.
	unclosed string
}

func (l *lexer) next() token {
	for ; l.at < len(l.text); l.at++ {
		if t, width := l.scan(l.text[l.at:]); width > 0 {
			t.at, l.at = l.at, l.at+width
			return t
		}
	}
	return token{kind: end}
}

// scan returns the token that text starts with and its width, or 0.
func (l *lexer) scan(text string) (token, int) {
	rest, starred := strings.CutPrefix(text, "*")
	if t, width := l.scanOperand(rest); width > 0 {
		t.starBefore, t.starAfter = starred, strings.HasPrefix(rest[width:], "*")
		if t.starAfter {
			width++
		}
		return t, len(text) - len(rest) + width
	}
	switch first, equals := text[0], strings.HasPrefix(text[1:], "="); {
	case first == '@' && wordWidth(text[1:]) > 0:
		width := 1 + wordWidth(text[1:])
		return token{kind: fieldName, text: text[1:width]}, width
	case strings.HasPrefix(text, "=>"):
		return token{kind: arrow, text: text[1:min(3, len(text))]}, 2 // as errors quote it
	case l.modern && equals && strings.IndexByte("=!<>", first) >= 0:
		return token{kind: comparison, text: text[:2]}, 2
	case l.modern && (first == '<' || first == '>'):
		return token{kind: comparison, text: text[:1]}, 1
	case strings.IndexByte(symbols, first) >= 0:
		return token{kind: tokenKind(first)}, 1
	}
	return token{}, 0
}

// scanOperand is scan for the tokens that a * can touch.
func (l *lexer) scanOperand(text string) (token, int) {
	if l.modern && strings.HasPrefix(text, "w'") {
		if width := l.quotedWidth(text[1:]); width > 0 {
			return token{kind: pattern, text: text[2:width]}, width + 1
		}
	}
	letters := wordWidth(text)
	switch digits := l.numberWidth(text); {
	case digits > 0 && digits >= letters:
		return token{kind: number, text: text[:digits]}, digits
	case letters > 0:
		return token{kind: word, text: text[:letters]}, letters
	case strings.HasPrefix(text, "$") && wordWidth(text[1:]) > 0:
		width := 1 + wordWidth(text[1:])
		return token{kind: paramName, text: text[1:width]}, width
	}
	if width := l.quotedWidth(text); width > 0 {
		return token{kind: quoted, text: text[1 : width-1]}, width
	}
	return token{}, 0
}

func wordWidth(text string) int {
	if text != "" && !words.IsSeparator(text[0]) {
		for _, width := range words.Spans(text) {
			return width
		}
	}
	return 0
}

func (l *lexer) quotedWidth(text string) int {
	if !l.modern || text == "" || text[0] != '"' && text[0] != '\'' || strings.Contains(l.unclosed, text[:1]) {
		return 0
	}
	for i := 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	l.unclosed += text[:1]
	return 0
}

func (l *lexer) numberWidth(text string) int {
	has := func(at int, set string) bool { return at < len(text) && strings.IndexByte(set, text[at]) >= 0 }
	digits := func(at int) int {
		for has(at, "0123456789") {
			at++
		}
		return at
	}
	start := 0
	if has(0, "+-") {
		start++
	}
	if len(text) >= start+3 && strings.EqualFold(text[start:start+3], "inf") && wordWidth(text[start:]) == 3 {
		return start + 3
	}
	width := digits(start)
	if has(width, ".") && digits(width+1) > width+1 && (width > start || l.modern) {
		width = digits(width + 1)
	}
	if width == start || has(0, "+") && !l.modern {
		return 0
	}
	if exponent := width + 1; has(width, "eE") {
		if has(exponent, "+-") {
			exponent++
		}
		if digits(exponent) > exponent {
			width = digits(exponent)
		}
	}
	return width
}
