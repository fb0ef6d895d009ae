package match

import (
	"math"
	"slices"

	"kvplay/engine/packs/search/internal/query"
)

// settleSlop gives an intersection the query's slop and order, unless it has its own.
func (s *Search) settleSlop(n *node) {
	if n.Kind == query.Exact {
		n.Slop, n.InOrder = 0, true
	}
	if n.InOrder = n.InOrder || s.InOrder; n.Slop < 0 {
		n.Slop = s.Slop
	}
	if n.Slop < 0 && n.InOrder {
		n.Slop = math.MaxInt32
	}
}

// positions lists, for each child that was found by words, where those stand in the document.
func (s *Search) positions(n *node) (lists [][]uint32) {
	for _, child := range n.children {
		var list []uint32
		child.eachFound(func(term *node) {
			if s.budget.Spend(1 + len(term.posting.Positions())) {
				list = append(list, term.posting.Positions()...)
			}
		})
		if slices.Sort(list); len(list) > 0 {
			lists = append(lists, list)
		}
	}
	return lists
}

// closeEnough reports whether no more other words than the slop stand among an intersection's.
func (s *Search) closeEnough(n *node) bool {
	if n.Slop < 0 {
		return true
	}
	lists := s.positions(n)
	if len(lists) < 2 {
		return true
	}
	width := n.Slop + len(lists) - 1
	if n.InOrder {
		return s.followWithin(lists, width)
	}
	return s.meetWithin(lists, width)
}

// followWithin looks for a position of each list in turn, with the last at most width after the first.
// As on a server, one word may serve for two lists running.
func (s *Search) followWithin(lists [][]uint32, width int) bool {
	for _, first := range lists[0] {
		last, fits := first, s.budget.Spend(len(lists))
		for i := 1; i < len(lists) && fits; i++ {
			at, _ := slices.BinarySearch(lists[i], last)
			if at == len(lists[i]) {
				return false
			}
			last = lists[i][at]
			fits = int(last-first) <= width-(len(lists)-1-i)
		}
		if fits {
			return true
		}
	}
	return false
}

// meetWithin is followWithin in any order. The positions must not all be one word's.
func (s *Search) meetWithin(lists [][]uint32, width int) bool {
	for s.budget.Spend(len(lists)) {
		lowest, highest := 0, uint32(0)
		for i, list := range lists {
			if highest = max(highest, list[0]); list[0] < lists[lowest][0] {
				lowest = i
			}
		}
		if span := int(highest - lists[lowest][0]); span > 0 && span <= width {
			return true
		}
		if lists[lowest] = lists[lowest][1:]; len(lists[lowest]) == 0 {
			break
		}
	}
	return false
}

// spread is what TFIDF divides a score by: how far apart the parts of the query were found.
func (s *Search) spread() float64 {
	n := s.root
	for n.Kind == query.Nearest && n.children != nil {
		n = n.children[0]
	}
	found := 0
	for _, child := range n.children {
		if child.found {
			found++
		}
	}
	squares := 0.0
	for lists := s.positions(n); len(lists) > 1; lists = lists[1:] {
		squares += math.Pow(float64(gap(lists[0], lists[1])), 2)
	}
	if squares == 0 {
		return float64(max(1, found-1))
	}
	return math.Floor(math.Sqrt(squares))
}

// gap returns the least distance between a position of a and one of b.
func gap(a, b []uint32) uint32 {
	least := uint32(math.MaxUint32)
	for len(a) > 0 && len(b) > 0 && least > 1 {
		if a[0] > b[0] {
			a, b = b, a
		}
		least, a = min(least, b[0]-a[0]), a[1:]
	}
	return least
}
