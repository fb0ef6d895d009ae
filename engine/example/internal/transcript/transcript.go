// Package transcript reads commands and their documented replies as people write them on
// pages and paste them. The core build links it, so it does without regexp. It may import
// engine, for the names of commands, and the packages below that.
package transcript

import (
	"strings"
	"unicode"
)

// Step is a command, a comment or a line of prose. Lines count from 1.
type Step struct {
	Line   int
	Prompt string // as written, without the space after it
	Text   string // what follows the prompt, as written
	// Command is what to send: one line, with no comment after it. A comment is sent as
	// it stands, and does nothing. Prose has "".
	Command string
	Reply   string // "" if none is documented
	// ReplyLines has the number of each line of Reply. Comments may lie between them.
	ReplyLines []int
	// Client tells the connections of a transcript apart: 0 for the first, 1 for the next.
	Client int
	// Loose says that the command cannot give its reply here, because of a placeholder or a pipe.
	Loose bool
	Open  bool // a quote is still open at the end of the text
}

// IsCommand reports whether the step does anything.
func (s Step) IsCommand() bool { return s.Command != "" && !IsComment(s.Command) }

// Transcript is a block of text that has been read.
type Transcript struct {
	// Preamble is the lines before the first step that are neither commands nor comments.
	Preamble []string
	Steps    []Step
	// Strays counts the lines that were taken for prose only because they are nothing else.
	Strays int
}

// Options say what is known of a text from outside it.
type Options struct {
	// Declared says that the text is meant to be Redis commands, so an unknown word is a mistyped one.
	Declared bool
	Prompt   string // one to accept besides the usual ones
}

type reader struct {
	Options
	Transcript
	lines []string
	// answered is the step that replies belong to, or -1.
	answered int
	reply    replyState
	indent   int // of that step

	hasPrompts bool // anywhere in the text, or between its fences
	prompted   bool // one has been seen
	inShell    bool // the last command was a shell's, with no prompt
	inProse    bool // between fences, where commands are not expected

	monitors    bool // a MONITOR has been read
	monitoredDB string
}

// Read returns the steps of a text.
func Read(text string, o Options) Transcript {
	r := reader{Options: o, lines: splitLines(text), answered: -1, monitoredDB: "0"}
	r.Steps = make([]Step, 0, len(r.lines))
	r.startSection(0)
	for index := 0; index < len(r.lines); {
		index += r.take(index)
	}
	r.cutPreamble()
	assignClients(r.Steps)
	return r.Transcript
}

func splitLines(text string) []string {
	text = strings.ReplaceAll(strings.TrimPrefix(text, "\ufeff"), "\r\n", "\n")
	return strings.Split(strings.ReplaceAll(text, "\r", "\n"), "\n")
}

// take reads what starts at a line, and returns how many lines that is.
func (r *reader) take(index int) int {
	raw := r.lines[index]
	prompt := r.promptOf(raw)
	text := trim(trimStart(raw)[len(prompt):])
	step := Step{Line: index + 1, Prompt: prompt, Text: text}
	r.prompted = r.prompted || prompt != ""

	switch {
	case prompt == "" && text == "":
		r.reply.blanks++
	case r.isFence(raw):
		r.startSection(index + 1)
	case r.takeMonitored(step, index):
	case IsComment(text) && (prompt != "" || !r.reply.hasHeadings):
		step.Command = text
		r.Steps = append(r.Steps, step)
	case prompt != "" && text == "":
		r.answered = -1
	case prompt != "" && !runsAt(prompt, text):
		r.answered, r.inShell = -1, false
		step.Prompt, step.Text = "", trim(raw)
		r.Steps = append(r.Steps, step)
	case prompt != "" || !r.prompted && r.startsCommand(text):
		return r.takeCommand(step, index)
	default:
		r.takeOther(step, raw)
	}
	return 1
}

// startsCommand decides for a line that has no prompt, and follows none.
func (r *reader) startsCommand(text string) bool {
	switch {
	case IsShellLine(text):
		return true
	case r.answered >= 0 && (LooksLikeReply(text) || r.reply.goesOn()), isChatter(text), isElision(text) && r.answered >= 0:
		return false
	case r.hasPrompts, r.inProse: // Prose, unless it sets up the session, or a selection has missed the first prompt or fence.
		return readsAsCommand(text) && fitsArity(text) && !HasPlaceholder(text) && (r.Declared || IsUpper(text) && !IsSyntax(text))
	case r.Declared:
		return Find(text) != nil || !isProse(text)
	}
	return readsAsCommand(text) && !r.inShell
}

func (r *reader) takeCommand(step Step, index int) int {
	r.indent = indentOf(r.lines[index])
	taken := r.gather(&step, index)
	r.inShell = step.Prompt == "" && IsShellLine(step.Command)
	name := nameOf(step.Command)
	r.answered, r.reply, r.monitors = len(r.Steps), newReplyState(name), r.monitors || name == "MONITOR"
	if IsShellLine(step.Command) && !hasCommand(step.Command) {
		r.answered, r.inShell = -1, false
		step = Step{Line: step.Line, Text: trim(step.Prompt + " " + step.Text)}
	}
	r.Steps = append(r.Steps, step)
	return taken
}

// takeOther reads a line that is no command: part of a reply, or prose.
func (r *reader) takeOther(step Step, raw string) {
	switch {
	case isChatter(step.Text):
	case r.answered >= 0 && r.reply.takes(step.Text, r.prompted):
		r.addReply(trimEnd(dedent(raw, r.indent)), step.Line)
	default:
		if !r.inShell && !isProse(step.Text) {
			r.Strays++
		}
		r.reply.interrupt()
		r.Steps = append(r.Steps, step)
	}
}

func (r *reader) addReply(text string, line int) {
	s := &r.Steps[r.answered]
	if s.Reply == "" {
		s.Reply, s.ReplyLines = text, []int{line}
	} else {
		for blank := r.reply.blanks; blank > 0; blank-- {
			if isBlank(r.lines[line-blank-1]) {
				s.Reply, s.ReplyLines = s.Reply+"\n", append(s.ReplyLines, line-blank)
			}
		}
		s.Reply, s.ReplyLines = s.Reply+"\n"+text, append(s.ReplyLines, line)
	}
	r.reply.add(trimStart(text))
}

// cutPreamble takes away the steps up to the last prose before the first command.
func (r *reader) cutPreamble() {
	end := 0
	for i := 0; i < len(r.Steps) && !r.Steps[i].IsCommand(); i++ {
		if r.Steps[i].Command == "" {
			r.Preamble, end = append(r.Preamble, r.Steps[i].Text), i+1
		}
	}
	r.Steps = r.Steps[end:]
}

func (r *reader) promptOf(line string) string {
	prompt := PromptOf(line)
	if prompt == "" && r.Prompt != "" && strings.HasPrefix(trim(line)+" ", r.Prompt+" ") {
		return r.Prompt
	}
	return prompt
}

// IsComment reports whether a line is a comment.
func IsComment(line string) bool {
	return strings.HasPrefix(line, "#") || strings.HasPrefix(line, "//")
}

func indentOf(line string) int { return len([]rune(line[:len(line)-len(trimStart(line))])) }

func dedent(line string, indent int) string {
	for at, char := range line {
		if indent--; indent < 0 || !unicode.IsSpace(char) {
			return line[at:]
		}
	}
	return ""
}

func isBlank(s string) bool     { return trimStart(s) == "" }
func trim(s string) string      { return trimEnd(trimStart(s)) }
func trimStart(s string) string { return strings.TrimLeftFunc(s, unicode.IsSpace) }
func trimEnd(s string) string   { return strings.TrimRightFunc(s, unicode.IsSpace) }

func hasAnyPrefix(s string, prefixes ...string) bool {
	for _, prefix := range prefixes {
		if strings.HasPrefix(s, prefix) {
			return true
		}
	}
	return false
}
