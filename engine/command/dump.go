package command

import (
	"kvplay/engine/dump"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var dumpCommands = []Spec{
	{Name: "DUMP", Arity: 2, Flags: ReadOnly | Varies, Keys: OneKey, Run: dumpKey, Since: "2.6.0",
		Syntax: "key", Summary: "Packs a key's value into bytes that RESTORE can read."},
	{Name: "RESTORE", Arity: -4, Flags: Write | DenyOOM, Keys: OneKey, Use: Overwrites, Run: restoreKey, Since: "2.6.0",
		Syntax:  "key ttl serialized-value [REPLACE] [ABSTTL] [IDLETIME seconds] [FREQ frequency]",
		Summary: "Makes a key from the bytes that DUMP gave."},
}

func dumpKey(c *Call) reply.Value {
	v := c.DB.Get(c.Args[0])
	if v == nil {
		return reply.Nil
	}
	return reply.Bulk(dump.Encode(v))
}

type restoreOptions struct {
	replace, absolute bool
	idleSeconds       int64
	hasFrequency      bool
	frequency         int64
}

func parseRestore(p *Parser) (o restoreOptions) {
	var hasIdle bool
	for p.More() {
		switch option := p.Keyword(); {
		case option == "REPLACE":
			o.replace = true
		case option == "ABSTTL":
			o.absolute = true
		case option == "IDLETIME" && !o.hasFrequency:
			o.idleSeconds, hasIdle = p.Int(), true
			p.Check(o.idleSeconds >= 0, "ERR Invalid IDLETIME value, must be >= 0")
		case option == "FREQ" && !hasIdle:
			o.frequency, o.hasFrequency = p.Int(), true
			p.Check(o.frequency >= 0 && o.frequency <= 255, "ERR Invalid FREQ value, must be >= 0 and <= 255")
		default:
			p.Fail(ErrSyntax)
		}
	}
	return o
}

func restoreKey(c *Call) reply.Value {
	key := c.Args[0]
	p := c.Parse(3)
	o := parseRestore(p)
	p.Check(o.replace || c.DB.Peek(key) == nil, "BUSYKEY Target key name already exists.")
	p.Rest = c.Args[1:]
	ttl := p.Int()
	if p.Check(ttl >= 0, "ERR Invalid TTL value, must be >= 0"); p.Err != nil {
		return reply.Fail(p.Err)
	}
	replaced := c.DB.Bytes(key)
	v, err := dump.Decode(c.DB.Store, []byte(p.Next()), MaxValue, func(bytes int64) error { return c.Reserve(bytes - replaced) })
	if err != nil {
		return reply.Fail(err)
	}
	deadline := ttl
	if ttl != 0 && !o.absolute {
		deadline += c.Now() // As in Redis, a sum that overflows is in the past.
	}
	if parts, ok := v.(store.Perishable); ok {
		parts.Expire(c.Now())
	}
	if v.Empty() || ttl != 0 && deadline <= c.Now() {
		c.DB.Delete(key)
		return reply.OK
	}
	place(c.DB, key, v, deadline)
	if c.DB.Store.Eviction.Rank != store.LeastFrequent {
		c.DB.SetIdleSeconds(key, o.idleSeconds)
	} else if o.hasFrequency {
		c.DB.SetFrequency(key, o.frequency)
	}
	c.Notify('g', "restore", key)
	return reply.OK
}
