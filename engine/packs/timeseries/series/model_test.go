package series

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"kvplay/engine/store"
)

// height is that of the line through the points, which must reach the time.
func height(points []Sample, time float64) float64 {
	i := slices.IndexFunc(points, func(s Sample) bool { return float64(s.Time) >= time })
	if float64(points[i].Time) == time {
		return points[i].Value
	}
	a, b := points[i-1], points[i]
	return a.Value + (b.Value-a.Value)*(time-float64(a.Time))/float64(b.Time-a.Time)
}

// modelTWA averages the line's height a millisecond at a time.
func modelTWA(points []Sample, begin, end int64) float64 {
	if len(points) > 0 {
		begin, end = max(begin, points[0].Time), min(end, points[len(points)-1].Time)
	}
	if begin == end {
		return height(points, float64(begin))
	}
	var sum float64
	for time := begin; time < end; time++ {
		sum += height(points, float64(time)+0.5)
	}
	return sum / float64(end-begin)
}

// modelBucket aggregates the samples from one time to another by the definitions.
// The line of TWA stops at end.
func modelBucket(samples []Sample, a Aggregator, from, to, end int64) (value float64, fed bool) {
	var points []Sample
	var values []float64
	var nans, sum, squares float64
	before, hasAfter := math.NaN(), false
	for _, s := range samples {
		inside := from <= s.Time && s.Time <= to
		switch {
		case !s.usable() && inside:
			nans++
			continue
		case !s.usable():
			continue
		case inside:
			values, sum = append(values, s.Value), sum+s.Value
		case s.Time < from:
			before = s.Value
		default:
			hasAfter = true
		}
		points = append(points, s)
	}
	n := float64(len(values))
	for _, v := range values {
		squares += (v - sum/n) * (v - sum/n)
	}
	results := map[Aggregator]float64{Sum: sum, Count: n, CountNaN: nans, CountAll: n + nans, Last: before}
	if n > 0 {
		results[Avg], results[First], results[Last] = sum/n, values[0], values[len(values)-1]
		results[Min], results[Max], results[Range] = slices.Min(values), slices.Max(values), slices.Max(values)-slices.Min(values)
		results[VarP], results[VarS] = squares/n, squares/max(1, n-1)
		results[StdP], results[StdS] = math.Sqrt(results[VarP]), math.Sqrt(results[VarS])
	}
	if n > 0 || hasAfter && !math.IsNaN(before) {
		results[TWA] = modelTWA(points, from, end)
	}
	value, defined := results[a]
	if !defined {
		value = math.NaN()
	}
	if a == CountNaN || a == CountAll {
		return value, value > 0
	}
	return value, n > 0
}

func modelQuery(samples []Sample, q Query) (rows []Sample) {
	samples = slices.DeleteFunc(slices.Clone(samples), func(s Sample) bool {
		return q.Sieve.ByValue && (!s.usable() || s.Value < q.Sieve.Min || s.Value > q.Sieve.Max)
	})
	if len(samples) == 0 {
		return nil
	}
	first, last := samples[0].Time, samples[len(samples)-1].Time
	for start := q.Grid.Align%q.Grid.Duration - q.Grid.Duration; start <= last; start += q.Grid.Duration {
		end := start + q.Grid.Duration
		if from, to := max(start, q.From), min(end-1, q.To); max(from, first) <= min(to, last) {
			if value, fed := modelBucket(samples, q.Aggregators[0], from, to, min(end, q.To)); fed || q.Empty {
				rows = append(rows, Sample{max(0, start+q.Stamp), value})
			}
		}
	}
	if q.Reverse {
		slices.Reverse(rows)
	}
	if q.Limit > 0 {
		rows = rows[:min(len(rows), int(q.Limit))]
	}
	return rows
}

func same(got Table, want []Sample) bool {
	i := -1
	return slices.EqualFunc(got.Times, want, func(time int64, s Sample) bool {
		i++
		return time == s.Time && (math.Abs(got.Values[i]-s.Value) < 1e-9 || math.IsNaN(got.Values[i]) && !s.usable())
	})
}

func randomValue(random *rand.Rand, nans bool) float64 {
	if nans && random.IntN(5) == 0 {
		return math.NaN()
	}
	return float64(random.IntN(200))/4 - 20
}

func randomGrid(random *rand.Rand) Grid { return Grid{1 + random.Int64N(25), random.Int64N(60)} }

func TestAggregationAgainstAModel(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 6000 {
		s := plain()
		for range random.IntN(30) {
			s.put(Sample{random.Int64N(120), randomValue(random, true)})
		}
		q := Query{
			From: random.Int64N(50), To: 40 + random.Int64N(100), Reverse: random.IntN(2) == 0, Limit: random.Int64N(3) * 4,
			Sieve:       Sieve{ByValue: random.IntN(4) == 0, Min: -5, Max: 15},
			Aggregators: []Aggregator{Aggregator(round % len(AggregatorNames))},
			Grid:        randomGrid(random), Stamp: random.Int64N(2), Empty: random.IntN(2) == 0,
		}
		if got, want := q.run(newView(s, new(Budget))), modelQuery(all(s), q); !same(got, want) {
			t.Fatalf("%+v of %v\ngot  %v\nwant %v", q, all(s), got, want)
		}
	}
}

func linked(r *Rule) (k *Keyspace, source, dest *Series) {
	k, source, dest = &Keyspace{DB: &store.New(1, 0).DBs[0]}, plain(), plain()
	k.DB.Put("source", source)
	k.DB.Put("dest", dest)
	if err := k.Link(Keyed{"source", source}, Keyed{"dest", dest}, r); err != nil {
		panic(err)
	}
	return k, source, dest
}

// However the source came to be, its compaction with the open bucket is its aggregation.
// For TWA that holds only of samples that come in order.
func TestCompactionAgainstAModel(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for round := range 600 {
		a, grid := Aggregator(round%len(AggregatorNames)), randomGrid(random)
		k, source, dest := linked(&Rule{Aggregator: a, Grid: grid})
		for step := range 40 {
			last, _ := source.Last()
			// A bucket that NaN closes cannot know where the line of TWA goes next.
			sample := Sample{random.Int64N(last.Time + 1), randomValue(random, a != TWA)}
			var err error
			switch action := random.IntN(5); {
			case action == 0 && a != TWA:
				_, err = k.Delete(source, sample.Time, sample.Time+random.Int64N(40))
			case action == 1 && a != TWA:
				_, err = k.Add(source, sample, KeepLast)
			default:
				sample.Time = last.Time + 1 + random.Int64N(15)
				_, err = k.Add(source, sample, KeepLast)
			}
			got := k.Query(dest, &Query{To: math.MaxInt64, Latest: true})
			want := modelQuery(all(source), Query{To: math.MaxInt64, Aggregators: []Aggregator{a}, Grid: grid})
			if last, found := source.Last(); a == CountNaN && found {
				if open := max(0, grid.start(last.Time)); len(want) == 0 || want[len(want)-1].Time < open {
					want = append(want, Sample{open, 0})
				}
			}
			if err != nil || !same(got, want) {
				t.Fatalf("%v on %+v, step %d, error %v, of %v\ngot  %v\nwant %v", a, grid, step, err, all(source), got, want)
			}
		}
	}
}
