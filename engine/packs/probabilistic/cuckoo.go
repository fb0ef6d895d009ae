package probabilistic

import (
	"errors"
	"math"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/probabilistic/sketch"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var cuckooCommands = []command.Spec{
	{Name: "CF.ADD", Arity: 3, Flags: grows, Keys: command.OneKey, Run: cfAdd, Since: "1.0.0",
		Syntax: "key item", Summary: "Adds a copy of an item to a cuckoo filter."},
	{Name: "CF.ADDNX", Arity: 3, Flags: grows, Keys: command.OneKey, Run: cfAdd, Since: "1.0.0",
		Syntax: "key item", Summary: "Adds an item to a cuckoo filter, unless it seems to be there."},
	{Name: "CF.COUNT", Arity: 3, Flags: reads, Keys: command.OneKey, Run: cfCount, Since: "1.0.0",
		Syntax: "key item", Summary: "Estimates how many copies of an item a cuckoo filter holds."},
	{Name: "CF.DEL", Arity: 3, Flags: command.Write | command.Module, Keys: command.OneKey, Run: cfDel, Since: "1.0.0",
		Syntax: "key item", Summary: "Takes one copy of an item out of a cuckoo filter."},
	{Name: "CF.EXISTS", Arity: 3, Flags: reads, Keys: command.OneKey, Run: cuckoo.exists, Since: "1.0.0",
		Syntax: "key item", Summary: "Tells whether an item may be in a cuckoo filter. A no is certain."},
	{Name: "CF.INFO", Arity: 2, Flags: reads | command.Fast, Keys: command.OneKey, Run: cfInfo, Since: "1.0.0",
		Syntax: "key", Summary: "Shows a cuckoo filter's settings and how full it is."},
	{Name: "CF.INSERT", Arity: -4, Flags: grows, Keys: command.OneKey, Run: cfInsert, Since: "1.0.0",
		Syntax:  "key [CAPACITY capacity] [NOCREATE] ITEMS item [item ...]",
		Summary: "Adds items to a cuckoo filter, and says how to size it if it is missing."},
	{Name: "CF.INSERTNX", Arity: -4, Flags: grows, Keys: command.OneKey, Run: cfInsert, Since: "1.0.0",
		Syntax:  "key [CAPACITY capacity] [NOCREATE] ITEMS item [item ...]",
		Summary: "Adds to a cuckoo filter those items that do not seem to be there."},
	{Name: "CF.LOADCHUNK", Arity: 4, Flags: grows, Keys: command.OneKey, Run: cuckoo.loadChunk, Since: "1.0.0",
		Syntax: "key iterator data", Summary: "Rebuilds a cuckoo filter from the pieces that CF.SCANDUMP gave."},
	{Name: "CF.MEXISTS", Arity: -3, Flags: reads, Keys: command.OneKey, Run: cuckoo.mexists, Since: "1.0.0",
		Syntax: "key item [item ...]", Summary: "Tells for each item whether it may be in a cuckoo filter."},
	{Name: "CF.RESERVE", Arity: -3, Flags: grows | command.Fast, Keys: command.OneKey, Run: cfReserve, Since: "1.0.0",
		Syntax:  "key capacity [BUCKETSIZE bucketsize] [MAXITERATIONS maxiterations] [EXPANSION expansion]",
		Summary: "Makes a cuckoo filter for about so many items."},
	{Name: "CF.SCANDUMP", Arity: 3, Flags: reads, Keys: command.OneKey, Run: cfScanDump, Since: "1.0.0",
		Syntax: "key iterator", Summary: "Gives a cuckoo filter's bytes, a piece at a time."},
}

var cuckoo = filterKind{
	typeName: new(sketch.Cuckoo).Type(), fromHeader: sketch.CuckooFromHeader,
	lastChunk: reply.Nil, badIterator: "Invalid position", keepsOld: true,
	errors: wording{
		{sketch.ErrFull, "Filter is full"},
		{sketch.ErrCannotGrow, "Maximum expansions reached"},
		{sketch.ErrHeader, "Invalid header"},
		{sketch.ErrOffset, "Couldn't load chunk!"},
		{sketch.ErrChunk, "Couldn't load chunk!"},
	},
}

var defaultCuckoo = sketch.CuckooOptions{Capacity: 1024, BucketSize: 2, MaxIterations: sketch.DefaultIterations, Expansion: 1}

// maxEffort is what one command may spend on a high MAXITERATIONS. It covers any single item.
const maxEffort = 1 << 25

func checkCapacity(p *command.Parser, o sketch.CuckooOptions) {
	p.Check(o.Capacity >= 2*o.BucketSize && o.Capacity <= sketch.MaxCapacity, "Capacity must be in the range [2 * BUCKETSIZE, 1073741824]")
}

func cfReserve(c *command.Call) reply.Value {
	if len(c.Args)%2 != 0 {
		return command.ArityError(c.Spec)
	}
	p, o := c.Parse(1), defaultCuckoo
	o.Capacity = p.IntAtLeast(math.MinInt64, errBadCapacity)
	read := func(setting *int64, keyword string, low, high int64) {
		if p.Seek(c.Args[2:], keyword) {
			bounds := num.FormatInt(low) + " and " + num.FormatInt(high)
			*setting = intIn(p, low, high, reply.Error("Couldn't parse "+keyword),
				reply.Error(keyword+": value must be an integer between "+bounds+", inclusive."))
		}
	}
	read(&o.MaxIterations, "MAXITERATIONS", 1, sketch.MaxIterations)
	read(&o.BucketSize, "BUCKETSIZE", 1, sketch.MaxBucketSize)
	read(&o.Expansion, "EXPANSION", 0, sketch.MaxExpansion)
	checkCapacity(p, o)
	if vacant(c, p, new(sketch.Cuckoo), errFilterExists); p.Err != nil {
		return reply.Fail(p.Err)
	}
	f, err := sketch.NewCuckoo(o, room(c))
	return create(c, f, err)
}

func cfAdd(c *command.Call) reply.Value {
	return only(addToCuckoo(c, c.Args[1:], defaultCuckoo, true, c.Spec.Name == "CF.ADDNX", func(added bool, err error) reply.Value {
		if err != nil {
			return reply.Fail(cuckoo.errors.of(err))
		}
		return reply.Bool(added)
	}))
}

func cfInsert(c *command.Call) reply.Value {
	p, o := c.Parse(1), defaultCuckoo
	mayCreate := parseInsert(c, p, func(keyword string) bool {
		if keyword != "CAPACITY" {
			return false
		}
		o.Capacity = p.IntAtLeast(math.MinInt64, errBadCapacity)
		return true
	})
	if checkCapacity(p, o); p.Err != nil {
		return reply.Fail(p.Err)
	}
	onlyNew := c.Spec.Name == "CF.INSERTNX"
	return addToCuckoo(c, p.Rest, o, mayCreate, onlyNew, func(added bool, err error) reply.Value {
		switch {
		case errors.Is(err, sketch.ErrFull), errors.Is(err, sketch.ErrCannotGrow):
			return reply.Int(-1)
		case err != nil:
			return reply.Fail(err)
		case onlyNew:
			return reply.Flag(added)
		}
		return reply.Bool(added)
	})
}

// addToCuckoo replies with what answer makes of each item's outcome.
func addToCuckoo(c *command.Call, items []string, o sketch.CuckooOptions, mayCreate, onlyNew bool,
	answer func(added bool, err error) reply.Value,
) reply.Value {
	limit, effort := room(c), int64(maxEffort)
	f, err := ensureFilter(c, mayCreate, func() (*sketch.Cuckoo, error) { return sketch.NewCuckoo(o, limit) })
	if err != nil {
		return reply.Fail(err)
	}
	return each(items, func(item string) reply.Value {
		if onlyNew && f.Has(item) {
			return answer(false, nil)
		}
		return answer(true, f.Add(item, &effort, limit))
	})
}

func cfCount(c *command.Call) reply.Value {
	if f, ok := c.DB.Get(c.Args[0]).(*sketch.Cuckoo); ok {
		return reply.Int(f.Count(c.Args[1]))
	}
	return reply.Int(0) // As for CF.EXISTS, a key of another type holds no items.
}

func cfDel(c *command.Call) reply.Value {
	f, _ := store.Edit[sketch.Cuckoo](c.DB, c.Args[0])
	if f == nil {
		return reply.Error("Not found") // also for a key of another type
	}
	return reply.Bool(f.Delete(c.Args[1]))
}

// cfScanDump differs from BF.SCANDUMP in that it looks at the iterator before the key,
// and has nothing to give of a filter without items.
func cfScanDump(c *command.Call) reply.Value {
	p := c.Parse(1)
	if p.IntAtLeast(0, cuckoo.badIterator); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if f, ok := c.DB.Peek(c.Args[0]).(*sketch.Cuckoo); ok && f.Info().Items == 0 {
		return reply.Array{reply.Int(0), cuckoo.lastChunk}
	}
	return cuckoo.scanDump(c)
}

func cfInfo(c *command.Call) reply.Value {
	p := c.Parse(1)
	f := open(p, store.Find[sketch.Cuckoo], c.DB, c.Args[0], errNoFilter)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	info := f.Info()
	return stats([]stat{
		{"Size", info.Size}, {"Number of buckets", info.Buckets}, {"Number of filters", info.Filters},
		{"Number of items inserted", info.Items}, {"Number of items deleted", info.Deleted},
		{"Bucket size", info.BucketSize}, {"Expansion rate", info.Expansion}, {"Max iterations", info.MaxIterations},
	})
}
