package jsonvalue

import (
	"math"
	"unicode/utf8"

	"kvplay/engine/store"
)

// Encode writes the tree for Decode.
func (v *Value) Encode(w *store.Writer) {
	w.Uint(uint64(v.kind))
	switch v.kind {
	case Boolean:
		w.Bool(v.Bool())
	case Integer:
		w.Int(v.Int())
	case Number:
		w.Uint(uint64(v.form))
		w.Fixed(v.bits)
	case String:
		w.String(v.Text())
	case Array, Object:
		w.Count(v.Len())
		for key, child := range v.Children() {
			if v.kind == Object {
				w.String(key)
			}
			child.Encode(w)
		}
	}
}

// Decode reads what Encode wrote, and fails on a tree whose Bytes would pass maxBytes.
// The result is good only if r.Err is nil.
func Decode(r *store.Reader, maxBytes int64) *Value {
	d := decoder{r, maxBytes}
	return d.value(0)
}

type decoder struct {
	*store.Reader
	room int64
}

func (d *decoder) spend(bytes int64) {
	d.room -= bytes
	d.Require(d.room >= 0)
}

func (d *decoder) value(depth int) *Value {
	var v *Value
	switch kind := Kind(d.Below(int(Object) + 1)); {
	case kind == Boolean:
		v = NewBool(d.Bool())
	case kind == Integer:
		v = NewInt(d.Int())
	case kind == Number:
		v = d.number()
	case kind == String:
		v = NewString(d.text())
	case kind == Array && d.Require(depth < MaxDepth):
		v = d.array(depth + 1)
	case kind == Object && d.Require(depth < MaxDepth):
		v = d.object(depth + 1)
	default:
		v = new(Value)
	}
	d.spend(v.ownBytes())
	d.Hold(v.ownBytes() - nodeBytes) // Its parent has held the node.
	return v
}

func (d *decoder) number() *Value {
	v := &Value{kind: Number, form: numberForm(d.Below(int(brain) + 1)), bits: d.Fixed()}
	switch f := v.Float(); v.form {
	case unsigned:
		d.Require(v.bits > math.MaxInt64)
	case single, half, brain:
		rounded, fits := v.form.format().round(f)
		d.Require(fits && rounded == f)
	default:
		d.Require(math.Abs(f) <= math.MaxFloat64)
	}
	return v
}

func (d *decoder) text() string {
	text := string(d.Take(d.Count())) // It is held with its node or its member.
	d.Require(utf8.ValidString(text))
	return text
}

func (d *decoder) array(depth int) *Value {
	var items []*Value
	for range d.EachOf(nodeBytes) {
		items = append(items, d.value(depth))
	}
	return NewArray(items)
}

func (d *decoder) object(depth int) *Value {
	object := NewObject()
	for range d.EachOf(nodeBytes + MemberBytes("")) {
		key := d.text()
		d.spend(MemberBytes(key))
		d.Hold(store.StringBytes(key))
		d.Require(object.Member(key) == nil)
		object.Put(key, d.value(depth))
	}
	return object
}
