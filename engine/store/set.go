package store

import (
	"math/rand/v2"
	"slices"

	"kvplay/engine/num"
)

// Set is a set of strings. A small set of integers lists them in ascending order;
// any other set lists its members as they were added.
type Set struct {
	Meter
	shaped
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
	if s.Len() == 0 && s.form == intset && len(members) > 0 {
		if _, isInt := num.ParseInt(members[0]); !isInt || s.outgrows(len(members)) {
			s.form = listpackSet
		}
	}
	if s.outgrows(len(members)) {
		s.convert(hashtableSet)
	}
	before := s.Len()
	for _, member := range members {
		s.add(member)
	}
	return s.Len() - before
}

// outgrows reports whether so many members are too many for the set's encoding.
func (s *Set) outgrows(count int) bool {
	if s.form == intset {
		return above(count, min(s.limits().IntsetEntries, maxCompact))
	}
	return above(count, s.limits().SetEntries)
}

func (s *Set) add(member string) {
	if s.form == intset {
		if n, isInt := num.ParseInt(member); isInt {
			s.addInt(n)
			return
		}
		s.leaveIntset()
	}
	if _, added := s.members.Put(member); added {
		s.Changed(memberBytes(member))
		if s.outgrows(s.Len()) || above(len(member), s.limits().SetValue) {
			s.form = hashtableSet
		}
	}
}

// leaveIntset moves to a listpack, unless the integers are too long for one.
func (s *Set) leaveIntset() {
	form := listpackSet
	if n := len(s.ints); n > 0 && above(max(len(num.FormatInt(s.ints[0])), len(num.FormatInt(s.ints[n-1]))), s.limits().SetValue) {
		form = hashtableSet
	}
	s.convert(form)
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
	if s.outgrows(len(s.ints)) {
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

// NewSet returns a set that is filled with the members.
func NewSet(members []string) *Set {
	s := new(Set)
	s.Fill(members)
	return s
}

// Fill has an empty set list distinct members in the given order, unless they are few
// enough integers to be listed in ascending order.
func (s *Set) Fill(members []string) {
	for _, member := range members {
		if _, isInt := num.ParseInt(member); !isInt {
			s.form = listpackSet
			break
		}
	}
	s.Add(members...)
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
		r.Require(i == 0 || i < maxCompact && s.ints[i-1] < s.ints[i])
	}
	return s
}
