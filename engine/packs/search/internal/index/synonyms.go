package index

import (
	"slices"
	"strings"

	"kvplay/engine/store"
)

// Synonyms are the groups of words that find each other. The zero value has none.
type Synonyms struct {
	byWord store.Dict[*memberships]
	log    []membership // in the order in which they were given
	bytes  int64
}

type membership struct{ word, group string }

type memberships struct {
	groups  []string
	serials []int // each group's place in the log
}

// MembershipBytes estimates what it takes to put a word in a group.
func MembershipBytes(word, group string) int64 {
	return 160 + store.StringBytes(word) + store.StringBytes(group)
}

// Add puts a word, in lower case, in a group.
func (s *Synonyms) Add(word, group string) {
	if slices.Contains(s.Groups(word), group) {
		return
	}
	word, group = strings.Clone(word), strings.Clone(group)
	place, added := s.byWord.Put(word)
	if added {
		*place = new(memberships)
	}
	m := *place
	m.groups, m.serials = append(m.groups, group), append(m.serials, len(s.log))
	s.log = append(s.log, membership{word, group})
	s.bytes += MembershipBytes(word, group)
}

// Words lists the words that are in a group, oldest first.
func (s *Synonyms) Words() []string { return s.byWord.Keys() }

// Groups lists the groups of a word.
func (s *Synonyms) Groups(word string) []string { return s.groupsAt(word, len(s.log)) }

// groupsAt is Groups as it was when the log was so long.
func (s *Synonyms) groupsAt(word string, length int) []string {
	place := s.byWord.Get(word)
	if place == nil {
		return nil
	}
	m := *place
	return m.groups[:store.Search(len(m.groups), func(i int) bool { return m.serials[i] >= length })]
}
