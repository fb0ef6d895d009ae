package array

import (
	"iter"
	"math"
	"slices"

	"github.com/tidwall/btree"

	"kvplay/engine/store"
)

const (
	typeName = "array"
	maxIndex = math.MaxUint64
)

// Array maps indexes to strings. Only the filled slots take memory or time.
type Array struct {
	store.Meter
	elements *btree.BTreeG[*element] // of pointers, to share the B-tree code that the core has
	peak     int                     // for store.Shrink
	// cursor is where the next insert goes. It is 0 and exhausted after an insert at maxIndex.
	cursor    uint64
	exhausted bool
	ringSize  uint64 // as last given to ARRING, or 0
}

type element struct {
	index uint64
	value string
}

func (e *element) before(other *element) bool { return e.index < other.index }

// elementBytes counts the element, its place in a half-full B-tree node, and its text.
func elementBytes(value string) int64 { return 48 + store.StringBytes(value) }

// Type implements store.Value.
func (*Array) Type() string { return typeName }

// Encoding implements store.Value.
func (*Array) Encoding() string { return "sliced-array" }

// Len implements store.Value: it counts the filled slots.
func (a *Array) Len() int {
	if a.elements == nil {
		return 0
	}
	return a.elements.Len()
}

// Empty implements store.Value.
func (a *Array) Empty() bool { return a.Len() == 0 }

// Range yields the filled slots from start to end, both included, going down if start
// is the higher. The array must not change meanwhile.
func (a *Array) Range(start, end uint64) iter.Seq2[uint64, string] {
	return func(yield func(uint64, string) bool) {
		visit := func(e *element) bool {
			return min(start, end) <= e.index && e.index <= max(start, end) && yield(e.index, e.value)
		}
		switch {
		case a.elements == nil:
		case start > end:
			a.elements.Descend(&element{index: start}, visit)
		default:
			a.elements.Ascend(&element{index: start}, visit)
		}
	}
}

// Get returns the value at an index.
func (a *Array) Get(index uint64) (value string, found bool) {
	for _, value := range a.Range(index, index) {
		return value, true
	}
	return "", false
}

// highest is the highest filled index, or 0.
func (a *Array) highest() uint64 {
	for index := range a.Range(maxIndex, 0) {
		return index
	}
	return 0
}

func (a *Array) set(index uint64, value string) {
	if a.elements == nil {
		a.elements = btree.NewBTreeGOptions((*element).before, btree.Options{NoLocks: true})
	}
	if old, replaced := a.elements.Set(&element{index, value}); replaced {
		a.Grow(-elementBytes(old.value))
	}
	a.Changed(elementBytes(value))
}

// clear empties the slots from start to end.
func (a *Array) clear(start, end uint64) {
	var doomed []uint64
	for index := range a.Range(start, end) {
		doomed = append(doomed, index)
	}
	for _, index := range doomed {
		old, _ := a.elements.Delete(&element{index: index})
		store.Shrink(a.elements, &a.peak)
		a.Changed(-elementBytes(old.value))
	}
}

func (a *Array) seek(index uint64) {
	a.cursor, a.exhausted = index, false
	a.Changed(0)
}

// insert writes a value, and leaves the cursor just after it.
func (a *Array) insert(index uint64, value string) {
	a.set(index, value)
	a.cursor, a.exhausted = index+1, index == maxIndex
}

// newest is the slot behind the cursor. Behind slot 0 is the array's end.
func (a *Array) newest() uint64 {
	if a.cursor == 0 && !a.exhausted {
		return a.highest()
	}
	return a.cursor - 1
}

// fitRing makes the array a ring of the given size. If it is too long for that, or has
// wrapped at another size, its newest values move to the front, oldest first.
func (a *Array) fitRing(size uint64) {
	newest, highest := a.newest(), a.highest()
	resized := a.ringSize != 0 && a.ringSize != size
	if a.ringSize = size; highest < size && (!resized || newest >= highest) {
		return
	}
	var values []string
	for _, value := range a.Range(newest, 0) {
		values = append(values, value)
	}
	if newest < highest {
		for _, value := range a.Range(highest, newest+1) {
			values = append(values, value)
		}
	}
	values = values[:min(uint64(len(values)), size)]
	slices.Reverse(values)
	a.clear(0, maxIndex)
	for i, value := range values {
		a.insert(uint64(i), value)
	}
}

// Encode implements store.Value.
func (a *Array) Encode(w *store.Writer) {
	w.Uint(a.cursor)
	w.Bool(a.exhausted)
	w.Uint(a.ringSize)
	w.Count(a.Len())
	var previous uint64
	for index, value := range a.Range(0, maxIndex) {
		w.Uint(index - previous)
		w.String(value)
		previous = index
	}
}

func decodeArray(r *store.Reader) store.Value {
	a := &Array{cursor: r.Uint(), exhausted: r.Bool(), ringSize: r.Uint()}
	var previous uint64
	for i := range r.EachOf(elementBytes("")) {
		index := previous + r.Uint()
		r.Require(i == 0 || index > previous)
		a.set(index, r.String())
		previous = index
	}
	r.Require(!a.Empty() && (!a.exhausted || a.cursor == 0))
	return a
}
