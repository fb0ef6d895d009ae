// Package sketch holds the probabilistic data structures: Bloom and cuckoo filters,
// count-min sketch, top-k and t-digest. Each is a store.Value. It knows no command and
// no reply, and may import store and murmur.
package sketch

import (
	"errors"

	"kvplay/engine/store"
)

// Decoders read the five types back.
var Decoders = []store.Decoder{
	{Type: bloomType, Decode: decodeBloom},
	{Type: cuckooType, Decode: decodeCuckoo},
	{Type: countMinType, Decode: decodeCountMin},
	{Type: topKType, Decode: decodeTopK},
	{Type: digestType, Decode: decodeDigest},
}

// Room is asked, before anything is allocated, whether a value may take so many bytes
// in all. The size is a float so that no product of arguments can wrap around.
type Room func(bytes float64) error

// The ways in which a sketch refuses an operation.
var (
	ErrFull       = errors.New("the filter is full and may not grow")
	ErrCannotGrow = errors.New("the filter has grown as often as it can")
	ErrOverflow   = errors.New("a count is out of range")
	ErrHeader     = errors.New("the header is malformed")
	ErrOffset     = errors.New("the chunk starts outside the filter")
	ErrChunk      = errors.New("the chunk runs past its sub-filter")
)

// base is what the types share of store.Value.
type base struct{ store.Meter }

// Encoding implements store.Value. Redis gives this name to every type from a module.
func (*base) Encoding() string { return "raw" }

// RefusesCopy implements store.Uncopyable.
func (*base) RefusesCopy() {}

// Empty implements store.Value. A sketch with nothing in it still has its dimensions.
func (*base) Empty() bool { return false }

// fits asks for room to be extra bytes larger.
func (b *base) fits(room Room, extra float64) error { return room(float64(b.Bytes()) + extra) }

// roomIn lets a decoder allocate only for tables that its input is long enough to fill.
func roomIn(r *store.Reader) Room {
	const overhead = 1 << 17 // of the structs around the most tables that a filter can have
	return func(bytes float64) error {
		if bytes > float64(len(r.Data))+overhead {
			return store.ErrMalformed
		}
		r.Fits(int64(bytes))
		return r.Err
	}
}

// littleEndian reads up to eight bytes, lowest first.
func littleEndian(data []byte) (n uint64) {
	for i := len(data) - 1; i >= 0; i-- {
		n = n<<8 | uint64(data[i])
	}
	return n
}

// appendLittleEndian appends the lowest size bytes of n.
func appendLittleEndian(dst []byte, n uint64, size int) []byte {
	for ; size > 0; size, n = size-1, n>>8 {
		dst = append(dst, byte(n))
	}
	return dst
}

// maxTally bounds a count of events. A double holds every integer up to it.
const maxTally = 1 << 53

// readBetween reads what store.Writer.Int wrote, which must lie from low to high.
func readBetween(r *store.Reader, low, high int64) int64 {
	if n := r.Int(); r.Require(n >= low && n <= high) {
		return n
	}
	return low
}
