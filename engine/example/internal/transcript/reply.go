package transcript

import (
	"slices"
	"strings"

	"kvplay/engine/example/internal/printed"
	"kvplay/engine/internal/ascii"
)

// replyState tells the lines of a reply from the prose after it.
type replyState struct {
	lines  int
	blanks int // since its last line
	// hasHeadings is for INFO, whose "# Server" is no comment.
	hasHeadings bool
	// isFreeText is for a reply that is made of sentences.
	isFreeText bool
	// isPrinted says that it began as redis-cli prints a value, so it has no line of plain words.
	isPrinted bool
	quoteOpen bool // a long string has been wrapped
	ended     bool
}

var freeTextCommands = []string{"INFO", "HELP", "LOLWUT", "MEMORY DOCTOR", "LATENCY DOCTOR", "LATENCY GRAPH", "FT.EXPLAIN"}

func newReplyState(name string) replyState {
	return replyState{hasHeadings: name == "INFO", isFreeText: slices.Contains(freeTextCommands, name)}
}

// takes reports whether a line is the reply's next. With no prompt to go by, only its shape can say so.
func (s *replyState) takes(line string, prompted bool) bool {
	switch {
	case s.ended:
		return false
	case s.goesOn(), LooksLikeReply(line), isElision(line) && (s.lines > 0 || prompted), s.hasHeadings && IsComment(line):
		return true
	case !prompted:
		return false
	case s.isFreeText:
		return s.lines > 0 || !isProse(line)
	case s.lines == 0:
		return !isProse(line) && (s.blanks == 0 || !isSentence(line))
	}
	return s.blanks == 0 && !isProse(line) && (!s.isPrinted || !isSentence(line))
}

// goesOn reports whether the reply's last line was left unfinished.
func (s *replyState) goesOn() bool { return s.quoteOpen && s.blanks == 0 && !s.ended }

func (s *replyState) add(line string) {
	if s.lines == 0 {
		s.isPrinted = LooksLikeReply(line) && !strings.HasPrefix(line, "(error)")
	}
	if s.quoteOpen {
		s.quoteOpen = !strings.HasSuffix(line, `"`)
	} else if value := printed.Unnumbered(line); strings.HasPrefix(value, `"`) {
		s.quoteOpen = !strings.Contains(value[1:], `"`) || scan(value, 0).quote == '"' && !strings.HasSuffix(value, `"`)
	}
	s.lines, s.blanks = s.lines+1, 0
}

// interrupt notes prose. What follows it belongs to the reply only if that has not begun.
func (s *replyState) interrupt() { s.ended, s.blanks = s.ended || s.lines > 0, 0 }

var plainReplies = []string{"OK", "QUEUED", "PONG", "Invalid argument(s)", "string", "list", "set", "zset", "hash", "stream", "none"}

// LooksLikeReply tells a reply from a command where there is no prompt to go by.
func LooksLikeReply(line string) bool {
	if IsPrinted(line) {
		return true
	}
	field, _, isField := strings.Cut(line, ":")
	return isField && field != "" && !strings.HasSuffix(line, ":") && !strings.ContainsFunc(field, func(r rune) bool {
		return r >= 0x80 || !ascii.IsLetter(byte(r)) && !ascii.IsDigit(byte(r)) && r != '_'
	}) && !strings.Contains(line, ": ")
}

// IsPrinted reports whether a line is surely what redis-cli prints: a list's item or a whole value.
func IsPrinted(line string) bool {
	if isNumbered(line) || isTyped(line) {
		return true
	}
	value := printed.CutRemark(line)
	if strings.HasPrefix(value, `"`) {
		words := scan(value, 0).words
		return len(words) == 1 || Lookup([]string{strings.Trim(words[0].text, `"`)}) == nil
	}
	return slices.Contains(plainReplies, value) || printed.IsNumber(value)
}

func isNumbered(line string) bool { return printed.Unnumbered(line) != line }
func isTyped(line string) bool    { return printed.TypeOf(line) != "" }
func isElision(line string) bool  { return printed.IsElision(line) }

// isChatter recognises what redis-cli prints of its own accord.
func isChatter(line string) bool {
	isElapsed := line[0] == '(' && strings.TrimLeft(line[1:], "0123456789.") == "s)"
	return isElapsed || hasAnyPrefix(line, "Reading messages...", "-> Redirected to slot", "Warning: Using a password", "^C")
}

// isProse recognises an author's aside: "(later)", "Output:", "... wait a little ...".
func isProse(line string) bool {
	if isTyped(line) || isNumbered(line) || isElision(line) || line[0] == '"' {
		return false
	}
	isAside := line[0] == '(' && strings.HasSuffix(line, ")") || strings.HasPrefix(line, "（")
	return isAside || hasAnyPrefix(line, "...", "…", "-- ", "/* ", "<!--") || strings.HasSuffix(line, ":") || strings.HasSuffix(line, "：")
}

// isSentence is true of several words, or of writing that has no spaces.
func isSentence(line string) bool {
	return line[0] >= 0x80 || ascii.IsLetter(line[0]) && strings.Count(line, " ") > 1
}

// Replies parts a block that holds nothing but replies. It returns nil for any other.
func Replies(text string) (replies []Step) {
	var state replyState
	for index, raw := range splitLines(text) {
		line := trim(raw)
		switch {
		case line == "":
			state.blanks++
			continue
		case IsComment(line) || isChatter(line):
			continue
		case !state.goesOn() && !IsPrinted(line) && (len(replies) == 0 || !isElision(line)):
			return nil
		case len(replies) == 0 || !state.goesOn() && startsReply(raw):
			replies, state = append(replies, Step{}), replyState{}
		}
		last := &replies[len(replies)-1]
		last.Reply, last.ReplyLines = strings.TrimPrefix(last.Reply+"\n"+trimEnd(raw), "\n"), append(last.ReplyLines, index+1)
		state.add(line)
	}
	return replies
}

// startsReply is true of a value that stands alone, and of a list's first item.
func startsReply(raw string) bool {
	line := trimStart(raw)
	return !isElision(line) && (!isNumbered(line) || line[0] == '1' && !ascii.IsDigit(line[1]) && indentOf(raw) < 3)
}
