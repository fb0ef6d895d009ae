package store

import (
	"math/bits"

	"kvplay/engine/num"
)

// No value is held in a listpack here, but its size decides a list's encoding and where a stream's nodes end.

// listpackHeader is the size of an empty listpack.
const listpackHeader = 7

// packedInt is the size of an integer in a listpack.
func packedInt(n int64) int {
	switch width := bits.Len64(uint64(n^n>>63)) + 1; {
	case n >= 0 && n < 128:
		return 2
	case width <= 13:
		return 3
	case width <= 32:
		return 2 + (width+7)/8
	}
	return 10
}

// packedString is the size of a string in a listpack.
func packedString(s string) int {
	if n, isInt := num.ParseInt(s); isInt {
		return packedInt(n)
	}
	size := len(s) + 5
	if len(s) < 64 {
		size = len(s) + 1
	} else if len(s) < 4096 {
		size = len(s) + 2
	}
	return size + (bits.Len(uint(size))+6)/7
}
