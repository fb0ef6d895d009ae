package console

import (
	"strings"

	"kvplay/engine/command"
)

// Note explains to a newcomer what went wrong with a line, or may have.
func (c *Console) Note(l Line) string {
	words, spec, failed := l.Words, l.Spec, l.Failed
	if words == nil && !failed {
		return ""
	}
	if cause := typographyNote(l.Text, failed); cause != "" {
		return cause
	}
	if !failed {
		return c.settingsNote(l)
	}
	if words == nil {
		if strings.HasPrefix(l.Output, "(error)") {
			return ""
		}
		return `A quote is not closed, or has text right after it. To keep an apostrophe, put the value in double quotes: "don't".`
	}
	switch {
	case spec == nil:
		return suggest(words[0], c.table.All(), func(s *command.Spec) string { return firstWord(s.Name) })
	case spec.Has(command.Unavailable):
		return ""
	case len(spec.Subs) > 0 && len(words) > 1 && l.Err != nil:
		return suggest(spec.Name+" "+words[1], spec.Subs, func(s *command.Spec) string { return s.Name })
	case len(spec.Subs) > 0:
		return "HELP " + spec.Name + " lists its subcommands."
	case strings.Contains(l.Output, "wrong number of arguments") || strings.HasSuffix(l.Output, string(command.ErrSyntax)):
		return "Syntax: " + spec.Usage()
	}
	return ""
}

// settingsNote says where a CONFIG SET does less than on a server.
func (c *Console) settingsNote(l Line) string {
	var inert []string
	for _, setting := range c.settingsIn(l) {
		switch allowed := c.engine.AllowedMemory(); {
		case setting == nil || l.Output != "OK":
		case setting.Inert:
			inert = append(inert, setting.Name)
		case setting.Name == "maxmemory" && c.engine.Settings().Int("maxmemory") > allowed:
			return "This playground's own limit of " + command.HumanSize(allowed) + " still holds."
		}
	}
	if inert == nil {
		return ""
	}
	return "Kept for CONFIG GET, but with no effect in a browser playground: " + strings.Join(inert, ", ") + "."
}

func firstWord(s string) string {
	word, _, _ := strings.Cut(s, " ")
	return word
}

// typographyNote finds what word processors put in place of quotes and spaces. Inside
// straight quotes they are meant, and so is a curly apostrophe within a word.
func typographyNote(line string, failed bool) string {
	var quote, previous rune
	for _, r := range line {
		switch {
		case quote != 0:
			if r == quote && previous != '\\' {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote = r
		case r == '\u00a0' && previous != '>' || r == '\u202f':
			return "The line has a no-break space, which does not separate arguments. Type a plain space in its place."
		case r == '“' || r == '”' || r == '„' || r == '‘' || r == '’' && (failed || previous == ' '):
			return `Curly quotes are ordinary text to Redis. Use straight quotes (" or ') to group words.`
		}
		previous = r
	}
	return ""
}

// suggest names the command that is the fewest edits from what was typed, if any is near.
func suggest(typed string, among []*command.Spec, nameOf func(*command.Spec) string) string {
	const longest = 40
	if len(typed) > longest {
		return ""
	}
	typed = command.Upper(typed)
	best, bestCost := "", 2*(1+min(len(typed)/5, 2))+2
	for _, spec := range among {
		name := nameOf(spec)
		cost := 2 * editDistance(typed, name)
		if typed == "" || name[0] != typed[0] {
			cost++ // The first letter is seldom the wrong one.
		}
		if cost < bestCost && !spec.Has(command.Unavailable) {
			best, bestCost = name, cost
		}
	}
	if best == "" {
		return "HELP lists the groups of commands."
	}
	return "Did you mean " + best + "?"
}

// editDistance counts insertions, deletions, replacements and swaps of neighbours.
func editDistance(a, b string) int {
	older, previous, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		older, previous, row = previous, row, older
		row[0] = i + 1
		for j := range len(b) {
			replace := previous[j]
			if a[i] != b[j] {
				replace++
			}
			row[j+1] = min(replace, previous[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
