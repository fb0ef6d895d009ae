package jsonvalue

import (
	"bytes"
	"math"
	"strconv"
	"strings"
)

// Layout is the white space of printed JSON. The zero value prints none.
type Layout struct {
	Indent  string // once for each level
	Newline string
	Space   string // after a key's colon
}

// Print writes v as RedisJSON does. It gives up, and returns false, past maxLength bytes.
func (l Layout) Print(v *Value, maxLength int) (string, bool) {
	p := printer{Layout: l, maxLength: maxLength}
	if p.value(v, 0); p.full() {
		return "", false
	}
	return string(p.out), true
}

// String is v as compact JSON.
func (v *Value) String() string {
	text, _ := Layout{}.Print(v, math.MaxInt)
	return text
}

type printer struct {
	Layout
	out       []byte
	maxLength int
}

func (p *printer) full() bool { return len(p.out) > p.maxLength }

func (p *printer) write(s string) {
	if !p.full() {
		p.out = append(p.out, s...)
	}
}

func (p *printer) value(v *Value, level int) {
	switch v.kind {
	case Null:
		p.write("null")
	case Boolean:
		p.out = strconv.AppendBool(p.out, v.Bool())
	case Integer:
		p.out = strconv.AppendInt(p.out, v.Int(), 10)
	case Number:
		p.number(v)
	case String:
		p.string(v.Text())
	case Array:
		p.container(v, level, "[", "]")
	case Object:
		p.container(v, level, "{", "}")
	}
}

func (p *printer) container(v *Value, level int, start, end string) {
	p.write(start)
	separator := ""
	for key, child := range v.Children() {
		if p.write(separator); p.full() {
			return
		}
		separator = ","
		if p.breakLine(level + 1); v.kind == Object {
			p.string(key)
			p.write(":")
			p.write(p.Space)
		}
		p.value(child, level+1)
	}
	if v.Len() > 0 {
		p.breakLine(level)
	}
	p.write(end)
}

func (p *printer) breakLine(level int) {
	p.write(p.Newline)
	for i := 0; i < level && p.Indent != ""; i++ {
		p.write(p.Indent)
	}
}

func (p *printer) string(s string) {
	const hex = "0123456789abcdef"
	p.write(`"`)
	for i := 0; i < len(s) && !p.full(); i++ {
		if b := s[i]; b >= ' ' && b != '"' && b != '\\' {
			p.out = append(p.out, b)
		} else if at := strings.IndexByte(escaped, b); at >= 0 {
			p.out = append(p.out, '\\', escapeLetters[at])
		} else {
			p.out = append(p.out, '\\', 'u', '0', '0', hex[b>>4], hex[b&15])
		}
	}
	p.write(`"`)
}

// number writes the fewest digits that read back the same, always with a point or an
// exponent: 3.0, 0.00001, 1e-6, 1e16.
func (p *printer) number(v *Value) {
	if v.form == unsigned {
		p.out = strconv.AppendUint(p.out, v.bits, 10)
		return
	}
	f, width, start := v.Float(), 64, len(p.out)
	switch v.form {
	case single:
		width = 32
	case half, brain:
		f = v.form.format().shortest(f)
	}
	if size := math.Abs(f); size == 0 || size >= 1e-5 && size < 1e16 {
		if p.out = strconv.AppendFloat(p.out, f, 'f', -1, width); bytes.IndexByte(p.out[start:], '.') < 0 {
			p.write(".0")
		}
		return
	}
	digits, power, _ := strings.Cut(strconv.FormatFloat(f, 'e', -1, width), "e")
	exponent, _ := strconv.Atoi(power)
	p.write(digits + "e" + strconv.Itoa(exponent))
}
