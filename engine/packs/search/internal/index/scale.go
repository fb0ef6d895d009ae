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

// Count says how many numbers are in the interval, without visiting them.
func (s *Scale) Count(in Interval) int {
	first := func(test func(number float64) bool) int {
		return store.Search(s.marks.Len(), func(i int) bool {
			m, _ := s.marks.GetAt(i)
			return test(m.number)
		})
	}
	return max(0, first(func(n float64) bool { return n > in.High })-first(func(n float64) bool { return n >= in.Low }))
}

// Within yields a document for each of its numbers in the interval.
func (s *Scale) Within(in Interval) iter.Seq[*Doc] {
	return func(yield func(*Doc) bool) {
		s.marks.Ascend(&mark{number: in.Low, id: math.MinInt64}, func(m *mark) bool { return m.number <= in.High && yield(m.doc) })
	}
}
