// Package index keeps the inverted index and the B-trees of one search index, and follows
// the keys that it is told of. It may import schema, source, words, value, expr, shape,
// embedding, work, jsonvalue, geo, num and store.
package index

import (
	"errors"
	"strings"

	"kvplay/engine/packs/search/internal/embedding"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/shape"
	"kvplay/engine/packs/search/internal/source"
	"kvplay/engine/store"
)

// Doc is a document, as it was indexed. A write makes a new one, with a higher ID.
type Doc struct {
	ID      int64
	Key     string
	Score   float64
	Payload string
	// Length counts the words, by their weight. Peak is the highest frequency of a term.
	Length, Peak uint32

	parts     []Part // by field
	positions []uint32
	lists     []*List
	rules     rules
	bytes     int64
	removed   bool
}

// rules say how much of the schema and the synonyms had been given when a document was indexed.
type rules struct{ fields, synonyms int }

// Part is what a document has in one field.
type Part struct {
	field int
	// First is the position of the first word of a TEXT field.
	First   uint32
	Numbers []float64
	Vectors []embedding.Vector
	Shape   *shape.Shape
}

// Part returns what the document has in a field, or nil.
func (d *Doc) Part(f *schema.Field) *Part {
	at := store.Search(len(d.parts), func(i int) bool { return d.parts[i].field >= f.Number })
	if at == len(d.parts) || d.parts[at].field != f.Number {
		return nil
	}
	return &d.parts[at]
}

// Column is what an index keeps for one field.
type Column struct {
	Tags  *Dictionary // TAG
	Scale *Scale      // NUMERIC and GEO
	// Present lists the documents with a shape or a vector, and Missing those without the field.
	Present, Missing List
	Failures         Failures
}

// Failures tells of the documents that could not be indexed.
type Failures struct {
	Count      int64
	Error, Key string // of the last one
}

// Index is one search index.
type Index struct {
	Name   string
	Schema *schema.Schema
	DB     *store.DB
	// MinStem is the bytes that a word needs to be stemmed.
	MinStem int

	Docs     List
	Terms    *Dictionary
	Columns  []*Column
	Synonyms Synonyms
	Failures Failures
	LastID   int64
	// Length is the sum over the documents, and Records counts their postings.
	Length, Records int64

	byKey    store.Dict[*Doc]
	docBytes int64
	// A server lists an unused tag until its collector runs, after so many removals.
	unusedTags []*List
	removals   int
}

const (
	indexBytes, columnBytes = 1024, 512

	collectEvery = 100
	// maxGrowth is the most that one document may add to an index as it is restored. It then
	// may bring terms that it first shared with others, so a write is held to half as much.
	maxGrowth = 256 << 20
)

// New returns an empty index.
func New(name string, s *schema.Schema, db *store.DB, minStem int) *Index {
	ix := &Index{Name: name, DB: db, MinStem: minStem, Terms: newDictionary()}
	ix.Extend(s)
	return ix
}

// Extend moves to a schema that has more fields. Documents gain them when they are next indexed.
func (ix *Index) Extend(s *schema.Schema) {
	ix.Schema = s
	for _, f := range s.Fields[len(ix.Columns):] {
		column := new(Column)
		switch f.Type {
		case schema.Tag:
			column.Tags = newDictionary()
		case schema.Numeric, schema.Geo:
			column.Scale = newScale()
		}
		ix.Columns = append(ix.Columns, column)
	}
}

// Emptied returns an index with the same definition and synonyms, and no documents.
func (ix *Index) Emptied() *Index {
	empty := New(ix.Name, ix.Schema, ix.DB, ix.MinStem)
	empty.LastID = ix.LastID
	for _, m := range ix.Synonyms.log {
		empty.Synonyms.Add(m.word, m.group)
	}
	return empty
}

// Doc returns the document of a key, or nil.
func (ix *Index) Doc(key string) *Doc {
	if doc := ix.byKey.Get(key); doc != nil {
		return *doc
	}
	return nil
}

// Open returns the hash or the JSON of a document.
func (ix *Index) Open(doc *Doc) source.Document {
	opened, _ := source.Open(ix.DB, doc.Key, ix.Schema)
	return opened
}

// Bytes estimates the heap that the index takes.
func (ix *Index) Bytes() int64 {
	bytes := indexBytes + store.StringBytes(ix.Name) + ix.Schema.Bytes + ix.docBytes + ix.Terms.bytes + ix.Synonyms.bytes
	for _, column := range ix.Columns {
		if bytes += columnBytes; column.Tags != nil {
			bytes += column.Tags.bytes
		}
	}
	return bytes
}

// ErrNoRoom is the failure of a document that there was no memory for.
var ErrNoRoom = errors.New("OOM not enough memory to index the document")

// Update indexes what a key now holds, in place of what it held, if that takes no more than
// room bytes. A document that cannot be indexed is left out, and counted among the Failures.
func (ix *Index) Update(key string, room int64) error {
	if !ix.Schema.Covers(key) {
		return nil
	}
	room += ix.remove(key)
	field, err := ix.add(key, rules{len(ix.Columns), len(ix.Synonyms.log)}, min(room, maxGrowth/2))
	if err != nil {
		ix.Failures.record(key, err)
		if field != nil {
			ix.Columns[field.Number].Failures.record(key, err)
		}
	}
	return err
}

func (f *Failures) record(key string, err error) {
	const longest = 256
	text := err.Error()
	*f = Failures{f.Count + 1, strings.Clone(text[:min(len(text), longest)]), strings.Clone(key[:min(len(key), longest)])}
}

// Scan indexes every key. It stops, with ErrNoRoom, before the index takes more than limit bytes.
func (ix *Index) Scan(limit int64) error {
	for _, key := range ix.DB.Keys() {
		if !ix.Schema.Covers(key) {
			continue
		}
		if err := ix.Update(key, limit-ix.Bytes()); errors.Is(err, ErrNoRoom) {
			return err
		}
	}
	return nil
}

// Keys lists the keys of the documents, in the order of indexing.
func (ix *Index) Keys() []string { return ix.byKey.Keys() }

// remove takes a key's document out, and returns the bytes that it took.
func (ix *Index) remove(key string) int64 {
	doc, found := ix.byKey.Delete(key)
	if !found {
		return 0
	}
	doc.removed = true
	for _, list := range doc.lists {
		if list.lose(); list.owner == ix.Terms {
			list.prune()
		} else if list.live == 0 && list.owner != nil {
			ix.unusedTags = append(ix.unusedTags, list)
		}
	}
	for _, part := range doc.parts {
		for _, number := range part.Numbers {
			ix.Columns[part.field].Scale.remove(number, doc)
		}
	}
	ix.count(doc, -1)
	bytes := doc.bytes
	*doc = Doc{removed: true}
	if ix.removals++; ix.removals == collectEvery {
		for _, list := range ix.unusedTags {
			list.prune()
		}
		ix.unusedTags, ix.removals = nil, 0
	}
	return bytes
}

func (ix *Index) count(doc *Doc, sign int64) {
	ix.Length += sign * int64(doc.Length)
	ix.Records += sign * int64(len(doc.lists)-1)
	ix.docBytes += sign * doc.bytes
}
