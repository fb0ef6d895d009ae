package console

import (
	"strings"

	"kvplay/engine/cmdline"
	"kvplay/engine/internal/ascii"
)

// This file finds the slips that lie in how a line is written: its quotes, semicolons and comments.

// typography finds what word processors put in place of quotes and spaces. Inside
// straight quotes they are meant, and so is a curly apostrophe within a word.
func (*Console) typography(l *Line) (advice Advice) {
	var quote, previous rune
	line, done := cmdline.TrimPrompt(l.Text), 0
	for at, r := range line {
		plain := ""
		switch {
		case at > longestMended && advice.Note != "":
			return Advice{Note: advice.Note}
		case quote != 0:
			if r == quote && previous != '\\' {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote = r
		case r == '\u00a0' || r == '\u202f':
			plain, advice.Note = " ", "The line has a no-break space, which does not separate arguments. Type a plain space in its place."
		case r == '“' || r == '”' || r == '„' || r == '‘' || r == '’' && (l.Failed || previous == ' ' || advice.Note != "") && !startsWithLetter(line[at+len("’"):]):
			plain, advice.Note = `"`, `Curly quotes are ordinary text to Redis. Use straight quotes (" or ') to group words.`
		}
		if plain != "" {
			advice.Fix, done = advice.Fix+line[done:at]+plain, at+len(string(r))
		}
		previous = r
	}
	if advice.Note == "" || len(line) > longestMended {
		return Advice{Note: advice.Note}
	}
	return Advice{Note: advice.Note, Fix: ifReadable(advice.Fix + line[done:])}
}

func startsWithLetter(s string) bool { return s != "" && ascii.IsLetter(s[0]) }

// mendable is the line without its prompt, or "" if it is too long to search.
func (l *Line) mendable() string {
	if len(l.Text) > longestMended {
		return ""
	}
	return strings.TrimSpace(cmdline.TrimPrompt(l.Text))
}

// ifReadable gives a line back if it leaves no quote open or broken, and otherwise "".
func ifReadable(line string) string {
	if _, err := cmdline.Split(line); err != nil {
		return ""
	}
	return line
}

// semicolon finds those that end the line, or stand between two commands.
func (c *Console) semicolon(l *Line) Advice {
	const note = "Redis takes a semicolon as data, not as the end of a command. "
	line, fix, done := l.mendable(), "", 0
	for at := range len(line) {
		if at < done || line[at] != ';' || ifReadable(line[done:at]) == "" {
			continue
		}
		if rest := strings.TrimLeft(line[at:], "; "); rest == "" || c.isCommand(rest, l.Failed) {
			fix, done = fix+strings.TrimSpace(line[done:at])+"\n", len(line)-len(rest)
		}
	}
	switch fix = strings.TrimSpace(fix + line[done:]); {
	case done == 0:
		return Advice{}
	case strings.Contains(fix, "\n"):
		return Advice{Note: note + "Give each command a line of its own.", Fix: fix}
	}
	return Advice{Note: note + "Leave it out.", Fix: fix}
}

// isCommand reports whether a text starts as a command does. A word in small letters counts only with anyCase.
func (c *Console) isCommand(text string, anyCase bool) bool {
	name := strings.TrimSuffix(firstWord(text), ";")
	return c.table.Find(name) != nil && (anyCase || isCapitals(name))
}

// comment finds one after a whole command. With no space after the mark, as in #fff, it counts only if the line failed.
func (c *Console) comment(l *Line) Advice {
	line := l.mendable()
	for at := 1; at < len(line); at++ {
		if line[at-1] != ' ' || line[at] != '#' && !strings.HasPrefix(line[at:], "//") {
			continue
		}
		mark, before := firstWord(line[at:]), strings.TrimSpace(line[:at])
		isSure := strings.Trim(mark, "#/") == "" && at+len(mark) < len(line)
		isSorts := l.Spec != nil && strings.HasPrefix(l.Spec.Name, "SORT") && !l.Failed // Its GET takes a "#".
		if (isSure || l.isMalformed()) && !isSorts && c.resolves(before) {
			return Advice{Note: "A comment needs a line of its own. After a command, Redis takes it as more arguments.", Fix: before}
		}
	}
	return Advice{}
}

func (c *Console) resolves(text string) bool {
	line, _ := cmdline.Parse(text)
	if len(line.Args) == 0 {
		return false
	}
	_, err := c.table.Resolve(line.Args)
	return err == nil
}

// bareJSON finds objects and arrays that stand in no quotes, or in double ones.
func (*Console) bareJSON(l *Line) Advice {
	if !l.Failed {
		return Advice{}
	}
	const note = "JSON needs single quotes around it, which keep its own quotes and spaces as they are."
	line, fix, done := l.mendable(), "", 0
	isJSONs := l.Spec != nil && strings.HasPrefix(l.Spec.Name, "JSON.") && l.Err == nil
	for at := 1; at < len(line) && (l.Words == nil || l.isMalformed() || isJSONs); at++ {
		if line[at-1] != ' ' || at < done {
			continue
		}
		if json, length := jsonAt(line[at:]); strings.ContainsAny(json, `", `) && ifReadable(line[done:at]) != "" {
			fix, done = fix+line[done:at]+"'"+strings.ReplaceAll(json, "'", `\'`)+"'", at+length
		}
	}
	if fix != "" {
		return Advice{Note: note, Fix: ifReadable(fix + line[done:])}
	}
	if last := len(l.Words) - 1; isJSONs && l.failedWith("expected ") && startsWithLetter(l.Words[last]) {
		words := append(l.Words[:last:last], `"`+l.Words[last]+`"`)
		return Advice{Note: "A JSON string has double quotes of its own, so it needs single quotes around those.", Fix: l.with(words...)}
	}
	return Advice{}
}

// jsonAt returns the object or array that makes up the first word of s, and how much of s that takes.
func jsonAt(s string) (json string, length int) {
	wrapping := len(s) - len(strings.TrimPrefix(s, `"`))
	depth, inString := 0, false
	for at := wrapping; at < len(s); at++ {
		switch b := s[at]; {
		case !inString && (b == '{' || b == '['):
			depth++
		case depth == 0, b == '\\' && !inString:
			return "", 0
		case b == '\\':
			at++
		case b == '"':
			inString = !inString
		case !inString && (b == '}' || b == ']'):
			if depth--; depth > 0 {
				continue
			}
			json, length = s[wrapping:at+1], at+1+wrapping
			if !strings.HasPrefix(s[at+1:]+" ", s[:wrapping]+" ") || wrapping > 0 && !strings.Contains(json, `"`) {
				return "", 0
			}
			return json, length
		}
	}
	return "", 0
}

// brokenQuotes explains a line that redis-cli cannot split.
func (c *Console) brokenQuotes(l *Line) Advice {
	if l.Words != nil {
		return Advice{}
	}
	line := l.mendable()
	// The trouble starts at the last word before which the line can be read.
	start := strings.LastIndexByte(line, ' ') + 1
	for start > 0 && ifReadable(line[:start]) == "" {
		start = strings.LastIndexByte(line[:start-1], ' ') + 1
	}
	head, rest := line[:start], line[start:]
	at := strings.IndexAny(rest, `"'`)
	if at > 0 && rest[at] == '\'' {
		return Advice{
			Note: "An apostrophe opens a quote, and this one is not closed. To keep it, put the value in double quotes.",
			Fix:  c.withApostrophes(head, rest),
		}
	}
	if at < 0 || ifReadable(line+rest[at:at+1]) != "" {
		advice := Advice{Note: "A quote is not closed. Close it, or press Shift+Enter to go on with the value on a new line."}
		if at >= 0 {
			advice.Fix = line + rest[at:at+1]
		}
		return advice
	}
	advice := Advice{Note: "A closing quote needs a space after it. To keep a quote in a value, use the other kind around it."}
	if end := strings.LastIndexByte(rest, rest[at]); at == 0 && end > 0 {
		advice.Fix = ifReadable(head + quoted(rest[1:end]) + " " + strings.TrimSpace(rest[end+1:]))
		advice.Fix = strings.TrimSpace(advice.Fix)
	}
	return advice
}

// withApostrophes writes a line whose apostrophes, from rest on, are meant as text.
func (c *Console) withApostrophes(head, rest string) string {
	parsed, _ := cmdline.Parse(head)
	if len(parsed.Args) == 0 || strings.Contains(rest, `"`) {
		return ""
	}
	l := &Line{Text: head, Words: append(parsed.Args, strings.Split(rest, " ")...)}
	if l.Spec, _ = c.table.Resolve(l.Words); l.Spec != nil {
		if words, _ := joined(l); words != nil {
			return l.with(words...)
		}
	}
	return l.with(l.Words...)
}
