package series

import (
	"iter"
	"math"
	"slices"
)

// Sieve picks samples by their time and value. Its zero value picks all.
type Sieve struct {
	Times    []int64 // sorted; nil for any time
	ByValue  bool
	Min, Max float64
}

func (f *Sieve) passes(s Sample) bool {
	if f.ByValue && !(s.Value >= f.Min && s.Value <= f.Max) {
		return false
	}
	_, listed := slices.BinarySearch(f.Times, s.Time)
	return listed || f.Times == nil
}

// view is a series as a query or a rule sees it. It charges the budget for what it
// reads, and leaves it to its user to stop.
type view struct {
	series *Series
	open   neighbor // a compaction's unfinished bucket, later than all its samples
	sieve  Sieve
	budget *Budget
	gap    frame // the last answer of around, which holds from begin to end
}

// seekSteps is the cost of finding a place in a series, in samples read.
const seekSteps = 16

func newView(s *Series, budget *Budget) *view {
	return &view{series: s, budget: budget, gap: frame{end: -1}}
}

// bounds returns the times of the first and the last sample that pass the sieve.
func (v *view) bounds() (first, last int64) {
	first, last = math.MaxInt64, -1
	for s := range v.between(0, math.MaxInt64, false) {
		first = s.Time
		break
	}
	for s := range v.between(first, math.MaxInt64, true) {
		last = s.Time
		break
	}
	return first, last
}

func (v *view) between(from, to int64, reverse bool) iter.Seq[Sample] {
	return func(yield func(Sample) bool) {
		v.budget.steps += seekSteps
		open := v.open.found && from <= v.open.Time && v.open.Time <= to && v.sieve.passes(v.open.Sample)
		if open && reverse && !yield(v.open.Sample) {
			return
		}
		for s := range v.series.Between(from, to, reverse) {
			if v.budget.steps++; v.sieve.passes(s) && !yield(s) {
				return
			}
		}
		if open && !reverse {
			yield(v.open.Sample)
		}
	}
}

func (v *view) firstUsable(from, to int64, reverse bool) neighbor {
	for s := range v.between(from, to, reverse) {
		if s.usable() {
			return neighbor{s, true}
		}
	}
	return neighbor{}
}

// around returns the last usable sample before a time, and the first from it on.
// It remembers them, so that the buckets within one long gap do not each cross it.
func (v *view) around(time int64) (before, after neighbor) {
	if g := &v.gap; time < g.begin || time > g.end {
		*g = frame{end: math.MaxInt64, before: v.firstUsable(0, time-1, true), after: v.firstUsable(time, math.MaxInt64, false)}
		if g.before.found {
			g.begin = g.before.Time + 1
		}
		if g.after.found {
			g.end = g.after.Time
		}
	}
	return v.gap.before, v.gap.after
}

// frame returns the frame of the samples from one time to another, both included.
func (v *view) frame(from, to int64) frame {
	f := frame{begin: from, end: plus(to, 1)}
	if f.before, _ = v.around(from); to < f.end {
		_, f.after = v.around(f.end)
	}
	return f
}

func (v *view) tally(from, to int64, f *frame) (t tally) {
	for s := range v.between(from, to, f.reverse) {
		t.add(s, f)
	}
	return t
}
