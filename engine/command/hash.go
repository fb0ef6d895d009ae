package command

import (
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var hashCommands = []Spec{
	{Name: "HSET", Arity: -4, Flags: Write | DenyOOM | Fast, Keys: OneKey, Run: hset, Since: "2.0.0",
		Syntax: "key field value [field value ...]", Summary: "Stores fields in a hash and counts those that are new."},
	{Name: "HMSET", Arity: -4, Flags: Write | DenyOOM | Fast, Keys: OneKey, Run: hmset, Event: "hset", Since: "2.0.0",
		Syntax: "key field value [field value ...]", Summary: "Does what HSET does, and answers OK."},
	{Name: "HSETNX", Arity: 4, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Inserts, Run: editHash(hsetnx), Event: "hset", Since: "2.0.0",
		Syntax: "key field value", Summary: "Stores a field unless the hash has it already."},
	{Name: "HGET", Arity: 3, Flags: ReadOnly | Fast, Keys: OneKey, Run: readHash(hget), Since: "2.0.0",
		Syntax: "key field", Summary: "Reads one field of a hash."},
	{Name: "HMGET", Arity: -3, Flags: ReadOnly | Fast, Keys: OneKey, Run: readHash(fieldValues), Since: "2.0.0",
		Syntax: "key field [field ...]", Summary: "Reads several fields of a hash."},
	{Name: "HGETALL", Arity: 2, Flags: ReadOnly | Unordered, Keys: OneKey, Run: readHash(hgetall), Since: "2.0.0",
		Syntax: "key", Summary: "Lists every field of a hash with its value."},
	{Name: "HKEYS", Arity: 2, Flags: ReadOnly | Unordered, Keys: OneKey, Run: readHash(hkeys), Since: "2.0.0",
		Syntax: "key", Summary: "Lists the names of a hash's fields."},
	{Name: "HVALS", Arity: 2, Flags: ReadOnly | Unordered, Keys: OneKey, Run: readHash(hvals), Since: "2.0.0",
		Syntax: "key", Summary: "Lists the values of a hash's fields."},
	{Name: "HEXISTS", Arity: 3, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: readHash(hexists), Since: "2.0.0",
		Syntax: "key field", Summary: "Tells whether a hash has a field."},
	{Name: "HSTRLEN", Arity: 3, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: readHash(hstrlen), Since: "3.2.0",
		Syntax: "key field", Summary: "Counts the bytes of a field's value."},
	{Name: "HLEN", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: Length[store.Hash], Since: "2.0.0",
		Syntax: "key", Summary: "Counts the fields of a hash."},
	{Name: "HDEL", Arity: -3, Flags: Write | Fast, Keys: OneKey, Run: editHash(hdel), Since: "2.0.0",
		Syntax: "key field [field ...]", Summary: "Takes fields out of a hash and counts those that were there."},
	{Name: "HINCRBY", Arity: 4, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: hincrby, Since: "2.0.0",
		Syntax: "key field increment", Summary: "Adds a whole number to a field. A missing field counts as 0."},
	{Name: "HINCRBYFLOAT", Arity: 4, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: hincrbyfloat, Since: "2.6.0",
		Syntax: "key field increment", Summary: "Adds a number that may have a fraction to a field."},
	{Name: "HRANDFIELD", Arity: -2, Flags: ReadOnly | Varies, Keys: OneKey, Run: hrandfield, Since: "6.2.0",
		Syntax: "key [count [WITHVALUES]]", Summary: "Picks random fields of a hash. A negative count allows repeats."},
	{Name: "HSCAN", Arity: -3, Flags: ReadOnly | Varies, Keys: OneKey, Run: hscan, Since: "2.8.0",
		Syntax: "key cursor [MATCH pattern] [COUNT count] [NOVALUES]", Summary: "Lists the fields of a hash a page at a time."},
}

// readHash makes a handler that answers from the hash and the arguments after its key.
func readHash(answer func(h *store.Hash, args []string) reply.Value) Handler {
	return func(c *Call) reply.Value {
		h, err := store.Read[store.Hash](c.DB, c.Args[0])
		if err != nil {
			return reply.Fail(err)
		}
		return answer(h, c.Args[1:])
	}
}

// editHash makes the handler of a write that checks the key's type before its arguments.
func editHash(act func(c *Call, h *store.Hash) reply.Value) Handler {
	return func(c *Call) reply.Value {
		h, err := store.Ensure[store.Hash](c.DB, c.Args[0])
		if err != nil {
			return reply.Fail(err)
		}
		return act(c, h)
	}
}

func hset(c *Call) reply.Value {
	pairs := c.Args[1:]
	if len(pairs)%2 != 0 {
		return ArityError(c.Spec)
	}
	h, err := store.Ensure[store.Hash](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	before := h.Len()
	h.Expect(len(pairs) / 2)
	for i := 0; i < len(pairs); i += 2 {
		h.Set(pairs[i], pairs[i+1])
	}
	return reply.Int(h.Len() - before)
}

func hmset(c *Call) reply.Value { return okUnlessError(hset(c)) }

func hsetnx(c *Call, h *store.Hash) reply.Value {
	_, found := h.Get(c.Args[1])
	return reply.Flag(!found && h.Set(c.Args[1], c.Args[2]))
}

// valueIn returns a function that answers with the value of a field, or nil.
func valueIn(h *store.Hash) func(name string) reply.Value {
	return func(name string) reply.Value { return reply.Optional(h.Get(name)) }
}

func hget(h *store.Hash, args []string) reply.Value { return reply.Optional(h.Get(args[0])) }

func fieldValues(h *store.Hash, names []string) reply.Value { return ForEach(names, valueIn(h)) }

func hgetall(h *store.Hash, _ []string) reply.Value {
	pairs := make(reply.Map, 0, 2*h.Len())
	for _, name := range h.Members() {
		pairs = append(pairs, reply.Bulk(name), reply.Optional(h.Get(name)))
	}
	return pairs
}

func hkeys(h *store.Hash, _ []string) reply.Value { return reply.Strings(h.Members()) }

func hvals(h *store.Hash, _ []string) reply.Value { return fieldValues(h, h.Members()) }

func hexists(h *store.Hash, args []string) reply.Value {
	_, found := h.Get(args[0])
	return reply.Flag(found)
}

func hstrlen(h *store.Hash, args []string) reply.Value {
	value, _ := h.Get(args[0])
	return reply.Int(len(value))
}

func hdel(c *Call, h *store.Hash) reply.Value { return reply.Int(h.Remove(c.Args[1:]...)) }

// fieldCounter opens the hash and returns the text of its counter, which is "0" if missing.
func fieldCounter(c *Call, p *Parser) (*store.Hash, string) {
	h, err := store.Ensure[store.Hash](c.DB, c.Args[0])
	if p.Fail(err); err == nil {
		if text, found := h.Get(c.Args[1]); found {
			return h, text
		}
	}
	return h, "0"
}

func hincrby(c *Call) reply.Value {
	p := c.Parse(2)
	delta := p.Int()
	h, text := fieldCounter(c, p)
	n, isInt := num.ParseInt(text)
	p.Check(isInt, "ERR hash value is not an integer")
	sum, fits := num.AddInt(n, delta)
	if p.Check(fits, ErrOverflow); p.Err != nil {
		return reply.Fail(p.Err)
	}
	h.Update(c.Args[1], num.FormatInt(sum))
	return reply.Int(sum)
}

func hincrbyfloat(c *Call) reply.Value {
	p := c.Parse(2)
	delta, ok := num.ParseExtended(p.Next())
	p.Check(ok, ErrNotFloat)
	p.Check(!delta.IsInf(), "ERR value is NaN or Infinity")
	h, text := fieldCounter(c, p)
	x, ok := num.ParseExtended(text)
	p.Check(ok, "ERR hash value is not a float")
	sum, finite := x.Add(delta)
	if p.Check(finite, ErrNotFinite); p.Err != nil {
		return reply.Fail(p.Err)
	}
	text = sum.String()
	h.Update(c.Args[1], text)
	return reply.Bulk(text)
}

func hrandfield(c *Call) reply.Value {
	h, err := store.Read[store.Hash](c.DB, c.Args[0])
	return RandomMembers(c, h, err, "WITHVALUES", valueIn(h))
}

func hscan(c *Call) reply.Value {
	h, err := store.Read[store.Hash](c.DB, c.Args[0])
	return ScanKey(c, h, err, valueIn(h))
}
