package reply

import (
	"strconv"
	"strings"
)

// Format is one of redis-cli's ways of printing.
type Format uint8

// The formats. Standard is what Text gives.
const (
	Standard Format = iota
	Raw
	CSV
	JSON
)

// Append appends what redis-cli prints for v in this format, with no final newline.
func (f Format) Append(dst []byte, v Value, protocol int) []byte {
	if _, isText := v.(Verbatim); isText || f == Standard {
		return AppendText(dst, v, protocol)
	}
	if replies, ok := v.(Sequence); ok {
		for i, item := range replies {
			if i > 0 {
				dst = append(dst, '\n')
			}
			dst = f.appendValue(dst, item, protocol)
		}
		return dst
	}
	return f.appendValue(dst, v, protocol)
}

// styles has what differs between the formats, by Format.
var styles = [...]struct{ null, errorPrefix, between, inPair string }{
	Raw:  {"", "", "\n", " "},
	CSV:  {"NULL", "ERROR,", ",", ","},
	JSON: {"null", "error:", ",", ":"},
}

func (f Format) appendValue(dst []byte, v Value, protocol int) []byte {
	switch v := As(v, protocol).(type) {
	case Status:
		return f.appendString(dst, string(v))
	case Bulk:
		return f.appendString(dst, string(v))
	case Verbatim:
		return f.appendString(dst, string(v))
	case Error:
		return f.appendString(append(dst, styles[f].errorPrefix...), string(v))
	case Int:
		return strconv.AppendInt(dst, int64(v), 10)
	case Decimal:
		return append(dst, v...)
	case BigNumber:
		return append(dst, v...)
	case Bool:
		if f == Raw {
			return AppendText(dst, v, protocol)
		}
		return strconv.AppendBool(dst, bool(v))
	case Null:
		return append(dst, styles[f].null...)
	default:
		_, isMap := v.(Map)
		return f.appendItems(dst, Items(v), isMap, protocol)
	}
}

func (f Format) appendItems(dst []byte, items []Value, isMap bool, protocol int) []byte {
	isObject := f == JSON && isMap
	var opening, closing string
	if isObject {
		opening, closing = "{", "}"
	} else if f == JSON {
		opening, closing = "[", "]"
	}
	dst = append(dst, opening...)
	for i, item := range items {
		if isMap && i%2 == 1 {
			dst = append(dst, styles[f].inPair...)
		} else if i > 0 {
			dst = append(dst, styles[f].between...)
		}
		if n, isInt := item.(Int); isInt && isObject && i%2 == 0 { // JSON has only strings as names.
			item = Bulk(strconv.FormatInt(int64(n), 10))
		}
		dst = f.appendValue(dst, item, protocol)
	}
	return append(dst, closing...)
}

func (f Format) appendString(dst []byte, s string) []byte {
	if f == Raw {
		return append(dst, s...)
	}
	if f == CSV {
		return AppendQuoted(dst, s)
	}
	const hex, controls, letters = "0123456789abcdef", "\"\\\n\r\t\f\b", `"\nrtfb`
	dst = append(dst, '"')
	for i := range len(s) {
		if at := strings.IndexByte(controls, s[i]); at >= 0 {
			dst = append(dst, '\\', letters[at])
		} else if s[i] < ' ' {
			dst = append(dst, '\\', 'u', '0', '0', hex[s[i]>>4], hex[s[i]&15])
		} else {
			dst = append(dst, s[i])
		}
	}
	return append(dst, '"')
}
