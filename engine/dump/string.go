package dump

import (
	"kvplay/engine/lzf"
	"kvplay/engine/num"
	"kvplay/engine/store"
)

// The first byte of a string says what follows. Below length14 it is the length itself.
const (
	length14   = 0x40 // and six high bits; then the low byte
	length32   = 0x80
	length64   = 0x81
	integer8   = 0xc0
	integer16  = 0xc1
	integer32  = 0xc2
	compressed = 0xc3 // then the packed length, the full length and LZF

	// Redis compresses a string that is longer than this, if that saves minSaving bytes.
	maxPlain  = 20
	minSaving = 4
)

func appendString(out, s []byte) []byte {
	if len(s) > maxPlain {
		if packed := lzf.Compress(s, len(s)-minSaving); packed != nil {
			out = appendLength(append(out, compressed), len(packed))
			return append(appendLength(out, len(s)), packed...)
		}
	} else if n, isInt := num.ParseInt(string(s)); isInt {
		switch n {
		case int64(int8(n)):
			return append(out, integer8, byte(n))
		case int64(int16(n)):
			return append(out, integer16, byte(n), byte(n>>8))
		case int64(int32(n)):
			return append(out, integer32, byte(n), byte(n>>8), byte(n>>16), byte(n>>24))
		}
	}
	return append(appendLength(out, len(s)), s...)
}

func appendLength(out []byte, n int) []byte {
	switch {
	case n < 1<<6:
		return append(out, byte(n))
	case n < 1<<14:
		return append(out, length14|byte(n>>8), byte(n))
	}
	return append(out, length32, byte(n>>24), byte(n>>16), byte(n>>8), byte(n))
}

func readString(r *store.Reader, limit int) string {
	switch first := readByte(r); {
	case first < integer8:
		return string(r.Take(readLength(r, first)))
	case first < compressed:
		return num.FormatInt(readInteger(r, 1<<(first-integer8)))
	case first > compressed:
		r.Fail(store.ErrMalformed)
		return ""
	}
	packedSize := readLength(r, readByte(r))
	size := readLength(r, readByte(r))
	packed := r.Take(packedSize)
	if size > limit {
		r.Fail(ErrTooLong)
		return ""
	}
	if !r.Fits(int64(size)) {
		return ""
	}
	s, ok := lzf.Decompress(string(packed), size)
	r.Require(ok && size > 0)
	return string(s)
}

func readByte(r *store.Reader) byte {
	if b := r.Take(1); b != nil {
		return b[0]
	}
	return 0
}

// readInteger reads a signed integer of so many bytes, lowest first.
func readInteger(r *store.Reader, size int) (n int64) {
	for _, b := range r.Take(size) {
		n = int64(uint64(n)>>8) | int64(b)<<56
	}
	return n >> (64 - 8*size)
}

// readLength reads the rest of a length, highest byte first.
func readLength(r *store.Reader, first byte) int {
	var n uint64
	var more int
	switch {
	case first < length32:
		n, more = uint64(first%length14), int(first/length14)
	case r.Require(first <= length64):
		more = 4 << (first - length32)
	}
	for _, b := range r.Take(more) {
		n = n<<8 | uint64(b)
	}
	if !r.Require(n < 1<<31) {
		return 0
	}
	return int(n)
}
