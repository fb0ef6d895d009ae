package aggregate

import (
	"math"
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/value"
)

// reducer makes one value of the rows of one group.
type reducer struct {
	add    func(r *row)
	result func() value.Value
}

// reducer reads the arguments of a REDUCE, and returns what makes a reducer for each group.
func (p *pipeline) reducer(from reduction) (maker func() reducer) {
	r := args.New(from.args)
	function := command.Upper(from.function)
	property := func() int {
		if len(r.Rest) == 0 {
			r.Refuse("Missing arguments for " + from.function)
		}
		name := bare(r.Next())
		p.Budget.Fail(r.Err)
		return p.need(name, "Property ", " not present in document or pipeline")
	}
	switch function {
	case "COUNT":
		r.Check(len(r.Rest) == 0, "Count accepts 0 values only")
		maker = count
	case "SUM", "AVG", "MIN", "MAX", "STDDEV":
		maker = statistic(function, property())
	case "QUANTILE":
		place, share := property(), r.Number(from.function)
		r.Check(share >= 0 && share <= 1, "Percentage must be between 0.0 and 1.0")
		if r.More() {
			r.Whole("<resolution>", 1)
		}
		maker = p.quantile(place, share)
	case "COUNT_DISTINCT", "COUNT_DISTINCTISH", "TOLIST":
		maker = p.distinct(property(), function == "TOLIST")
	case "FIRST_VALUE":
		place := property()
		var by []sortKey
		if r.Accept("BY") {
			by = []sortKey{{place: property(), descending: r.Descending()}}
		}
		maker = p.first(place, by)
	case "RANDOM_SAMPLE":
		place, size := property(), r.Whole("<sample size>", 0)
		r.Check(size <= 1000, "Sample size too large")
		maker = p.sample(place, size)
	case "COLLECT":
		maker = p.collect(r)
	default:
		r.Refuse("No such reducer: " + from.function)
	}
	r.Unknown(len(from.args), from.function)
	p.Budget.Fail(r.Err)
	return maker
}

func count() reducer {
	rows := 0
	return reducer{func(*row) { rows++ }, func() value.Value { return value.Of(float64(rows)) }}
}

// eachNumber calls add with the number that a row has in a place, or with each in its list.
func eachNumber(place int, add func(float64)) func(*row) {
	return func(r *row) {
		if x, ok := r.values[place].Float(); ok {
			add(x)
		}
		for _, item := range r.values[place].Items() {
			if x, ok := item.Float(); ok {
				add(x)
			}
		}
	}
}

// moments sum up numbers. squares is that of their distances from the mean.
type moments struct{ count, sum, least, most, mean, squares float64 }

func (m *moments) add(x float64) {
	m.count, m.sum, m.least, m.most = m.count+1, m.sum+x, min(m.least, x), max(m.most, x)
	off := x - m.mean
	m.mean += off / m.count
	m.squares += float64(off * (x - m.mean))
}

func (m *moments) get(function string) float64 {
	switch {
	case function == "MIN":
		return m.least
	case function == "MAX":
		return m.most
	case function == "STDDEV":
		return math.Sqrt(m.squares / max(1, m.count-1))
	case function == "SUM" && m.count > 0:
		return m.sum
	}
	return m.sum / m.count
}

func statistic(function string, place int) func() reducer {
	return func() reducer {
		m := &moments{least: math.Inf(1), most: math.Inf(-1)}
		return reducer{eachNumber(place, m.add), func() value.Value { return value.Of(m.get(function)) }}
	}
}

func (p *pipeline) quantile(place int, share float64) func() reducer {
	return func() reducer {
		var numbers []float64
		add := func(x float64) {
			if p.Budget.Hold(16) {
				numbers = append(numbers, x)
			}
		}
		return reducer{eachNumber(place, add), func() value.Value {
			if numbers == nil {
				return value.Of(math.NaN())
			}
			slices.Sort(numbers)
			return value.Of(numbers[max(0, int(math.Ceil(share*float64(len(numbers))))-1)])
		}}
	}
}

// seen remembers values.
type seen map[string]bool

// isNew reports whether v has not been seen before.
func (p *pipeline) isNew(s seen, v value.Value) bool {
	if !p.Budget.Read(v.Bytes()) {
		return false
	}
	key := v.AppendKey(nil)
	if s[string(key)] {
		return false
	}
	s[string(key)] = true
	return p.Budget.Hold(96 + 2*len(key))
}

// distinct lists or counts the different values. A list counts as its elements when listing.
func (p *pipeline) distinct(place int, listing bool) func() reducer {
	return func() reducer {
		known := seen{}
		var items []value.Value
		return reducer{func(r *row) {
			values := r.values[place : place+1]
			if listing && values[0].Kind == value.List {
				values = values[0].Items()
			}
			for _, v := range values {
				if !v.Absent() && p.isNew(known, v) {
					items = append(items, v)
				}
			}
		}, func() value.Value {
			if listing {
				return value.OfItems(value.List, items)
			}
			return value.Of(float64(len(items)))
		}}
	}
}

func (p *pipeline) first(place int, by []sortKey) func() reducer {
	return func() reducer {
		var chosen, rank value.Value
		return reducer{func(r *row) {
			var own value.Value
			if by != nil {
				own = r.values[by[0].place]
			}
			if chosen.Kind == value.Missing || by != nil && p.Budget.Read(own.Bytes()) && value.Order(own, rank, by[0].descending) < 0 {
				if chosen, rank = r.values[place], own; chosen.Absent() {
					chosen = value.Nil
				}
				p.Budget.Hold(chosen.Bytes())
			}
		}, func() value.Value { return chosen }}
	}
}

func (p *pipeline) sample(place, size int) func() reducer {
	return func() reducer {
		var items []value.Value
		offered := 0
		return reducer{func(r *row) {
			v := r.values[place]
			if v.Absent() {
				return
			}
			if offered++; len(items) < size {
				items = append(items, v)
			} else if at := p.Random.IntN(offered); at < size {
				items[at] = v
			} else {
				return
			}
			p.Budget.Hold(v.Bytes())
		}, func() value.Value { return value.OfItems(value.List, items) }}
	}
}
