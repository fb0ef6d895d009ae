package sketch

import (
	"cmp"
	"math"
	"slices"

	"kvplay/engine/store"
)

// Digest is a merging t-digest (Dunning and Ertl, 2019). Observations wait in a buffer,
// and are then merged into centroids that are small at the tails and large in the middle.
type Digest struct {
	base
	compression  int64
	nodes        []centroid // the merged ones in order, then the buffer
	merged       int
	weight       int64 // of all nodes
	compressions int64
	low, high    float64 // the exact extremes, while weight is not 0
}

type centroid struct {
	mean   float64
	weight int64
}

const (
	digestType    = "TDIS-TYPE"
	centroidBytes = 16
)

// NewDigest returns an empty digest. Nodes are allocated as they come, but there must be room for all.
func NewDigest(compression int64, room Room) (*Digest, error) {
	d := &Digest{compression: compression}
	return d, d.fits(room, d.capacity()*centroidBytes)
}

func (d *Digest) capacity() float64 { return 6*float64(d.compression) + 10 }

// Compression is the setting that trades memory for accuracy.
func (d *Digest) Compression() int64 { return d.compression }

// Reset forgets every observation.
func (d *Digest) Reset() {
	*d = Digest{base: d.base, compression: d.compression}
	d.Changed(0)
}

// Add adds finite values, or none of them.
func (d *Digest) Add(values []float64, room Room) error {
	if int64(len(values)) > maxTally-d.weight {
		return ErrOverflow
	}
	if err := d.fits(room, centroidBytes*d.slots(d.weight+int64(len(values)))); err != nil {
		return err
	}
	for _, value := range values {
		d.push(centroid{value, 1}, value, value)
	}
	return nil
}

// MergeCost estimates the work of MergeDigests, as Grid.Cost does.
func MergeCost(sources []*Digest) (steps float64) {
	const stepsPerNode = 128
	for _, source := range sources {
		steps += stepsPerNode * float64(len(source.nodes))
	}
	return steps
}

// MergeDigests returns a digest of all the sources' observations. A compression of 0
// stands for the highest among them.
func MergeDigests(sources []*Digest, compression int64, room Room) (*Digest, error) {
	if compression == 0 {
		for _, source := range sources {
			compression = max(compression, source.compression)
		}
	}
	d, err := NewDigest(compression, room)
	if err != nil {
		return nil, err
	}
	for _, source := range sources {
		if source.weight > maxTally-d.weight {
			return nil, ErrOverflow
		}
		for _, node := range source.nodes {
			d.push(node, source.low, source.high)
		}
	}
	return d, nil
}

// push buffers a node of observations that lie from low to high.
func (d *Digest) push(node centroid, low, high float64) {
	if float64(len(d.nodes)) >= d.capacity()-1 {
		d.compress()
	}
	if d.weight == 0 {
		d.low, d.high = low, high
	}
	d.low, d.high = min(d.low, low), max(d.high, high)
	d.nodes = append(d.nodes, node)
	d.weight += node.weight
	d.Changed(0)
}

// compress merges the buffer in. A centroid at quantile q may weigh in proportion to q(1-q).
func (d *Digest) compress() {
	if d.merged == len(d.nodes) {
		return
	}
	slices.SortFunc(d.nodes, func(a, b centroid) int { return cmp.Compare(a.mean, b.mean) })
	total := float64(d.weight)
	scale := 2 * math.Pi * total * math.Log(total) / float64(d.compression)
	limit := func(rank int64) float64 { return scale * (float64(rank) / total) * (float64(d.weight-rank) / total) }
	kept := d.nodes[:1]
	var before int64
	for _, node := range d.nodes[1:] {
		last := &kept[len(kept)-1]
		if joint := last.weight + node.weight; float64(joint) <= min(limit(before), limit(before+joint)) {
			*last = centroid{between(last.mean, node.mean, float64(node.weight)/float64(joint)), joint}
		} else {
			before += last.weight
			kept = append(kept, node)
		}
	}
	d.nodes, d.merged = kept, len(kept)
	d.compressions = min(d.compressions+1, maxTally)
}

// between goes a share of the way from a up to b, even if their distance overflows.
func between(a, b, share float64) float64 {
	if math.IsInf(b-a, 0) {
		return a*(1-share) + b*share
	}
	return min(a+(b-a)*share, b)
}

// Extremes returns the least and the greatest observation, or NaN if there is none.
func (d *Digest) Extremes() (low, high float64) {
	if d.weight == 0 {
		return math.NaN(), math.NaN()
	}
	return d.low, d.high
}

// DigestInfo is what TDIGEST.INFO reports. Memory is what a server would allocate.
type DigestInfo struct {
	Capacity, MergedNodes, UnmergedNodes, MergedWeight, UnmergedWeight, Compressions, Memory int64
}

// Info describes the digest, and leaves its buffer as it is.
func (d *Digest) Info() DigestInfo {
	info := DigestInfo{
		Capacity: int64(d.capacity()), MergedNodes: int64(d.merged), UnmergedNodes: int64(len(d.nodes) - d.merged),
		Compressions: d.compressions,
	}
	for _, node := range d.nodes[:d.merged] {
		info.MergedWeight += node.weight
	}
	info.UnmergedWeight, info.Memory = d.weight-info.MergedWeight, 8+info.Capacity*centroidBytes
	return info
}

// Type implements store.Value.
func (*Digest) Type() string { return digestType }

// Len implements store.Value.
func (d *Digest) Len() int { return int(d.weight) }

// Bytes implements store.Value. The buffer keeps its length when it is merged, so a
// digest that has seen enough to fill it counts as full.
func (d *Digest) Bytes() int64 {
	return d.base.Bytes() + centroidBytes*int64(d.slots(d.weight))
}

func (d *Digest) slots(weight int64) float64 { return min(float64(weight), d.capacity()) }

// Encode implements store.Value.
func (d *Digest) Encode(w *store.Writer) {
	for _, n := range []int64{d.compression, d.compressions, int64(d.merged)} {
		w.Int(n)
	}
	w.Float(d.low)
	w.Float(d.high)
	w.Count(len(d.nodes))
	for _, node := range d.nodes {
		w.Float(node.mean)
		w.Int(node.weight)
	}
}

func decodeDigest(r *store.Reader) store.Value {
	d := &Digest{
		compression: readBetween(r, 1, math.MaxInt32), compressions: readBetween(r, 0, maxTally),
		merged: int(readBetween(r, 0, math.MaxInt32)), low: r.Float(), high: r.Float(),
	}
	r.Require(-math.MaxFloat64 <= d.low && d.low <= d.high && d.high <= math.MaxFloat64)
	for i := range r.EachOf(centroidBytes) {
		node := centroid{r.Float(), readBetween(r, 1, maxTally-d.weight)}
		r.Require(d.low <= node.mean && node.mean <= d.high && (i == 0 || i >= d.merged || d.nodes[i-1].mean <= node.mean))
		d.nodes, d.weight = append(d.nodes, node), d.weight+node.weight
	}
	r.Require(d.merged <= len(d.nodes) && float64(len(d.nodes)) < d.capacity() && float64(d.merged) < d.capacity()-1)
	return d
}
