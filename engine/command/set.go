package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var setCommands = []Spec{
	{Name: "SADD", Arity: -3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Inserts, Run: sadd, Since: "1.0.0",
		Syntax: "key member [member ...]", Summary: "Puts members in a set and counts those that are new."},
	{Name: "SREM", Arity: -3, Flags: Write | Fast, Keys: OneKey, Run: srem, Since: "1.0.0",
		Syntax: "key member [member ...]", Summary: "Takes members out of a set and counts those that were there."},
	{Name: "SCARD", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: Length[store.Set], Since: "1.0.0",
		Syntax: "key", Summary: "Counts the members of a set."},
	{Name: "SMEMBERS", Arity: 2, Flags: ReadOnly | Unordered, Keys: OneKey, Run: smembers, Since: "1.0.0",
		Syntax: "key", Summary: "Lists the members of a set."},
	{Name: "SISMEMBER", Arity: 3, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: sismember, Since: "1.0.0",
		Syntax: "key member", Summary: "Tells whether a set has a member."},
	{Name: "SMISMEMBER", Arity: -3, Flags: ReadOnly | Fast, Keys: OneKey, Run: smismember, Since: "6.2.0",
		Syntax: "key member [member ...]", Summary: "Tells, for each member, whether a set has it."},
	{Name: "SMOVE", Arity: 4, Flags: Write | Grows | Fast, Keys: TwoKeys, Use: Pops, LaterUse: Inserts, Run: smove, Since: "1.0.0",
		Syntax: "source destination member", Summary: "Takes a member out of one set and puts it in another."},
	{Name: "SPOP", Arity: -2, Flags: Write | Fast | Varies, Keys: OneKey, Use: Pops, Run: spop, Since: "1.0.0",
		Syntax: "key [count]", Summary: "Takes random members out of a set."},
	{Name: "SRANDMEMBER", Arity: -2, Flags: ReadOnly | Varies, Keys: OneKey, Run: srandmember, Since: "1.0.0",
		Syntax: "key [count]", Summary: "Picks random members of a set. A negative count allows repeats."},
	{Name: "SSCAN", Arity: -3, Flags: ReadOnly | Varies, Keys: OneKey, Run: sscan, Since: "2.8.0",
		Syntax: "key cursor [MATCH pattern] [COUNT count]", Summary: "Lists the members of a set a page at a time."},
}

func sadd(c *Call) reply.Value {
	set, err := store.Ensure[store.Set](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Int(set.Add(c.Args[1:]...))
}

func srem(c *Call) reply.Value {
	set, err := store.Ensure[store.Set](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Int(set.Remove(c.Args[1:]...))
}

func smembers(c *Call) reply.Value {
	set, err := store.Read[store.Set](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Set(reply.Strings(set.Members()))
}

func sismember(c *Call) reply.Value {
	set, err := store.Read[store.Set](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Flag(set.Has(c.Args[1]))
}

func smismember(c *Call) reply.Value {
	set, err := store.Read[store.Set](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return ForEach(c.Args[1:], func(member string) reply.Value { return reply.Flag(set.Has(member)) })
}

func smove(c *Call) reply.Value {
	from, to, member := c.Args[0], c.Args[1], c.Args[2]
	source, err := store.Edit[store.Set](c.DB, from)
	if err != nil {
		return reply.Fail(err)
	}
	if source == nil {
		return reply.Int(0)
	}
	target, err := store.Ensure[store.Set](c.DB, to)
	if err != nil {
		return reply.Fail(err)
	}
	if source == target || !source.Has(member) {
		return reply.Flag(source.Has(member))
	}
	source.Remove(member)
	c.Notify('s', "srem", from)
	if target.Add(member) > 0 {
		c.Notify('s', "sadd", to)
	}
	return reply.Int(1)
}

func spop(c *Call) reply.Value {
	p := c.Parse(1)
	count, counted := p.PopCount(ErrSyntax)
	set, err := store.Ensure[store.Set](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	members := Distinct(c, set, count)
	if !c.Room.Holds(members) {
		return ErrReplyTooLarge
	}
	set.Remove(members...)
	switch {
	case counted:
		return reply.Set(reply.Strings(members))
	case len(members) == 0:
		return reply.Nil
	}
	return reply.Bulk(members[0])
}

func srandmember(c *Call) reply.Value {
	set, err := store.Read[store.Set](c.DB, c.Args[0])
	return RandomMembers(c, set, err, "", nil)
}

func sscan(c *Call) reply.Value {
	set, err := store.Read[store.Set](c.DB, c.Args[0])
	return ScanKey(c, set, err, nil)
}
