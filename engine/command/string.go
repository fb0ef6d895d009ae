package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var stringCommands = []Spec{
	{Name: "GET", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Run: get, Since: "1.0.0",
		Syntax: "key", Summary: "Reads the string at a key."},
	{Name: "GETDEL", Arity: 2, Flags: Write | Fast, Keys: OneKey, Use: Pops, Run: getdel, Since: "6.2.0",
		Syntax: "key", Summary: "Reads a string and deletes its key."},
	{Name: "GETEX", Arity: -2, Flags: Write | Fast, Keys: OneKey, Use: Exchanges, Run: getex, Since: "6.2.0",
		Syntax: "key [" + expirySyntax + " | PERSIST]", Summary: "Reads a string and changes when it expires."},
	{Name: "MGET", Arity: -2, Flags: ReadOnly | Fast, Keys: AllKeys, Run: mget, Since: "1.0.0",
		Syntax: "key [key ...]", Summary: "Reads several strings, with nil for each key that holds none."},
	{Name: "APPEND", Arity: 3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Inserts, Run: appendString, Since: "2.0.0",
		Syntax: "key value", Summary: "Adds to the end of a string and gives its new length."},
	{Name: "STRLEN", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: Length[store.String], Since: "2.2.0",
		Syntax: "key", Summary: "Counts the bytes of a string."},
	{Name: "GETRANGE", Arity: 4, Flags: ReadOnly, Keys: OneKey, Run: getrange, Since: "2.4.0",
		Syntax: "key start end", Summary: "Reads part of a string, by byte offsets."},
	{Name: "SUBSTR", Arity: 4, Flags: ReadOnly, Keys: OneKey, Run: getrange, Since: "1.0.0",
		Syntax: "key start end", Summary: "The old name of GETRANGE."},
	{Name: "SETRANGE", Arity: 4, Flags: Write | DenyOOM, Keys: OneKey, Run: setrange, Since: "2.2.0",
		Syntax: "key offset value", Summary: "Overwrites part of a string, padding it with zero bytes if needed."},
}

func stringReply(s *store.String) reply.Value {
	if s == nil {
		return reply.Nil
	}
	return reply.Bulk(s.String())
}

func get(c *Call) reply.Value {
	s, err := store.Find[store.String](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return stringReply(s)
}

func getdel(c *Call) reply.Value {
	value := c.Room.Bounded(get(c))
	if _, found := value.(reply.Bulk); found {
		c.DB.Delete(c.Args[0])
	}
	return value
}

func getex(c *Call) reply.Value {
	var expiry expiryOption
	p := c.Parse(1)
	for p.More() {
		p.Check(expiry.take(p, p.Keyword(), "PERSIST"), ErrSyntax)
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	value := c.Room.Bounded(get(c))
	if _, found := value.(reply.Bulk); !found {
		return value
	}
	switch at, err := expiry.deadline(c); {
	case err != nil:
		return reply.Fail(err)
	case at != 0:
		c.DB.Expire(c.Args[0], at)
	case expiry.name == "PERSIST":
		c.DB.Persist(c.Args[0])
	}
	return value
}

func mget(c *Call) reply.Value {
	values := make(reply.Array, len(c.Args))
	for i, key := range c.Args {
		s, _ := store.Find[store.String](c.DB, key) // Another type reads as nil.
		values[i] = stringReply(s)
	}
	return values
}

func appendString(c *Call) reply.Value {
	key, tail := c.Args[0], c.Args[1]
	s, err := store.Edit[store.String](c.DB, key)
	if err != nil {
		return reply.Fail(err)
	}
	if s == nil {
		c.DB.Put(key, store.NewString(tail))
		return reply.Int(len(tail))
	}
	if err := c.ReserveString(s.Len(), int64(s.Len()+len(tail))); err != nil {
		return reply.Fail(err)
	}
	s.Append(tail)
	return reply.Int(s.Len())
}

func getrange(c *Call) reply.Value {
	p := c.Parse(1)
	start, end := p.Int(), p.Int()
	s, err := store.Read[store.String](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if start < 0 && end < 0 && start > end {
		return reply.Bulk("")
	}
	from, to := stringSpan(start, end, s.Len())
	return reply.Bulk(s.View()[from:to])
}

// stringSpan is Span, except that an end before the string's start means its first element.
func stringSpan(start, end int64, length int) (from, to int) {
	return Span(start, max(end, -int64(length)), length)
}

func setrange(c *Call) reply.Value {
	key, patch := c.Args[0], c.Args[2]
	p := c.Parse(1)
	offset := p.Int()
	p.Check(offset >= 0, "ERR offset is out of range")
	s, err := store.Edit[store.String](c.DB, key)
	switch p.Fail(err); {
	case p.Err != nil:
		return reply.Fail(p.Err)
	case patch == "" && s == nil:
		return reply.Int(0)
	case patch == "":
		return reply.Int(s.Len())
	}
	s, err = c.padString(key, min(offset, MaxValue)+int64(len(patch)))
	if err != nil {
		return reply.Fail(err)
	}
	copy(s.Mutable(0)[offset:], patch)
	return reply.Int(s.Len())
}

// padString opens the key's string for changing in place, having created it or padded
// it with zeros to at least size, if the limits allow. Only that counts as a write.
func (c *Call) padString(key string, size int64) (*store.String, error) {
	s, err := store.Edit[store.String](c.DB, key)
	if err != nil {
		return nil, err
	}
	missing := s == nil
	if missing {
		s = new(store.String)
	}
	if err := c.ReserveString(s.Len(), size); err != nil {
		return nil, err
	}
	if missing {
		c.DB.Put(key, s)
	}
	s.MarkRaw()
	if size > int64(s.Len()) {
		s.Mutable(int(size))
	}
	return s, nil
}
