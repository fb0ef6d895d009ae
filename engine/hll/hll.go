// Package hll keeps a HyperLogLog in the bytes that Redis uses for one, with the same
// hash and estimator, so that counts and the bytes themselves agree. It may import murmur.
//
// The bytes are "HYLL", an encoding, three unused bytes, a cached count (lowest byte
// first, its top bit set when stale), and then 16,384 registers, sparse or dense.
package hll

import (
	"encoding/binary"
	"math/bits"

	"kvplay/engine/murmur"
)

const (
	indexBits     = 14
	registerCount = 1 << indexBits
	rankBits      = 64 - indexBits
	registerBits  = 6
	registerMask  = 1<<registerBits - 1

	encodingAt  = 4
	cacheAt     = 8
	headerBytes = 16
	staleBit    = 0x80

	dense  = 0
	sparse = 1

	// DenseBytes is the size of a dense Sketch.
	DenseBytes = headerBytes + registerCount*registerBits/8
	// Empty is a Sketch that has seen nothing.
	Empty = "HYLL\x01\x00\x00\x00" + "\x00\x00\x00\x00\x00\x00\x00\x00" + "\x7f\xff"
)

// Sketch is a HyperLogLog. Its methods need one that is Valid, and give ok = false if
// its registers turn out to be corrupt.
type Sketch []byte

// Valid reports whether s has the header and size of a HyperLogLog.
func (s Sketch) Valid() bool {
	return len(s) >= headerBytes && string(s[:encodingAt]) == Empty[:encodingAt] &&
		(s[encodingAt] == sparse || s.Dense() && len(s) == DenseBytes)
}

// Dense reports whether each register has bits of its own.
func (s Sketch) Dense() bool { return s[encodingAt] == dense }

// Cached returns the count in the header, and whether it is up to date.
func (s Sketch) Cached() (count int64, fresh bool) {
	count = int64(binary.LittleEndian.Uint64(s[cacheAt:headerBytes]))
	return count, count >= 0
}

// Cache puts a count in the header.
func (s Sketch) Cache(count int64) {
	binary.LittleEndian.PutUint64(s[cacheAt:headerBytes], uint64(count))
}

// Invalidate marks the cached count as stale.
func (s Sketch) Invalidate() { s[headerBytes-1] |= staleBit }

// locate returns the register that an element falls in, and the rank that it offers.
func locate(element string) (index int, rank byte) {
	const seed = 0xadc83b19 // Redis's
	h := murmur.Sum64(element, seed)
	return int(h % registerCount), byte(bits.TrailingZeros64(h>>indexBits|1<<rankBits) + 1)
}

// Add counts an element and reports whether a register rose. A sketch that would grow
// past maxSparse bytes becomes dense. It does not Invalidate.
func (s *Sketch) Add(element string, maxSparse int64) (changed, ok bool) {
	index, rank := locate(element)
	return s.raise(index, rank, maxSparse)
}

// Absorb raises each register to its value in r. It does not Invalidate.
func (s *Sketch) Absorb(r *Registers, maxSparse int64) (ok bool) {
	for index, rank := range r {
		if rank == 0 {
			continue
		}
		if _, ok := s.raise(index, rank, maxSparse); !ok {
			return false
		}
	}
	return true
}

func (s *Sketch) raise(index int, rank byte, maxSparse int64) (changed, ok bool) {
	if !s.Dense() {
		return s.raiseSparse(index, rank, maxSparse)
	}
	if s.register(index) >= rank {
		return false, true
	}
	s.setRegister(index, rank)
	return true, true
}

// Densify changes s to the dense encoding.
func (s *Sketch) Densify() (ok bool) {
	var r Registers
	if !r.Merge(*s) {
		return false
	}
	grown := make(Sketch, DenseBytes)
	copy(grown, (*s)[:headerBytes])
	grown[encodingAt] = dense
	for index := range r {
		grown.setRegister(index, r[index])
	}
	*s = grown
	return true
}

// position returns where a dense register starts. Registers are packed lowest bit
// first, so one with a shift over 2 runs into the next byte.
func position(index int) (at, shift int) {
	return headerBytes + index*registerBits/8, index * registerBits % 8
}

func (s Sketch) register(index int) byte {
	at, shift := position(index)
	rank := s[at] >> shift
	if shift > 8-registerBits {
		rank |= s[at+1] << (8 - shift)
	}
	return rank & registerMask
}

func (s Sketch) setRegister(index int, rank byte) {
	at, shift := position(index)
	s[at] = s[at]&^(registerMask<<shift) | rank<<shift
	if shift > 8-registerBits {
		s[at+1] = s[at+1]&^(registerMask>>(8-shift)) | rank>>(8-shift)
	}
}
