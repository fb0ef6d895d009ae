package search

import (
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/store"
)

// format is the version of what Encode writes.
const format = 1

func (s *state) Empty() bool { return s.indexes.Len()+s.dictionaries.Len() == 0 }

func (s *state) Encode(w *store.Writer) {
	w.Count(format)
	w.Count(s.indexes.Len())
	for _, place := range s.indexes.All() {
		e := *place
		e.Encode(w)
		w.Int(e.usedAt)
		for _, uses := range e.uses {
			w.Int(uses)
		}
		w.Strings(s.aliasesOf(e))
		w.Count(len(e.cursors))
		for _, c := range e.cursors {
			c.encode(w)
		}
	}
	w.Count(s.dictionaries.Len())
	for name, d := range s.dictionaries.All() {
		w.String(name)
		w.Strings((*d).Keys())
	}
}

func (s *state) DecodeFrom(r *store.Reader) {
	if r.Uint() > format {
		r.Fail(store.ErrUnknownType)
	}
	for range r.Each() {
		s.decodeIndex(r)
	}
	for range r.Each() {
		s.addWords(r.String(), r.Strings())
	}
	s.settle()
}

func (s *state) decodeIndex(r *store.Reader) {
	ix := index.Decode(r, s.db())
	if !r.Require(r.Err == nil && s.indexes.Get(ix.Name) == nil) {
		return
	}
	e := s.add(ix)
	e.usedAt = r.Int()
	for i := range e.uses {
		e.uses[i] = r.Int()
	}
	for _, alias := range r.Strings() {
		r.Require(s.aliases.Get(alias) == nil)
		s.setAlias(alias, e)
	}
	for range r.Each() {
		s.keepCursor(e, decodeCursor(r))
	}
}
