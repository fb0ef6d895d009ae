package compare

import "kvplay/engine/example/internal/printed"

// Scan is what a page of the SCAN family is held to. Servers part the items into pages differently.
type Scan struct {
	FromStart bool
	Step      int    // 2 where the items are pairs
	All       string // the reply that has every item in one page; "" if it is not known
}

// matchesScan compares two replies, each a cursor and a page.
func (c Clock) matchesScan(want, got printed.Value, s Scan) bool {
	isLast := func(reply printed.Value) bool { return printed.Raw(printed.CutRemark(reply.Items[0].Text)) == "0" }
	page := want.Items[1]
	if !page.IsList() || !c.matches(want.Items[0], got.Items[0], Rule{Mode: ByShape}) {
		return false
	}
	whole := printed.Parse(s.All)
	if len(whole.Items) != 2 {
		if !s.FromStart || !isLast(got) {
			return true
		}
		whole = got
	}
	all := whole.Items[1].Items
	if page.Elided {
		return c.within(page.Items, all, 1)
	}
	return c.within(page.Items, all, s.Step) && (!s.FromStart || !isLast(want) || len(page.Items) == len(all))
}
