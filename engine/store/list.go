package store

import (
	"math"
	"math/bits"
)

// listElementBytes is a slot of the ring, and half of one to spare.
const listElementBytes = 24

// End is one of the two ends of a List.
type End bool

// Left is the end with index 0.
const (
	Left  End = true
	Right End = false
)

// List is a sequence of strings in a ring, so that both ends and any index take constant time.
type List struct {
	Meter
	shaped
	ring   []string // its length is 0 or a power of two
	head   int
	length int
	packed int64 // what the elements would take in a listpack
	large  bool  // Redis would hold it in a quicklist
}

// Type implements Value.
func (*List) Type() string { return "list" }

// Encoding implements Value.
func (l *List) Encoding() string {
	if l.large {
		return "quicklist"
	}
	return "listpack"
}

// Len implements Value.
func (l *List) Len() int { return l.length }

// Empty implements Value.
func (l *List) Empty() bool { return l.length == 0 }

// Bytes implements Value. It leaves out the ring's spare room, which a copy does not share.
func (l *List) Bytes() int64 { return l.Meter.Bytes() + int64(l.length)*listElementBytes }

func (l *List) slot(index int) *string { return &l.ring[(l.head+index)&(len(l.ring)-1)] }

// At returns the element at an index below Len.
func (l *List) At(index int) string { return *l.slot(index) }

// Index turns a distance from one end into an index.
func (l *List) Index(from End, distance int) int {
	if from == Left {
		return distance
	}
	return l.length - 1 - distance
}

// Range copies the elements from one index up to, but without, another.
func (l *List) Range(from, to int) []string {
	elements := make([]string, to-from)
	for i := range elements {
		elements[i] = l.At(from + i)
	}
	return elements
}

// Members lists the elements from left to right.
func (l *List) Members() []string { return l.Range(0, l.length) }

// Expect leaves the compact encoding if Redis would before adding the elements.
func (l *List) Expect(elements ...string) {
	size := listpackHeader + l.packed
	for _, element := range elements {
		size += int64(len(element))
	}
	maxBytes, maxLength := l.packLimits()
	l.large = l.large || size > maxBytes || above(l.length+len(elements), maxLength)
}

// packLimits says how much fits in one listpack.
func (l *List) packLimits() (bytes, length int64) {
	size := l.limits().ListSize
	if size < 0 {
		return 2048 << min(-size, 5), math.MaxInt64
	}
	return 8192, max(size, 1)
}

// Push adds elements at one end, one after another.
func (l *List) Push(to End, elements ...string) {
	l.Expect(elements...)
	for _, element := range elements {
		if to == Left {
			l.Insert(0, element)
		} else {
			l.Insert(l.length, element)
		}
	}
}

// Insert gives element an index up to Len, by moving the shorter side of the list.
func (l *List) Insert(index int, element string) {
	if l.length == len(l.ring) {
		l.resize(max(2, 2*l.length))
	}
	if index < l.length-index {
		l.head = (l.head - 1) & (len(l.ring) - 1)
		for i := range index {
			*l.slot(i) = l.At(i + 1)
		}
	} else {
		for i := l.length; i > index; i-- {
			*l.slot(i) = l.At(i - 1)
		}
	}
	l.length++
	*l.slot(index) = element
	l.count(element, 1)
}

// Set replaces the element at an index below Len.
func (l *List) Set(index int, element string) {
	l.count(l.At(index), -1)
	*l.slot(index) = element
	l.count(element, 1)
	l.shrink()
}

// Pop takes up to count elements from one end, the outermost first.
func (l *List) Pop(from End, count int64) []string {
	elements := make([]string, min(count, int64(l.length)))
	for i := range elements {
		elements[i] = l.At(l.Index(from, i))
	}
	if len(elements) > 0 {
		l.drop(from, len(elements))
		l.shrink()
	}
	return elements
}

// Trim keeps what Range would return. As in Redis, it is an edit even if that is everything.
func (l *List) Trim(from, to int) {
	l.drop(Right, l.length-to)
	l.drop(Left, from)
	l.Changed(0)
	l.shrink()
}

// Remove takes out the first limit copies of element, seen from one end, and counts them.
func (l *List) Remove(element string, from End, limit int64) int {
	seen, found := 0, 0
	for ; seen < l.length && int64(found) < limit; seen++ {
		if l.At(l.Index(from, seen)) == element {
			found++
		}
	}
	if found == 0 {
		return 0
	}
	// The copies move outwards, so that the part of the list beyond them is not touched.
	for i, free := seen-1, seen-1; i >= 0; i-- {
		if kept := l.slot(l.Index(from, i)); *kept != element {
			target := l.slot(l.Index(from, free))
			*kept, *target = *target, *kept
			free--
		}
	}
	l.drop(from, found)
	l.shrink()
	return found
}

func (l *List) drop(from End, count int) {
	for range count {
		outermost := l.slot(l.Index(from, 0))
		l.count(*outermost, -1)
		*outermost = ""
		l.length--
		if from == Left {
			l.head = (l.head + 1) & (len(l.ring) - 1)
		}
	}
}

// count records that an element came (1) or went (-1).
func (l *List) count(element string, sign int64) {
	l.packed += sign * int64(packedString(element))
	l.Changed(sign * StringBytes(element))
}

// shrink gives back spare room, and returns to the compact encoding when Redis would.
func (l *List) shrink() {
	maxBytes, maxLength := l.packLimits()
	if maxLength == math.MaxInt64 { // Of the two limits, the one that was set is halved.
		maxBytes /= 2
	}
	l.large = l.large && (listpackHeader+l.packed > maxBytes || above(l.length, maxLength/2))
	size := len(l.ring)
	for size > 8 && size > 3*l.length {
		size /= 2
	}
	if size < len(l.ring) {
		l.resize(size)
	}
}

func (l *List) resize(size int) {
	ring := make([]string, size)
	for i := range l.length {
		ring[i] = l.At(i)
	}
	l.ring, l.head = ring, 0
}

// Encode implements Value.
func (l *List) Encode(w *Writer) {
	w.Bool(l.large)
	w.Count(l.length)
	for i := range l.length {
		w.String(l.At(i))
	}
}

func decodeList(r *Reader) Value {
	l := &List{large: r.Bool()}
	count := r.countOf(listElementBytes)
	l.resize(2 << bits.Len(uint(max(count-1, 0)/2)))
	for l.length < count && r.Err == nil {
		l.Insert(l.length, r.String())
	}
	return l
}
