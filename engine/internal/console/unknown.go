package console

import (
	"strings"

	"kvplay/engine/cmdline"
	"kvplay/engine/command"
)

// unknownCommand finds what was meant by a name that Redis does not know.
func (c *Console) unknownCommand(l *Line) Advice {
	switch spec := l.Spec; {
	case l.Err == nil:
	case spec == nil && command.Is(l.Words[0], "EXIT"):
		return Advice{Note: "That leaves redis-cli, but here there is nothing to leave. CLEAR empties the screen, and the Reset button the data."}
	case spec == nil:
		if m, ok := cmdline.ParseMonitored(l.mendable()); ok {
			return Advice{Note: "This is a line of MONITOR's output. Its command starts after the time and the address.", Fix: m.Command}
		}
		return l.suggest(1, c.table.All(), func(s *command.Spec) string { return firstWord(s.Name) })
	case len(spec.Subs) > 0 && len(l.Words) > 1 && !spec.Has(command.Unavailable):
		return l.suggest(2, spec.Subs, func(s *command.Spec) string { return s.Name })
	}
	return Advice{}
}

// suggest names the command that is the fewest edits from the line's first words, if any is near.
func (l *Line) suggest(words int, among []*command.Spec, nameOf func(*command.Spec) string) Advice {
	const longest = 40
	if len(l.Words[words-1]) > longest {
		return Advice{}
	}
	typed := command.Upper(strings.Join(l.Words[:words], " "))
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
		return Advice{Note: "HELP lists the groups of commands."}
	}
	return Advice{Note: "Did you mean " + best + "?", Fix: l.with(append(strings.Split(best, " "), l.Words[words:]...)...)}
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
