package series

import (
	"cmp"
	"math"
	"slices"
)

// Query asks for the samples from one time to another, both included, or for a row
// of aggregates for each of their buckets.
type Query struct {
	From, To int64
	Reverse  bool
	Latest   bool // a compaction's unfinished bucket counts as a sample
	Sieve    Sieve
	Limit    int64 // on rows; 0 for none

	Aggregators []Aggregator
	Grid        Grid
	Stamp       int64 // how long after its start a bucket is reported
	Empty       bool  // buckets without samples are reported too
}

// Table has a row of Width values for each of its times.
type Table struct {
	Width  int
	Times  []int64
	Values []float64
}

// Row returns the values for Times[i].
func (t *Table) Row(i int) []float64 { return t.Values[i*t.Width : (i+1)*t.Width] }

func (t *Table) push(time int64, values ...float64) {
	t.Times, t.Values = append(t.Times, time), append(t.Values, values...)
}

func (q *Query) full(t *Table) bool { return q.Limit > 0 && int64(len(t.Times)) >= q.Limit }

func (q *Query) compare(a, b int64) int {
	if q.Reverse {
		return cmp.Compare(b, a)
	}
	return cmp.Compare(a, b)
}

// run answers the query, in part if that spends the budget.
func (q *Query) run(v *view) Table {
	if v.sieve = q.Sieve; q.Aggregators != nil {
		return q.aggregate(v)
	}
	t := Table{Width: 1}
	for s := range v.between(q.From, q.To, q.Reverse) {
		if t.push(s.Time, s.Value); !v.budget.Hold(1) || q.full(&t) {
			break
		}
	}
	return t
}

func (q *Query) aggregate(v *view) Table {
	t := Table{Width: len(q.Aggregators)}
	row := make([]float64, t.Width)
	first, last := q.From, q.To
	if q.Empty {
		first, last = v.bounds()
	}
	// from and to close in on each other as the buckets at one end are done.
	for from, to := max(q.From, first), min(q.To, last); !q.full(&t) && v.budget.Work(int64(t.Width)); {
		time, found := q.nextTime(v, from, to)
		if !found {
			break
		}
		start := q.Grid.start(time)
		if q.fillRow(row, v, start) && v.budget.Hold(int64(t.Width)) {
			t.push(max(0, plus(start, q.Stamp)), row...)
		}
		if end := q.Grid.last(start); q.Reverse {
			to = start - 1
		} else if from = end + 1; end >= to {
			break
		}
	}
	return t
}

// nextTime returns a time in the next bucket that may be reported.
func (q *Query) nextTime(v *view, from, to int64) (time int64, found bool) {
	switch {
	case from > to:
	case q.Empty && q.Reverse:
		return to, true
	case q.Empty:
		return from, true
	default:
		for s := range v.between(from, to, q.Reverse) {
			return s.Time, true
		}
	}
	return 0, false
}

// fillRow aggregates the part of a bucket that is in range, and reports whether it is to be shown.
func (q *Query) fillRow(row []float64, v *view, start int64) bool {
	from, to := max(start, q.From), min(q.Grid.last(start), q.To)
	var f frame
	if slices.Contains(q.Aggregators, TWA) {
		f = v.frame(from, to)
		f.end = min(f.end, q.To)
	}
	f.reverse = q.Reverse
	t, shown := v.tally(from, to, &f), q.Empty
	for i, a := range q.Aggregators {
		if a == Last && t.count == 0 {
			f.before, _ = v.around(from)
		}
		row[i], shown = t.result(a, f), shown || t.feeds(a)
	}
	return shown
}

// Reduce merges the query's one-column tables: the values that share a time become one.
func (q *Query) Reduce(tables []Table, reducer Aggregator) Table {
	var all []Sample
	for _, t := range tables {
		for i, time := range t.Times {
			all = append(all, Sample{time, t.Values[i]})
		}
	}
	slices.SortStableFunc(all, func(a, b Sample) int { return q.compare(a.Time, b.Time) })
	merged := Table{Width: 1}
	for len(all) > 0 && !q.full(&merged) {
		var t tally
		time := all[0].Time
		for ; len(all) > 0 && all[0].Time == time; all = all[1:] {
			t.add(all[0], &frame{})
		}
		if reducer == Sum && t.count == 0 {
			t.sum = math.NaN() // Unlike that of an empty bucket, which is 0.
		}
		merged.push(time, t.result(reducer, frame{}))
	}
	return merged
}

// Join puts the query's tables side by side, with NaN where one lacks a time of another.
func (q *Query) Join(tables []Table, budget *Budget) (joined Table) {
	var times []int64
	var held int64
	for _, t := range tables {
		times = append(times, t.Times...)
		joined.Width += t.Width
		held += int64(len(t.Values))
	}
	slices.SortFunc(times, q.compare)
	if times = slices.Compact(times); q.Limit > 0 {
		times = times[:min(q.Limit, int64(len(times)))]
	}
	if !budget.Hold(int64(len(times))*int64(joined.Width) - held) {
		return joined
	}
	joined.Times, joined.Values = times, slices.Repeat([]float64{math.NaN()}, len(times)*joined.Width)
	column := 0
	for _, t := range tables {
		for i, time := range t.Times {
			if at, found := slices.BinarySearchFunc(times, time, q.compare); found {
				copy(joined.Row(at)[column:], t.Row(i))
			}
		}
		column += t.Width
	}
	return joined
}
