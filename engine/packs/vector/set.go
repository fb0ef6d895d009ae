package vector

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/tidwall/btree"

	"kvplay/engine/store"
)

const typeName = "vectorset"

const (
	maxDim = 1 << 16
	// maxProjection bounds the cells of a REDUCE matrix, and so the time of one VADD.
	maxProjection = 1 << 26

	minLinks, defaultLinks, maxLinks = 4, 16, 4096
)

// shape is what the first VADD decides for a set.
type shape struct {
	format
	links    int    // M
	inputDim int    // of a vector before REDUCE; 0 without it
	seed     uint64 // of the REDUCE matrix
}

// Set holds named vectors, each with optional attributes.
type Set struct {
	store.Meter
	shape
	elements   store.Dict[*element]
	byName     *btree.BTreeG[*element]
	peak       int    // for store.Shrink
	attributed int    // elements that have attributes
	added      uint64 // elements ever added
}

type element struct {
	embedding
	name       string
	attributes string
}

func (e *element) before(other *element) bool { return e.name < other.name }

// elementBytes counts an element, with its places in the Dict and the B-tree.
func (f format) elementBytes(name, attributes string) int64 {
	return store.SlotBytes + 88 + int64(f.blobBytes()) + store.StringBytes(name) + store.StringBytes(attributes)
}

// Type implements store.Value.
func (*Set) Type() string { return typeName }

// Encoding implements store.Value.
func (*Set) Encoding() string { return "raw" }

// Len implements store.Value.
func (s *Set) Len() int { return s.elements.Len() }

// Empty implements store.Value.
func (s *Set) Empty() bool { return s.Len() == 0 }

// Members lists the names, oldest first.
func (s *Set) Members() []string { return s.elements.Keys() }

// Random picks a name from a set that is not empty.
func (s *Set) Random(random *rand.Rand) string { return s.elements.Random(random) }

func (s *Set) find(name string) *element {
	if e := s.elements.Get(name); e != nil {
		return *e
	}
	return nil
}

// namesFrom yields the names in byte order, from start on.
func (s *Set) namesFrom(start string) iter.Seq[string] {
	return func(yield func(string) bool) {
		if s.byName != nil {
			s.byName.Ascend(&element{name: start}, func(e *element) bool { return yield(e.name) })
		}
	}
}

// put gives a name its vector. An element that is already there keeps its attributes.
func (s *Set) put(name string, vector embedding) (e *element, added bool) {
	slot, added := s.elements.Put(name)
	if added {
		*slot = s.enrol(name)
		s.added++
	}
	(*slot).embedding = vector
	s.Changed(0)
	return *slot, added
}

// enrol makes the element for a name that the Dict has just gained.
func (s *Set) enrol(name string) *element {
	if s.byName == nil {
		s.byName = btree.NewBTreeGOptions((*element).before, btree.Options{NoLocks: true})
	}
	e := &element{name: name}
	s.byName.Set(e)
	s.Grow(s.elementBytes(name, ""))
	return e
}

func (s *Set) setAttributes(e *element, attributes string) {
	if e.attributes != "" {
		s.attributed--
	}
	if attributes != "" {
		s.attributed++
	}
	s.Changed(store.StringBytes(attributes) - store.StringBytes(e.attributes))
	e.attributes = attributes
}

func (s *Set) remove(e *element) {
	s.setAttributes(e, "")
	s.elements.Delete(e.name)
	s.byName.Delete(e)
	store.Shrink(s.byName, &s.peak)
	s.Changed(-s.elementBytes(e.name, ""))
}

// Encode implements store.Value.
func (s *Set) Encode(w *store.Writer) {
	for _, n := range [...]int{int(s.quantization), s.dim, s.links, s.inputDim} {
		w.Uint(uint64(n))
	}
	w.Uint(s.seed)
	w.Uint(s.added)
	s.elements.Encode(w, func(_ string, slot **element) {
		e := *slot
		w.Fixed(uint64(math.Float32bits(e.norm))<<32 | uint64(math.Float32bits(e.peak)))
		w.Data = append(w.Data, e.blob...)
		w.String(e.attributes)
	})
}

func decodeSet(r *store.Reader) store.Value {
	s := new(Set)
	s.quantization = quantization(r.Below(int(noQuantization) + 1))
	s.dim, s.links, s.inputDim = r.Below(maxDim+1), r.Below(maxLinks+1), r.Below(maxDim+1)
	s.seed, s.added = r.Uint(), r.Uint()
	r.Require(s.dim > 0 && s.links >= minLinks && (s.inputDim == 0 || checkProjection(s.inputDim, s.dim) == nil))
	s.elements.DecodeEntries(r, s.elementBytes("", ""), func(name string, slot **element) {
		e, floats := s.enrol(name), r.Fixed()
		e.norm, e.peak = math.Float32frombits(uint32(floats>>32)), math.Float32frombits(uint32(floats))
		e.blob = slices.Clone(r.Take(s.blobBytes()))
		r.Require(s.valid(e.embedding))
		s.setAttributes(e, r.String())
		*slot = e
	})
	return s
}
