// Package single is the arithmetic in single precision that vector sets and search share,
// so that their replies have Redis's digits. It imports nothing of kvplay.
//
// Each product is converted before it is added, which keeps Go from fusing the two steps.
package single

import (
	"encoding/binary"
	"math"
)

// At returns a component of a vector that is stored as little-endian bytes.
func At(blob []byte, i int) float32 {
	return math.Float32frombits(binary.LittleEndian.Uint32(blob[4*i:]))
}

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float32) bool { return x >= -math.MaxFloat32 && x <= math.MaxFloat32 }

// Length is not finite if a component is not.
func Length(values []float32) float32 {
	var narrow float32
	var wide float64
	for _, x := range values {
		narrow += float32(x * x)
		wide += float64(x) * float64(x)
	}
	if Finite(narrow) && narrow > 1e-30 {
		return float32(math.Sqrt(float64(narrow)))
	}
	return float32(math.Sqrt(wide)) // The squares left the range of single precision.
}
