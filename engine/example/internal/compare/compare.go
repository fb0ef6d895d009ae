// Package compare says whether a computed reply is the one that a page documents. It
// works on text, and may import printed and num.
package compare

import (
	"strings"

	"kvplay/engine/example/internal/printed"
)

// Mode is how strictly to compare.
type Mode uint8

// The modes.
const (
	Exactly         Mode = iota
	InAnyOrder           // the same items
	PairsInAnyOrder      // the same fields with the same values
	ByShape              // the same nesting and lengths, and values of the same kinds
	ByKind               // any list for a list, any integer for an integer
	AsDeadline           // by shape, unless the page itself gave that time
	AsScan               // a cursor and a page
)

// Rule says how to compare one reply.
type Rule struct {
	Mode  Mode
	Scan  Scan
	Items []Rule // for each reply within that of EXEC
	// Counts says that a list starts with a count, which some clients print in quotes.
	Counts bool
	// Listens says that either reply may go on after the other, with messages from other connections.
	Listens bool
}

// Matches compares two replies as redis-cli prints them.
func (c Clock) Matches(documented, computed string, how Rule) bool {
	want, got := printed.Lines(documented), printed.Lines(computed)
	if how.Listens {
		return c.matchesMessages(want, got)
	}
	if printed.Flatten(want) == printed.Flatten(got) { // A page may have lost its indents.
		return how.Mode != AsScan || c.matches(printed.Parse(documented), printed.Parse(computed), how)
	}
	return c.matches(printed.Parse(documented), printed.Parse(computed), how)
}

// matchesMessages goes line by line, as far as both replies go.
func (c Clock) matchesMessages(want, got []string) bool {
	if len(got) == 0 {
		return false
	}
	for i := range min(len(want), len(got)) {
		documented, computed := printed.Unnumbered(strings.TrimSpace(want[i])), printed.Unnumbered(strings.TrimSpace(got[i]))
		if printed.IsElision(documented) {
			break
		}
		if !c.matchesText(documented, computed, Exactly) {
			return false
		}
	}
	return true
}

func (c Clock) matches(want, got printed.Value, how Rule) bool {
	switch {
	case printed.IsElision(want.Text):
		return printed.TypeOf(got.Text) != "error"
	case how.Mode == ByKind && want.IsList() && got.IsList():
		return true
	case want.Mark == 0 && got.Mark == 0:
		return c.matchesText(want.Text, got.Text, how.Mode)
	case want.Mark == 0:
		return c.matchesRaw(want.Text, got, how)
	case want.Mark != got.Mark:
		return false
	case how.Counts && len(want.Items) > 0 && printed.IsQuoted(want.Items[0].Text):
		want.Items[0].Text, how.Counts = printed.Raw(want.Items[0].Text), false
		return c.matches(want, got, how)
	case how.Mode == AsScan && len(want.Items) == 2 && len(got.Items) == 2:
		return c.matchesScan(want, got, how.Scan)
	case !fits(want, len(got.Items)):
		return false
	case how.Mode == PairsInAnyOrder && want.Mark == ')' && !want.Elided && len(want.Items)%2 == 0:
		return c.within(want.Items, got.Items, 2)
	case how.Mode == InAnyOrder || how.Mode == PairsInAnyOrder:
		return c.within(want.Items, got.Items, 1)
	}
	for _, item := range want.Items {
		inner := Rule{Mode: how.Mode}
		if len(how.Items) == len(got.Items) {
			inner = how.Items[item.Number-1]
		}
		if !c.matches(item, got.Items[item.Number-1], inner) {
			return false
		}
	}
	return true
}

// fits reports whether a documented list may have so many items.
func fits(list printed.Value, count int) bool {
	last := 0
	if len(list.Items) > 0 {
		last = list.Items[len(list.Items)-1].Number
	}
	return count == last || list.Open && count > last
}

// within reports whether all has the items of some, in any order, taking so many at a time.
func (c Clock) within(some, all []printed.Value, step int) bool {
	used := make([]bool, len(all))
	has := func(item []printed.Value, near int) bool {
		for n := 0; n+step <= len(all); n += step {
			at := (near + n) % (len(all) - len(all)%step)
			if !used[at] && c.matches(item[0], all[at], Rule{}) && c.matches(item[step-1], all[at+step-1], Rule{}) {
				used[at] = true
				return true
			}
		}
		return false
	}
	for i := 0; i+step <= len(some); i += step {
		if !has(some[i:i+step], i) {
			return false
		}
	}
	return len(some)%step == 0
}
