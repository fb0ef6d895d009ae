package transcript

import (
	"slices"
	"strings"

	"kvplay/engine/command"
)

// gather fills in a step's command from the lines that it takes, and returns how many they are.
func (r *reader) gather(step *Step, index int) int {
	first := trimStart(trimStart(r.lines[index])[len(step.Prompt):])
	text, joined, next := "", "", index
	for line := first; ; line = dedent(r.lines[next], r.indent) {
		written, taken, open := r.quoted(line, r.lines[next+1:])
		next, text, step.Open = next+1+taken, text+written, open
		piece, continues := strings.CutSuffix(trimEnd(cutSureComment(written, 0)), `\`)
		joined = trimStart(trimEnd(joined) + " " + trim(piece))
		following := next
		for !continues && step.Prompt == "" && following < len(r.lines) && isBlank(r.lines[following]) {
			following++
		}
		if open || following == len(r.lines) || r.promptOf(r.lines[following]) != "" ||
			isBlank(r.lines[following]) || !continues && !r.continuedBy(joined, step.Prompt, following) {
			break
		}
		text, next = text+strings.Repeat("\n", 1+following-next), following
	}
	if step.Text = trimEnd(text); next == index+1 {
		joined = cutComment(step.Text)
	}
	step.Command, step.Loose = cutPipeline(joined)
	step.Loose = step.Loose || HasPlaceholder(step.Command)
	return next - index
}

// quoted returns a line with the later ones that a quote runs over, and how many those are.
func (r *reader) quoted(first string, later []string) (text string, taken int, open bool) {
	text = first
	s := scan(cutSureComment(first, 0), 0)
	if s.quote != 0 && scan(cutComment(first), 0).quote == 0 { // An apostrophe in a comment opens nothing.
		return first, 0, false
	}
	for ; s.quote != 0 && !s.broken && taken < len(later); taken++ {
		line := later[taken]
		if r.promptOf(line) != "" || taken == 0 && hasAnyPrefix(trimStart(line), "Invalid argument(s)", "(error)") {
			return first, 0, false
		}
		text += "\n" + dedent(line, r.indent)
		s = scan(cutSureComment(line, s.quote), s.quote)
	}
	if s.broken {
		return first, 0, false
	}
	return text, taken, s.quote != 0
}

// continuedBy reports whether a line, by its indent or its first word, goes on with a command.
func (r *reader) continuedBy(joined, prompt string, index int) bool {
	line := trim(r.lines[index])
	words, own := wordsOf(joined), wordsOf(line)
	spec := Lookup(words)
	isIndented := indentOf(r.lines[index]) > r.indent
	switch {
	case spec == nil || len(own) == 0 || IsComment(line) || isChatter(line) || IsShellLine(joined):
		return false
	case isNumbered(line) || isTyped(line):
		return false
	case !isIndented:
		isOption := func(word string) bool { return word == command.Upper(word) && isKeywordOf(spec, word) }
		return len(own) > 1 && Lookup(own) == nil && (isOption(own[0]) || isOption(words[len(words)-1]) && slices.ContainsFunc(own, isOption))
	case !spec.Takes(len(words)) && len(words) < max(spec.Arity, -spec.Arity):
		return true
	case spec.Arity > 0:
		return false
	case isKeywordOf(spec, own[0]) && !LooksLikeReply(line) && (len(own) > 1 || own[0] == command.Upper(own[0])):
		return spec.Name != "SET" || !command.Is(own[0], "GET") // That is more likely the next command than SET's option.
	case prompt == "" && readsAsCommand(line): // Under a line that is itself indented, it is an option such as TYPE.
		return indentOf(r.lines[index-1]) > r.indent
	}
	// One word under a prompt may be a raw reply.
	mayBeRaw := len(own) == 1 && prompt != "" && line != command.Upper(line)
	return r.replyFollows(index) || !mayBeRaw && !LooksLikeReply(line) && !isProse(line)
}

// replyFollows reports whether the indented lines from index on have an unindented reply after them.
func (r *reader) replyFollows(index int) bool {
	for index < len(r.lines) && indentOf(r.lines[index]) > r.indent && !isBlank(r.lines[index]) {
		if isNumbered(trimStart(r.lines[index])) {
			return true
		}
		index++
	}
	return index < len(r.lines) && r.promptOf(r.lines[index]) == "" && LooksLikeReply(trim(r.lines[index]))
}
