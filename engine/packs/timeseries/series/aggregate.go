package series

import "math"

// Aggregator makes one value of many.
type Aggregator uint8

// The aggregators, in the order of AggregatorNames.
const (
	Avg Aggregator = iota
	Sum
	Min
	Max
	Range
	Count
	CountNaN
	CountAll
	StdP
	StdS
	VarP
	VarS
	First
	Last
	TWA
)

// AggregatorNames are in lower case.
var AggregatorNames = []string{
	"avg", "sum", "min", "max", "range", "count", "countnan", "countall",
	"std.p", "std.s", "var.p", "var.s", "first", "last", "twa",
}

func (a Aggregator) String() string { return AggregatorNames[a] }

// Reduces reports whether the aggregator can merge series: order must not matter to it.
func (a Aggregator) Reduces() bool { return a < First }

// Grid cuts time into buckets of one duration, one of which starts at Align.
type Grid struct{ Duration, Align int64 }

// start returns where the bucket of a time starts. The first bucket may start before 0.
func (g Grid) start(time int64) int64 {
	offset := (time - g.Align) % g.Duration
	if offset < 0 {
		offset += g.Duration
	}
	return time - offset
}

// last returns the last time that is in the bucket with the given start.
func (g Grid) last(start int64) int64 { return plus(start, g.Duration-1) }

// plus adds a span that is not negative, stopping at the end of time.
func plus(time, span int64) int64 { return min(time, math.MaxInt64-span) + span }

// neighbor is a sample that may be missing.
type neighbor struct {
	Sample
	found bool
}

// frame is what surrounds a bucket's samples: the times at which it begins and ends,
// and the nearest usable samples outside it.
type frame struct {
	begin, end    int64
	before, after neighbor
	reverse       bool // the samples are read from the last to the first
}

// left returns where the line through the samples starts, given the first. It reaches an
// edge of the frame only where there is a sample beyond that edge.
func (f *frame) left(first Sample) Sample {
	if f.before.found {
		return interpolate(f.before.Sample, first, f.begin)
	}
	return first
}

// right returns where the line ends, given the last sample.
func (f *frame) right(last Sample) Sample {
	if f.after.found {
		return interpolate(last, f.after.Sample, f.end)
	}
	return last
}

// tally is all that any aggregator needs to know of samples that come in order. It sums
// in that order, as a server does, which decides the last digits. Products are converted
// before they are added, so that no processor fuses the two steps.
type tally struct {
	count, nans   int64 // count leaves the NaNs out
	first, last   Sample
	sum, min, max float64
	mean          float64 // for a sum that has overflowed
	squares       float64
	area          float64 // under the line, from the edge at which reading began
}

func (t *tally) add(s Sample, f *frame) {
	if !s.usable() {
		t.nans++
		return
	}
	switch {
	case t.count == 0:
		t.first, t.last, t.min, t.max = s, s, s.Value, s.Value
		if t.area = trapezoid(f.left(s), s); f.reverse {
			t.area = trapezoid(s, f.right(s))
		}
	case f.reverse:
		t.area, t.first = t.area+trapezoid(s, t.first), s
	default:
		t.area, t.last = t.area+trapezoid(t.last, s), s
	}
	t.count++
	t.min, t.max = min(t.min, s.Value), max(t.max, s.Value)
	t.sum += s.Value
	t.mean += s.Value/float64(t.count) - t.mean/float64(t.count)
	t.squares += float64(s.Value * s.Value)
}

// feeds reports whether there is a sample of the kind that the aggregator looks at.
func (t *tally) feeds(a Aggregator) bool {
	return t.count > 0 && a != CountNaN || t.nans > 0 && (a == CountNaN || a == CountAll)
}

// result gives an aggregator's value. Only Last and TWA look at the frame.
func (t *tally) result(a Aggregator, f frame) float64 {
	switch {
	case a == Count:
		return float64(t.count)
	case a == CountNaN:
		return float64(t.nans)
	case a == CountAll:
		return float64(t.count + t.nans)
	case a == Sum:
		return t.sum
	case t.count > 0:
		return t.measure(a, f)
	case a == Last && f.before.found:
		return f.before.Value
	case a == TWA && f.before.found && f.after.found:
		before, after := f.before.Sample, f.after.Sample
		return (interpolate(before, after, f.begin).Value + interpolate(before, after, f.end).Value) / 2
	}
	return math.NaN()
}

func (t *tally) measure(a Aggregator, f frame) float64 {
	switch a {
	case Min:
		return t.min
	case Max:
		return t.max
	case Range:
		return t.max - t.min
	case First:
		return t.first.Value
	case Last:
		return t.last.Value
	case VarP:
		return t.variance(t.count)
	case VarS:
		return t.variance(t.count - 1)
	case StdP:
		return math.Sqrt(t.variance(t.count))
	case StdS:
		return math.Sqrt(t.variance(t.count - 1))
	case TWA:
		return t.timeWeighted(f)
	}
	if math.IsInf(t.sum, 0) && !math.IsNaN(t.mean) {
		return t.mean
	}
	return t.sum / float64(t.count)
}

// variance expands the sum of (value - mean)² term by term, which rounds as a server does.
func (t *tally) variance(freedom int64) float64 {
	if t.count == 1 {
		return 0
	}
	n := float64(t.count)
	mean := t.sum / n
	whole := max(0, t.squares-2*t.sum*t.sum/n+float64(mean*mean*n)) / n
	if freedom == t.count {
		return whole
	}
	return whole * n / float64(freedom)
}

// timeWeighted is the mean height of the line through the samples.
func (t *tally) timeWeighted(f frame) float64 {
	left, right := f.left(t.first), f.right(t.last)
	if left.Time == right.Time {
		return t.last.Value
	}
	rest := trapezoid(t.last, right)
	if f.reverse {
		rest = trapezoid(left, t.first)
	}
	return (t.area + rest) / float64(right.Time-left.Time)
}

func trapezoid(a, b Sample) float64 {
	if a.Time == b.Time {
		return 0 // even under an infinite value
	}
	return float64((a.Value + b.Value) * float64(b.Time-a.Time) / 2)
}

func interpolate(a, b Sample, time int64) Sample {
	return Sample{time, a.Value + (b.Value-a.Value)*float64(time-a.Time)/float64(b.Time-a.Time)}
}
