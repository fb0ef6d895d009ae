package store

import (
	"math/rand/v2"
	"slices"

	"kvplay/engine/num"
)

// Redis's default limits for its compact encodings.
const (
	IntsetMaxEntries   = 512
	ListpackMaxEntries = 128
	ListpackMaxValue   = 64
)

// Set is a set of strings. A small set of integers lists them in ascending order;
// any other set lists its members as they were added.
type Set struct {
	Meter
	form    setForm
	ints    []int64 // the members, while form is intset
	members Dict[struct{}]
}

type setForm uint8

const (
	intset setForm = iota
	listpackSet
	hashtableSet
)

// Type implements Value.
func (*Set) Type() string { return "set" }

// Encoding implements Value.
func (s *Set) Encoding() string { return [...]string{"intset", "listpack", "hashtable"}[s.form] }

// Len implements Value.
func (s *Set) Len() int { return len(s.ints) + s.members.Len() }

// Empty implements Value.
func (s *Set) Empty() bool { return s.Len() == 0 }

// Bytes implements Value.
func (s *Set) Bytes() int64 { return s.Meter.Bytes() + 8*int64(len(s.ints)) }

func memberBytes(member string) int64 { return SlotBytes + 24 + StringBytes(member) }

// findInt returns where n is, or belongs, in ints.
func (s *Set) findInt(n int64) (at int, found bool) { return slices.BinarySearch(s.ints, n) }

// Has reports whether member is in the set.
func (s *Set) Has(member string) bool {
	if s.form != intset {
		return s.members.Get(member) != nil
	}
	n, isInt := num.ParseInt(member)
	_, found := s.findInt(n)
	return isInt && found
}

// Add adds members and returns how many were new. As in Redis, the size of the
// batch alone can push the set out of a compact encoding.
func (s *Set) Add(members ...string) int {
	if len(members) > IntsetMaxEntries || len(members) > ListpackMaxEntries && s.form == listpackSet {
		s.convert(hashtableSet)
	}
	before := s.Len()
	for _, member := range members {
		s.add(member)
	}
	return s.Len() - before
}

func (s *Set) add(member string) {
	if s.form == intset {
		if n, isInt := num.ParseInt(member); isInt {
			s.addInt(n)
			return
		}
		s.convert(listpackSet)
	}
	if _, added := s.members.Put(member); added {
		s.Changed(memberBytes(member))
		if s.Len() > ListpackMaxEntries || len(member) > ListpackMaxValue {
			s.form = hashtableSet
		}
	}
}

func (s *Set) addInt(n int64) {
	at, found := s.findInt(n)
	if found {
		return
	}
	s.ints = append(s.ints, 0)
	copy(s.ints[at+1:], s.ints[at:])
	s.ints[at] = n
	s.Changed(0)
	if len(s.ints) > IntsetMaxEntries {
		s.convert(hashtableSet)
	}
}

func (s *Set) convert(form setForm) {
	for _, n := range s.ints {
		member := num.FormatInt(n)
		s.members.Put(member)
		s.Grow(memberBytes(member))
	}
	s.ints, s.form = nil, form
}

// NewSet returns a set that lists distinct members in the given order, unless they
// are few enough integers to be listed in ascending order.
func NewSet(members []string) *Set {
	s := new(Set)
	for _, member := range members {
		if _, isInt := num.ParseInt(member); !isInt {
			s.form = listpackSet
			break
		}
	}
	s.Add(members...)
	return s
}

// Remove removes members and returns how many were there.
func (s *Set) Remove(members ...string) int {
	before := s.Len()
	for _, member := range members {
		if s.form != intset {
			if _, found := s.members.Delete(member); found {
				s.Changed(-memberBytes(member))
			}
		} else if n, isInt := num.ParseInt(member); isInt {
			if at, found := s.findInt(n); found {
				if s.ints = append(s.ints[:at], s.ints[at+1:]...); 2*len(s.ints) < cap(s.ints)-8 {
					s.ints = append(make([]int64, 0, len(s.ints)*3/2), s.ints...)
				}
				s.Changed(0)
			}
		}
	}
	return before - s.Len()
}

// Members lists the members.
func (s *Set) Members() []string {
	if s.form != intset {
		return s.members.Keys()
	}
	members := make([]string, len(s.ints))
	for i, n := range s.ints {
		members[i] = num.FormatInt(n)
	}
	return members
}

// Random picks a member of a set that is not empty.
func (s *Set) Random(random *rand.Rand) string {
	if s.form == intset {
		return num.FormatInt(s.ints[random.IntN(len(s.ints))])
	}
	return s.members.Random(random)
}

// Scan returns a page of members, or all of them while the encoding is compact.
func (s *Set) Scan(cursor uint64, count int) ([]string, uint64) {
	if s.form != hashtableSet {
		return s.Members(), 0
	}
	return s.members.Scan(cursor, count)
}

// Encode implements Value.
func (s *Set) Encode(w *Writer) {
	w.Uint(uint64(s.form))
	if s.form != intset {
		s.members.Encode(w, func(string, *struct{}) {})
		return
	}
	w.Count(len(s.ints))
	for _, n := range s.ints {
		w.Int(n)
	}
}

func decodeSet(r *Reader) Value {
	s := &Set{form: setForm(r.Below(int(hashtableSet) + 1))}
	if s.form != intset {
		s.members.DecodeEntries(r, memberBytes(""), func(member string, _ *struct{}) { s.Grow(memberBytes(member)) })
		return s
	}
	for i := range r.Each() {
		s.ints = append(s.ints, r.Int())
		r.Require(i == 0 || i < IntsetMaxEntries && s.ints[i-1] < s.ints[i])
	}
	return s
}
