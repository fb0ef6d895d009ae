package index

import (
	"iter"
	"slices"
	"strings"

	"github.com/tidwall/btree"

	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/store"
)

// Posting says how one document has a term.
type Posting struct {
	Doc       *Doc
	id        int64 // the document's, so that a search need not leave the list
	Fields    schema.Mask
	Frequency uint32
	from, to  uint32 // in the document's positions
}

// Positions lists where the term stands among the document's words, counting from 1.
func (p *Posting) Positions() []uint32 { return p.Doc.positions[p.from:p.to] }

// List holds the documents that have a term, by rising ID. A nil List has none.
type List struct {
	Term     string
	postings []Posting // those of removed documents stay until they outnumber the rest
	live     int
	owner    *Dictionary
}

// Len counts the documents.
func (l *List) Len() int {
	if l == nil {
		return 0
	}
	return l.live
}

// All yields the postings.
func (l *List) All() iter.Seq[*Posting] {
	return func(yield func(*Posting) bool) {
		for i := 0; l != nil && i < len(l.postings); i++ {
			if p := &l.postings[i]; !p.Doc.removed && !yield(p) {
				return
			}
		}
	}
}

// Find returns the document's posting, or nil. hint remembers the place from one call to
// the next, so that asking for documents in order seldom needs a search.
func (l *List) Find(doc *Doc, hint *int) *Posting {
	if l == nil {
		return nil
	}
	list, at := l.postings, *hint
	if at < len(list) && list[at].id < doc.ID || at > 0 && list[at-1].id >= doc.ID {
		at = store.Search(len(list), func(i int) bool { return list[i].id >= doc.ID })
	}
	if *hint = at; at == len(list) || list[at].Doc != doc {
		return nil
	}
	*hint++
	return &list[at]
}

func (l *List) add(p Posting) {
	p.id = p.Doc.ID
	l.postings = append(l.postings, p)
	l.live++
	p.Doc.lists = append(p.Doc.lists, l)
}

// lose follows the removal of one of its documents.
func (l *List) lose() {
	if l.live--; 2*l.live < len(l.postings) {
		kept := slices.DeleteFunc(l.postings, func(p Posting) bool { return p.Doc.removed })
		l.postings = append([]Posting(nil), kept...)
	}
}

// Dictionary holds the List of each term, in byte order.
type Dictionary struct {
	byTerm store.Dict[*List]
	sorted *btree.BTreeG[*List]
	peak   int
	bytes  int64
}

func newDictionary() *Dictionary {
	return &Dictionary{sorted: btree.NewBTreeGOptions(func(a, b *List) bool { return a.Term < b.Term }, btree.Options{NoLocks: true})}
}

func listBytes(term string) int64 { return 128 + store.StringBytes(term) }

// Len counts the terms.
func (d *Dictionary) Len() int { return d.byTerm.Len() }

// Get returns the List of a term, or nil.
func (d *Dictionary) Get(term string) *List {
	if list := d.byTerm.Get(term); list != nil {
		return *list
	}
	return nil
}

// From yields the Lists whose terms start with prefix.
func (d *Dictionary) From(prefix string) iter.Seq[*List] {
	return func(yield func(*List) bool) {
		d.sorted.Ascend(&List{Term: prefix}, func(l *List) bool { return strings.HasPrefix(l.Term, prefix) && yield(l) })
	}
}

func (d *Dictionary) ensure(term string) *List {
	list := d.Get(term)
	if list == nil {
		list = &List{Term: strings.Clone(term), owner: d} // The term may be part of a long text.
		place, _ := d.byTerm.Put(list.Term)
		*place = list
		d.sorted.Set(list)
		d.bytes += listBytes(term)
	}
	return list
}

// prune drops a List that has no documents.
func (l *List) prune() {
	if d := l.owner; l.live == 0 && d != nil {
		d.byTerm.Delete(l.Term)
		d.sorted.Delete(l)
		store.Shrink(d.sorted, &d.peak)
		d.bytes -= listBytes(l.Term)
		l.owner = nil
	}
}
