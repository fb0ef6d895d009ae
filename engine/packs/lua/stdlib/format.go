package stdlib

import (
	"math"
	"strconv"
	"strings"

	"kvplay/engine/internal/ascii"
	"kvplay/engine/num"
	"kvplay/engine/packs/lua/vm"
)

// directive is one conversion of C's printf.
type directive struct {
	flags            string
	width, precision int // precision is -1 if not given
	verb             byte
}

func stringFormat(t *vm.Thread) int {
	format, out := t.Text(1), t.NewBuffer()
	for arg := 1; ; {
		literal, rest, found := strings.Cut(format, "%")
		if out.Add(literal); !found {
			return t.Return(out.Value())
		}
		t.Spend(6)
		if format, found = strings.CutPrefix(rest, "%"); found {
			out.AddByte('%')
			continue
		}
		if arg++; arg > t.Count() {
			t.FailArg(arg, "no value")
		}
		var d directive
		d, format = cutDirective(t, rest)
		d.write(t, out, arg)
	}
}

func cutDirective(t *vm.Thread, format string) (d directive, rest string) {
	rest = strings.TrimLeft(format, "-+ #0")
	if d.flags = format[:len(format)-len(rest)]; len(d.flags) > 5 {
		t.Fail("invalid format (repeated flags)")
	}
	twoDigits := func() (n int) {
		for i := 0; i < 2 && rest != "" && ascii.IsDigit(rest[0]); i++ {
			n, rest = n*10+int(rest[0]-'0'), rest[1:]
		}
		return n
	}
	d.width, d.precision = twoDigits(), -1
	if strings.HasPrefix(rest, ".") {
		rest = rest[1:]
		d.precision = twoDigits()
	}
	if rest == "" {
		t.Fail("invalid option '%' to 'format'")
	} else if ascii.IsDigit(rest[0]) {
		t.Fail("invalid format (width or precision too long)")
	}
	d.verb = rest[0]
	return d, rest[1:]
}

func (d directive) has(flag byte) bool { return strings.IndexByte(d.flags, flag) >= 0 }

func (d directive) write(t *vm.Thread, out *vm.Buffer, arg int) {
	switch d.verb {
	case 'd', 'i', 'u', 'o', 'x', 'X':
		prefix, digits := d.integer(t.Number(arg))
		d.pad(out, prefix, digits, d.precision < 0)
	case 'e', 'E', 'f', 'g', 'G':
		f := t.Number(arg)
		text := d.float(math.Abs(f))
		if t.Spend(10 + 4*len(text)); d.verb < 'a' {
			text = strings.ToUpper(text)
		}
		d.pad(out, d.sign(math.Signbit(f) || f != f), text, ascii.IsDigit(text[0]))
	case 'c':
		d.pad(out, "", num.BeforeNUL(string([]byte{byte(t.Int(arg))})), false)
	case 's':
		s := t.Text(arg)
		if d.precision >= 0 {
			s = num.BeforeNUL(s[:min(len(s), d.precision)])
		} else if len(s) < 100 { // Lua hands shorter strings to C.
			s = num.BeforeNUL(s)
		}
		d.pad(out, "", s, false)
	case 'q':
		writeQuoted(t, out, t.Text(arg))
	default:
		t.Fail("invalid option '%" + string([]byte{d.verb}) + "' to 'format'")
	}
}

func (d directive) sign(negative bool) string {
	switch {
	case negative:
		return "-"
	case d.has('+'):
		return "+"
	case d.has(' '):
		return " "
	}
	return ""
}

// toUnsigned converts as x86-64 does.
func toUnsigned(f float64) uint64 {
	if f >= 1<<63 {
		return uint64(vm.ToInteger(f-(1<<63))) ^ 1<<63
	}
	return uint64(vm.ToInteger(f))
}

func (d directive) integer(f float64) (prefix, digits string) {
	n := toUnsigned(f)
	switch d.verb {
	case 'u':
		digits = strconv.FormatUint(n, 10)
	case 'o':
		if digits = strconv.FormatUint(n, 8); d.has('#') && n != 0 {
			digits = "0" + digits
		}
	case 'x', 'X':
		if digits = strconv.FormatUint(n, 16); d.has('#') && n != 0 {
			prefix = "0x"
		}
		if d.verb == 'X' {
			prefix, digits = strings.ToUpper(prefix), strings.ToUpper(digits)
		}
	default:
		var negative bool
		digits, negative = strings.CutPrefix(strconv.FormatInt(vm.ToInteger(f), 10), "-")
		prefix = d.sign(negative)
	}
	if d.precision == 0 && digits == "0" {
		digits = ""
	}
	return prefix, strings.Repeat("0", max(0, d.precision-len(digits))) + digits
}

func (d directive) float(f float64) string {
	if f != f {
		return "nan"
	} else if math.IsInf(f, 0) {
		return "inf"
	}
	verb, precision := d.verb|0x20, d.precision
	if precision < 0 {
		precision = 6
	}
	if verb == 'g' {
		precision = max(precision, 1)
	}
	text := strconv.FormatFloat(f, verb, precision, 64)
	if !d.has('#') {
		return text
	}
	// The alternative form keeps the point, and with %g the trailing zeros.
	end := strings.IndexByte(text+"e", 'e')
	mantissa := text[:end]
	if !strings.Contains(mantissa, ".") {
		mantissa += "."
	}
	if verb == 'g' {
		significant := len(strings.TrimLeft(strings.Replace(mantissa, ".", "", 1), "0"))
		mantissa += strings.Repeat("0", precision-max(significant, 1))
	}
	return mantissa + text[end:]
}

func (d directive) pad(out *vm.Buffer, prefix, text string, mayZeroFill bool) {
	switch room := max(0, d.width-len(prefix)-len(text)); {
	case d.has('-'):
		text += strings.Repeat(" ", room)
	case d.has('0') && mayZeroFill:
		prefix += strings.Repeat("0", room)
	default:
		prefix = strings.Repeat(" ", room) + prefix
	}
	out.Add(prefix)
	out.Add(text)
}

func writeQuoted(t *vm.Thread, out *vm.Buffer, s string) {
	t.Spend(len(s) / 2)
	out.AddByte('"')
	for i := range len(s) {
		switch b := s[i]; b {
		case '"', '\\', '\n':
			out.AddByte('\\')
			out.AddByte(b)
		case '\r':
			out.Add(`\r`)
		case 0:
			out.Add(`\000`)
		default:
			out.AddByte(b)
		}
	}
	out.AddByte('"')
}
