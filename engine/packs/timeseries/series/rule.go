package series

import "math"

// handle stands for a series in a rule. It follows the series through RENAME, is not
// shared with a copy, and does not keep a deleted series in memory.
type handle struct {
	key string // where the series was last seen
}

// Rule compacts a source series into a destination: a sample for each bucket but the
// newest, which is still open.
type Rule struct {
	Aggregator   Aggregator
	Grid         Grid
	source, dest *handle

	// The open bucket is kept as a tally, so that appending never reads the source.
	start  int64
	tally  tally
	before neighbor
}

// DestKey names the destination of a rule that Keyspace.Rules returned.
func (r *Rule) DestKey() string { return r.dest.key }

func (r *Rule) started() bool { return r.tally.count > 0 || r.tally.nans > 0 }

// frame returns that of the open bucket, given the sample that follows the bucket.
func (r *Rule) frame(after neighbor) frame {
	return frame{begin: max(0, r.start), end: plus(r.start, r.Grid.Duration), before: r.before, after: after}
}

// result returns the open bucket's sample, given the sample that follows the bucket.
func (r *Rule) result(after neighbor) neighbor {
	f := r.frame(after)
	return neighbor{Sample{f.begin, r.tally.result(r.Aggregator, f)}, r.tally.feeds(r.Aggregator)}
}

// latest returns what LATEST shows of the open bucket. That includes a count of no NaN,
// which closing the bucket would not write.
func (r *Rule) latest() neighbor {
	open := r.result(neighbor{})
	open.found = open.found || r.Aggregator == CountNaN && r.started()
	return open
}

// appended takes in the source's new last sample, which may close the open bucket.
func (r *Rule) appended(dest *Series, s Sample) {
	if start := r.Grid.start(s.Time); start != r.start {
		if closed := r.result(neighbor{s, s.usable()}); closed.found {
			dest.put(closed.Sample)
		}
		if r.tally.count > 0 {
			r.before = neighbor{r.tally.last, true}
		}
		r.start, r.tally = start, tally{}
	}
	f := r.frame(neighbor{})
	r.tally.add(s, &f)
}

// repair follows a change to the source's samples at two times, with none left between them.
// As on a server, the buckets beside them stay as they are, although the line of TWA runs on into those.
func (r *Rule) repair(source *view, dest *Series, from, to int64) {
	low, high := r.Grid.start(from), r.Grid.start(to)
	starts := []int64{low}
	if high > low {
		dest.erase(r.Grid.last(low)+1, high-1)
		starts = append(starts, high)
	}
	open := int64(math.MinInt64) // No bucket starts there.
	if last, found := source.series.Last(); !found {
		r.tally, r.before = tally{}, neighbor{}
	} else if open = r.Grid.start(last.Time); r.started() && open != r.start {
		dest.erase(max(0, open), max(0, open)) // A deletion has made an older bucket the newest.
		starts = append(starts, open)
	}
	for _, start := range starts {
		if start == open {
			r.reopen(source, start)
		} else {
			r.recompute(source, dest, start)
		}
	}
}

func (r *Rule) reopen(source *view, start int64) {
	if r.start, r.before = start, (neighbor{}); r.Aggregator == TWA {
		r.before, _ = source.around(max(0, start))
	}
	f := r.frame(neighbor{})
	r.tally = source.tally(f.begin, r.Grid.last(start), &f)
}

func (r *Rule) recompute(source *view, dest *Series, start int64) {
	from, to := max(0, start), r.Grid.last(start)
	var f frame
	if r.Aggregator == TWA {
		f = source.frame(from, to)
	}
	if t := source.tally(from, to, &f); t.feeds(r.Aggregator) {
		dest.put(Sample{from, t.result(r.Aggregator, f)})
	} else {
		dest.erase(from, from)
	}
}
