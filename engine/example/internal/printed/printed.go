// Package printed takes apart what redis-cli prints, and what pages make of it. It knows
// no command, and imports nothing of the project but cmdline.
package printed

import (
	"strings"

	"kvplay/engine/cmdline"
)

var types = []string{"integer", "nil", "error", "double", "big number", "true", "false"}

// Empty is the type of every spelling of a list with nothing in it.
const Empty = "empty"

// TypeOf returns the word in the brackets that start a value, such as "integer", or "".
func TypeOf(value string) string {
	name, _, closed := strings.Cut(value, ")")
	if name, opened := strings.CutPrefix(name, "("); opened && closed {
		if name == Empty || strings.HasPrefix(name, Empty+" ") {
			return Empty
		}
		for _, known := range types {
			if name == known {
				return known
			}
		}
	}
	return ""
}

// Raw returns a value as a client gets it: with no type, quotes or escapes.
func Raw(value string) string {
	switch kind := TypeOf(value); kind {
	case "nil", Empty:
		return ""
	case "integer", "error", "double", "big number":
		return strings.TrimLeft(value[len(kind)+2:], " ")
	}
	if !IsQuoted(value) {
		return value
	}
	if words, err := cmdline.Split(value); err == nil && len(words) == 1 {
		return words[0]
	}
	return value[1 : len(value)-1] // Pages often leave the quotes of JSON unescaped.
}

// IsQuoted reports whether a value is a string in quotes.
func IsQuoted(value string) bool {
	return len(value) > 1 && value[0] == '"' && value[len(value)-1] == '"'
}

// IsNumber reports whether a value is a number and nothing else.
func IsNumber(value string) bool {
	digits := strings.TrimPrefix(value, "-")
	return digits != "" && digits[0] != '.' && strings.Trim(digits, "0123456789.") == ""
}

// IsElision reports whether a line stands for what a page leaves out: "...", "[…]" or "... 8 more ...".
func IsElision(line string) bool {
	inner := strings.Trim(line, "[]()<> ")
	rest := strings.Trim(inner, ".…⋮ ")
	if rest == "" {
		return inner != ""
	}
	if !strings.Contains(inner, "...") && !strings.Contains(inner, "…") || strings.ContainsAny(rest, `".…`) {
		return false
	}
	for _, word := range []string{"more", "omitted", "truncated", "etc", "so on", "省略"} {
		if strings.Contains(rest, word) {
			return true
		}
	}
	return false
}

// CutRemark drops what an author has written after a value.
func CutRemark(line string) string {
	end := valueEnd(line)
	if rest := strings.TrimLeft(line[end:], " \t\u3000"); end > 0 && rest != "" {
		isSpaced := rest != line[end:]
		// Words need no mark where they cannot be more of the value.
		isWords := TypeOf(line) != "" && rest[0] >= 'A' || IsQuoted(line[:end]) && rest[0] >= 0x80 && !strings.Contains(rest, `"`)
		if isSpaced && (isWords || startsRemark(rest)) || rest[0] == '#' || TypeOf(line) != "" && strings.HasPrefix(rest, "（") {
			return line[:end]
		}
	}
	for _, mark := range []string{" # ", "\t# ", " // "} {
		if at := strings.Index(line[end:], mark); at >= 0 {
			return strings.TrimRight(line[:end+at], " \t")
		}
	}
	return line
}

func startsRemark(text string) bool {
	for _, mark := range []string{"#", "//", "--", "<-", "<=", "->", "←", "→", "(", "/*", "（"} {
		if strings.HasPrefix(text, mark) {
			return true
		}
	}
	return false
}

// valueEnd returns where the value that starts a line ends, or 0 if it has no sure end, as an error has none.
func valueEnd(line string) int {
	from := 0
	switch kind := TypeOf(line); {
	case kind == "error":
		return 0
	case kind == "integer" || kind == "double" || kind == "big number":
		from = len(line) - len(Raw(line))
	case kind != "":
		return strings.IndexByte(line, ')') + 1
	case strings.HasPrefix(line, `"`):
		for at := 1; at < len(line); at++ {
			switch line[at] {
			case '\\':
				at++
			case '"':
				return at + 1
			}
		}
		return 0
	}
	if length := strings.IndexAny(line[from:], " \t\u3000#（"); length > 0 {
		return from + length
	}
	return len(line)
}
