// Package value holds what a property of a search result can be, and how such values
// compare and print. It may import reply, num, geo and store.
package value

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"kvplay/engine/geo"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// Kind is the type of a Value.
type Kind uint8

// A Missing property is left out of a reply, where a Null one is nil. A Record is a List
// of names and values in turn.
const (
	Missing Kind = iota
	Null
	Number
	String
	List
	Record
)

// Value is one property. The zero value is Missing.
type Value struct {
	Kind   Kind
	number float64
	text   string
	more   *more
}

// more keeps what few values have out of the rest.
type more struct {
	items []Value
	shown string
}

// Nil is the Null value.
var Nil = Value{Kind: Null}

// Of returns a Number.
func Of(f float64) Value { return Value{Kind: Number, number: f} }

// OfText returns a String.
func OfText(text string) Value { return Value{Kind: String, text: text} }

// OfBool returns 1 or 0.
func OfBool(yes bool) Value { return Of(float64(reply.Flag(yes))) }

// OfItems returns a List or a Record.
func OfItems(kind Kind, items []Value) Value { return Value{Kind: kind, more: &more{items: items}} }

// ShownAs returns a value that computes as v does, and is text in a reply.
func (v Value) ShownAs(text string) Value {
	v.more = &more{shown: text}
	return v
}

// Items returns the elements of a List or a Record.
func (v Value) Items() []Value {
	if v.more == nil {
		return nil
	}
	return v.more.items
}

// Absent reports whether v is Missing or Null.
func (v Value) Absent() bool { return v.Kind <= Null }

// Float returns a Number, or a String that spells one.
func (v Value) Float() (float64, bool) {
	if v.Kind == String {
		return num.ParseFloat(v.text)
	}
	return v.number, v.Kind == Number
}

// Text returns a String, or a Number with twelve significant digits. Others give "".
func (v Value) Text() string {
	if v.Kind != Number {
		return v.text
	}
	if v.number == math.Trunc(v.number) && math.Abs(v.number) < 1<<63 {
		return num.FormatInt(int64(v.number))
	}
	return Format(v.number, 'g', 12)
}

// Format writes f as C's %g or %f does.
func Format(f float64, verb byte, precision int) string {
	if math.IsInf(f, 0) || math.IsNaN(f) {
		return num.FormatFloat(f)
	}
	return strconv.FormatFloat(f, verb, precision, 64)
}

// True reports whether v passes a filter.
func (v Value) True() bool { return v.number != 0 || v.text != "" || len(v.Items()) > 0 }

// Bytes estimates the heap that v takes.
func (v Value) Bytes() int {
	bytes := 40 + len(v.text)
	if v.more != nil {
		bytes += 40 + len(v.more.shown)
	}
	for _, item := range v.Items() {
		bytes += item.Bytes()
	}
	return bytes
}

// Compare orders two values. Absent ones are least, and a number and a string compare as
// numbers if they can.
func Compare(a, b Value) int {
	switch {
	case a.Absent() || b.Absent():
		return cmp.Compare(reply.Flag(b.Absent()), reply.Flag(a.Absent()))
	case a.Kind >= List && b.Kind >= List && len(a.Items()) > 0 && len(b.Items()) > 0:
		return Compare(a.Items()[0], b.Items()[0])
	case a.Kind == Number || b.Kind == Number:
		x, isX := a.Float()
		if y, isY := b.Float(); isX && isY {
			return cmp.Compare(x, y)
		}
	}
	return strings.Compare(a.Text(), b.Text())
}

// Order is Compare for sorting, where absent values come last in both directions.
func Order(a, b Value, descending bool) int {
	if descending || a.Absent() || b.Absent() {
		return Compare(b, a)
	}
	return Compare(a, b)
}

// AppendKey adds bytes that are the same for equal values only.
func (v Value) AppendKey(key []byte) []byte {
	key = append(key, byte(max(v.Kind, Null)))
	if v.Kind == Number {
		return append(strconv.AppendUint(key, math.Float64bits(v.number+0), 32), ';') // Adding 0 turns -0 into 0.
	}
	key = append(strconv.AppendInt(key, int64(len(v.text)+len(v.Items())), 32), ';')
	for _, item := range v.Items() {
		key = item.AppendKey(key)
	}
	return append(key, v.text...)
}

// Reply is v as a client gets it.
func (v Value) Reply() reply.Value {
	switch {
	case v.more != nil && v.more.shown != "":
		return reply.Bulk(v.more.shown)
	case v.Absent():
		return reply.Nil
	case v.Kind < List:
		return reply.Bulk(v.Text())
	}
	items := make([]reply.Value, len(v.Items()))
	for i, item := range v.Items() {
		items[i] = item.Reply()
	}
	if v.Kind == Record {
		return reply.Map(items)
	}
	return reply.Array(items)
}

// ParsePlace reads a longitude and a latitude, with a comma or a space between them.
func ParsePlace(text string) (geo.Point, bool) {
	cut := strings.IndexAny(text, ", ")
	if cut < 0 {
		return geo.Point{}, false
	}
	lon, hasLon := num.ParseFloat(text[:cut])
	lat, hasLat := num.ParseFloat(strings.TrimSpace(text[cut+1:]))
	return geo.Point{Lon: lon, Lat: lat}, hasLon && hasLat
}
