package store

import (
	"unsafe"

	"kvplay/engine/num"
)

// String is a string value: also a counter, a bitmap or a HyperLogLog.
//
// It shares its bytes with the Go strings it was made from or has handed out, and
// copies them before the first change in place. SET and GET therefore copy nothing.
type String struct {
	data   []byte
	edits  uint32
	shared bool
	form   stringForm
}

// stringForm is how Redis would have come to hold the string, for OBJECT ENCODING.
type stringForm uint8

const (
	formAuto stringForm = iota // "int" if it spells one
	formText                   // never "int"
	formRaw                    // changed in place
)

const embeddedMax = 44

// NewString returns a String that holds s.
func NewString(s string) *String { return &String{data: borrow(s), shared: true} }

// NewText is NewString for a result that Redis does not try to hold as an integer.
func NewText(s string) *String { return &String{data: borrow(s), shared: true, form: formText} }

// reset makes s as NewString would. It is no edit, since the key is recorded as written.
func (s *String) reset(text string) { s.data, s.shared, s.form = borrow(text), true, formAuto }

func borrow(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }

// Type implements Value.
func (*String) Type() string { return "string" }

// Len implements Value.
func (s *String) Len() int { return len(s.data) }

// Empty implements Value: the empty string is a value like any other.
func (*String) Empty() bool { return false }

// Bytes implements Value.
func (s *String) Bytes() int64 { return 32 + int64(len(s.data)+7)&^7 }

// Edits implements Value.
func (s *String) Edits() uint32 { return s.edits }

// Encoding implements Value.
func (s *String) Encoding() string {
	if s.form == formRaw || len(s.data) > embeddedMax {
		return "raw"
	}
	if _, isInt := num.ParseInt(s.String()); isInt && s.form == formAuto {
		return "int"
	}
	return "embstr"
}

// String returns the contents.
func (s *String) String() string {
	s.shared = true
	return unsafe.String(unsafe.SliceData(s.data), len(s.data))
}

// View returns the contents for reading, until the next change.
func (s *String) View() []byte { return s.data }

// Append adds to the end. Bytes that are shared stay as they are.
func (s *String) Append(text string) {
	s.data, s.form = append(s.data, text...), formRaw
	s.edits++
}

// Mutable returns the contents for changing in place, padded with zeros to at least size.
func (s *String) Mutable(size int) []byte {
	if s.shared {
		own := make([]byte, max(size, len(s.data)))
		copy(own, s.data)
		s.data, s.shared = own, false
	} else if size > len(s.data) {
		s.data = append(s.data, make([]byte, size-len(s.data))...)
	}
	s.form = formRaw
	s.edits++
	return s.data
}

// Shared reports whether the bytes of View may also be a Go string's.
func (s *String) Shared() bool { return s.shared }

// Adopt makes data, which nothing else holds, the contents.
func (s *String) Adopt(data []byte) {
	s.data, s.shared, s.form = data, false, formRaw
	s.edits++
}

// MarkRaw records that Redis would have readied the string for a change in place,
// which OBJECT ENCODING shows even if no change follows.
func (s *String) MarkRaw() { s.form = formRaw }

// Encode implements Value.
func (s *String) Encode(w *Writer) {
	w.Uint(uint64(s.form))
	w.Count(len(s.data))
	w.Data = append(w.Data, s.data...)
}

func decodeString(r *Reader) Value {
	form := stringForm(r.Below(int(formRaw) + 1))
	s := NewString(r.String())
	s.form = form
	return s
}
