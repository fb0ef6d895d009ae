// Package words splits text into words, and knows their stems, their sounds and how alike
// two are. It may import work.
package words

import (
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"kvplay/engine/internal/ascii"
)

// The marks that set a derived term apart from a word. No unescaped word starts with one.
const (
	StemMark    = "+"
	SoundMark   = "<"
	SynonymMark = "~"
)

// IsDerived reports whether a term is a stem, a sound or a group of synonyms.
func IsDerived(term string) bool {
	return term != "" && strings.Contains(StemMark+SoundMark+SynonymMark, term[:1])
}

// IsSeparator reports whether b ends a word: white space, or punctuation other than _ and \.
func IsSeparator(b byte) bool {
	return b < utf8.RuneSelf && !ascii.IsWord(b) && b != '\\'
}

// Spans yields where each word of text starts and ends. A backslash escapes a separator.
func Spans(text string) iter.Seq2[int, int] {
	return func(yield func(int, int) bool) {
		for end := 0; end < len(text); end++ {
			start := end
			for ; end < len(text) && !IsSeparator(text[end]); end++ {
				if text[end] == '\\' && end+1 < len(text) {
					end++
				}
			}
			if end > start && !yield(start, end) {
				return
			}
		}
	}
}

// Unescape drops each backslash that comes before punctuation or space.
func Unescape(word string) string {
	if !strings.Contains(word, `\`) {
		return word
	}
	out := make([]byte, 0, len(word))
	for i := 0; i < len(word); i++ {
		if word[i] == '\\' && i+1 < len(word) && (IsSeparator(word[i+1]) || word[i+1] == '\\' || word[i+1] == '_') {
			i++
		}
		out = append(out, word[i])
	}
	return string(out)
}

// Fold puts text in lower case. Bytes that are not UTF-8 stay as they are.
func Fold(text string) string {
	if utf8.ValidString(text) {
		return strings.ToLower(text)
	}
	out := []byte(text)
	for i, b := range out {
		if b-'A' < 26 {
			out[i] |= 0x20
		}
	}
	return string(out)
}

// Normal is a word as an index holds it.
func Normal(word string) string { return Fold(Unescape(word)) }

// Stops is a sorted list of the words that are too common to index.
type Stops []string

// DefaultStops are the stop words of an index that names none.
var DefaultStops = NewStops(strings.Fields(
	"a an and are as at be but by for if in into is it no not of on or such that the their then there these they this to was will with"))

// NewStops returns the Stops that hold the words.
func NewStops(list []string) Stops {
	stops := make(Stops, len(list))
	for i, word := range list {
		stops[i] = Fold(word)
	}
	slices.Sort(stops)
	return slices.Compact(stops)
}

// Has reports whether a Normal word is a stop word.
func (s Stops) Has(word string) bool {
	_, found := slices.BinarySearch(s, word)
	return found
}

// Word is a Normal word, and where it stands in its text.
type Word struct {
	Text       string
	Start, End int
}

// Split yields the words of text that are not stop words.
func (s Stops) Split(text string) iter.Seq[Word] {
	return func(yield func(Word) bool) {
		for start, end := range Spans(text) {
			if word := Normal(text[start:end]); !s.Has(word) && !yield(Word{word, start, end}) {
				return
			}
		}
	}
}
