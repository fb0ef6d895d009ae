// Package jsonvalue holds JSON values as trees that keep the order of keys and tell
// integers from floats, with their parser and printer. It knows no command and no
// reply, and may import store.
package jsonvalue

import (
	"iter"
	"math"
	"strings"

	"kvplay/engine/store"
)

// MaxDepth is how many arrays and objects may enclose one another.
const MaxDepth = 128

// Kind is the type of a Value.
type Kind uint8

// Number is any number that is not an Integer.
const (
	Null Kind = iota
	Boolean
	Integer
	Number
	String
	Array
	Object
)

// String is the kind's name in replies.
func (k Kind) String() string {
	return [...]string{"null", "boolean", "integer", "number", "string", "array", "object"}[k]
}

// Value is one node of a tree. The zero value is null. Edits happen in place, so a
// pointer to a node stays good while its siblings come and go.
type Value struct {
	kind Kind
	form numberForm
	bits uint64 // a boolean or a number; a string's length
	ref  any    // string or *strings.Builder, *[]*Value, or *members
}

// numberForm says how the bits of a Number are read and printed.
type numberForm uint8

const (
	double   numberForm = iota
	single              // a float64 that is printed with the digits of a float32
	unsigned            // a whole number from 2^63 up, kept exactly
	half                // like single, with the digits of FP16
	brain               // like single, with the digits of BF16
)

// NewBool returns true or false.
func NewBool(yes bool) *Value {
	if yes {
		return &Value{kind: Boolean, bits: 1}
	}
	return &Value{kind: Boolean}
}

// NewInt returns an Integer.
func NewInt(n int64) *Value { return &Value{kind: Integer, bits: uint64(n)} }

// NewFloat returns a Number, or nil if f is not finite: JSON cannot write that.
func NewFloat(f float64) *Value {
	if math.IsNaN(f) || math.IsInf(f, 0) {
		return nil
	}
	return &Value{kind: Number, bits: math.Float64bits(f)}
}

// NewString returns a String. s must be UTF-8.
func NewString(s string) *Value { return &Value{kind: String, bits: uint64(len(s)), ref: s} }

// NewArray returns an Array that takes over items.
func NewArray(items []*Value) *Value { return &Value{kind: Array, ref: &items} }

// NewObject returns an empty Object.
func NewObject() *Value { return &Value{kind: Object, ref: new(members)} }

// Kind returns the value's type.
func (v *Value) Kind() Kind { return v.kind }

// IsNumeric reports whether v is an Integer or a Number.
func (v *Value) IsNumeric() bool { return v.kind == Integer || v.kind == Number }

// IsContainer reports whether v is an Array or an Object.
func (v *Value) IsContainer() bool { return v.kind == Array || v.kind == Object }

// Bool reports whether v is true.
func (v *Value) Bool() bool { return v.kind == Boolean && v.bits == 1 }

// Int returns an Integer's value.
func (v *Value) Int() int64 { return int64(v.bits) }

// Float returns a numeric value as a double.
func (v *Value) Float() float64 {
	switch {
	case v.kind == Integer:
		return float64(v.Int())
	case v.form == unsigned:
		return float64(v.bits)
	}
	return math.Float64frombits(v.bits)
}

// Text returns a String's text, and "" for any other kind.
func (v *Value) Text() string {
	if grown, ok := v.ref.(*strings.Builder); ok {
		return grown.String()[:v.bits]
	}
	text, _ := v.ref.(string)
	return text
}

// Items returns an Array's elements, for reading, and nil for any other kind.
func (v *Value) Items() []*Value {
	if items, ok := v.ref.(*[]*Value); ok {
		return *items
	}
	return nil
}

func (v *Value) members() *members { return v.ref.(*members) }

// Member returns what an Object holds under key, or nil.
func (v *Value) Member(key string) *Value {
	if v.kind == Object {
		if at := v.members().find(key); at >= 0 {
			return v.members().list[at].value
		}
	}
	return nil
}

// Children yields an Object's members in order, or an Array's elements with empty keys.
func (v *Value) Children() iter.Seq2[string, *Value] {
	return func(yield func(string, *Value) bool) {
		if v.kind == Object {
			for _, m := range v.members().list {
				if !yield(m.key, m.value) {
					return
				}
			}
		}
		for _, item := range v.Items() {
			if !yield("", item) {
				return
			}
		}
	}
}

// Len counts a container's children or a String's bytes.
func (v *Value) Len() int {
	switch v.kind {
	case String:
		return int(v.bits)
	case Object:
		return len(v.members().list)
	}
	return len(v.Items())
}

// Depth counts the containers around v's deepest part: 0 for a scalar.
func (v *Value) Depth() int {
	if !v.IsContainer() {
		return 0
	}
	deepest := 0
	for _, child := range v.Children() {
		deepest = max(deepest, child.Depth())
	}
	return deepest + 1
}

// nodeBytes stands for a Value and its parent's pointer to it.
const nodeBytes = 40

// MemberBytes estimates what an Object spends on a key, besides the member's value.
func MemberBytes(key string) int64 { return store.SlotBytes + store.StringBytes(key) }

// ownBytes is Bytes without the children.
func (v *Value) ownBytes() int64 {
	switch v.kind {
	case String:
		return nodeBytes + 24 + int64(v.Len())
	case Array:
		return nodeBytes + 24
	case Object:
		return nodeBytes + 64
	}
	return nodeBytes
}

// Bytes estimates the heap that the tree takes. It visits every node, so each edit
// returns by how much it changed the sum.
func (v *Value) Bytes() int64 {
	bytes := v.ownBytes()
	for key, child := range v.Children() {
		if bytes += child.Bytes(); v.kind == Object {
			bytes += MemberBytes(key)
		}
	}
	return bytes
}

// Clone returns a deep copy.
func (v *Value) Clone() *Value {
	switch v.kind {
	case String:
		return NewString(v.Text())
	case Array:
		return NewArray(CloneAll(v.Items()))
	case Object:
		clone := NewObject()
		for key, member := range v.Children() {
			clone.Put(key, member.Clone())
		}
		return clone
	}
	clone := *v
	return &clone
}

// CloneAll returns a deep copy of each value.
func CloneAll(values []*Value) []*Value {
	clones := make([]*Value, len(values))
	for i, v := range values {
		clones[i] = v.Clone()
	}
	return clones
}
