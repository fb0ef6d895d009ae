package index

import (
	"iter"
	"math"

	"github.com/tidwall/btree"

	"kvplay/engine/store"
)

// Interval is the numbers from Low to High, with both ends.
type Interval struct{ Low, High float64 }

// Holds reports whether n is in the interval.
func (i Interval) Holds(n float64) bool { return i.Low <= n && n <= i.High }

type mark struct {
	number float64
	id     int64
	doc    *Doc
}

// Scale orders documents by the numbers of a field. For a GEO field those are geohashes.
type Scale struct {
	marks *btree.BTreeG[*mark]
	peak  int
}

func newScale() *Scale {
	before := func(a, b *mark) bool { return a.number < b.number || a.number == b.number && a.id < b.id }
	return &Scale{marks: btree.NewBTreeGOptions(before, btree.Options{NoLocks: true})}
}

func (s *Scale) add(number float64, doc *Doc) { s.marks.Set(&mark{number, doc.ID, doc}) }

func (s *Scale) remove(number float64, doc *Doc) {
	s.marks.Delete(&mark{number: number, id: doc.ID})
	store.Shrink(s.marks, &s.peak)
}

// Estimate is at least the count of numbers in the interval, and at most twice that. It
// bisects for both ends until it is that sure, which for a wide interval is soon.
func (s *Scale) Estimate(in Interval) int {
	type between struct{ low, high int }
	first, past := between{0, s.marks.Len()}, between{0, s.marks.Len()}
	for past.high-first.low > 2*max(0, past.low-first.high) {
		end := &past
		if first.high-first.low >= past.high-past.low {
			end = &first
		}
		middle := (end.low + end.high) / 2
		if m, _ := s.marks.GetAt(middle); end == &first && m.number < in.Low || end == &past && m.number <= in.High {
			end.low = middle + 1
		} else {
			end.high = middle
		}
	}
	return max(0, past.high-first.low)
}

// Within yields a document for each of its numbers in the interval.
func (s *Scale) Within(in Interval) iter.Seq[*Doc] {
	return func(yield func(*Doc) bool) {
		s.marks.Ascend(&mark{number: in.Low, id: math.MinInt64}, func(m *mark) bool { return m.number <= in.High && yield(m.doc) })
	}
}
