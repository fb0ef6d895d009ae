package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var sortedPopCommands = []Spec{
	{Name: "ZPOPMIN", Arity: -2, Flags: Write | Fast, Keys: OneKey, Use: Pops, Run: zpop(ascending), Since: "5.0.0",
		Syntax: "key [count]", Summary: "Takes out the members with the lowest scores."},
	{Name: "ZPOPMAX", Arity: -2, Flags: Write | Fast, Keys: OneKey, Use: Pops, Run: zpop(descending), Since: "5.0.0",
		Syntax: "key [count]", Summary: "Takes out the members with the highest scores."},
	{Name: "BZPOPMIN", Arity: -3, Flags: Write | Blocking | Fast, Keys: KeysThenTimeout, Run: bzpop(ascending), Since: "5.0.0",
		Syntax: "key [key ...] timeout", Summary: "Takes out the member with the lowest score, waiting for one if needed."},
	{Name: "BZPOPMAX", Arity: -3, Flags: Write | Blocking | Fast, Keys: KeysThenTimeout, Run: bzpop(descending), Since: "5.0.0",
		Syntax: "key [key ...] timeout", Summary: "Takes out the member with the highest score, waiting for one if needed."},
	{Name: "ZMPOP", Arity: -4, Flags: Write, Keys: Keys{Count: 1}, Use: Pops, Run: zmpop, Since: "7.0.0",
		Syntax:  "numkeys key [key ...] <MIN | MAX> [COUNT count]",
		Summary: "Takes members from one end of the first sorted set that has any."},
	{Name: "BZMPOP", Arity: -5, Flags: Write | Blocking, Keys: Keys{Count: 2}, Run: zmpop, Since: "7.0.0",
		Syntax: "timeout numkeys key [key ...] <MIN | MAX> [COUNT count]", Summary: "Does what ZMPOP does, waiting for members if needed."},
}

// pop takes up to count members from the first of the keys that has any.
func (d direction) pop(c *Call, keys []string, count int64) (key string, items []store.Scored, err error) {
	for _, key := range keys {
		z, err := store.Edit[store.SortedSet](c.DB, key)
		if err != nil {
			return "", nil, err
		}
		if z == nil || count == 0 {
			continue
		}
		size := int(min(count, int64(z.Len())))
		from, event := 0, "zpopmin"
		if d == descending {
			from, event = z.Len()-size, "zpopmax"
		}
		items = d.read(z, from, from+size)
		room := c.Room
		for _, item := range items {
			if room.Used += reply.ElementSize; !room.TakeString(item.Member) {
				return "", nil, ErrReplyTooLarge
			}
		}
		for _, item := range items {
			z.Remove(item.Member)
		}
		c.Notify('z', event, key)
		return key, items, nil
	}
	return "", nil, nil
}

func zpop(from direction) Handler {
	return func(c *Call) reply.Value {
		p := c.Parse(1)
		count, counted := p.PopCount(ErrSyntax)
		if p.Err != nil {
			return reply.Fail(p.Err)
		}
		_, items, err := from.pop(c, c.Args[:1], count)
		if err != nil {
			return reply.Fail(err)
		}
		pairs := scoredReply(items, true)
		if !counted {
			return reply.Array(reply.Items(pairs))
		}
		return pairs
	}
}

func bzpop(from direction) Handler {
	return func(c *Call) reply.Value {
		keys := c.Args[:len(c.Args)-1]
		p := c.Parse(len(keys))
		deadline := p.Timeout(c.Now())
		if p.Err != nil {
			return reply.Fail(p.Err)
		}
		key, items, err := from.pop(c, keys, 1)
		switch {
		case err != nil:
			return reply.Fail(err)
		case items == nil:
			return c.Block(Wait{Keys: keys, Type: "zset", Deadline: deadline}, reply.NilArray)
		}
		return reply.Array{reply.Bulk(key), reply.Bulk(items[0].Member), reply.Double(items[0].Score)}
	}
}

func zmpop(c *Call) reply.Value {
	request, err := ParseMultiPop(c, "MAX", "MIN")
	if err != nil {
		return reply.Fail(err)
	}
	key, items, err := direction(request.First).pop(c, request.Keys, request.Count)
	switch {
	case err != nil:
		return reply.Fail(err)
	case items == nil:
		return request.Nothing(c, "zset")
	}
	return reply.Array{reply.Bulk(key), reply.As(scoredReply(items, true), 3)} // nested in RESP2 too
}
