package stdlib

import (
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"kvplay/engine/internal/ascii"
	"kvplay/engine/num"
	"kvplay/engine/packs/lua/syntax"
	"kvplay/engine/packs/lua/vm"
)

// jsonToken has the name that cjson's errors give it. A fault's name describes the fault.
type jsonToken struct {
	name  string
	at    int
	value vm.Value // of a scalar
}

type jsonDecoder struct {
	*jsonSettings
	t     *vm.Thread
	text  string
	at    int
	token jsonToken
}

func (s *jsonSettings) decode(t *vm.Thread) int {
	if t.Count() != 1 {
		t.FailArg(1, "expected 1 argument")
	}
	text := t.Text(1)
	if len(text) >= 2 && (text[0] == 0 || text[1] == 0) {
		t.Fail("JSON parser does not support UTF-16 or UTF-32")
	}
	t.Spend(len(text) / 6)
	d := jsonDecoder{jsonSettings: s, t: t, text: num.BeforeNUL(text)}
	d.next()
	v := d.value(0)
	d.check("T_END", "the end")
	return t.Return(v)
}

func (d *jsonDecoder) check(name, wanted string) {
	if d.token.name != name {
		d.t.Fail("Expected " + wanted + " but found " + d.token.name + " at character " + strconv.Itoa(d.token.at+1))
	}
}

func (d *jsonDecoder) accept(name string) bool {
	found := d.token.name == name
	if found {
		d.next()
	}
	return found
}

func (d *jsonDecoder) value(depth int) vm.Value {
	if scalar := d.token.value; scalar != nil {
		d.next()
		return scalar
	}
	isArray := d.token.name == "T_ARR_BEGIN"
	if !isArray {
		d.check("T_OBJ_BEGIN", "value")
	}
	if depth++; depth > min(d.decodeDepth, maxJSONDepth) {
		d.t.Fail("Found too many nested data structures (" + strconv.Itoa(depth) + ") at character " + strconv.Itoa(d.at))
	}
	d.next()
	table := d.t.NewTable(0)
	if isArray {
		d.items(table, depth)
	} else {
		d.members(table, depth)
	}
	d.next()
	return table
}

func (d *jsonDecoder) items(table *vm.Table, depth int) {
	for i, more := 1, d.token.name != "T_ARR_END"; more; i, more = i+1, d.accept("T_COMMA") {
		d.t.SetItem(table, i, d.value(depth))
	}
	d.check("T_ARR_END", "comma or array end")
}

func (d *jsonDecoder) members(table *vm.Table, depth int) {
	for more := d.token.name != "T_OBJ_END"; more; more = d.accept("T_COMMA") {
		d.check("T_STRING", "object key string")
		key := d.value(depth)
		d.check("T_COLON", "colon")
		d.next()
		d.t.Set(table, key, d.value(depth))
	}
	d.check("T_OBJ_END", "comma or object end")
}

var jsonSymbols = [...]struct {
	text, name string
	value      vm.Value
}{
	{",", "T_COMMA", nil}, {":", "T_COLON", nil},
	{"{", "T_OBJ_BEGIN", nil}, {"}", "T_OBJ_END", nil}, {"[", "T_ARR_BEGIN", nil}, {"]", "T_ARR_END", nil},
	{"true", "T_BOOLEAN", vm.Bool(true)}, {"false", "T_BOOLEAN", vm.Bool(false)}, {"null", "T_NULL", Null},
}

func (d *jsonDecoder) next() {
	d.t.Spend(2)
	for d.at < len(d.text) && isJSONSpace(d.text[d.at]) {
		d.at++
	}
	rest := d.text[d.at:]
	d.token = jsonToken{name: "T_END", at: d.at}
	if rest == "" {
		return
	}
	if rest[0] == '"' {
		d.scanString()
		return
	}
	for i := range jsonSymbols {
		if symbol := &jsonSymbols[i]; rest[0] == symbol.text[0] && strings.HasPrefix(rest, symbol.text) {
			d.token.name, d.token.value = symbol.name, symbol.value
			d.at += len(symbol.text)
			return
		}
	}
	d.scanNumber(rest)
}

func isJSONSpace(b byte) bool { return b == ' ' || b == '\t' || b == '\n' || b == '\r' }

func (d *jsonDecoder) scanNumber(rest string) {
	f, length := syntax.ScanNumber(rest)
	d.t.Spend(3 + length/2)
	startsWell := rest[0] == '-' || ascii.IsDigit(rest[0])
	allowed := d.decodeInvalid == on || length == 0 || isStrictNumber(rest[:length])
	switch {
	case !startsWell && (!allowed || rest[0] == '.' || length == 0 && rest[0] != '+'):
		d.token.name = "invalid token"
	case length == 0 || !allowed:
		d.token.name = "invalid number"
	default:
		d.token.name, d.token.value = "T_NUMBER", vm.Number(f)
		d.at += length
	}
}

// isStrictNumber refuses what strtod reads and JSON does not: +1, 01, 0x1, inf and nan.
func isStrictNumber(s string) bool {
	s = strings.TrimPrefix(s, "-")
	if len(s) > 1 && s[0] == '0' {
		return !ascii.IsDigit(s[1]) && s[1]|0x20 != 'x'
	}
	return ascii.IsDigit(s[0]) || s[0] == '.'
}

func (d *jsonDecoder) scanString() {
	var text []byte // what comes before the last escape
	d.at++
	for start := d.at; d.at < len(d.text); {
		switch d.text[d.at] {
		case '"':
			d.token.name, d.token.value = "T_STRING", d.t.NewString(string(text)+d.text[start:d.at])
			d.at++
			return
		case '\\':
			r, length, fault := unescapeJSON(d.text[d.at:])
			if fault != "" {
				d.token = jsonToken{name: fault, at: d.at}
				return
			}
			d.t.Spend(2)
			text = utf8.AppendRune(append(text, d.text[start:d.at]...), r)
			d.at += length
			start = d.at
		default:
			d.at++
		}
	}
	d.token = jsonToken{name: "unexpected end of string", at: d.at}
}

func unescapeJSON(s string) (r rune, length int, fault string) {
	if !strings.HasPrefix(s, `\u`) {
		if len(s) > 1 && strings.IndexByte(escapeLetters, s[1]) >= 0 {
			return rune(escapedBytes[strings.IndexByte(escapeLetters, s[1])]), 2, ""
		}
		return 0, 0, "invalid escape code"
	}
	if r = codeUnit(s); r >= 0 && !utf16.IsSurrogate(r) {
		return r, 6, ""
	} else if r >= 0 {
		if r = utf16.DecodeRune(r, codeUnit(s[6:])); r != utf8.RuneError {
			return r, 12, ""
		}
	}
	return 0, 0, "invalid unicode escape code"
}

// codeUnit reads \uXXXX, or returns -1.
func codeUnit(s string) rune {
	if len(s) >= 6 && strings.HasPrefix(s, `\u`) {
		if n, err := strconv.ParseUint(s[2:6], 16, 16); err == nil {
			return rune(n)
		}
	}
	return -1
}
