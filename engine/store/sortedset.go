package store

import (
	"math"
	"math/rand/v2"

	"github.com/tidwall/btree"
)

// Scored is a member of a sorted set with its score.
type Scored struct {
	Member string
	Score  float64
}

// Before orders by score, and equal scores by the bytes of the member.
func (a Scored) Before(b Scored) bool {
	return a.Score < b.Score || a.Score == b.Score && a.Member < b.Member
}

// ranking is a B-tree of Scored whose zero value is empty.
type ranking struct {
	tree *btree.BTreeG[Scored]
	peak int
}

func (r *ranking) len() int {
	if r.tree == nil {
		return 0
	}
	return r.tree.Len()
}

func (r *ranking) add(item Scored) {
	if r.tree == nil {
		r.tree = btree.NewBTreeGOptions(Scored.Before, btree.Options{NoLocks: true})
	}
	r.tree.Set(item)
}

func (r *ranking) remove(item Scored) {
	r.tree.Delete(item)
	Shrink(r.tree, &r.peak)
}

// SortedSet is a set of members ordered by score. Ranks count from 0, lowest score first.
type SortedSet struct {
	Meter
	shaped
	scores Dict[float64]
	order  ranking
	large  bool // has outgrown what Redis keeps in a listpack
}

func scoredBytes(member string) int64 { return SlotBytes + 80 + StringBytes(member) }

// Type implements Value.
func (*SortedSet) Type() string { return "zset" }

// Encoding implements Value.
func (z *SortedSet) Encoding() string {
	if z.large {
		return "skiplist"
	}
	return "listpack"
}

// Compact reports whether Redis would hold the set in a listpack.
func (z *SortedSet) Compact() bool { return !z.large }

// Len implements Value.
func (z *SortedSet) Len() int { return z.scores.Len() }

// Empty implements Value.
func (z *SortedSet) Empty() bool { return z.Len() == 0 }

// Expect leaves the compact encoding, as Redis does, if a batch of count members would.
func (z *SortedSet) Expect(count int) { z.large = z.large || above(count, z.limits().SortedEntries) }

// Score returns a member's score.
func (z *SortedSet) Score(member string) (score float64, found bool) {
	if held := z.scores.Get(member); held != nil {
		return *held, true
	}
	return 0, false
}

// Set adds a member or changes its score, which must not be NaN.
func (z *SortedSet) Set(member string, score float64) {
	held, added := z.scores.Put(member)
	switch {
	case added:
		z.Changed(scoredBytes(member))
		z.large = z.large || above(z.Len(), z.limits().SortedEntries) || above(len(member), z.limits().SortedValue)
	case *held == score:
		return
	default:
		z.Changed(0)
		old, _ := z.order.tree.Delete(Scored{member, *held})
		member = old.Member // the copy that scores holds
	}
	if score == 0 && !z.large {
		score = 0 // A listpack stores -0 as the integer 0.
	}
	*held = score
	z.order.add(Scored{member, score})
}

// Remove removes a member and reports whether it was there.
func (z *SortedSet) Remove(member string) bool {
	score, found := z.scores.Delete(member)
	if found {
		z.order.remove(Scored{member, score})
		z.Changed(-scoredBytes(member))
	}
	return found
}

// Search returns the lowest rank whose item passes the test, or Len. Whatever comes
// after an item that passes must pass too.
func (z *SortedSet) Search(test func(Scored) bool) int {
	return Search(z.Len(), func(rank int) bool { return test(z.At(rank)) })
}

// At returns the item at a rank below Len.
func (z *SortedSet) At(rank int) Scored {
	item, _ := z.order.tree.GetAt(rank)
	return item
}

// Rank returns the rank of an item that is in the set.
func (z *SortedSet) Rank(item Scored) int {
	return z.Search(func(other Scored) bool { return !other.Before(item) })
}

// Range returns the items with ranks from start up to, but not including, end.
func (z *SortedSet) Range(start, end int) []Scored {
	if start >= end {
		return nil
	}
	items := make([]Scored, 0, end-start)
	z.order.tree.Ascend(z.At(start), func(item Scored) bool {
		items = append(items, item)
		return len(items) < end-start
	})
	return items
}

// Members lists the members by rank.
func (z *SortedSet) Members() []string {
	members := make([]string, z.Len())
	for i, item := range z.Range(0, z.Len()) {
		members[i] = item.Member
	}
	return members
}

// Random picks a member of a set that is not empty.
func (z *SortedSet) Random(random *rand.Rand) string { return z.scores.Random(random) }

// Scan returns a page of members, or all of them by rank while the encoding is compact.
func (z *SortedSet) Scan(cursor uint64, count int) ([]string, uint64) {
	if !z.large {
		return z.Members(), 0
	}
	return z.scores.Scan(cursor, count)
}

// Encode implements Value.
func (z *SortedSet) Encode(w *Writer) {
	w.Bool(z.large)
	z.scores.Encode(w, func(_ string, score *float64) { w.Float(*score) })
}

func decodeSortedSet(r *Reader) Value {
	z := &SortedSet{large: r.Bool()}
	z.scores.DecodeEntries(r, scoredBytes(""), func(member string, score *float64) {
		*score = r.Float()
		if r.Require(!math.IsNaN(*score)) {
			z.order.add(Scored{member, *score})
			z.Grow(scoredBytes(member))
		}
	})
	return z
}
