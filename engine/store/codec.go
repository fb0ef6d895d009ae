package store

import (
	"errors"
	"iter"
	"math"
)

// Writer builds the bytes of a snapshot or a DUMP payload.
type Writer struct{ Data []byte }

// Uint writes n in groups of seven bits, lowest first.
//
//go:noinline
func (w *Writer) Uint(n uint64) {
	for ; n >= 0x80; n >>= 7 {
		w.Data = append(w.Data, byte(n)|0x80)
	}
	w.Data = append(w.Data, byte(n))
}

// Int writes n with its sign in the lowest bit.
func (w *Writer) Int(n int64) { w.Uint(uint64(n<<1 ^ n>>63)) }

// Count writes the number of items that follow, each of at least one byte.
func (w *Writer) Count(n int) { w.Uint(uint64(n)) }

// Bool writes one byte.
func (w *Writer) Bool(yes bool) {
	if yes {
		w.Uint(1)
	} else {
		w.Uint(0)
	}
}

// Fixed writes eight bytes, lowest first.
//
//go:noinline
func (w *Writer) Fixed(n uint64) {
	for i := range 8 {
		w.Data = append(w.Data, byte(n>>(8*i)))
	}
}

// Float writes a double's bits.
func (w *Writer) Float(f float64) { w.Fixed(math.Float64bits(f)) }

// String writes a length and the bytes.
//
//go:noinline
func (w *Writer) String(s string) {
	w.Count(len(s))
	w.Data = append(w.Data, s...)
}

// Strings writes a count and each string.
func (w *Writer) Strings(items []string) {
	w.Count(len(items))
	for _, s := range items {
		w.String(s)
	}
}

// Value writes a type's name and the value, for Store.DecodeValue.
func (w *Writer) Value(v Value) {
	w.String(v.Type())
	v.Encode(w)
}

// ErrMalformed is a Reader's error for bytes that no Writer would have written.
var ErrMalformed = errors.New("its contents are malformed")

// Reader reads what a Writer wrote. After the first fault every read gives zero, so
// a decoder can check Err once, at its end.
type Reader struct {
	Data []byte // what is left to read
	Err  error
	// Room, if set, is asked whether all that is read may take so many bytes, as
	// Value.Bytes counts them. Its error ends the reading.
	Room func(bytes int64) error
	held int64
}

// Fits checks that there is room for so many more bytes, and reports whether all is well so far.
func (r *Reader) Fits(bytes int64) bool {
	if r.Room != nil && r.Err == nil {
		if err := r.Room(r.held + bytes); err != nil {
			r.Fail(err)
		}
	}
	return r.Err == nil
}

// Hold is Fits, and counts the bytes as taken. String and EachOf call it. So that whatever
// fits can be read, a decoder must hold no more than its value's Bytes.
func (r *Reader) Hold(bytes int64) bool {
	r.held += bytes
	return r.Fits(0)
}

// Fail records the first fault and ends the reading.
func (r *Reader) Fail(err error) {
	if r.Err == nil {
		r.Err = err
	}
	r.Data = nil
}

// Require fails unless ok, and reports whether all is well so far.
//
//go:noinline
func (r *Reader) Require(ok bool) bool {
	if !ok {
		r.Fail(ErrMalformed)
	}
	return r.Err == nil
}

// Take returns the next n bytes without copying them, or nil.
func (r *Reader) Take(n int) []byte {
	if !r.Require(n >= 0 && n <= len(r.Data)) {
		return nil
	}
	taken := r.Data[:n:n]
	r.Data = r.Data[n:]
	return taken
}

// Uint reads what Writer.Uint wrote.
func (r *Reader) Uint() uint64 {
	var n uint64
	for shift := 0; r.Require(len(r.Data) > 0 && shift < 64); shift += 7 {
		b := r.Data[0]
		r.Data = r.Data[1:]
		if n |= uint64(b&0x7f) << shift; b < 0x80 {
			return n
		}
	}
	return 0
}

// Int reads what Writer.Int wrote.
func (r *Reader) Int() int64 {
	n := r.Uint()
	return int64(n>>1) ^ -int64(n&1)
}

// Below reads a Uint that must be less than limit.
func (r *Reader) Below(limit int) int {
	if n := r.Uint(); r.Require(n < uint64(limit)) {
		return int(n)
	}
	return 0
}

// Count reads a number of items. It is never more than the bytes that are left.
func (r *Reader) Count() int { return r.Below(len(r.Data)) }

// countOf reads a Count, and holds itemBytes for each item. The result is safe to allocate for.
func (r *Reader) countOf(itemBytes int64) int {
	if count := r.Count(); r.Hold(int64(count) * itemBytes) {
		return count
	}
	return 0
}

// Each is EachOf for items that may take as little as a word.
func (r *Reader) Each() iter.Seq[int] { return r.EachOf(8) }

// EachOf reads a Count and yields that many times, stopping early at a fault. It first
// holds itemBytes for each, which is what an item takes besides its strings and values.
func (r *Reader) EachOf(itemBytes int64) iter.Seq[int] {
	count := r.countOf(itemBytes)
	return func(yield func(int) bool) {
		for i := 0; i < count && r.Err == nil && yield(i); i++ {
		}
	}
}

// Bool reads what Writer.Bool wrote.
func (r *Reader) Bool() bool { return r.Below(2) == 1 }

// Fixed reads what Writer.Fixed wrote.
func (r *Reader) Fixed() uint64 {
	var n uint64
	for i, b := range r.Take(8) {
		n |= uint64(b) << (8 * i)
	}
	return n
}

// Float reads what Writer.Float wrote.
func (r *Reader) Float() float64 { return math.Float64frombits(r.Fixed()) }

// String reads what Writer.String wrote.
func (r *Reader) String() string {
	if text := r.Take(r.Count()); r.Hold(int64(len(text)+7) &^ 7) {
		return string(text)
	}
	return ""
}

// Strings reads what Writer.Strings wrote.
func (r *Reader) Strings() []string {
	const itemBytes = 16
	count := r.countOf(itemBytes)
	if count == 0 {
		return nil
	}
	items := make([]string, 0, count)
	for len(items) < count && r.Err == nil {
		items = append(items, r.String())
	}
	return items
}

var crcTable = makeCRCTable()

// Checksum is the CRC-64 that Redis puts on DUMP payloads (Jones polynomial, reflected).
func Checksum(data []byte) uint64 {
	var crc uint64
	for _, b := range data {
		crc = crcTable[byte(crc)^b] ^ crc>>8
	}
	return crc
}

func makeCRCTable() (table [256]uint64) {
	for i := range table {
		crc := uint64(i)
		for range 8 {
			crc = crc>>1 ^ 0x95ac9329ac4bc9b5*(crc&1)
		}
		table[i] = crc
	}
	return table
}
