// Package suggest holds the value of a key of suggestions, and completes prefixes from it.
// It may import words, value, work and store.
package suggest

import (
	"cmp"
	"math"
	"strings"
	"unicode/utf8"

	"github.com/tidwall/btree"

	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
	"kvplay/engine/store"
)

// TypeName is what TYPE says of such a key.
const TypeName = "trietype0"

// Entry is one suggestion.
type Entry struct {
	Text    string
	Score   float32
	Payload string
	folded  string
}

// Bytes estimates the heap that an entry takes.
func (e Entry) Bytes() int64 { return 80 + 2*store.StringBytes(e.Text) + store.StringBytes(e.Payload) }

// Set is the suggestions of one key. The zero value is empty.
type Set struct {
	store.Meter
	entries *btree.BTreeG[*Entry] // by folded text, so that a prefix is one range
	peak    int
}

func before(a, b *Entry) bool { return a.folded < b.folded || a.folded == b.folded && a.Text < b.Text }

// Type implements store.Value.
func (*Set) Type() string { return TypeName }

// Encoding implements store.Value.
func (*Set) Encoding() string { return "raw" }

// Len implements store.Value.
func (s *Set) Len() int {
	if s.entries == nil {
		return 0
	}
	return s.entries.Len()
}

// Empty implements store.Value.
func (s *Set) Empty() bool { return s.Len() == 0 }

// Get returns the entry with that text, or one that has the text alone.
func (s *Set) Get(text string) Entry {
	e := &Entry{Text: text, folded: words.Fold(text)}
	if s.entries != nil {
		if found, ok := s.entries.Get(e); ok {
			return *found
		}
	}
	return *e
}

// Put stores an entry that came from Get.
func (s *Set) Put(e Entry) {
	if s.entries == nil {
		s.entries = btree.NewBTreeGOptions(before, btree.Options{NoLocks: true})
	}
	if old, replaced := s.entries.Set(&e); replaced {
		s.Grow(-old.Bytes())
	}
	s.Changed(e.Bytes())
}

// Remove takes out the entry with that text, and reports whether there was one.
func (s *Set) Remove(text string) bool {
	old, found := s.entries.Delete(&Entry{Text: text, folded: words.Fold(text)})
	if found {
		s.Changed(-old.Bytes())
		store.Shrink(s.entries, &s.peak)
	}
	return found
}

// Complete returns the best entries that start with prefix, each with its score for that
// prefix. With fuzzy, the start may be one edit away.
func (s *Set) Complete(prefix string, fuzzy bool, count int, budget *work.Budget) []*Entry {
	best := value.Best[Entry]{Limit: count, Compare: func(a, b *Entry) int { return cmp.Compare(b.Score, a.Score) }}
	from := &Entry{folded: words.Fold(prefix)}
	speller := words.NewSpeller(from.folded, 1, budget)
	if fuzzy {
		from.folded = ""
	}
	if s.entries == nil {
		return nil
	}
	s.entries.Ascend(from, func(e *Entry) bool {
		if !strings.HasPrefix(e.folded, from.folded) {
			return false
		}
		if edits, near := speller.Begins(e.folded); near {
			scored := e.scored(prefix, edits)
			best.Offer(&scored)
		}
		return budget.Read(len(e.Text))
	})
	return best.Items()
}

// scored lowers the score for each edit, and for each character that is left to type.
func (e Entry) scored(prefix string, edits int) Entry {
	if e.Text == prefix {
		e.Score = math.MaxInt32
	}
	e.Score = float32(float64(e.Score) * math.Exp(float64(-2*edits)))
	longer := utf8.RuneCountInString(e.Text) - len(prefix)
	e.Score = float32(float64(e.Score) / math.Sqrt(float64(1+max(longer, -longer))))
	return e
}

// Encode implements store.Value.
func (s *Set) Encode(w *store.Writer) {
	w.Count(s.Len())
	s.entries.Scan(func(e *Entry) bool {
		w.String(e.Text)
		w.Float(float64(e.Score))
		w.String(e.Payload)
		return true
	})
}

// Decode reads what Encode wrote.
func Decode(r *store.Reader) store.Value {
	s := new(Set)
	for i := range r.EachOf(Entry{}.Bytes()) {
		e := s.Get(r.String())
		e.Score, e.Payload = float32(r.Float()), r.String()
		s.Put(e)
		r.Require(s.Len() == i+1 && !math.IsNaN(float64(e.Score)))
	}
	return s
}
