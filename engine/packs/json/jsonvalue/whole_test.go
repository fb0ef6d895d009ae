package jsonvalue

import (
	"math/big"
	"strings"
	"testing"
)

func TestCalculateWholeIsExact(t *testing.T) {
	edges := strings.Fields("0 1 -1 2 -2 3 63 64 4294967296 9223372036854775807 -9223372036854775808 9223372036854775808 18446744073709551615")
	for _, a := range edges {
		for _, b := range edges {
			x, _ := new(big.Int).SetString(a, 10)
			y, _ := new(big.Int).SetString(b, 10)
			wants := map[byte]*big.Int{'+': new(big.Int).Add(x, y), '*': new(big.Int).Mul(x, y)}
			if y.Sign() >= 0 && y.BitLen() < 8 {
				wants['^'] = new(big.Int).Exp(x, y, nil)
			}
			left, _ := ParseNumber(a)
			right, _ := ParseNumber(b)
			for op, want := range wants {
				got, err := CalculateWhole(left, op, right)
				if fits := want.IsInt64() || want.IsUint64(); fits != (err == nil) || fits && got.String() != want.String() {
					t.Errorf("%s %c %s: got %v, %v; want %v", a, op, b, got, err, want)
				}
			}
		}
	}
}
