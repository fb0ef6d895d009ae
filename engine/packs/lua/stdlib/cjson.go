package stdlib

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"kvplay/engine/packs/lua/vm"
)

// Null is cjson.null.
var Null vm.Value = &vm.UserData{Metatable: vm.Nil}

// maxJSONDepth holds whatever a script sets, since the codecs recurse.
const maxJSONDepth = 1000

// A switch is an index into switchNames.
const (
	off = iota
	on
	asNull
)

var switchNames = []string{"off", "on", "null"}

type jsonSettings struct {
	convertSparse, sparseRatio, sparseSafe   int
	encodeDepth, decodeDepth, precision      int
	keepBuffer, encodeInvalid, decodeInvalid int
}

var defaultJSONSettings = jsonSettings{
	sparseRatio: 2, sparseSafe: 10, encodeDepth: maxJSONDepth, decodeDepth: maxJSONDepth, precision: 14,
	keepBuffer: on, decodeInvalid: on,
}

func jsonLibrary(t *vm.Thread, s *jsonSettings) *vm.Table {
	const most = math.MaxInt32
	library := t.Library(vm.Natives{
		{"encode", s.encode}, {"decode", s.decode},
		{"encode_sparse_array", configure(toggle(&s.convertSparse, on), integer(&s.sparseRatio, 0, most), integer(&s.sparseSafe, 0, most))},
		{"encode_max_depth", configure(integer(&s.encodeDepth, 1, most))},
		{"decode_max_depth", configure(integer(&s.decodeDepth, 1, most))},
		{"encode_number_precision", configure(integer(&s.precision, 1, 14))},
		{"encode_keep_buffer", configure(toggle(&s.keepBuffer, on))},
		{"encode_invalid_numbers", configure(toggle(&s.encodeInvalid, asNull))},
		{"decode_invalid_numbers", configure(toggle(&s.decodeInvalid, on))},
		{"new", func(t *vm.Thread) int {
			own := defaultJSONSettings
			library := jsonLibrary(t, &own)
			library.Metatable = vm.Nil
			return t.Return(library)
		}},
	})
	t.Override(library, "null", Null)
	t.Override(library, "_NAME", vm.String("cjson"))
	t.Override(library, "_VERSION", vm.String("2.1.0"))
	return library
}

// setting takes its new value from an argument, if that is not nil, and returns its value.
type setting func(t *vm.Thread, arg int) vm.Value

func configure(settings ...setting) vm.Native {
	return func(t *vm.Thread) int {
		if t.Count() > len(settings) {
			t.FailArg(len(settings)+1, "found too many arguments")
		}
		t.Truncate(len(settings))
		for i, set := range settings {
			t.Push(set(t, i+1))
		}
		return len(settings)
	}
}

func integer(value *int, low, high int) setting {
	return func(t *vm.Thread, arg int) vm.Value {
		n := t.IntOr(arg, *value)
		if n < low || n > high {
			t.FailArg(1, "expected integer between "+strconv.Itoa(low)+" and "+strconv.Itoa(high))
		}
		*value = n
		return vm.Number(n)
	}
}

func toggle(value *int, highest int) setting {
	return func(t *vm.Thread, arg int) vm.Value {
		var name string
		switch t.Arg(arg) {
		case vm.Bool(true):
			name = "on"
		case vm.Bool(false):
			name = "off"
		default:
			name = t.TextOr(arg, switchNames[*value])
		}
		chosen := slices.Index(switchNames[:highest+1], name)
		if chosen < 0 {
			t.FailArg(arg, "invalid option '"+name+"'")
		}
		*value = chosen
		if chosen == asNull {
			return vm.String(name)
		}
		return vm.Bool(chosen == on)
	}
}

type jsonEncoder struct {
	*jsonSettings
	t   *vm.Thread
	out *vm.Buffer
}

func (s *jsonSettings) encode(t *vm.Thread) int {
	if t.Count() != 1 {
		t.FailArg(1, "expected 1 argument")
	}
	e := jsonEncoder{s, t, t.NewBuffer()}
	e.value(t.Arg(1), 0)
	return t.Return(e.out.Value())
}

func (e *jsonEncoder) refuse(v vm.Value, reason string) {
	e.t.Fail("Cannot serialise " + vm.TypeName(v) + ": " + reason)
}

func (e *jsonEncoder) value(v vm.Value, depth int) {
	e.t.Spend(2)
	switch v := v.(type) {
	case vm.String:
		e.text(string(v))
	case vm.Number:
		e.number(float64(v))
	case vm.Bool:
		e.out.Add(v.String())
	case *vm.Table:
		if depth++; depth > min(e.encodeDepth, maxJSONDepth) {
			e.t.Fail("Cannot serialise, excessive nesting (" + strconv.Itoa(depth) + ")")
		}
		if length := e.arrayLength(v); length > 0 {
			e.array(v, length, depth)
		} else {
			e.object(v, depth)
		}
	default:
		if v != vm.Nil && v != Null {
			e.refuse(v, "type not supported")
		}
		e.out.Add("null")
	}
}

func (e *jsonEncoder) number(f float64) {
	e.t.Spend(4)
	switch finite := f-f == 0; {
	case !finite && e.encodeInvalid == off:
		e.refuse(vm.Number(f), "must not be NaN or Inf")
	case !finite && e.encodeInvalid == asNull:
		e.out.Add("null")
	case f != f:
		e.out.Add("nan")
	default:
		e.out.Add(vm.FormatNumber(f, e.precision))
	}
}

// The bytes that JSON escapes with one letter, and those letters.
const escapedBytes, escapeLetters = "\"\\/\b\f\n\r\t", `"\/bfnrt`

func (e *jsonEncoder) text(s string) {
	e.t.Spend(len(s) / 8)
	e.out.AddByte('"')
	copied := 0
	for i := range len(s) {
		b := s[i]
		if b >= ' ' && b != '"' && b != '\\' && b != '/' && b != 0x7f {
			continue
		}
		e.t.Spend(2)
		e.out.Add(s[copied:i])
		if at := strings.IndexByte(escapedBytes, b); at >= 0 {
			e.out.AddByte('\\')
			e.out.AddByte(escapeLetters[at])
		} else {
			e.out.Add(`\u00`)
			e.out.AddByte("01234567"[b>>4])
			e.out.AddByte("0123456789abcdef"[b&15])
		}
		copied = i + 1
	}
	e.out.Add(s[copied:])
	e.out.AddByte('"')
}

// listShape counts a table's entries and finds its highest key, if all are whole and positive.
func listShape(t *vm.Thread, table *vm.Table) (count, highest int, isList bool) {
	t.Spend(2)
	for key := range t.Pairs(table) {
		n, ok := key.(vm.Number)
		if !ok || n < 1 || n > math.MaxInt32 || n != vm.Number(int(n)) {
			return 0, 0, false
		}
		count, highest = count+1, max(highest, int(n))
	}
	return count, highest, true
}

// arrayLength is 0 for a table that is written as an object.
func (e *jsonEncoder) arrayLength(table *vm.Table) int {
	count, highest, _ := listShape(e.t, table)
	if e.sparseRatio == 0 || highest <= count*e.sparseRatio || highest <= e.sparseSafe {
		return highest
	}
	if e.convertSparse == off {
		e.refuse(table, "excessively sparse array")
	}
	return 0
}

func (e *jsonEncoder) array(table *vm.Table, length, depth int) {
	e.out.AddByte('[')
	for i := range length {
		if i > 0 {
			e.out.AddByte(',')
		}
		e.value(vm.Item(table, i+1), depth)
	}
	e.out.AddByte(']')
}

func (e *jsonEncoder) object(table *vm.Table, depth int) {
	e.out.AddByte('{')
	separator := ""
	for key, value := range e.t.Pairs(table) {
		e.out.Add(separator)
		separator = ","
		switch key := key.(type) {
		case vm.String:
			e.text(string(key))
		case vm.Number:
			e.out.AddByte('"')
			e.number(float64(key))
			e.out.AddByte('"')
		default:
			e.refuse(key, "table key must be a number or string")
		}
		e.out.AddByte(':')
		e.value(value, depth)
	}
	e.out.AddByte('}')
}
