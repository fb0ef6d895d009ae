// Package embedding reads the vectors of a VECTOR field, and measures between them.
// It may import single.
package embedding

import (
	"encoding/binary"
	"math"

	"kvplay/engine/packs/internal/single"
)

// Metrics are the ways to measure a distance.
var Metrics = []string{"L2", "IP", "COSINE"}

// Widths gives the bytes of one component of each type.
var Widths = map[string]int{"FLOAT32": 4, "FLOAT64": 8, "FLOAT16": 2, "BFLOAT16": 2, "INT8": 1, "UINT8": 1}

// Format says what the vectors of a field are.
type Format struct {
	Type, Metric string
	Dim          int
}

// Vector has its components in one of two precisions. For COSINE its length is 1.
type Vector struct {
	narrow []float32
	wide   []float64
}

// Bytes estimates the heap that the vector takes.
func (v Vector) Bytes() int64 { return int64(48 + 4*len(v.narrow) + 8*len(v.wide)) }

// BlobSize is the length that FromBlob needs.
func (f Format) BlobSize() int { return f.Dim * Widths[f.Type] }

// FromBlob reads little-endian components.
func (f Format) FromBlob(text string) Vector {
	blob := []byte(text)
	return f.FromNumbers(func(i int) float64 {
		switch f.Type {
		case "FLOAT32":
			return float64(single.At(blob, i))
		case "FLOAT64":
			return math.Float64frombits(binary.LittleEndian.Uint64(blob[8*i:]))
		case "FLOAT16":
			return half(binary.LittleEndian.Uint16(blob[2*i:]))
		case "BFLOAT16":
			return float64(math.Float32frombits(uint32(binary.LittleEndian.Uint16(blob[2*i:])) << 16))
		case "INT8":
			return float64(int8(blob[i]))
		}
		return float64(blob[i])
	})
}

func half(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&31), float64(bits&1023)
	switch exponent {
	case 0:
		return sign * math.Ldexp(fraction, -24)
	case 31:
		return sign * math.Inf(1)
	}
	return sign * math.Ldexp(1024+fraction, exponent-25)
}

// FromNumbers makes a vector of Dim components, each rounded to the format's type.
func (f Format) FromNumbers(component func(i int) float64) (v Vector) {
	if f.Type == "FLOAT64" {
		v.wide = make([]float64, f.Dim)
		for i := range v.wide {
			v.wide[i] = component(i)
		}
		if f.Metric == "COSINE" {
			shrink(v.wide, math.Sqrt(dot(v.wide, v.wide)))
		}
		return v
	}
	v.narrow = make([]float32, f.Dim)
	for i := range v.narrow {
		v.narrow[i] = float32(f.round(component(i)))
	}
	if f.Metric == "COSINE" {
		shrink(v.narrow, single.Length(v.narrow))
	}
	return v
}

func (f Format) round(x float64) float64 {
	toBits := func(bits int) float64 {
		fraction, exponent := math.Frexp(x)
		return math.Ldexp(math.RoundToEven(math.Ldexp(fraction, bits)), exponent-bits)
	}
	switch f.Type {
	case "FLOAT16":
		return toBits(11)
	case "BFLOAT16":
		return toBits(8)
	case "INT8", "UINT8":
		return math.Trunc(x)
	}
	return x
}

// Distance is the square of the Euclidean distance for L2, and else one less the inner product.
func (f Format) Distance(a, b Vector) float64 {
	if a.wide != nil {
		return distance(f.Metric, a.wide, b.wide)
	}
	return float64(distance(f.Metric, a.narrow, b.narrow))
}

type float interface{ float32 | float64 }

func distance[T float](metric string, a, b []T) (sum T) {
	if metric != "L2" {
		return 1 - dot(a, b)
	}
	for i, x := range a {
		sum += T((x - b[i]) * (x - b[i])) //nolint:unconvert // It keeps Go from fusing the two steps.
	}
	return sum
}

func dot[T float](a, b []T) (sum T) {
	for i, x := range a {
		sum += T(x * b[i]) //nolint:unconvert // likewise
	}
	return sum
}

func shrink[T float](values []T, length T) {
	for i := 0; i < len(values) && length > 0; i++ {
		values[i] /= length
	}
}
