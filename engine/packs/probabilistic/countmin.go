package probabilistic

import (
	"math"
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/packs/probabilistic/sketch"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var countMinCommands = []command.Spec{
	{Name: "CMS.INCRBY", Arity: -4, Flags: grows, Keys: command.OneKey, Run: cmsIncrBy, Since: "2.0.0",
		Syntax: "key item increment [item increment ...]", Summary: "Raises items' counts in a count-min sketch."},
	{Name: "CMS.INFO", Arity: 2, Flags: reads | command.Fast, Keys: command.OneKey, Run: cmsInfo, Since: "2.0.0",
		Syntax: "key", Summary: "Shows a count-min sketch's shape and the sum of its counts."},
	{Name: "CMS.INITBYDIM", Arity: -4, Flags: grows | command.Fast, Keys: command.OneKey, Run: cmsInit, Since: "2.0.0",
		Syntax: "key width depth [CELL_SIZE cell_size]", Summary: "Makes a count-min sketch with so many columns and rows."},
	{Name: "CMS.INITBYPROB", Arity: -4, Flags: grows | command.Fast, Keys: command.OneKey, Run: cmsInit, Since: "2.0.0",
		Syntax:  "key error probability [CELL_SIZE cell_size]",
		Summary: "Makes a count-min sketch from the error to allow and the chance of passing it."},
	{Name: "CMS.MERGE", Arity: -4, Flags: grows, Keys: mergeKeys, LaterUse: command.Reads, Run: cmsMerge, Since: "2.0.0",
		Syntax:  "destination numKeys source [source ...] [WEIGHTS weight [weight ...]]",
		Summary: "Overwrites a count-min sketch with the weighted sum of others of its shape."},
	{Name: "CMS.QUERY", Arity: -3, Flags: reads, Keys: command.OneKey, Run: cmsQuery, Since: "2.0.0",
		Syntax: "key item [item ...]", Summary: "Estimates items' counts, never too low."},
}

const (
	errNoCountMin   = reply.Error("CMS: key does not exist")
	defaultCellSize = 4
)

func cmsInit(c *command.Call) reply.Value {
	if len(c.Args) != 3 && len(c.Args) != 5 {
		return command.ArityError(c.Spec)
	}
	p := c.Parse(1)
	p.Check(c.DB.Peek(c.Args[0]) == nil, "CMS: key already exists")
	var g sketch.Grid
	if c.Spec.Name == "CMS.INITBYDIM" {
		g.Width, g.Depth = p.IntAtLeast(1, "CMS: invalid width"), p.IntAtLeast(1, "CMS: invalid depth")
	} else {
		const errShare, errProbability = "CMS: invalid overestimation value", "CMS: invalid prob value"
		g = sketch.GridFor(fraction(p, errShare, errShare), fraction(p, errProbability, errProbability))
	}
	cellSize := int64(defaultCellSize)
	if p.Accept("CELL_SIZE") {
		const errCellSize = "CMS: CELL_SIZE must be 1, 2, 4 or 8"
		cellSize = p.IntAtLeast(1, errCellSize)
		p.Check(sketch.IsCellSize(cellSize), errCellSize)
	}
	if err := p.End(); err != nil {
		return reply.Fail(err)
	}
	s, err := sketch.NewCountMin(g, cellSize, room(c))
	return create(c, s, err)
}

func cmsIncrBy(c *command.Call) reply.Value {
	if len(c.Args)%2 == 0 {
		return command.ArityError(c.Spec)
	}
	p := c.Parse(1)
	s := open(p, store.Edit[sketch.CountMin], c.DB, c.Args[0], errNoCountMin)
	items, amounts := increments(p, func() int64 {
		return intIn(p, 0, math.MaxInt64, "CMS: Cannot parse number", "CMS: Number cannot be negative")
	})
	if p.Check(s == nil || s.Cost(items) <= maxCost, errTooSlow); p.Err != nil {
		return reply.Fail(p.Err)
	}
	out := make(reply.Array, len(items))
	for i, item := range items {
		out[i] = reply.Error("CMS: INCRBY overflow")
		if estimate, ok := s.Add(item, amounts[i]); ok {
			out[i] = reply.Int(estimate)
		}
	}
	return out
}

func cmsQuery(c *command.Call) reply.Value {
	p := c.Parse(1)
	s := open(p, store.Find[sketch.CountMin], c.DB, c.Args[0], errNoCountMin)
	if p.Check(s == nil || s.Cost(p.Rest) <= maxCost, errTooSlow); p.Err != nil {
		return reply.Fail(p.Err)
	}
	return each(p.Rest, func(item string) reply.Value { return reply.Int(s.Count(item)) })
}

// parseWeighted reads a count of keys, the keys and their weights, which are 1 unless given.
func parseWeighted(p *command.Parser) (keys []string, weights []int64) {
	count := intIn(p, 1, math.MaxInt64, "CMS: invalid numkeys", "CMS: Number of keys must be positive")
	if !slices.ContainsFunc(p.Rest, func(arg string) bool { return command.Is(arg, "WEIGHTS") }) {
		p.Check(count == int64(len(p.Rest)), "CMS: wrong number of keys")
	}
	const errWeights = "CMS: wrong number of keys/weights"
	p.Check(count <= int64(len(p.Rest)), errWeights)
	keys = p.Take(count)
	p.Check(!p.More() || p.Accept("WEIGHTS") && len(p.Rest) == len(keys), errWeights)
	for range keys {
		weight := int64(1)
		if p.More() {
			weight = p.IntAtLeast(math.MinInt64, "CMS: invalid weight value")
		}
		weights = append(weights, weight)
	}
	return keys, weights
}

func cmsMerge(c *command.Call) reply.Value {
	p := c.Parse(1)
	s := open(p, store.Edit[sketch.CountMin], c.DB, c.Args[0], errNoCountMin)
	keys, weights := parseWeighted(p)
	sources := make([]*sketch.CountMin, len(keys))
	for i, key := range keys {
		if sources[i] = open(p, store.Find[sketch.CountMin], c.DB, key, errNoCountMin); p.Err == nil {
			p.Check(sources[i].Grid == s.Grid, "CMS: width/depth is not equal")
		}
	}
	if p.Check(s == nil || s.MergeCost(len(keys)) <= maxCost, errTooSlow); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if s.Merge(sources, weights) != nil {
		return reply.Error("CMS: MERGE overflow")
	}
	return reply.OK
}

func cmsInfo(c *command.Call) reply.Value {
	p := c.Parse(1)
	s := open(p, store.Find[sketch.CountMin], c.DB, c.Args[0], errNoCountMin)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	fields := []stat{{"width", s.Width}, {"depth", s.Depth}, {"count", s.Total}}
	if s.CellSize != defaultCellSize {
		fields = append(fields, stat{"cell size", s.CellSize})
	}
	return stats(fields)
}
