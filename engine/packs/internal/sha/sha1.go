package sha

import "math/bits"

// Length1 is the length of what Hex1 returns.
const Length1 = 40

// Hex1 returns the SHA-1 of s in hexadecimal.
func Hex1(s string) string {
	return digest(s, []uint32{0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0}, absorb1)
}

func absorb1(state []uint32, w *[80]uint32) {
	for i := 16; i < len(w); i++ {
		w[i] = bits.RotateLeft32(w[i-3]^w[i-8]^w[i-14]^w[i-16], 1)
	}
	a, b, c, d, e := state[0], state[1], state[2], state[3], state[4]
	for i := range w {
		var mixed uint32
		switch {
		case i < 20:
			mixed = (b&c | ^b&d) + 0x5a827999
		case i < 40:
			mixed = (b ^ c ^ d) + 0x6ed9eba1
		case i < 60:
			mixed = (b&c | b&d | c&d) + 0x8f1bbcdc
		default:
			mixed = (b ^ c ^ d) + 0xca62c1d6
		}
		a, b, c, d, e = bits.RotateLeft32(a, 5)+mixed+e+w[i], a, bits.RotateLeft32(b, 30), c, d
	}
	for i, word := range [...]uint32{a, b, c, d, e} {
		state[i] += word
	}
}
