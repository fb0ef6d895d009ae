package words

import (
	"slices"
	"unicode/utf8"

	"kvplay/engine/packs/search/internal/work"
)

// Speller measures how many insertions, deletions and replacements of characters turn
// other words into its own.
type Speller struct {
	word   []rune
	limit  int
	row    []int
	budget *work.Budget
}

// NewSpeller returns a Speller that cares for distances up to limit.
func NewSpeller(word string, limit int, budget *work.Budget) *Speller {
	if !budget.Hold(12 * len(word)) {
		word = ""
	}
	runes := []rune(word)
	return &Speller{runes, limit, make([]int, len(runes)+1), budget}
}

// Near reports whether other is within the limit.
func (s *Speller) Near(other string) bool {
	longer := utf8.RuneCountInString(other) - len(s.word)
	if !s.budget.Read(len(other)) || max(longer, -longer) > s.limit {
		return false
	}
	whole, _ := s.measure(other)
	return whole <= s.limit
}

// Begins returns the least distance to a beginning of other, and whether that is within the limit.
func (s *Speller) Begins(other string) (distance int, near bool) {
	_, distance = s.measure(other)
	return distance, distance <= s.limit
}

// measure gives up, with distances over the limit, once nothing can come within it.
func (s *Speller) measure(other string) (whole, beginning int) {
	row, last := s.row, len(s.word)
	for i := range row {
		row[i] = i
	}
	beginning = last
	for _, char := range other {
		diagonal := row[0]
		row[0]++
		for i, own := range s.word {
			if own != char {
				diagonal++
			}
			diagonal, row[i+1] = row[i+1], min(diagonal, row[i]+1, row[i+1]+1)
		}
		beginning = min(beginning, row[last])
		if !s.budget.Spend(1+last/8) || slices.Min(row) > s.limit {
			return s.limit + 1, beginning
		}
	}
	return row[last], beginning
}
