package jsonvalue

import "math/bits"

// IsWhole reports whether v is an Integer, or a Number from 2^63 up that is kept exactly.
func (v *Value) IsWhole() bool { return v.kind == Integer || v.form == unsigned }

// TypeName is the name that JSON.TYPE gives.
func (v *Value) TypeName() string {
	if v.IsWhole() {
		return Integer.String()
	}
	return v.kind.String()
}

// CalculateWhole applies one of + * ^ to two whole values. The result is exact, from
// -2^63 to 2^64-1.
func CalculateWhole(a *Value, op byte, b *Value) (*Value, error) {
	n, operand := a.wide(), b.wide()
	switch op {
	case '+':
		n = n.plus(operand)
	case '*':
		n = n.times(operand)
	default:
		n = n.power(operand)
	}
	switch {
	case n.overflow || n.negative && n.size > 1<<63:
		return nil, ErrOverflow
	case n.negative:
		return NewInt(int64(-n.size)), nil
	case n.size < 1<<63:
		return NewInt(int64(n.size)), nil
	}
	return &Value{kind: Number, form: unsigned, bits: n.size}, nil
}

// wide is a whole number of 64 bits and a sign, which spares the build math/big.
type wide struct {
	size               uint64
	negative, overflow bool
}

func (v *Value) wide() wide {
	if v.kind == Integer && v.Int() < 0 {
		return wide{size: -v.bits, negative: true}
	}
	return wide{size: v.bits}
}

func (a wide) plus(b wide) wide {
	if a.negative == b.negative {
		size, carry := bits.Add64(a.size, b.size, 0)
		return wide{size, a.negative, carry != 0}
	}
	if a.size < b.size {
		a, b = b, a
	}
	return wide{size: a.size - b.size, negative: a.negative}
}

func (a wide) times(b wide) wide {
	high, size := bits.Mul64(a.size, b.size)
	return wide{size, a.negative != b.negative, high != 0}
}

func (a wide) power(exponent wide) wide {
	rounds := exponent.size
	if a.size <= 1 && rounds > 2 {
		rounds = 2 - rounds%2 // Any other base overflows within 64 rounds.
	}
	n := wide{size: 1, overflow: exponent.negative}
	for ; !n.overflow && rounds > 0; rounds-- {
		n = n.times(a)
	}
	return n
}
