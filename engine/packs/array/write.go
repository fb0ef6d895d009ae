package array

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// fits reports whether there is an index for each of one or more values, from start on.
func fits(start uint64, values []string) bool { return uint64(len(values)-1) <= maxIndex-start }

func arset(c *command.Call) reply.Value {
	r := parse(c)
	start, values := r.index(), r.Take(int64(len(c.Args)-2))
	r.Check(fits(start, values), "ERR array index overflow")
	a := r.ensure(values)
	if r.Err != nil {
		return reply.Fail(r.Err)
	}
	before := a.Len()
	for i, value := range values {
		a.set(start+uint64(i), value)
	}
	return reply.Int(a.Len() - before)
}

func armset(c *command.Call) reply.Value {
	r := parse(c)
	var indexes []uint64
	var values []string
	for r.requirePairs(); r.More(); {
		indexes, values = append(indexes, r.index()), append(values, r.Next())
	}
	a := r.ensure(values)
	if r.Err != nil {
		return reply.Fail(r.Err)
	}
	before := a.Len()
	for i, value := range values {
		a.set(indexes[i], value)
	}
	return reply.Int(a.Len() - before)
}

func ardel(c *command.Call) reply.Value { return clearRanges(parse(c), 1) }

func ardelrange(c *command.Call) reply.Value {
	r := parse(c)
	r.requirePairs()
	return clearRanges(r, 2)
}

// clearRanges empties ranges that are each given by one index or by two.
func clearRanges(r request, width int) reply.Value {
	bounds := r.indexes()
	a := r.edit()
	if r.Err != nil {
		return reply.Fail(r.Err)
	}
	if a == nil {
		return reply.Int(0)
	}
	before := a.Len()
	for i := 0; i < len(bounds); i += width {
		a.clear(bounds[i], bounds[i+width-1])
	}
	return reply.Int(before - a.Len())
}

func arinsert(c *command.Call) reply.Value {
	r := parse(c)
	values := r.Take(int64(len(r.Rest)))
	a := r.ensure(values)
	if r.Err != nil {
		return reply.Fail(r.Err)
	}
	if a.exhausted || !fits(a.cursor, values) {
		return reply.Error("ERR insert index overflow")
	}
	for _, value := range values {
		a.insert(a.cursor, value)
	}
	return unsigned(a.newest())
}

func arring(c *command.Call) reply.Value {
	r := parse(c)
	size := r.IntAtLeast(math.MinInt64, "ERR invalid size")
	r.Check(size > 0, "ERR size must be positive")
	values := r.Take(int64(len(r.Rest)))
	overwritten := max(0, int64(len(values))-max(size, 0))
	a := r.ensure(values[overwritten:])
	if r.Err != nil {
		return reply.Fail(r.Err)
	}
	a.fitRing(uint64(size))
	for _, value := range values {
		a.insert(a.cursor%uint64(size), value)
	}
	return unsigned(a.newest())
}

func arseek(c *command.Call) reply.Value {
	r := parse(c)
	index := r.index()
	a := r.edit()
	if r.Err != nil {
		return reply.Fail(r.Err)
	}
	if a != nil {
		a.seek(index)
	}
	return reply.Flag(a != nil)
}
