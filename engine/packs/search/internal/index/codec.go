package index

import (
	"math"

	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/store"
)

// Encode writes the definition and the order of the documents. Their terms are not
// written: Decode reads them from the keys again.
func (ix *Index) Encode(w *store.Writer) {
	w.String(ix.Name)
	w.Count(len(ix.Schema.Sources))
	for _, list := range ix.Schema.Sources {
		w.Strings(list)
	}
	w.Count(ix.MinStem)
	w.Count(len(ix.Synonyms.log))
	for _, m := range ix.Synonyms.log {
		w.String(m.word)
		w.String(m.group)
	}
	w.Count(ix.Docs.Len())
	for p := range ix.Docs.All() {
		w.String(p.Doc.Key)
		w.Count(p.Doc.rules.fields)
		w.Count(p.Doc.rules.synonyms)
	}
	w.Int(ix.LastID)
	w.Count(ix.removals)
	ix.Failures.encode(w)
	for _, column := range ix.Columns {
		if column.Failures.encode(w); column.Tags != nil {
			w.Strings(column.Tags.unused())
		}
	}
}

func (d *Dictionary) unused() (terms []string) {
	for list := range d.From("") {
		if list.live == 0 {
			terms = append(terms, list.Term)
		}
	}
	return terms
}

func (f Failures) encode(w *store.Writer) {
	w.Int(f.Count)
	w.String(f.Error)
	w.String(f.Key)
}

func decodeFailures(r *store.Reader) Failures { return Failures{r.Int(), r.String(), r.String()} }

// Decode reads what Encode wrote, and indexes the keys of db. The result
// is good only if r.Err is nil.
func Decode(r *store.Reader, db *store.DB) *Index {
	name, s := r.String(), decodeSchema(r)
	if r.Err != nil {
		return nil
	}
	ix := New(name, s, db, r.Below(math.MaxInt32))
	for range r.Each() {
		ix.Synonyms.Add(r.String(), r.String())
	}
	for range r.Each() {
		key, under := r.String(), rules{r.Below(len(s.Fields) + 1), r.Below(len(ix.Synonyms.log) + 1)}
		if r.Require(ix.Doc(key) == nil && s.Covers(key)) && r.Fits(ix.docBytes+ix.Terms.bytes) {
			// A document that a later release reads otherwise is left out, and the rest opens.
			_, _ = ix.add(key, under, maxGrowth)
		}
	}
	r.Hold(ix.docBytes + ix.Terms.bytes)
	lastID := r.Int()
	r.Require(lastID >= ix.LastID && lastID < 1<<62)
	ix.LastID, ix.removals, ix.Failures = lastID, r.Below(collectEvery), decodeFailures(r)
	for _, column := range ix.Columns {
		if column.Failures = decodeFailures(r); column.Tags != nil {
			for _, tag := range r.Strings() {
				ix.unusedTags = append(ix.unusedTags, column.Tags.ensure(tag))
			}
		}
	}
	return ix
}

func decodeSchema(r *store.Reader) (s *schema.Schema) {
	for i := range r.Each() {
		var err error
		if i == 0 {
			s, err = schema.Parse(r.Strings())
		} else {
			s, err = s.Extended(r.Strings())
		}
		r.Require(err == nil)
	}
	r.Require(s != nil)
	return s
}
