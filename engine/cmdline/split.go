package cmdline

import (
	"strings"

	"kvplay/engine/num"
)

// sharedMax is the longest line whose arguments share its memory. Those of a longer
// one are copied, so that a stored argument does not keep much else alive.
const sharedMax = 48

// Split divides a bare line as redis-cli does.
func Split(line string) ([]string, error) { return appendSplit(nil, line, len(line) > sharedMax) }

func appendSplit(args []string, line string, copied bool) ([]string, error) {
	if blanks := excess(line, false); blanks != nil {
		return blanks, nil
	}
	for line = trimSpace(line); line != ""; line = trimSpace(line) {
		end := 0
		for end < len(line) && !endsWord(line[end]) {
			end++
		}
		word := line[:end]
		line = line[end:]
		if line == "" || isSpace(line[0]) {
			if copied {
				word = strings.Clone(word)
			}
			args = append(args, word)
			continue
		}
		arg, rest, closed := appendQuoted([]byte(word), line[1:], line[0])
		if !closed || rest != "" && !isSpace(rest[0]) {
			return nil, ErrQuotes
		}
		args, line = append(args, string(arg)), rest
	}
	return args, nil
}

func endsWord(b byte) bool {
	return b <= '\'' && (b == ' ' || b == '"' || b == '\'' || b == '\t' || b == '\n' || b == '\r')
}

// appendQuoted reads s up to its closing quote.
func appendQuoted(dst []byte, s string, quote byte) (arg []byte, rest string, closed bool) {
	for s != "" {
		b, width := s[0], 1
		switch {
		case b == quote:
			return dst, s[1:], true
		case b == '\\' && len(s) > 1 && (quote == '"' || s[1] == quote):
			b, width = unescape(s)
		}
		dst, s = append(dst, b), s[width:]
	}
	return nil, "", false
}

// unescape reads the escape that s starts with. An unknown one stands for its letter.
func unescape(s string) (b byte, width int) {
	if s[1] == 'x' && len(s) > 3 && num.Digit(s[2]) < 16 && num.Digit(s[3]) < 16 {
		return byte(num.Digit(s[2])<<4 | num.Digit(s[3])), 4
	}
	if at := strings.IndexByte("nrtab", s[1]); at >= 0 {
		return "\n\r\t\a\b"[at], 2
	}
	return s[1], 2
}
