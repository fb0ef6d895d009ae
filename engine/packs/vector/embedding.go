package vector

import (
	"encoding/binary"
	"math"
	"math/bits"
	"math/rand/v2"

	"kvplay/engine/packs/internal/single"
)

// The arithmetic here is in single precision, so that replies have Redis's digits. Each
// product is converted before it is added, which keeps Go from fusing the two steps.

type quantization uint8

const (
	q8 quantization = iota
	binaryQuantization
	noQuantization
)

func (q quantization) String() string { return [...]string{"int8", "bin", "f32"}[q] }

// format is how a set stores its vectors.
type format struct {
	quantization quantization
	dim          int
}

// embedding is a vector as its direction and its length.
type embedding struct {
	blob []byte  // the direction, as VEMB RAW gives it
	norm float32 // the length
	peak float32 // under q8, the size of the direction's largest component, which 127 stands for
}

func (f format) blobBytes() int {
	switch f.quantization {
	case q8:
		return f.dim
	case binaryQuantization:
		return (f.dim + 63) / 64 * 8
	}
	return 4 * f.dim
}

// embed normalises and quantises a vector of a finite length.
func (f format) embed(values []float32) embedding {
	e := embedding{blob: make([]byte, f.blobBytes()), norm: single.Length(values)}
	if e.norm == 0 {
		return e
	}
	switch f.quantization {
	case q8:
		for _, x := range values {
			e.peak = max(e.peak, x/e.norm, -x/e.norm)
		}
		for i, x := range values {
			e.blob[i] = byte(int8(math.Round(float64(x / e.norm * (127 / e.peak)))))
		}
	case binaryQuantization:
		for i, x := range values {
			if x > 0 {
				e.blob[i/8] |= 1 << (i % 8)
			}
		}
	default:
		for i, x := range values {
			binary.LittleEndian.PutUint32(e.blob[4*i:], math.Float32bits(x/e.norm))
		}
	}
	return e
}

// values undoes embed as far as it can. Of a binary vector only the signs are left.
func (f format) values(e embedding) []float32 {
	values := make([]float32, f.dim)
	for i := range values {
		switch f.quantization {
		case q8:
			values[i] = float32(int8(e.blob[i])) * e.peak / 127 * e.norm
		case binaryQuantization:
			values[i] = float32(int(e.blob[i/8]>>(i%8)&1)*2 - 1)
		default:
			values[i] = single.At(e.blob, i) * e.norm
		}
	}
	return values
}

// distance is one less the cosine: 0 for the same direction, 2 for the opposite one.
func (f format) distance(a, b embedding) float32 {
	var cosine float32
	var sum int32 // 127 × 127 × maxDim fits.
	switch f.quantization {
	case q8:
		for i, x := range a.blob {
			sum += int32(int8(x)) * int32(int8(b.blob[i]))
		}
		cosine = float32(float32(sum) * (a.peak / 127 * (b.peak / 127)))
	case binaryQuantization:
		for i, x := range a.blob {
			sum += int32(bits.OnesCount8(x ^ b.blob[i]))
		}
		return float32(2*sum) / float32(f.dim)
	default:
		for i := range f.dim {
			cosine += float32(single.At(a.blob, i) * single.At(b.blob, i))
		}
	}
	return min(max(1-cosine, 0), 2)
}

// valid reports whether bytes from outside are safe to compute with.
func (f format) valid(e embedding) bool {
	ok := len(e.blob) == f.blobBytes() && single.Finite(e.norm) && e.norm >= 0 && e.peak >= 0 && e.peak < 2
	for i := 0; ok && f.quantization == noQuantization && i < f.dim; i++ {
		ok = math.Abs(float64(single.At(e.blob, i))) < 2
	}
	for i := f.dim; ok && f.quantization == binaryQuantization && i < 8*len(e.blob); i++ {
		ok = e.blob[i/8]>>(i%8)&1 == 0
	}
	return ok
}

// project multiplies by a random matrix that keeps lengths and angles on average. The
// matrix is drawn afresh from its seed each time, so it takes no memory.
func project(values []float32, dim int, seed uint64) []float32 {
	source := rand.NewPCG(seed, 0)
	scale := math.Sqrt(3/float64(dim)) / (1 << 23) // for a variance of 1/dim
	projected := make([]float32, dim)
	for i := range projected {
		var sum float64
		for _, x := range values {
			sum += float64(x) * float64(int64(source.Uint64())>>40) // The product is exact.
		}
		projected[i] = float32(sum * scale)
	}
	return projected
}
