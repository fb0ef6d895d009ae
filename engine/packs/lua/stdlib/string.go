package stdlib

import (
	"slices"
	"strings"

	"kvplay/engine/internal/ascii"
	"kvplay/engine/num"
	"kvplay/engine/packs/lua/vm"
)

var stringLibrary = vm.Natives{
	{"len", func(t *vm.Thread) int { return t.Return(vm.Number(len(t.Text(1)))) }},
	{"sub", stringSub}, {"byte", stringByte}, {"char", stringChar}, {"rep", stringRep}, {"format", stringFormat},
	{"lower", rewrite(swapCase('A'))}, {"upper", rewrite(swapCase('a'))}, {"reverse", rewrite(slices.Reverse[[]byte])},
	{"find", search(true)}, {"match", search(false)}, {"gmatch", gmatch}, {"gfind", gmatch}, {"gsub", gsub},
	{"dump", func(t *vm.Thread) int { t.Function(1); t.Fail("unable to dump given function"); return 0 }},
}

// fromStart turns a position that may count from the end into one that counts from 1.
func fromStart(position, length int) int {
	if position < 0 {
		return max(0, length+position+1)
	}
	return position
}

func slice(s string, first, last int) string {
	first, last = max(fromStart(first, len(s)), 1), min(fromStart(last, len(s)), len(s))
	if first > last {
		return ""
	}
	return s[first-1 : last]
}

func stringSub(t *vm.Thread) int {
	return t.Return(t.NewString(slice(t.Text(1), t.Int(2), t.IntOr(3, -1))))
}

func stringByte(t *vm.Thread) int {
	s := t.Text(1)
	first := fromStart(t.IntOr(2, 1), len(s))
	s = slice(s, first, t.IntOr(3, first))
	if len(s)+t.Count() > vm.MaxResults {
		t.Fail("stack overflow (string slice too long)")
	}
	t.Spend(len(s))
	for i := range len(s) {
		t.Push(vm.Number(s[i]))
	}
	return len(s)
}

func stringChar(t *vm.Thread) int {
	out := t.NewBuffer()
	t.Spend(t.Count())
	for i := 1; i <= t.Count(); i++ {
		code := t.Int(i)
		if code < 0 || code > 255 {
			t.FailArg(i, "invalid value")
		}
		out.AddByte(byte(code))
	}
	return t.Return(out.Value())
}

func stringRep(t *vm.Thread) int {
	s, count := t.Text(1), min(max(t.Int(2), 0), vm.MaxString+1)
	t.AllocateString(len(s) * count)
	return t.Return(vm.String(strings.Repeat(s, count)))
}

func rewrite(edit func([]byte)) vm.Native {
	return func(t *vm.Thread) int {
		s := t.Text(1)
		t.Spend(len(s) / 8)
		t.AllocateString(len(s))
		text := []byte(s)
		edit(text)
		return t.Return(vm.String(text))
	}
}

func swapCase(a byte) func([]byte) {
	return func(text []byte) {
		for i, b := range text {
			if b-a < 26 {
				text[i] ^= 'a' - 'A'
			}
		}
	}
}

// search is string.find if withSpan, and otherwise string.match.
func search(withSpan bool) vm.Native {
	return func(t *vm.Thread) int {
		s, pattern := t.Text(1), t.Text(2)
		start := min(max(fromStart(t.IntOr(3, 1), len(s))-1, 0), len(s))
		t.SpendSlots(len(pattern))
		if withSpan && (vm.Truthy(t.Arg(4)) || !strings.ContainsAny(num.BeforeNUL(pattern), "^$*+?.([%-")) {
			return findPlain(t, s, pattern, start)
		}
		m := newMatcher(t, s, pattern, true)
		start, end := m.find(start)
		switch {
		case end == noMatch:
			return t.Return(vm.Nil)
		case !withSpan:
			return t.Return(m.results(start, end)...)
		case len(m.captures) == 0:
			return t.Return(vm.Number(start+1), vm.Number(end))
		}
		return t.Return(vm.Number(start+1), vm.Number(end)) + t.Return(m.results(start, end)...)
	}
}

func findPlain(t *vm.Thread, s, text string, start int) int {
	at := strings.Index(s[start:], text)
	if at < 0 {
		t.Spend((len(s) - start) / 8)
		return t.Return(vm.Nil)
	}
	t.Spend(at / 8)
	return t.Return(vm.Number(start+at+1), vm.Number(start+at+len(text)))
}

func gmatch(t *vm.Thread) int {
	s, pattern, position := t.Text(1), t.Text(2), 0
	return t.Return(t.NewFunction(func(t *vm.Thread) int {
		m := newMatcher(t, s, pattern, false)
		start, end := m.find(position)
		if end == noMatch {
			return 0
		}
		position = max(end, start+1)
		return t.Return(m.results(start, end)...)
	}, t.Arg(1), t.Arg(2)))
}

func gsub(t *vm.Thread) int {
	s, replacement, out := t.Text(1), t.Arg(3), t.NewBuffer()
	m := newMatcher(t, s, t.Text(2), true)
	limit := t.IntOr(4, len(s)+1)
	switch replacement.(type) {
	case vm.String, vm.Number, *vm.Table, *vm.Function:
	default:
		t.FailArg(3, "string/function/table expected")
	}
	count, copied := 0, 0
	for position := 0; count < limit && (count == 0 || !m.anchored); count++ {
		start, end := m.find(position)
		if end == noMatch {
			break
		}
		out.Add(s[copied:start])
		m.replace(out, replacement, start, end)
		copied, position = end, max(end, start+1)
	}
	out.Add(s[copied:])
	return t.Return(out.Value(), vm.Number(count))
}

func (m *matcher) replace(out *vm.Buffer, replacement vm.Value, start, end int) {
	t, mark := m.t, m.t.Mark()
	t.Spend(2)
	var result vm.Value
	switch replacement.(type) {
	case *vm.Function:
		result = t.Call(replacement, m.results(start, end)...)
	case *vm.Table:
		result = t.Lookup(replacement, m.capture(0, start, end))
	default:
		template, _ := t.ToString(replacement)
		m.expand(out, template, start, end)
		return
	}
	t.Release(mark)
	if text, ok := t.ToString(result); ok {
		out.Add(text)
	} else if vm.Truthy(result) {
		t.Fail("invalid replacement value (a " + vm.TypeName(result) + ")")
	} else {
		out.Add(m.subject[start:end])
	}
}

func (m *matcher) expand(out *vm.Buffer, template string, start, end int) {
	for {
		literal, rest, found := strings.Cut(template, "%")
		if out.Add(literal); !found {
			return
		}
		m.t.Spend(2)
		switch {
		case rest == "":
			out.AddByte(0)
			return
		case rest[0] == '0':
			out.Add(m.subject[start:end])
		case ascii.IsDigit(rest[0]):
			mark := m.t.Mark()
			text, _ := m.t.ToString(m.capture(int(rest[0]-'1'), start, end))
			m.t.Release(mark)
			out.Add(text)
		default:
			out.AddByte(rest[0])
		}
		template = rest[1:]
	}
}
