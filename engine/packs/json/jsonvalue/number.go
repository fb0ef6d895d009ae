package jsonvalue

import (
	"errors"
	"math"
	"strconv"
)

// The ways in which Calculate fails.
var (
	ErrOverflow  = errors.New("numeric overflow")
	ErrNotFinite = errors.New("result is not a number")
)

// Calculate applies one of + - * / % ^ to two numeric values. Two Integers give an
// Integer, except in a division.
func Calculate(a *Value, op byte, b *Value) (*Value, error) {
	if a.kind == Integer && b.kind == Integer && op != '/' {
		if n, ok := calculateInt(a.Int(), op, b.Int()); ok {
			return NewInt(n), nil
		}
		return nil, ErrOverflow
	}
	if result := NewFloat(calculateFloat(a.Float(), op, b.Float())); result != nil {
		return result, nil
	}
	return nil, ErrNotFinite
}

func calculateInt(a int64, op byte, b int64) (n int64, ok bool) {
	switch op {
	case '+':
		return a + b, (a+b > a) == (b > 0)
	case '-':
		return a - b, (a-b < a) == (b > 0)
	case '*':
		return a * b, a == 0 || a*b/a == b && (a != -1 || b != math.MinInt64)
	case '^':
		v, err := CalculateWhole(NewInt(a), op, NewInt(b))
		if err != nil {
			return 0, false
		}
		return v.Int(), v.kind == Integer
	}
	if b == 0 {
		return 0, false
	}
	return a % b, true
}

func calculateFloat(a float64, op byte, b float64) float64 {
	switch op {
	case '+':
		return a + b
	case '-':
		return a - b
	case '*':
		return a * b
	case '/':
		return a / b
	case '^':
		return math.Pow(a, b)
	}
	return math.Mod(a, b)
}

// FloatFormat is a binary floating-point format.
type FloatFormat struct {
	digits      int // of the significand, with its hidden bit
	maxExponent int
	form        numberForm
}

// The formats that Narrow can round to.
var (
	FP16 = FloatFormat{11, 15, half}
	BF16 = FloatFormat{8, 127, brain}
	FP32 = FloatFormat{24, 127, single}
	FP64 = FloatFormat{53, 1023, double}
)

func (form numberForm) format() FloatFormat {
	return [...]FloatFormat{double: FP64, single: FP32, half: FP16, brain: BF16}[form]
}

// shortest returns the number of the fewest decimal digits that the format rounds to f.
func (format FloatFormat) shortest(f float64) float64 {
	for decimals := 0; ; decimals++ {
		short, _ := strconv.ParseFloat(strconv.FormatFloat(f, 'e', decimals, 64), 64)
		if rounded, _ := format.round(short); rounded == f {
			return short
		}
	}
}

// round returns the format's nearest number, ties to even, and whether it is in range.
func (format FloatFormat) round(f float64) (float64, bool) {
	_, exponent := math.Frexp(f)
	unit := max(exponent, 2-format.maxExponent) - format.digits // subnormals share one unit
	f = math.Ldexp(math.RoundToEven(math.Ldexp(f, -unit)), unit)
	return f, math.Abs(f) < math.Ldexp(1, format.maxExponent+1)
}

// Narrow turns the elements of every array that holds only numbers into floats of the
// format. It stops, and returns false, at a number that is too large for it.
func (v *Value) Narrow(format FloatFormat) bool {
	homogeneous := v.kind == Array
	for _, child := range v.Children() {
		if homogeneous = homogeneous && child.IsNumeric(); !child.Narrow(format) {
			return false
		}
	}
	if !homogeneous {
		return true
	}
	for _, item := range v.Items() {
		f, fits := format.round(item.Float())
		if !fits {
			return false
		}
		*item = *NewFloat(f)
		item.form = format.form
	}
	return true
}
