package reply

import (
	"strconv"
	"strings"
)

// Text returns what redis-cli prints for v, with no final newline.
func Text(v Value, protocol int) string {
	var small [128]byte
	return string(AppendText(small[:0], v, protocol))
}

// AppendText appends what Text returns.
func AppendText(dst []byte, v Value, protocol int) []byte {
	if text, ok := v.(Verbatim); ok {
		// redis-cli prints INFO and its kind raw, whatever the protocol.
		return append(dst, strings.TrimRight(string(text), "\r\n")...)
	}
	return appendText(dst, v, protocol, 0)
}

func appendText(dst []byte, v Value, protocol, indent int) []byte {
	switch v := As(v, protocol).(type) {
	case Status:
		return appendOneLine(dst, string(v))
	case Error:
		return appendOneLine(append(dst, "(error) "...), string(v))
	case Int:
		return strconv.AppendInt(append(dst, "(integer) "...), int64(v), 10)
	case Bulk:
		return AppendQuoted(dst, string(v))
	case Verbatim:
		return append(dst, v...)
	case Decimal:
		return append(append(dst, "(double) "...), v...)
	case BigNumber:
		return append(append(dst, "(big number) "...), v...)
	case Bool:
		return append(strconv.AppendBool(append(dst, '('), bool(v)), ')')
	case Null:
		return append(dst, "(nil)"...)
	case Array:
		return appendList(dst, v, ')', "(empty array)", protocol, indent)
	case Push:
		if len(v) == 2 && v[0] == Value(Bulk("invalidate")) && len(Items(v[1])) > 0 {
			return appendInvalidation(dst, Items(v[1]))
		}
		return appendList(dst, v, ')', "(empty push)", protocol, indent)
	case Set:
		return appendList(dst, v, '~', "(empty set)", protocol, indent)
	case Map:
		return appendList(dst, v, '#', "(empty hash)", protocol, indent)
	case Sequence:
		for i, item := range v {
			if i > 0 {
				dst = appendBreak(dst, indent)
			}
			dst = appendText(dst, item, protocol, indent)
		}
	}
	return dst
}

func appendList(dst []byte, items []Value, mark byte, empty string, protocol, indent int) []byte {
	if len(items) == 0 {
		return append(dst, empty...)
	}
	step := 1
	if mark == '#' {
		step = 2
	}
	rows := len(items) / step
	width := digits(rows)
	inner := indent + width + 2
	for row := range rows {
		if row > 0 {
			dst = appendBreak(dst, indent)
		}
		dst = appendSpaces(dst, width-digits(row+1))
		dst = append(strconv.AppendInt(dst, int64(row+1), 10), mark, ' ')
		dst = appendText(dst, items[row*step], protocol, inner)
		if step == 2 {
			value := items[row*2+1]
			dst = append(dst, " => "...)
			if multiline(value) {
				dst = appendBreak(dst, inner)
			}
			dst = appendText(dst, value, protocol, inner)
		}
	}
	return dst
}

// multiline reports whether a map's value takes more than one line.
func multiline(v Value) bool {
	v = asRESP3(v)
	items := Items(v)
	if _, isMap := v.(Map); isMap && len(items) > 0 {
		items = items[1:]
	}
	return len(items) > 1 || len(items) == 1 && multiline(items[0])
}

func digits(n int) int {
	count := 1
	for ; n >= 10; n /= 10 {
		count++
	}
	return count
}

func appendBreak(dst []byte, indent int) []byte {
	return appendSpaces(append(dst, '\n'), indent)
}

func appendSpaces(dst []byte, n int) []byte {
	for range n {
		dst = append(dst, ' ')
	}
	return dst
}

// Markup estimates what Text adds to Size: escapes, and the indents of nested lines.
func Markup(v Value, indent int64) (bytes int64) {
	if s, ok := v.(Bulk); ok {
		return Escapes(string(s))
	}
	items := Items(v)
	inner := indent + int64(digits(len(items))) + 2
	for _, item := range items {
		bytes += indent + Markup(item, inner)
	}
	return bytes
}

// Escapes counts the bytes that AppendQuoted adds to s, without the quotes.
func Escapes(s string) (bytes int64) {
	for i := range len(s) {
		switch b := s[i]; {
		case b == '"' || b == '\\' || b >= '\a' && b <= '\n' || b == '\r':
			bytes++
		case b < ' ' || b > '~':
			bytes += 3
		}
	}
	return bytes
}

// AppendQuoted appends s in double quotes with redis-cli's escapes.
func AppendQuoted(dst []byte, s string) []byte {
	const hex, escaped, letters = "0123456789abcdef", "\"\\\n\r\t\a\b", `"\nrtab`
	dst = append(dst, '"')
	plain := 0 // where the bytes start that are still to be appended, and need no escape
	for i := range len(s) {
		b := s[i]
		if b >= ' ' && b <= '~' && b != '"' && b != '\\' {
			continue
		}
		dst, plain = append(dst, s[plain:i]...), i+1
		if at := strings.IndexByte(escaped, b); at >= 0 {
			dst = append(dst, '\\', letters[at])
		} else {
			dst = append(dst, '\\', 'x', hex[b>>4], hex[b&15])
		}
	}
	return append(append(dst, s[plain:]...), '"')
}

// appendInvalidation writes the push of CLIENT TRACKING, which redis-cli puts on one line with its keys unescaped.
func appendInvalidation(dst []byte, keys []Value) []byte {
	lead := "-> invalidate: '"
	for _, key := range keys {
		name, _ := key.(Bulk)
		dst, lead = append(append(dst, lead...), name...), "', '"
	}
	return append(dst, '\'')
}
