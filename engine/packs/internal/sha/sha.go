// Package sha has the two digests that Redis shows: SHA-1 for scripts and SHA-256 for passwords.
// Go's crypto packages would bring AES and SHA-3 into the download. It imports nothing of kvplay.
package sha

// digest pads s, has absorb mix each block of 16 words into state, and returns that in hexadecimal.
func digest(s string, state []uint32, absorb func(state []uint32, w *[80]uint32)) string {
	whole := len(s) &^ 63
	tail := append([]byte(s[whole:]), 0x80)
	for len(tail)%64 != 56 {
		tail = append(tail, 0)
	}
	for shift := 56; shift >= 0; shift -= 8 {
		tail = append(tail, byte(uint64(len(s))*8>>shift))
	}
	var w [80]uint32
	for _, blocks := range [...]string{s[:whole], string(tail)} {
		for ; blocks != ""; blocks = blocks[64:] {
			for i := range 64 {
				w[i/4] = w[i/4]<<8 | uint32(blocks[i])
			}
			absorb(state, &w)
		}
	}
	text := make([]byte, 8*len(state))
	for i := range text {
		text[i] = "0123456789abcdef"[state[i/8]>>(28-i%8*4)&15]
	}
	return string(text)
}
