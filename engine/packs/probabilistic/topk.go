package probabilistic

import (
	"kvplay/engine/command"
	"kvplay/engine/packs/probabilistic/sketch"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var topKCommands = []command.Spec{
	{Name: "TOPK.ADD", Arity: -3, Flags: grows | command.Varies, Keys: command.OneKey, Run: topKAdd, Since: "2.0.0",
		Syntax: "key items [items ...]", Summary: "Counts items once each, and names those that they push out of the top k."},
	{Name: "TOPK.COUNT", Arity: -3, Flags: reads | command.Varies, Keys: command.OneKey, Run: topKCount, Since: "2.0.0",
		Syntax: "key item [item ...]", Summary: "Estimates items' counts in a top-k sketch, often too low."},
	{Name: "TOPK.INCRBY", Arity: -4, Flags: grows | command.Varies, Keys: command.OneKey, Run: topKIncrBy, Since: "2.0.0",
		Syntax:  "key item increment [item increment ...]",
		Summary: "Counts items several times each, and names those that they push out of the top k."},
	{Name: "TOPK.INFO", Arity: 2, Flags: reads | command.Fast, Keys: command.OneKey, Run: topKInfo, Since: "2.0.0",
		Syntax: "key", Summary: "Shows a top-k sketch's settings."},
	{Name: "TOPK.LIST", Arity: -2, Flags: reads | command.Varies, Keys: command.OneKey, Run: topKList, Since: "2.0.0",
		Syntax: "key [WITHCOUNT]", Summary: "Lists the top k items, the most frequent first."},
	{Name: "TOPK.QUERY", Arity: -3, Flags: reads | command.Varies, Keys: command.OneKey, Run: topKQuery, Since: "2.0.0",
		Syntax: "key item [item ...]", Summary: "Tells for each item whether it is in the top k."},
	{Name: "TOPK.RESERVE", Arity: -3, Flags: grows | command.Fast, Keys: command.OneKey, Run: topKReserve, Since: "2.0.0",
		Syntax: "key topk [width depth decay]", Summary: "Makes a sketch that follows the k most frequent items."},
}

const errNoTopK = reply.Error("TopK: key does not exist")

func topKReserve(c *command.Call) reply.Value {
	if len(c.Args) != 2 && len(c.Args) != 5 {
		return command.ArityError(c.Spec)
	}
	p := c.Parse(1)
	p.Check(c.DB.Peek(c.Args[0]) == nil, "TopK: key already exists")
	k, g, decay := p.IntAtLeast(1, "TopK: invalid k"), sketch.Grid{Width: 8, Depth: 7}, 0.9
	if p.More() {
		const errDecay = "TopK: invalid decay value. must be '<= 1' & '> 0'"
		g.Width, g.Depth = p.IntAtLeast(1, "TopK: invalid width"), p.IntAtLeast(1, "TopK: invalid depth")
		decay = p.FloatOr(errDecay)
		p.Check(decay > 0 && decay <= 1, errDecay)
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	t, err := sketch.NewTopK(k, g, decay, room(c))
	return create(c, t, err)
}

func topKAdd(c *command.Call) reply.Value {
	return addToTopK(c, func(*command.Parser) int64 { return 1 })
}

// errIncrement has the server's run of spaces.
const errIncrement = reply.Error("TopK: increment must be an integer greater or equal to 0" +
	"                            and smaller or equal to 100,000")

func topKIncrBy(c *command.Call) reply.Value {
	if len(c.Args)%2 == 0 {
		return command.ArityError(c.Spec)
	}
	return addToTopK(c, func(p *command.Parser) int64 { return intIn(p, 0, 100_000, errIncrement, errIncrement) })
}

// addToTopK answers for each item. The first bad increment gets an error, which ends the reply.
func addToTopK(c *command.Call, increment func(*command.Parser) int64) reply.Value {
	p, list := c.Parse(1), c.Parse(1)
	t := open(p, store.Edit[sketch.TopK], c.DB, c.Args[0], errNoTopK)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	items, amounts := increments(list, func() int64 { return increment(list) })
	cost := t.Cost(items)
	for _, amount := range amounts {
		cost += t.DecayCost(amount)
	}
	p.Check(cost <= maxCost, errTooSlow)
	if p.Fail(t.Reserve(items, room(c))); p.Err != nil {
		return reply.Fail(p.Err)
	}
	out := make(reply.Array, len(items))
	for i, item := range items {
		out[i] = reply.Optional(t.Add(item, uint32(amounts[i]), c.DB.Store.Random))
	}
	if list.Err != nil {
		return append(out, reply.Fail(list.Err))
	}
	return out
}

// readTopK replies with what answer makes of the command's sketch.
func readTopK(c *command.Call, answer func(*sketch.TopK) reply.Value) reply.Value {
	p := c.Parse(1)
	t := open(p, store.Find[sketch.TopK], c.DB, c.Args[0], errNoTopK)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return answer(t)
}

func topKQuery(c *command.Call) reply.Value {
	return readTopK(c, func(t *sketch.TopK) reply.Value {
		return each(c.Args[1:], func(item string) reply.Value { return reply.Bool(t.Has(item)) })
	})
}

func topKCount(c *command.Call) reply.Value {
	return readTopK(c, func(t *sketch.TopK) reply.Value {
		if t.Cost(c.Args[1:]) > maxCost {
			return errTooSlow
		}
		return each(c.Args[1:], func(item string) reply.Value { return reply.Int(t.Count(item)) })
	})
}

func topKList(c *command.Call) reply.Value {
	withCount := len(c.Args) == 2
	switch {
	case len(c.Args) > 2:
		return command.ArityError(c.Spec)
	case withCount && !command.Is(c.Args[1], "WITHCOUNT"):
		return reply.Error("WITHCOUNT keyword expected")
	}
	return readTopK(c, func(t *sketch.TopK) reply.Value {
		out := reply.Array{}
		for _, h := range t.List() {
			if out = append(out, reply.Bulk(h.Item)); withCount {
				out = append(out, reply.Int(h.Count))
			}
		}
		return out
	})
}

func topKInfo(c *command.Call) reply.Value {
	return readTopK(c, func(t *sketch.TopK) reply.Value {
		shape := stats([]stat{{"k", int64(t.K())}, {"width", t.Width}, {"depth", t.Depth}})
		return append(shape, reply.Status("decay"), reply.Double(t.Decay))
	})
}
