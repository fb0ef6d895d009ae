// Package highlight marks the words that a query found in a text, and cuts a text down to
// the passages around them. It may import words and work.
package highlight

import (
	"cmp"
	"slices"
	"strings"

	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
)

// Style says what to do to one field.
type Style struct {
	Highlight   bool
	Open, Close string

	Summarize bool
	// Passages is how many to keep, and Length about how many words each has.
	Passages, Length int
	Separator        string
}

// Found is a word of the text that the query found.
type Found struct {
	words.Word
	// Number is its position among the words, without stop words.
	Number int
	// Term is what found it, and Worth how much that term adds to a passage.
	Term  string
	Worth float64
}

const (
	// wordBytes is the width that a server takes a word to have.
	wordBytes = 6
	// maxGap is how many words after one another two finds can be and still share a passage.
	maxGap = 8
)

type writer struct {
	strings.Builder
	Style
	text   string
	budget *work.Budget
}

// Apply returns the text in the style. The finds are in order.
func (s Style) Apply(text string, finds []Found, budget *work.Budget) string {
	w := &writer{Style: s, text: text, budget: budget}
	switch {
	case len(finds) == 0 && s.Summarize && !s.Highlight:
		return s.opening(text)
	case len(finds) == 0 || !s.Summarize:
		w.mark(0, len(text), finds)
		return w.String()
	}
	passages := split(finds)
	var out strings.Builder
	for _, i := range best(passages, s.Passages) {
		low, high := 0, len(text)-1
		if i > 0 {
			low = passages[i-1].end()
		}
		if i+1 < len(passages) {
			high = passages[i+1].start() - 1
		}
		w.Reset()
		from, to := w.context(passages[i], low, high)
		if w.mark(from, to, passages[i]); budget.Hold(len(s.Separator)) {
			out.WriteString(squeeze(w.String()) + s.Separator)
		}
	}
	return out.String()
}

// mark writes a part of the text, with tags around its finds.
func (w *writer) mark(from, to int, finds []Found) {
	for _, f := range finds {
		if w.Highlight && w.budget.Hold(len(w.Open)+len(w.Close)) {
			w.WriteString(w.text[from:f.Start] + w.Open + w.text[f.Start:f.End] + w.Close)
			from = f.End
		}
	}
	w.WriteString(w.text[from:to])
}

// opening stands in for the passages of a text in which nothing was found.
func (s Style) opening(text string) string {
	length := min(len(text), (min(s.Length*s.Passages, len(text))+1)*wordBytes)
	text = squeeze(text[:length])
	for len(text) > 1 && !words.IsSeparator(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return strings.TrimRight(text, " ")
}

// squeeze turns each run of white space into one space.
func squeeze(text string) string {
	out := make([]byte, 0, len(text))
	for _, b := range []byte(text) {
		if b != ' ' && (b < '\t' || b > '\r') {
			out = append(out, b)
		} else if len(out) == 0 || out[len(out)-1] != ' ' {
			out = append(out, ' ')
		}
	}
	return string(out)
}

type passage []Found

func (p passage) start() int { return p[0].Start }
func (p passage) end() int   { return p[len(p)-1].End }

func split(finds []Found) (passages []passage) {
	start := 0
	for i := range finds {
		if i+1 == len(finds) || finds[i+1].Number-finds[i].Number > maxGap {
			passages, start = append(passages, finds[start:i+1]), i+1
		}
	}
	return passages
}

// best returns the places of the passages that are worth most, in the order of the text.
func best(passages []passage, count int) []int {
	places, worths := make([]int, len(passages)), make([]float64, len(passages))
	for i, p := range passages {
		places[i] = i
		seen := map[string]bool{}
		for _, f := range p {
			if !seen[f.Term] {
				seen[f.Term], worths[i] = true, worths[i]+f.Worth
			}
		}
	}
	slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(worths[b], worths[a]) })
	places = places[:min(count, len(places))]
	slices.Sort(places)
	return places
}

// context widens a passage by whole words, no further than the bytes at low and high.
func (w *writer) context(p passage, low, high int) (from, to int) {
	between := p[len(p)-1].Number - p[0].Number + 1 - len(p)
	if w.Length <= between {
		return p.start(), p.end()
	}
	reach := (w.Length - between) / 2 * wordBytes
	from, last := max(low, p.start()-reach), min(high, p.end()+reach)
	// At each side, drop the word that the reach ends in, and then the separators.
	for _, separator := range []bool{false, true} {
		for from < p.start() && words.IsSeparator(w.text[from]) == separator {
			from++
		}
		for last > p.end() && words.IsSeparator(w.text[last]) == separator {
			last--
		}
	}
	return from, last + 1
}
