package page

import (
	"slices"
	"strings"

	"kvplay/engine/example"
)

func (b *Block) source() example.Source {
	numbers := make([]int, len(b.lines))
	for i, line := range b.lines {
		numbers[i] = line.number
	}
	if len(numbers) == 0 {
		numbers = []int{b.Line}
	}
	return example.Source{
		Text: join(b.lines), Language: b.Language, Start: b.Start, Lines: numbers,
		Chosen: b.Role == Skipped, Apart: b.Role != Plain || b.DB != "",
	}
}

// readExamples gives the blocks their steps, and the examples among them their role.
func readExamples(blocks []*Block) {
	sources := make([]example.Source, len(blocks))
	for i, b := range blocks {
		sources[i] = b.source()
		if b.Text = sources[i].Text; b.Role == Hint {
			sources[i] = example.Source{}
		}
	}
	for i, read := range example.Read(sources) {
		b := blocks[i]
		b.Block = read
		if b.Role == Plain && b.IsExample() {
			b.Role = Example
		} else if b.Role == Skipped && len(b.Commands()) == 0 {
			b.Role = Plain
		}
		if !b.IsExample() {
			b.Text = unescapeShortcodes(b.Text)
		}
	}
}

// splitProse parts an indented transcript from the prose around it, since a page that is
// indented as a whole is one block to Markdown. Each stretch goes on from the one before.
func splitProse(whole Block) (parts []Block) {
	read := whole.source().Read()
	if read.Kind != example.Sure || !slices.ContainsFunc(read.Steps, func(s example.Step) bool { return s.Prompt != "" }) {
		return []Block{whole}
	}
	inTranscript, prompted, afterBlank := false, false, false
	for _, line := range whole.lines {
		was, body := inTranscript, strings.TrimSpace(line.text)
		switch {
		case example.PromptOf(body) != "":
			inTranscript, prompted = true, true
		case body == "" || example.IsComment(body):
			inTranscript = inTranscript || len(parts) == 0
		case !prompted, afterBlank && !example.LooksLikeReply(body), fenceStart.MatchString(body):
			inTranscript = false
		}
		if len(parts) == 0 || was != inTranscript {
			part := whole
			part.lines = nil
			if parts = append(parts, part); inTranscript {
				whole.Start = example.Continue
			}
		}
		last := &parts[len(parts)-1]
		last.lines, afterBlank = append(last.lines, line), body == ""
	}
	for i := range parts {
		parts[i].lines = trimBlank(parts[i].lines)
	}
	return parts
}
