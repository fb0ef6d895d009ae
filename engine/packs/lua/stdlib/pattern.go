package stdlib

import (
	"strings"

	"kvplay/engine/internal/ascii"
	"kvplay/engine/num"
	"kvplay/engine/packs/lua/vm"
)

const (
	maxCaptures = 32
	// maxBacktracks bounds the choices that are open at once, each of which takes a Go frame.
	maxBacktracks = 200

	noMatch = -1
	// The end of a capture that is still open, and of one that is a position.
	openCapture     = -1
	positionCapture = -2
)

// matcher matches a Lua pattern by backtracking, and pays for each attempt.
type matcher struct {
	t                *vm.Thread
	subject, pattern string
	anchored         bool
	captures         []span
	depth            int
}

type span struct{ start, end int }

func newMatcher(t *vm.Thread, subject, pattern string, mayAnchor bool) *matcher {
	t.Spend(4 + len(pattern)/16)
	m := &matcher{t: t, subject: subject, pattern: num.BeforeNUL(pattern)}
	if mayAnchor {
		m.pattern, m.anchored = strings.CutPrefix(m.pattern, "^")
	}
	return m
}

// find returns the first match from a position on. end is noMatch if there is none.
func (m *matcher) find(from int) (start, end int) {
	for start = from; start <= len(m.subject); start++ {
		m.captures = m.captures[:0]
		if end = m.match(start, m.pattern); end != noMatch || m.anchored {
			return start, end
		}
	}
	return 0, noMatch
}

func (m *matcher) capture(index, start, end int) vm.Value {
	if index == 0 && len(m.captures) == 0 {
		return m.t.NewString(m.subject[start:end])
	}
	if index >= len(m.captures) {
		m.t.Fail("invalid capture index")
	}
	c := m.captures[index]
	switch c.end {
	case openCapture:
		m.t.Fail("unfinished capture")
	case positionCapture:
		return vm.Number(c.start + 1)
	}
	return m.t.NewString(m.subject[c.start:c.end])
}

// results returns the captures, or the whole match if there are none.
func (m *matcher) results(start, end int) []vm.Value {
	results := make([]vm.Value, max(1, len(m.captures)))
	for i := range results {
		results[i] = m.capture(i, start, end)
	}
	return results
}

// match returns where the pattern ends if it matches at a position.
func (m *matcher) match(at int, pattern string) int {
	if m.depth++; m.depth > maxBacktracks {
		m.t.Fail("pattern too complex")
	}
	for at != noMatch && pattern != "" {
		m.t.Spend(1)
		at, pattern = m.step(at, pattern)
	}
	m.depth--
	return at
}

// step matches the pattern's first item. One that leaves a choice matches the rest too.
func (m *matcher) step(at int, pattern string) (end int, rest string) {
	switch {
	case pattern[0] == '(':
		return m.open(at, pattern[1:]), ""
	case pattern[0] == ')':
		return m.close(at, pattern[1:]), ""
	case pattern == "$":
		return onlyIf(at == len(m.subject), at), ""
	case pattern[0] != '%' || len(pattern) == 1:
	case pattern[1] == 'b':
		return m.balanced(at, pattern[2:])
	case pattern[1] == 'f':
		return m.frontier(at, pattern[2:])
	case ascii.IsDigit(pattern[1]):
		return m.repeated(at, int(pattern[1])-'1'), pattern[2:]
	}
	class, rest := m.cutClass(pattern)
	if rest != "" {
		switch rest[0] {
		case '*':
			return m.longest(at, class, 0, len(m.subject), rest[1:]), ""
		case '+':
			return m.longest(at, class, 1, len(m.subject), rest[1:]), ""
		case '?':
			return m.longest(at, class, 0, 1, rest[1:]), ""
		case '-':
			return m.shortest(at, class, rest[1:]), ""
		}
	}
	return onlyIf(m.accepts(at, class), at+1), rest
}

func onlyIf(matched bool, end int) int {
	if matched {
		return end
	}
	return noMatch
}

func (m *matcher) longest(at int, class string, least, most int, rest string) int {
	count := 0
	for count < most && m.accepts(at+count, class) {
		count++
	}
	m.t.Spend(count / 3)
	for ; count >= least; count-- {
		if end := m.match(at+count, rest); end != noMatch {
			return end
		}
	}
	return noMatch
}

func (m *matcher) shortest(at int, class, rest string) int {
	for ; ; at++ {
		if end := m.match(at, rest); end != noMatch || !m.accepts(at, class) {
			return end
		}
	}
}

func (m *matcher) open(at int, rest string) int {
	if len(m.captures) == maxCaptures {
		m.t.Fail("too many captures")
	}
	capture := span{at, openCapture}
	if after, empty := strings.CutPrefix(rest, ")"); empty {
		capture.end, rest = positionCapture, after
	}
	m.captures = append(m.captures, capture)
	end := m.match(at, rest)
	if end == noMatch {
		m.captures = m.captures[:len(m.captures)-1]
	}
	return end
}

func (m *matcher) close(at int, rest string) int {
	index := len(m.captures) - 1
	for index >= 0 && m.captures[index].end != openCapture {
		index--
	}
	if index < 0 {
		m.t.Fail("invalid pattern capture")
	}
	m.captures[index].end = at
	end := m.match(at, rest)
	if end == noMatch {
		m.captures[index].end = openCapture
	}
	return end
}

// repeated matches the text of an earlier capture.
func (m *matcher) repeated(at, index int) int {
	if index < 0 || index >= len(m.captures) || m.captures[index].end == openCapture {
		m.t.Fail("invalid capture index")
	}
	c := m.captures[index]
	if c.end == positionCapture {
		return noMatch
	}
	m.t.Spend((c.end - c.start) / 16)
	return onlyIf(strings.HasPrefix(m.subject[at:], m.subject[c.start:c.end]), at+c.end-c.start)
}

func (m *matcher) balanced(at int, pattern string) (end int, rest string) {
	if len(pattern) < 2 {
		m.t.Fail("unbalanced pattern")
	}
	if at == len(m.subject) || m.subject[at] != pattern[0] {
		return noMatch, ""
	}
	depth := 1
	for end = at + 1; end < len(m.subject) && depth > 0; end++ {
		switch m.subject[end] {
		case pattern[1]:
			depth--
		case pattern[0]:
			depth++
		}
	}
	m.t.Spend((end - at) / 8)
	return onlyIf(depth == 0, end), pattern[2:]
}

func (m *matcher) frontier(at int, pattern string) (end int, rest string) {
	if !strings.HasPrefix(pattern, "[") {
		m.t.Fail("missing '[' after '%f' in pattern")
	}
	set, rest := m.cutClass(pattern)
	var before, after byte
	if at > 0 {
		before = m.subject[at-1]
	}
	if at < len(m.subject) {
		after = m.subject[at]
	}
	return onlyIf(!inSet(before, set) && inSet(after, set), at), rest
}

// cutClass splits off the item that matches one byte: x, ., %a or [set].
func (m *matcher) cutClass(pattern string) (class, rest string) {
	end := 1
	switch pattern[0] {
	case '%':
		if end = 2; len(pattern) < 2 {
			m.t.Fail("malformed pattern (ends with '%')")
		}
	case '[':
		if strings.HasPrefix(pattern, "[^") {
			end++
		}
		for first := end; end < len(pattern) && (pattern[end] != ']' || end == first); end++ {
			if pattern[end] == '%' {
				end++
			}
		}
		m.t.Spend(end / 8)
		if end++; end > len(pattern) {
			m.t.Fail("malformed pattern (missing ']')")
		}
	}
	return pattern[:end], pattern[end:]
}

func (m *matcher) accepts(at int, class string) bool {
	if at >= len(m.subject) {
		return false
	}
	switch b := m.subject[at]; class[0] {
	case '.':
		return true
	case '%':
		return inClass(b, class[1])
	case '[':
		m.t.Spend(len(class) / 6)
		return inSet(b, class)
	default:
		return b == class[0]
	}
}

func inSet(b byte, set string) bool {
	set, negated := strings.CutPrefix(set[1:len(set)-1], "^")
	for set != "" {
		found, length := b == set[0], 1
		if set[0] == '%' && len(set) > 1 {
			found, length = inClass(b, set[1]), 2
		} else if len(set) > 2 && set[1] == '-' {
			found, length = set[0] <= b && b <= set[2], 3
		}
		if found {
			return !negated
		}
		set = set[length:]
	}
	return negated
}

// inClass reports whether b is in the class that % and a letter name.
func inClass(b, class byte) bool {
	var in bool
	if !ascii.IsLetter(class) {
		return b == class
	}
	switch class | 0x20 {
	case 'a':
		in = ascii.IsLetter(b)
	case 'c':
		in = b < ' ' || b == 0x7f
	case 'd':
		in = ascii.IsDigit(b)
	case 'l':
		in = b-'a' < 26
	case 'p':
		in = b > ' ' && b < 0x7f && !ascii.IsLetter(b) && !ascii.IsDigit(b)
	case 's':
		in = b == ' ' || b-'\t' < 5
	case 'u':
		in = b-'A' < 26
	case 'w':
		in = ascii.IsLetter(b) || ascii.IsDigit(b)
	case 'x':
		in = ascii.IsDigit(b) || b|0x20-'a' < 6
	case 'z':
		in = b == 0
	default:
		return b == class
	}
	return in == (class >= 'a')
}
