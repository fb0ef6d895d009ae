package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var keyCommands = []Spec{
	{Name: "DEL", Arity: -2, Flags: Write, Keys: AllKeys, Use: KeyRM | KeyDelete, Run: del, Since: "1.0.0",
		Syntax: "key [key ...]", Summary: "Deletes keys and counts those that were there."},
	{Name: "UNLINK", Arity: -2, Flags: Write | Fast, Keys: AllKeys, Use: KeyRM | KeyDelete, Run: del, Since: "4.0.0",
		Syntax: "key [key ...]", Summary: "Deletes keys as DEL does. A server frees their memory in the background."},
	{Name: "EXISTS", Arity: -2, Flags: ReadOnly | Fast, Keys: AllKeys, Use: Inspects, Run: exists, Since: "1.0.0",
		Syntax: "key [key ...]", Summary: "Counts how many of the keys exist."},
	{Name: "TOUCH", Arity: -2, Flags: ReadOnly | Fast, Keys: AllKeys, Use: Inspects, Run: touch, Since: "3.2.1",
		Syntax: "key [key ...]", Summary: "Marks keys as just used and counts those that exist."},
	{Name: "TYPE", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: typeOf, Since: "1.0.0",
		Syntax: "key", Summary: "Names the type of a key's value."},
	{Name: "KEYS", Arity: 2, Flags: ReadOnly | Unordered, Run: keys, Since: "1.0.0",
		Syntax: "pattern", Summary: "Lists the keys that match a pattern, all at once."},
	{Name: "SCAN", Arity: -2, Flags: ReadOnly | Varies, Run: scan, Since: "2.8.0",
		Syntax: "cursor [MATCH pattern] [COUNT count] [TYPE type]", Summary: "Lists keys a page at a time."},
	{Name: "RANDOMKEY", Arity: 1, Flags: ReadOnly | Varies, Run: randomkey, Since: "1.0.0",
		Summary: "Picks a key at random."},
	{Name: "RENAME", Arity: 3, Flags: Write | Grows, Keys: TwoKeys, Use: Pops, LaterUse: Overwrites, Run: rename, Since: "1.0.0",
		Syntax: "key newkey", Summary: "Gives a key another name, replacing whatever had that name."},
	{Name: "RENAMENX", Arity: 3, Flags: Write | Grows | Fast, Keys: TwoKeys, Use: Pops, LaterUse: Creates, Run: renamenx, Since: "1.0.0",
		Syntax: "key newkey", Summary: "Gives a key another name, if that name is free."},
	{Name: "COPY", Arity: -3, Flags: Write | DenyOOM, Keys: TwoKeys, Use: Reads, LaterUse: Overwrites, Run: copyKey, Since: "6.2.0",
		Syntax: "source destination [DB destination-db] [REPLACE]", Summary: "Copies a key's value and expiry to another key."},
	{Name: "MOVE", Arity: 3, Flags: Write | Fast, Keys: OneKey, Use: Exchanges, Run: move, Since: "1.0.0",
		Syntax: "key db", Summary: "Moves a key to another database, if its name is free there."},
}

const errSameObject = reply.Error("ERR source and destination objects are the same")

func del(c *Call) reply.Value { return CountIf(c.Args, c.DB.Delete) }

func exists(c *Call) reply.Value {
	return CountIf(c.Args, func(key string) bool { return c.DB.Inspect(key) != nil })
}

func touch(c *Call) reply.Value {
	return CountIf(c.Args, func(key string) bool { return c.DB.Get(key) != nil })
}

func typeOf(c *Call) reply.Value {
	if v := c.DB.Inspect(c.Args[0]); v != nil {
		return reply.Status(v.Type())
	}
	return reply.Status("none")
}

func keys(c *Call) reply.Value {
	var found reply.Array
	for _, key := range c.DB.Keys() {
		if c.Glob.Match(c.Args[0], key) {
			found = append(found, reply.Bulk(key))
		}
	}
	return found
}

func scan(c *Call) reply.Value {
	p := c.Parse(0)
	o := ParseScan(p, p.Cursor())
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return o.Page(c, c.DB, func(page reply.Array, key string) reply.Array {
		if o.Type != nil && !Is(c.DB.Peek(key).Type(), *o.Type) {
			return page
		}
		return append(page, reply.Bulk(key))
	})
}

func randomkey(c *Call) reply.Value {
	if c.DB.Len() == 0 {
		return reply.Nil
	}
	return reply.Bulk(c.DB.RandomKey())
}

// place stores a value that came from another key, with that key's deadline.
func place(db *store.DB, key string, v store.Value, expireAt int64) {
	db.Delete(key)
	db.Put(key, v)
	if expireAt != 0 {
		db.Expire(key, expireAt)
	}
}

func rename(c *Call) reply.Value {
	from, to := c.Args[0], c.Args[1]
	v, expireAt := c.DB.Use(from), c.DB.ExpireAt(from)
	if v == nil {
		return ErrNoSuchKey
	}
	if from != to {
		frequency := c.DB.Frequency(from)
		c.DB.Delete(from)
		place(c.DB, to, v, expireAt)
		c.DB.SetFrequency(to, frequency)
		c.Notify('g', "rename_from", from)
		c.Notify('g', "rename_to", to)
	}
	return reply.OK
}

func renamenx(c *Call) reply.Value {
	switch {
	case c.DB.Peek(c.Args[0]) == nil:
		return ErrNoSuchKey
	case c.DB.Peek(c.Args[1]) != nil:
		return reply.Int(0)
	}
	rename(c)
	return reply.Int(1)
}

func copyKey(c *Call) reply.Value {
	from, to := c.Args[0], c.Args[1]
	target, replace := c.DB, false
	p := c.Parse(2)
	for p.More() {
		if p.Either("DB", "REPLACE") {
			target = p.DB(c.DB.Store)
		} else {
			replace = true
		}
	}
	if p.Check(target != c.DB || from != to, errSameObject); p.Err != nil {
		return reply.Fail(p.Err)
	}
	v := c.DB.Get(from)
	if v == nil || !replace && target.Peek(to) != nil {
		return reply.Int(0)
	}
	if _, refuses := v.(store.Uncopyable); refuses {
		return reply.Error("ERR not supported for this module key")
	}
	if err := c.Reserve(c.DB.Bytes(from) - target.Bytes(to)); err != nil {
		return reply.Fail(err)
	}
	place(target, to, c.DB.Store.Clone(v), c.DB.ExpireAt(from))
	c.Events = append(c.Events, Event{'g', "copy_to", target, to})
	return reply.Int(1)
}

func move(c *Call) reply.Value {
	key := c.Args[0]
	p := c.Parse(1)
	target := p.DB(c.DB.Store)
	if p.Check(target != c.DB, errSameObject); p.Err != nil {
		return reply.Fail(p.Err)
	}
	v := c.DB.Use(key)
	if v == nil || target.Peek(key) != nil {
		return reply.Int(0)
	}
	place(target, key, v, c.DB.ExpireAt(key))
	target.SetFrequency(key, c.DB.Frequency(key))
	c.DB.Delete(key)
	c.Events = append(c.Events, Event{'g', "move_from", c.DB, key}, Event{'g', "move_to", target, key})
	return reply.Int(1)
}
