package compare

import (
	"slices"
	"strings"

	"kvplay/engine/example/internal/printed"
)

// matchesText compares two values that are not lists. The documented one may have a comment after it.
func (c Clock) matchesText(documented, computed string, how Mode) bool {
	if strings.Contains(documented, "\n") || strings.Contains(computed, "\n") {
		return c.matchesLines(documented, computed, how)
	}
	cut := printed.CutRemark(documented)
	return c.matchesValue(documented, computed, how) || cut != documented && c.matchesValue(cut, computed, how)
}

// matchesLines is for text such as INFO's, a string that is raw or wrapped, and the replies of a repeated command.
func (c Clock) matchesLines(documented, computed string, how Mode) bool {
	if how == ByKind {
		return printed.TypeOf(documented) != "error" && printed.TypeOf(computed) != "error"
	}
	for _, joint := range []string{"", " "} {
		if !strings.Contains(computed, "\n") && c.matchesValue(strings.ReplaceAll(documented, "\n", joint), computed, how) {
			return true
		}
	}
	got := strings.Split(computed, "\n")
	if printed.IsQuoted(computed) && len(got) == 1 {
		if printed.IsQuoted(documented) {
			documented = documented[1 : len(documented)-1]
		}
		got = strings.Split(printed.Flatten(printed.Lines(printed.Raw(computed))), "\n")
	}
	want := strings.Split(documented, "\n")
	if how == InAnyOrder && !slices.ContainsFunc(want, printed.IsElision) {
		return len(want) == len(got) && c.within(asValues(want), asValues(got), 1)
	}
	return c.matchesInTurn(want, got, how)
}

func asValues(texts []string) []printed.Value {
	values := make([]printed.Value, len(texts))
	for i, text := range texts {
		values[i].Text = text
	}
	return values
}

// matchesInTurn compares values one by one. An elision stands for any number of them.
func (c Clock) matchesInTurn(want, got []string, how Mode) bool {
	// After a difference, the last elision takes one more value, as a star does in a pattern.
	at, elision, taken := 0, -1, 0
	for next := 0; next < len(got); {
		switch {
		case at < len(want) && printed.IsElision(want[at]):
			elision, taken, at = at, next, at+1
		case at < len(want) && c.matchesText(want[at], got[next], how):
			at, next = at+1, next+1
		case elision >= 0:
			taken++
			at, next = elision+1, taken
		default:
			return false
		}
	}
	return !slices.ContainsFunc(want[at:], func(line string) bool { return !printed.IsElision(line) })
}

// matchesRaw compares a list with what a client prints that has no numbers: a value on each line.
func (c Clock) matchesRaw(documented string, got printed.Value, how Rule) bool {
	want, leaves := strings.Split(documented, "\n"), got.Leaves(nil)
	if printed.TypeOf(want[0]) != "" && len(want) == 1 || printed.IsQuoted(documented) && len(want) == 1 {
		return false // That is a single value, and not a list of one.
	}
	if len(want) != len(leaves) { // A nil is a blank line there.
		leaves = slices.DeleteFunc(leaves, func(leaf string) bool { return printed.Raw(leaf) == "" })
		return how.Mode == ByKind || c.matchesInTurn(want, leaves, how.Mode)
	}
	return c.matches(withLeaves(got, &want), got, how)
}

// withLeaves returns a value of the same shape, with the next texts in it.
func withLeaves(shape printed.Value, texts *[]string) printed.Value {
	if shape.Mark == 0 {
		shape.Text, *texts = (*texts)[0], (*texts)[1:]
	}
	shape.Items = slices.Clone(shape.Items)
	for i := range shape.Items {
		shape.Items[i] = withLeaves(shape.Items[i], texts)
	}
	return shape
}

func (c Clock) matchesValue(documented, computed string, how Mode) bool {
	if documented == computed {
		return true
	}
	documented = inStyleOf(computed, documented)
	if kindOf(documented) != kindOf(computed) {
		return false
	}
	want, got := printed.Raw(documented), printed.Raw(computed)
	switch {
	case want == got, isShortened(want, got):
		return true
	case printed.TypeOf(computed) == "error":
		return false
	}
	return c.allows(want, got, how)
}

var nilSpellings = []string{"nil", "null", "NULL", "(null)", "None"}

// inStyleOf gives a raw value the type or the quotes of the computed one, and takes the quotes from a status.
func inStyleOf(computed, documented string) string {
	kind := printed.TypeOf(computed)
	switch {
	case printed.TypeOf(documented) != "":
	case printed.IsQuoted(documented):
		if kind == "" && !printed.IsQuoted(computed) {
			return printed.Raw(documented)
		}
	case kind == "nil" && slices.Contains(nilSpellings, documented), kind == printed.Empty && documented == "[]":
		return computed
	case kind == "error":
		return "(error) " + strings.TrimPrefix(documented, "-")
	case (kind == "integer" || kind == "double") && printed.IsNumber(strings.TrimPrefix(documented, ":")):
		return "(" + kind + ") " + strings.TrimPrefix(documented, ":")
	case printed.IsQuoted(computed) && printed.Raw(computed) == documented:
		return computed
	case printed.IsQuoted(computed):
		return `"` + documented + `"`
	case kind == "":
		return strings.TrimPrefix(documented, "+")
	}
	return documented
}

// kindOf drops what may vary in a value. TTL's -1 and -2 have a fixed meaning, so stay whole.
func kindOf(value string) string {
	switch kind := printed.TypeOf(value); {
	case kind == "integer" && (printed.Raw(value) == "-1" || printed.Raw(value) == "-2"):
		return printed.Raw(value)
	case kind != "", value == "":
		return kind
	case printed.IsQuoted(value):
		return "string"
	}
	return "text"
}

// isShortened reports whether a page shows a long text with "..." for its middle or its end.
func isShortened(want, got string) bool {
	parts := strings.Split(strings.ReplaceAll(want, "…", "..."), "...")
	if len(parts) == 1 {
		return false
	}
	rest, ok := strings.CutPrefix(got, strings.TrimRight(parts[0], " "))
	for _, part := range parts[1 : len(parts)-1] {
		if ok {
			_, rest, ok = strings.Cut(rest, strings.Trim(part, " "))
		}
	}
	return ok && strings.HasSuffix(rest, strings.TrimLeft(parts[len(parts)-1], " "))
}
