package probabilistic

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/packs/probabilistic/sketch"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var bloomCommands = []command.Spec{
	{Name: "BF.ADD", Arity: 3, Flags: grows, Keys: command.OneKey, Run: bfAdd, Since: "1.0.0",
		Syntax: "key item", Summary: "Adds an item to a Bloom filter, and tells whether it is certainly new."},
	{Name: "BF.CARD", Arity: 2, Flags: reads | command.Fast, Keys: command.OneKey, Run: bfCard, Since: "2.4.4",
		Syntax: "key", Summary: "Counts the items that a Bloom filter took as new."},
	{Name: "BF.EXISTS", Arity: 3, Flags: reads, Keys: command.OneKey, Run: bloom.exists, Since: "1.0.0",
		Syntax: "key item", Summary: "Tells whether an item may be in a Bloom filter. A no is certain."},
	{Name: "BF.INFO", Arity: -2, Flags: reads | command.Fast, Keys: command.OneKey, Run: bfInfo, Since: "1.0.0",
		Syntax: "key [CAPACITY | SIZE | FILTERS | ITEMS | EXPANSION]", Summary: "Shows how large and how full a Bloom filter is."},
	{Name: "BF.INSERT", Arity: -4, Flags: grows, Keys: command.OneKey, Run: bfInsert, Since: "1.0.0",
		Syntax:  "key [CAPACITY capacity] [ERROR error] [EXPANSION expansion] [NOCREATE] [NONSCALING] ITEMS item [item ...]",
		Summary: "Adds items to a Bloom filter, and says how to size it if it is missing."},
	{Name: "BF.LOADCHUNK", Arity: 4, Flags: grows, Keys: command.OneKey, Run: bloom.loadChunk, Since: "1.0.0",
		Syntax: "key iterator data", Summary: "Rebuilds a Bloom filter from the pieces that BF.SCANDUMP gave."},
	{Name: "BF.MADD", Arity: -3, Flags: grows, Keys: command.OneKey, Run: bfMAdd, Since: "1.0.0",
		Syntax: "key item [item ...]", Summary: "Adds several items to a Bloom filter."},
	{Name: "BF.MEXISTS", Arity: -3, Flags: reads, Keys: command.OneKey, Run: bloom.mexists, Since: "1.0.0",
		Syntax: "key item [item ...]", Summary: "Tells for each item whether it may be in a Bloom filter."},
	{Name: "BF.RESERVE", Arity: -4, Flags: grows | command.Fast, Keys: command.OneKey, Run: bfReserve, Since: "1.0.0",
		Syntax:  "key error_rate capacity [EXPANSION expansion] [NONSCALING]",
		Summary: "Makes a Bloom filter for so many items and such a rate of false positives."},
	{Name: "BF.SCANDUMP", Arity: 3, Flags: reads, Keys: command.OneKey, Run: bloom.scanDump, Since: "1.0.0",
		Syntax: "key iterator", Summary: "Gives a Bloom filter's bytes, a piece at a time."},
}

var bloom = filterKind{
	typeName: new(sketch.Bloom).Type(), fromHeader: sketch.BloomFromHeader,
	lastChunk: reply.Bulk(""), badIterator: "ERR Second argument must be numeric",
	errors: wording{
		{sketch.ErrFull, "ERR non scaling filter is full"},
		{sketch.ErrCannotGrow, "ERR problem inserting into filter"},
		{sketch.ErrHeader, "ERR received bad data"},
		{sketch.ErrOffset, "ERR invalid offset - no link found"},
		{sketch.ErrChunk, "ERR invalid chunk - Too big for current filter"},
	},
}

var defaultBloom = sketch.BloomOptions{ErrorRate: 0.01, Capacity: 100, Expansion: 2}

func newBloom(c *command.Call, o sketch.BloomOptions) (*sketch.Bloom, error) {
	const maxErrorRate = 0.25
	o.ErrorRate = min(o.ErrorRate, maxErrorRate)
	b, err := sketch.NewBloom(o, room(c))
	return b, wording{{sketch.ErrCannotGrow, "ERR could not create filter"}}.of(err)
}

func bfReserve(c *command.Call) reply.Value {
	if len(c.Args) > 6 {
		return command.ArityError(c.Spec)
	}
	p, o := c.Parse(1), defaultBloom
	o.ErrorRate = fraction(p, "ERR bad error rate", "ERR error rate must be in the range (0.000000, 1.000000)")
	o.Capacity = intIn(p, 1, sketch.MaxCapacity, "ERR bad capacity", "ERR capacity must be in the range [1, 1073741824]")
	fixed := p.Seek(c.Args[3:], "NONSCALING")
	if p.Seek(c.Args[3:], "EXPANSION") {
		p.Check(p.More(), "ERR no expansion")
		o.Expansion = intIn(p, 0, sketch.MaxExpansion, "ERR bad expansion", "ERR expansion must be in the range [0, 32768]")
		p.Check(!fixed || o.Expansion == 0, "Nonscaling filters cannot expand")
	}
	if fixed {
		o.Expansion = 0
	}
	if vacant(c, p, new(sketch.Bloom), errFilterExists); p.Err != nil {
		return reply.Fail(p.Err)
	}
	b, err := newBloom(c, o)
	return create(c, b, err)
}

func bfAdd(c *command.Call) reply.Value { return only(bfMAdd(c)) }

func bfMAdd(c *command.Call) reply.Value { return addToBloom(c, c.Args[1:], defaultBloom, true) }

func bfInsert(c *command.Call) reply.Value {
	p, o, fixed := c.Parse(1), defaultBloom, false
	mayCreate := parseInsert(c, p, func(keyword string) bool {
		switch keyword {
		case "CAPACITY":
			o.Capacity = intIn(p, 1, sketch.MaxCapacity, errBadCapacity, errBadCapacity)
		case "ERROR":
			o.ErrorRate = fraction(p, "Bad error rate", "Bad error rate")
		case "EXPANSION":
			o.Expansion = intIn(p, 0, sketch.MaxExpansion, "Bad expansion", "Bad expansion")
		case "NONSCALING":
			fixed = true
		default:
			return false
		}
		return true
	})
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	if fixed {
		o.Expansion = 0
	}
	return addToBloom(c, p.Rest, o, mayCreate)
}

// addToBloom answers for each item. The first that finds no room gets an error, which ends the reply.
func addToBloom(c *command.Call, items []string, o sketch.BloomOptions, mayCreate bool) reply.Value {
	limit := room(c)
	b, err := ensureFilter(c, mayCreate, func() (*sketch.Bloom, error) { return newBloom(c, o) })
	if err != nil {
		return reply.Fail(err)
	}
	out := make(reply.Array, 0, len(items))
	for _, item := range items {
		added, err := b.Add(item, limit)
		if err != nil {
			return append(out, reply.Fail(bloom.errors.of(err)))
		}
		out = append(out, reply.Bool(added))
	}
	return out
}

func bfCard(c *command.Call) reply.Value {
	b, err := store.Read[sketch.Bloom](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Int(b.Len())
}

func bfInfo(c *command.Call) reply.Value {
	if len(c.Args) > 2 {
		return command.ArityError(c.Spec)
	}
	p := c.Parse(1)
	b := open(p, store.Find[sketch.Bloom], c.DB, c.Args[0], errNoFilter)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	info := b.Info()
	all := stats([]stat{
		{"Capacity", info.Capacity}, {"Size", info.Size}, {"Number of filters", info.Filters},
		{"Number of items inserted", info.Items}, {"Expansion rate", info.Expansion},
	})
	if info.Expansion == 0 {
		all[len(all)-1] = reply.Nil
	}
	if !p.More() {
		return all
	}
	at := 2 * slices.Index([]string{"CAPACITY", "SIZE", "FILTERS", "ITEMS", "EXPANSION"}, p.Keyword())
	switch {
	case at < 0:
		return reply.Error("Invalid information value")
	case c.Protocol == 3:
		return all[at : at+2]
	}
	return reply.Array{all[at+1]}
}
