package stdlib

import (
	"math"
	"math/bits"
	"strconv"
	"strings"

	"kvplay/engine/packs/lua/vm"
)

var bitLibrary = vm.Natives{
	{"tobit", func(t *vm.Thread) int { return returnBits(t, bitsOf(t, 1)) }},
	{"tohex", tohex},
	{"bnot", func(t *vm.Thread) int { return returnBits(t, ^bitsOf(t, 1)) }},
	{"bswap", func(t *vm.Thread) int { return returnBits(t, bits.ReverseBytes32(bitsOf(t, 1))) }},
	{"band", fold(func(a, b uint32) uint32 { return a & b })},
	{"bor", fold(func(a, b uint32) uint32 { return a | b })},
	{"bxor", fold(func(a, b uint32) uint32 { return a ^ b })},
	{"lshift", shift(func(a uint32, by int) uint32 { return a << by })},
	{"rshift", shift(func(a uint32, by int) uint32 { return a >> by })},
	{"arshift", shift(func(a uint32, by int) uint32 { return uint32(int32(a) >> by) })},
	{"rol", shift(bits.RotateLeft32)},
	{"ror", shift(func(a uint32, by int) uint32 { return bits.RotateLeft32(a, -by) })},
}

// bitsOf rounds an argument to 32 bits: the sum has them at the bottom of its mantissa.
func bitsOf(t *vm.Thread, n int) uint32 {
	return uint32(math.Float64bits(t.Number(n) + (1<<52 + 1<<51)))
}

func returnBits(t *vm.Thread, b uint32) int { return t.Return(vm.Number(int32(b))) }

func fold(combine func(a, b uint32) uint32) vm.Native {
	return func(t *vm.Thread) int {
		result := bitsOf(t, 1)
		for i := t.Count(); i > 1; i-- {
			result = combine(result, bitsOf(t, i))
		}
		return returnBits(t, result)
	}
}

func shift(move func(a uint32, by int) uint32) vm.Native {
	return func(t *vm.Thread) int { return returnBits(t, move(bitsOf(t, 1), int(bitsOf(t, 2)&31))) }
}

func tohex(t *vm.Thread) int {
	text, digits := strconv.FormatUint(1<<32|uint64(bitsOf(t, 1)), 16), 8
	if t.Count() > 1 {
		digits = int(int32(bitsOf(t, 2)))
	}
	if digits < 0 {
		text, digits = strings.ToUpper(text), -digits
	}
	return t.Return(t.NewString(text[len(text)-min(digits, 8):]))
}
