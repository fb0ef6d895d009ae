package transcript

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/internal/ascii"
)

// word is a stretch of a line between spaces, with its quotes.
type word struct {
	text  string
	start int
}

type scanned struct {
	words  []word
	quote  byte // the one that is open at the end, or 0
	broken bool // a closing quote has no space after it
}

// usualWords is as many as most lines have.
const usualWords = 8

// scan finds the words of a line, given the quote that is open before it. cmdline does the real splitting.
func scan(line string, quote byte) (s scanned) {
	start := 0
	s.words = make([]word, 0, min(strings.Count(line, " ")+1, usualWords))
	for at := 0; at <= len(line); at++ {
		switch {
		case at == len(line), quote == 0 && (line[at] == ' ' || line[at] == '\t'):
			if at > start {
				s.words = append(s.words, word{line[start:at], start})
			}
			start = at + 1
		case quote == 0:
			if line[at] == '"' || line[at] == '\'' {
				quote = line[at]
			}
		case line[at] == '\\' && at+1 < len(line) && (quote == '"' || line[at+1] == '\''):
			at++
		case line[at] == quote:
			quote = 0
			s.broken = s.broken || at+1 < len(line) && line[at+1] > ' '
		}
	}
	s.quote = quote
	return s
}

// mark says how surely a word starts a comment.
type mark uint8

const (
	noMark   mark = iota
	weakMark      // "#word", an arrow or "(words)", any of which may be data
	sureMark      // "# " and "// "
)

var arrows = []string{"--", "-->", "->", "=>", "<-", "<--", "<=", "←", "→"}

func markOf(words []word, i int) mark {
	text, hasMore := words[i].text, i+1 < len(words)
	rest := strings.TrimLeft(text, "#/")
	switch {
	case text == "#" && i > 0 && command.Is(words[i-1].text, "GET"): // SORT's name for the element itself.
		return noMark
	case IsComment(text) && (rest == "" && hasMore || rest >= "\u3000"): // Such scripts have no spaces.
		return sureMark
	case IsComment(text), hasMore && slices.Contains(arrows, text), hasAnyPrefix(text, "＃", "（"),
		strings.HasPrefix(text, "--") && text[2:] >= "\u3000",
		len(text) > 1 && text[0] == '(' && ascii.IsLetter(text[1]) && strings.HasSuffix(words[len(words)-1].text, ")"):
		return weakMark
	}
	return noMark
}

// cutSureComment is for a line of a command that takes several. quote is the one open before it.
func cutSureComment(line string, quote byte) string {
	if !strings.ContainsAny(line, "#/") {
		return line
	}
	words := scan(line, quote).words
	for i := range words {
		if (i > 0 || quote == 0) && markOf(words, i) == sureMark {
			return trimEnd(line[:words[i].start])
		}
	}
	return line
}

// cutComment drops the comment after a whole command. What the command cannot do without is data.
func cutComment(line string) string {
	whole := scan(strings.ReplaceAll(line, "\u3000", "   "), 0) // A wide space is as long as three, in bytes.
	words := whole.words
	hasApostrophe := whole.quote == '\'' && words[len(words)-1].text[0] != '\''
	for i := 1; i < len(words); i++ {
		found := markOf(words, i)
		if found == noMark {
			continue
		}
		cut := trimEnd(line[:words[i].start])
		isSetApart := words[i].start-len(cut) > 1 && (words[i].text[0] != '#' || !isHexColour(words[i].text[1:]))
		fitsCut, fitsWhole := fitsArity(cut), fitsArity(line) && !hasApostrophe
		if found == sureMark && (fitsCut || !fitsWhole) || fitsCut && (isSetApart || !fitsWhole) {
			return cut
		}
	}
	return line
}

// isHexColour is also true of BITFIELD's "#2".
func isHexColour(s string) bool { return strings.Trim(command.Lower(s), "0123456789abcdef") == "" }

// HasPlaceholder reports whether a command has something for the reader to fill in: <name>,
// {name}, [OPTION] or "...".
func HasPlaceholder(line string) bool {
	if !strings.ContainsAny(line, "<[{.…") {
		return false
	}
	words := scan(line, 0).words
	for i, w := range words {
		text, rest := w.text, line[w.start:]
		if len(text) > 2 && (text[0] == '"' || text[0] == '\'') && text[len(text)-1] == text[0] {
			if inner := text[1 : len(text)-1]; isDots(inner) || inner[0] == '<' && angleEnd(inner) == len(inner) && !strings.Contains(rest, "</") {
				return true
			}
			continue
		}
		name := strings.TrimLeft(text, "[<{")
		opens := text[:len(text)-len(name)]
		isJSON := hasAnyPrefix(name, "true", "false", "null", `"`)
		switch {
		case i > 0 && isDots(strings.TrimRight(text, "]")), hasAngles(text, rest):
			return true
		case opens == "" || isJSON || name != "" && !ascii.IsLetter(name[0]):
		case opens[0] == '[' && endsWord(rest, ']'), opens == "{" && endsWord(rest, '}') && !strings.Contains(rest, "}:"):
			return true
		}
	}
	return false
}

func isDots(s string) bool { return s == "..." || s == "…" || s == "...." }

// hasAngles finds a <name> that starts in the word. A closing tag shows that it is markup.
func hasAngles(word, rest string) bool {
	at := strings.IndexByte(word, '<')
	return at >= 0 && !strings.ContainsAny(word[:at], `"'`) && angleEnd(rest[at:]) > 0 && !strings.Contains(rest, "</")
}

// angleEnd returns the length of the <name> that s starts with, or 0.
func angleEnd(s string) int {
	end := strings.IndexByte(s, '>')
	if end < 2 || !ascii.IsLetter(s[1]) && !ascii.IsDigit(s[1]) && s[1] != '*' || s[end-1] == ' ' || s[end-1] == '/' || strings.Contains(s[:end], "</") {
		return 0
	}
	return end + 1
}

// endsWord reports whether some word of s ends with the bracket.
func endsWord(s string, bracket byte) bool {
	for _, w := range scan(s, 0).words {
		if w.text[len(w.text)-1] == bracket {
			return true
		}
	}
	return false
}
