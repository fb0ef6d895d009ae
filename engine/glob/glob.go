// Package glob matches the patterns of KEYS, SCAN and PSUBSCRIBE, byte by byte.
// It imports nothing of kvplay.
package glob

// Matcher matches patterns within a budget that its calls share. The zero value is ready.
type Matcher struct{ spent int64 }

// A step compares one byte with one element of a pattern. A long set costs more.
const (
	stepCost = 4
	budget   = 100_000_000 * (stepCost + 1)
)

// Exhausted reports whether the budget ran out. Since then nothing has matched.
func (m *Matcher) Exhausted() bool { return m.spent > budget }

// MatchStrictly is Match for channels and permissions, where * does not match "".
func (m *Matcher) MatchStrictly(pattern, s string) bool {
	return m.Match(pattern, s) && (s != "" || pattern == "")
}

// Match reports whether s fits the pattern, which may hold *, ?, [sets] and
// backslash escapes. It only ever backtracks to the latest star, so the time is at
// most the product of the two lengths.
func (m *Matcher) Match(pattern, s string) bool {
	p, i := 0, 0
	afterStar, retry := -1, 0
	for i < len(s) {
		if m.spent += stepCost; m.Exhausted() {
			return false
		}
		if p < len(pattern) && pattern[p] == '*' {
			if p++; p == len(pattern) {
				return true
			}
			afterStar, retry = p, i
			continue
		}
		width, ok := matchByte(pattern[p:], s[i])
		if m.spent += int64(width); ok {
			p, i = p+width, i+1
			continue
		}
		if afterStar < 0 {
			return false
		}
		retry++
		p, i = afterStar, retry
	}
	// Redis lets the empty string match the empty pattern and a lone star only.
	if s == "" {
		return pattern == "" || pattern == "*"
	}
	for ; p < len(pattern) && pattern[p] == '*' && !m.Exhausted(); p++ {
		m.spent++
	}
	return p == len(pattern)
}

// matchByte tests b against the pattern's first element and gives that element's width.
func matchByte(pattern string, b byte) (width int, ok bool) {
	switch {
	case pattern == "":
		return 0, false
	case pattern[0] == '?':
		return 1, true
	case pattern[0] == '[':
		return matchSet(pattern, b)
	case pattern[0] == '\\' && len(pattern) > 1:
		return 2, pattern[1] == b
	}
	return 1, pattern[0] == b
}

// matchSet handles [abc], [^abc] and [a-c]. An unclosed set runs to the pattern's end.
func matchSet(pattern string, b byte) (width int, ok bool) {
	p := 1
	negated := p < len(pattern) && pattern[p] == '^'
	if negated {
		p++
	}
	for p < len(pattern) && pattern[p] != ']' {
		switch {
		case pattern[p] == '\\' && p+1 < len(pattern):
			ok = ok || pattern[p+1] == b
			p += 2
		case p+2 < len(pattern) && pattern[p+1] == '-':
			from, to := int8(pattern[p]), int8(pattern[p+2]) // signed, as C's char is on x86-64
			ok = ok || min(from, to) <= int8(b) && int8(b) <= max(from, to)
			p += 3
		default:
			ok = ok || pattern[p] == b
			p++
		}
	}
	return min(p+1, len(pattern)), ok != negated
}
