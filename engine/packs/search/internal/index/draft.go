package index

import (
	"errors"
	"strings"

	"kvplay/engine/packs/search/internal/expr"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/source"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
	"kvplay/engine/store"
)

// What a document costs, besides its strings.
const (
	docBytes      = 320
	partBytes     = 80
	postingBytes  = 72
	positionBytes = 4
	numberBytes   = 56
)

// draft is a document that is being read. Nothing of it is in the index until all of it is sound.
type draft struct {
	*Doc
	ix       *Index
	from     source.Document
	language *words.Language
	budget   work.Budget
	room     int64 // for the document and the terms that it brings
	position uint32

	terms   store.Dict[*occurrences]
	tags    store.Dict[*struct{}] // of the field that is being read
	entries []entry
}

type occurrences struct {
	fields    schema.Mask
	frequency uint32
	positions []uint32
}

// entry is a place in a List other than a term's: that of a tag, or else a given one.
type entry struct {
	tags *Dictionary
	tag  string
	list *List
}

// add indexes a key that is not in the index. An error comes with the field at fault, if one is.
func (ix *Index) add(key string, under rules, room int64) (*schema.Field, error) {
	from, ok := source.Open(ix.DB, key, ix.Schema)
	if !ok {
		return nil, nil
	}
	d := &draft{Doc: &Doc{Key: strings.Clone(key), rules: under}, ix: ix, from: from, room: room}
	if !d.passesFilter() {
		return nil, nil
	}
	d.readSpecialFields()
	d.grow(docBytes + store.StringBytes(key) + store.StringBytes(d.Payload))
	for _, f := range ix.Schema.Fields[:under.fields] {
		if d.readField(f); d.budget.Err() != nil {
			return f, d.budget.Err()
		}
	}
	if d.budget.Err() == nil {
		d.commit()
	}
	return nil, d.budget.Err()
}

// grow counts bytes of the document, and reports whether all is well so far.
func (d *draft) grow(bytes int64) bool {
	if d.bytes += bytes; d.bytes > d.room {
		d.budget.Fail(ErrNoRoom)
	}
	return d.budget.Err() == nil
}

func (d *draft) refuse(text string) { d.budget.Fail(errors.New(text)) }

func (d *draft) passesFilter() bool {
	s := d.ix.Schema
	if s.Filter == nil {
		return true
	}
	row := expr.Row{Values: make([]value.Value, len(s.Filter.Properties)), Budget: new(work.Budget)}
	for i, name := range s.Filter.Properties {
		if !s.Renames(name) {
			row.Values[i] = source.Find(s, name).Read(d.from, row.Budget)
		}
	}
	return s.Filter.Expr.Eval(&row).True() && row.Budget.Err() == nil
}

func (d *draft) readSpecialFields() {
	s := d.ix.Schema
	read := func(name string) value.Value {
		if name == "" {
			return value.Nil
		}
		return source.Find(s, name).Read(d.from, &d.budget)
	}
	d.language, d.Score, d.Payload = s.Language, s.Score, read(s.PayloadField).Text()
	if score, ok := read(s.ScoreField).Float(); ok {
		d.Score = score
	}
	d.Score = float64(float32(d.Score)) // as a server keeps it
	if name := read(s.LanguageField); name.Kind == value.String {
		d.language, _ = words.FindLanguage(name.Text(), nil)
	}
}

func (d *draft) addWords(f *schema.Field, text string) {
	weight := uint32(min(max(1, f.Weight), 1<<16))
	if text == "" && f.IndexEmpty {
		d.position++
		d.addTerm("", f, weight)
	}
	for word := range d.ix.Schema.Stops.Split(text) {
		d.position++
		d.Length += weight
		if !d.addTerm(word.Text, f, weight) {
			return
		}
		if !f.NoStem && len(word.Text) >= d.ix.MinStem {
			if stem := d.language.Stem(word.Text); stem != word.Text {
				d.addTerm(words.StemMark+stem, f, max(1, weight/5))
			}
		}
		if f.Phonetic && len(word.Text) >= words.MinSounded {
			d.addTerm(words.SoundMark+words.Sound(word.Text), f, weight)
		}
		for _, group := range d.ix.Synonyms.groupsAt(word.Text, d.rules.synonyms) {
			d.addTerm(words.SynonymMark+group, f, weight)
		}
	}
}

func (d *draft) addTerm(term string, f *schema.Field, weight uint32) bool {
	place, added := d.terms.Put(term)
	if added {
		*place = new(occurrences)
		d.enter(d.ix.Terms, term)
	}
	o := *place
	o.fields, o.frequency = o.fields.Or(f.Mask), o.frequency+weight
	o.positions = append(o.positions, d.position)
	d.Peak = max(d.Peak, o.frequency)
	return d.budget.Spend(1) && d.grow(positionBytes)
}

// enter counts a posting, and leaves room for its List if that is new.
func (d *draft) enter(in *Dictionary, term string) bool {
	if in.Get(term) == nil {
		d.room -= listBytes(term)
	}
	return d.grow(postingBytes)
}

func (d *draft) addTags(f *schema.Field, text string) {
	tags := d.ix.Columns[f.Number].Tags
	f.Tags(text, func(tag string) bool {
		if _, added := d.tags.Put(tag); !added {
			return true
		}
		d.entries = append(d.entries, entry{tags: tags, tag: tag})
		return d.enter(tags, tag)
	})
}

func (d *draft) addTo(list *List) {
	d.entries = append(d.entries, entry{list: list})
	d.grow(postingBytes)
}

func (d *draft) commit() {
	ix, doc := d.ix, d.Doc
	ix.LastID++
	doc.ID = ix.LastID
	doc.lists = make([]*List, 0, 1+d.terms.Len()+len(d.entries))
	ix.Docs.add(Posting{Doc: doc})
	for term, place := range d.terms.All() {
		o, from := *place, len(doc.positions)
		if !ix.Schema.Has("NOOFFSETS") {
			doc.positions = append(doc.positions, o.positions...)
		}
		if ix.Schema.Has("NOFREQS") {
			o.frequency = 1
		}
		ix.Terms.ensure(term).add(Posting{
			Doc: doc, Fields: o.fields, Frequency: o.frequency, from: uint32(from), to: uint32(len(doc.positions)),
		})
	}
	for _, e := range d.entries {
		if e.list == nil {
			e.list = e.tags.ensure(e.tag)
		}
		e.list.add(Posting{Doc: doc, Fields: schema.AllFields, Frequency: 1})
	}
	for _, part := range doc.parts {
		for _, number := range part.Numbers {
			ix.Columns[part.field].Scale.add(number, doc)
		}
	}
	place, _ := ix.byKey.Put(doc.Key)
	*place = doc
	ix.count(doc, 1)
}
