package schema

// Mask is a set of TEXT fields.
type Mask struct{ low, high uint64 }

const maxTexts = 128

// AllFields is the Mask of a query that names no field.
var AllFields = Mask{^uint64(0), ^uint64(0)}

func maskOf(text int) Mask {
	if text < 64 {
		return Mask{low: 1 << text}
	}
	return Mask{high: 1 << (text - 64)}
}

// And returns the fields that are in both.
func (m Mask) And(other Mask) Mask { return Mask{m.low & other.low, m.high & other.high} }

// Or returns the fields that are in either.
func (m Mask) Or(other Mask) Mask { return Mask{m.low | other.low, m.high | other.high} }

// Meets reports whether a field is in both.
func (m Mask) Meets(other Mask) bool { return m.And(other) != Mask{} }
