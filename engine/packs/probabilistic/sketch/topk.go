package sketch

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"kvplay/engine/murmur"
	"kvplay/engine/store"
)

// TopK finds a stream's most frequent items with HeavyKeeper (Gong et al., 2018). Each
// bucket counts one item, and other items that land on it wear that count down with a
// chance that falls as it rises. A min-heap holds the k items with the highest counts.
type TopK struct {
	base
	Grid
	Decay   float64
	buckets []keeper
	heap    []Hitter       // always k long; a Count of 0 marks a free place
	places  map[string]int // in heap
}

type keeper struct{ fingerprint, count uint32 }

// Hitter is an item in the top k.
type Hitter struct {
	Item  string
	Count uint32
}

const (
	topKType                             = "TopK-TYPE"
	keeperBytes, hitterBytes, placeBytes = 8, 24, 40
)

// NewTopK returns a sketch that has seen nothing.
func NewTopK(k int64, g Grid, decay float64, room Room) (*TopK, error) {
	t := &TopK{Grid: g, Decay: decay, places: map[string]int{}}
	size := g.cells()*keeperBytes + float64(k)*hitterBytes
	if err := t.fits(room, size); err != nil {
		return nil, err
	}
	t.buckets, t.heap = make([]keeper, g.Width*g.Depth), make([]Hitter, k)
	t.Changed(int64(size))
	return t, nil
}

// K is how many items the sketch lists at most.
func (t *TopK) K() int { return len(t.heap) }

func fingerprintOf(item string) uint32 { return murmur.Sum32(item, 1919) }

func itemBytes(item string) int64 { return placeBytes + store.StringBytes(item) }

// Reserve asks for room for as many of the items as could enter the list.
func (t *TopK) Reserve(items []string, room Room) error {
	var all, largest int64
	for _, item := range items {
		if !t.Has(item) {
			all, largest = all+itemBytes(item), max(largest, itemBytes(item))
		}
	}
	return t.fits(room, float64(min(all, largest*int64(t.K()))))
}

// DecayCost estimates the most work that an increment takes, beyond Grid.Cost.
func (t *TopK) DecayCost(increment int64) float64 {
	// A count so high that its chance to decay is below e^-20 ends the work at once.
	const stepsPerDecay, exponent = 128, 20
	return stepsPerDecay * float64(t.Depth) * min(float64(increment), exponent/math.Abs(math.Log(t.Decay)))
}

// Add counts an item so many times, and returns the item that it pushed off the list, if any.
func (t *TopK) Add(item string, increment uint32, random *rand.Rand) (expelled string, found bool) {
	if increment == 0 {
		return "", false
	}
	fingerprint := fingerprintOf(item)
	var estimate uint32
	for row := range t.Depth {
		b, left := &t.buckets[t.cell(item, row)], increment
		if b.count > 0 && b.fingerprint != fingerprint {
			left = t.wearDown(b, increment, random)
		}
		if left > 0 {
			b.fingerprint = fingerprint
			b.count += min(left, math.MaxUint32-b.count)
			estimate = max(estimate, b.count)
		}
	}
	t.Changed(0)
	return t.offer(Hitter{item, estimate})
}

// wearDown lets so many arrivals decay another item's bucket. If they empty it, it returns
// how many are left to count, the one that did it included. It draws the wait for each
// decay from the geometric distribution, instead of tossing a coin for each arrival.
func (t *TopK) wearDown(b *keeper, arrivals uint32, random *rand.Rand) uint32 {
	for arrivals > 0 {
		chance := math.Pow(t.Decay, float64(b.count))
		misses := math.Log(1-random.Float64()) / math.Log1p(-chance)
		if chance == 0 || misses >= float64(arrivals) {
			break
		}
		arrivals -= uint32(misses) + 1
		if b.count--; b.count == 0 {
			return arrivals + 1
		}
	}
	return 0
}

// offer lists an item whose count is at least the lowest on the list.
func (t *TopK) offer(h Hitter) (expelled string, found bool) {
	lowest := t.heap[0]
	if h.Count == 0 || h.Count < lowest.Count {
		return "", false
	}
	if at, listed := t.places[h.Item]; listed {
		t.sink(at, Hitter{t.heap[at].Item, max(h.Count, t.heap[at].Count)})
		return "", false
	}
	if lowest.Count > 0 {
		delete(t.places, lowest.Item)
		t.Grow(-itemBytes(lowest.Item))
	}
	t.Grow(itemBytes(h.Item))
	t.sink(0, h)
	return lowest.Item, lowest.Count > 0
}

// sink puts h at a place in the heap or below it. It passes an equal count on its first
// step only, which orders ties as the documented examples do.
func (t *TopK) sink(at int, h Hitter) {
	for start := at; 2*at+1 < len(t.heap); {
		child := 2*at + 1
		if child+1 < len(t.heap) && t.heap[child+1].Count < t.heap[child].Count {
			child++
		}
		if count := t.heap[child].Count; count > h.Count || count == h.Count && at != start {
			break
		}
		t.place(at, t.heap[child])
		at = child
	}
	t.place(at, h)
}

func (t *TopK) place(at int, h Hitter) {
	if t.heap[at] = h; h.Count > 0 {
		t.places[h.Item] = at
	}
}

// Has reports whether the item is on the list.
func (t *TopK) Has(item string) bool {
	_, listed := t.places[item]
	return listed
}

// Count estimates an item's count, which may be too low.
func (t *TopK) Count(item string) (estimate uint32) {
	fingerprint := fingerprintOf(item)
	for row := range t.Depth {
		if b := t.buckets[t.cell(item, row)]; b.fingerprint == fingerprint {
			estimate = max(estimate, b.count)
		}
	}
	return estimate
}

// List returns the listed items, the highest count first.
func (t *TopK) List() []Hitter {
	list := make([]Hitter, 0, t.Len())
	for _, h := range t.heap {
		if h.Count > 0 {
			list = append(list, h)
		}
	}
	slices.SortFunc(list, func(a, b Hitter) int {
		if a.Count == b.Count {
			return t.places[a.Item] - t.places[b.Item]
		}
		return cmp.Compare(b.Count, a.Count)
	})
	return list
}

// Type implements store.Value.
func (*TopK) Type() string { return topKType }

// Len implements store.Value.
func (t *TopK) Len() int { return len(t.places) }

// Encode implements store.Value. It spends eight bytes on every bucket and place, so
// that a short payload cannot ask for a large sketch.
func (t *TopK) Encode(w *store.Writer) {
	for _, n := range []int64{t.Width, t.Depth, int64(t.K())} {
		w.Int(n)
	}
	w.Float(t.Decay)
	for _, b := range t.buckets {
		w.Fixed(uint64(b.fingerprint)<<32 | uint64(b.count))
	}
	for _, h := range t.heap {
		w.Fixed(uint64(h.Count))
		w.String(h.Item)
	}
}

func decodeTopK(r *store.Reader) store.Value {
	g, k, decay := readGrid(r), readBetween(r, 1, math.MaxInt32), r.Float()
	if !r.Require(decay > 0 && decay <= 1 && 8*(g.cells()+float64(k)) <= float64(len(r.Data))) {
		return nil
	}
	t, err := NewTopK(k, g, decay, func(bytes float64) error {
		r.Hold(int64(bytes))
		return r.Err
	})
	if err != nil {
		return nil
	}
	for i := range t.buckets {
		n := r.Fixed()
		t.buckets[i] = keeper{uint32(n >> 32), uint32(n)}
	}
	for at := range t.heap {
		count := uint32(field(r, 8, 0, math.MaxUint32))
		h := Hitter{r.String(), count}
		if !r.Require(count >= t.heap[max(0, at-1)/2].Count && (count == 0 && h.Item == "" || count > 0 && !t.Has(h.Item))) {
			return nil
		}
		if t.place(at, h); count > 0 {
			r.Hold(placeBytes)
			t.Grow(itemBytes(h.Item))
		}
	}
	return t
}
