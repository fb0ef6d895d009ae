package compare

import (
	"slices"
	"strings"

	"kvplay/engine/example/internal/printed"
	"kvplay/engine/num"
)

// Clock is the span of times that the engine may have put into IDs and timestamps.
type Clock struct {
	From, To int64
	Stated   []int64 // the numbers in the page's commands that may be Unix times
}

// allows reports whether two raw values of one kind may differ.
func (c Clock) allows(want, got string, how Mode) bool {
	at, isID, ok := Reading(got)
	if how == ByShape || how == ByKind || how == AsDeadline && !c.wasStated(at) {
		return true
	}
	_, wantsID, wantOK := Reading(want)
	return ok && wantOK && isID == wantsID && c.spans(at)
}

func (c Clock) spans(at int64) bool { return at > 0 && at >= c.From && at <= c.To }

// Stamps reports whether a reply has an ID or a time that came from the clock.
func (c Clock) Stamps(reply string) bool {
	return slices.ContainsFunc(printed.Parse(reply).Leaves(nil), func(leaf string) bool {
		at, _, _ := Reading(printed.Raw(leaf))
		return c.spans(at)
	})
}

// wasStated reports whether a command gave this time, in either seconds or milliseconds.
func (c Clock) wasStated(at int64) bool {
	for _, given := range c.Stated {
		if at == given || at == given*1000 || at == given/1000 || at == given/1000+1 {
			return true
		}
	}
	return false
}

// Reading takes a raw value as a time: an integer, or the first half of a stream ID.
func Reading(value string) (ms int64, isID, ok bool) {
	first, sequence, isID := strings.Cut(value, "-")
	if _, isInt := num.ParseInt(sequence); isID && !isInt {
		return 0, false, false
	}
	ms, ok = num.ParseInt(first)
	return ms, isID, ok
}
