package console

import (
	"strings"

	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// Advice is help for a newcomer, to show beside a reply.
type Advice struct {
	Note string
	Fix  string // a line to try in place of the one typed, or ""
	// NeedsOtherClient says that the line was refused only because its connection is listening.
	NeedsOtherClient bool
}

// longestMended is the longest line that is searched for slips.
const longestMended = 2000

// Advise says what went wrong with a line, or may have. The first cause that is found is the one named.
func (c *Console) Advise(l *Line) Advice {
	if l.Words == nil && (!l.Failed || l.Output != cmdline.ErrQuotes.Error()) {
		return Advice{}
	}
	causes := []func(*Console, *Line) Advice{
		(*Console).lockedOut, (*Console).listening, (*Console).typography, (*Console).semicolon, (*Console).comment,
		(*Console).bareJSON, (*Console).brokenQuotes, (*Console).unknownCommand, (*Console).unavailable,
		(*Console).wrongType, (*Console).notANumber, (*Console).swapped, (*Console).spacedValue,
	}
	for _, cause := range causes {
		if advice := cause(c, l); advice.Note != "" {
			return advice
		}
	}
	if note := c.remark(l); note != "" {
		return Advice{Note: note}
	}
	return Advice{Note: decodedNote(l.Output)}
}

// failedWith reports whether the reply is an error that has one of the texts.
func (l *Line) failedWith(texts ...string) bool {
	for _, text := range texts {
		if l.Failed && strings.Contains(l.Output, text) {
			return true
		}
	}
	return false
}

func (l *Line) isMalformed() bool {
	return l.failedWith("wrong number of arguments", string(command.ErrSyntax))
}

// with writes the line anew with other words. A repeat count or the options of redis-cli stay.
func (l *Line) with(words ...string) string {
	if len(l.Text) > longestMended {
		return ""
	}
	line := cmdline.TrimPrompt(l.Text)
	start := max(0, strings.Index(" "+line, " "+l.Words[0]))
	line = line[:start]
	for _, word := range words {
		line += quoted(word) + " "
	}
	return strings.TrimSuffix(line, " ")
}

// quoted writes a word so that it is read back as it is, with as little added as may be.
func quoted(word string) string {
	switch {
	case !isText(word) || strings.ContainsAny(word, "\n\t\\"):
		return string(reply.AppendQuoted(nil, word))
	case strings.Contains(word, `"`):
		return "'" + strings.ReplaceAll(word, "'", `\'`) + "'"
	case word == "" || strings.ContainsAny(word, " '"):
		return `"` + word + `"`
	}
	return word
}

// shown is a key or a value as a note names it.
func shown(word string) string { return quoted(shortened(word, 40)) }

func shortened(text string, chars int) string {
	for at := range text {
		if chars--; chars < 0 {
			return text[:at] + "…"
		}
	}
	return text
}
