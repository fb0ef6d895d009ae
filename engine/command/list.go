package command

import (
	"math"

	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var listCommands = []Spec{
	{Name: "LPUSH", Arity: -3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Inserts, Run: lpush, Since: "1.0.0",
		Syntax: "key element [element ...]", Summary: "Adds elements, one after another, at the start of a list."},
	{Name: "RPUSH", Arity: -3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Inserts, Run: rpush, Since: "1.0.0",
		Syntax: "key element [element ...]", Summary: "Adds elements at the end of a list."},
	{Name: "LPUSHX", Arity: -3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Inserts, Run: lpushx, Event: "lpush", Since: "2.2.0",
		Syntax: "key element [element ...]", Summary: "Does what LPUSH does, but only to a list that exists."},
	{Name: "RPUSHX", Arity: -3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Inserts, Run: rpushx, Event: "rpush", Since: "2.2.0",
		Syntax: "key element [element ...]", Summary: "Does what RPUSH does, but only to a list that exists."},
	{Name: "LLEN", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: Length[store.List], Since: "1.0.0",
		Syntax: "key", Summary: "Counts the elements of a list."},
	{Name: "LINDEX", Arity: 3, Flags: ReadOnly, Keys: OneKey, Run: lindex, Since: "1.0.0",
		Syntax: "key index", Summary: "Reads one element of a list: 0 is the first and -1 the last."},
	{Name: "LSET", Arity: 4, Flags: Write | DenyOOM, Keys: OneKey, Run: lset, Since: "1.0.0",
		Syntax: "key index element", Summary: "Replaces the element at an index."},
	{Name: "LRANGE", Arity: 4, Flags: ReadOnly, Keys: OneKey, Run: lrange, Since: "1.0.0",
		Syntax: "key start stop", Summary: "Reads the elements between two indexes, both included. 0 -1 is the whole list."},
	{Name: "LTRIM", Arity: 4, Flags: Write, Keys: OneKey, Run: ltrim, Since: "1.0.0",
		Syntax: "key start stop", Summary: "Keeps only the elements between two indexes."},
	{Name: "LINSERT", Arity: 5, Flags: Write | DenyOOM, Keys: OneKey, Use: Inserts, Run: linsert, Since: "2.2.0",
		Syntax: "key <BEFORE | AFTER> pivot element", Summary: "Adds an element next to the first one that equals the pivot."},
	{Name: "LREM", Arity: 4, Flags: Write, Keys: OneKey, Run: lrem, Since: "1.0.0",
		Syntax: "key count element", Summary: "Takes out copies of an element: from the end if count is negative, and all if it is 0."},
	{Name: "LPOS", Arity: -3, Flags: ReadOnly, Keys: OneKey, Run: lpos, Since: "6.0.6",
		Syntax: "key element [RANK rank] [COUNT num-matches] [MAXLEN len]", Summary: "Finds the indexes at which a list has an element."},
}

func lpush(c *Call) reply.Value { return push(c, store.Left, true) }

func rpush(c *Call) reply.Value { return push(c, store.Right, true) }

func lpushx(c *Call) reply.Value { return push(c, store.Left, false) }

func rpushx(c *Call) reply.Value { return push(c, store.Right, false) }

func push(c *Call, to store.End, create bool) reply.Value {
	list, err := store.Ensure[store.List](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	if create || !list.Empty() {
		list.Push(to, c.Args[1:]...)
	}
	return reply.Int(list.Len())
}

// index reads an index, where -1 is the last, and reports whether the list has it.
func (p *Parser) index(list *store.List) (int, bool) {
	index := p.Int()
	if index < 0 {
		index += int64(list.Len())
	}
	return int(index), index >= 0 && index < int64(list.Len())
}

func lindex(c *Call) reply.Value {
	list, err := store.Read[store.List](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	p := c.Parse(1)
	index, found := p.index(list)
	switch {
	case p.Err != nil && !list.Empty(): // Redis does not read the index for a missing key.
		return reply.Fail(p.Err)
	case !found:
		return reply.Nil
	}
	return reply.Bulk(list.At(index))
}

func lset(c *Call) reply.Value {
	list, err := store.Edit[store.List](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	if list == nil {
		return ErrNoSuchKey
	}
	p := c.Parse(1)
	index, found := p.index(list)
	if p.Check(found, "ERR index out of range"); p.Err != nil {
		return reply.Fail(p.Err)
	}
	list.Expect(c.Args[2])
	list.Set(index, c.Args[2])
	return reply.OK
}

func lrange(c *Call) reply.Value {
	p := c.Parse(1)
	start, stop := p.Int(), p.Int()
	list, err := store.Read[store.List](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	return reply.Strings(list.Range(Span(start, stop, list.Len())))
}

func ltrim(c *Call) reply.Value {
	p := c.Parse(1)
	start, stop := p.Int(), p.Int()
	list, err := store.Edit[store.List](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if list != nil {
		list.Trim(Span(start, stop, list.Len()))
	}
	return reply.OK
}

func linsert(c *Call) reply.Value {
	p := c.Parse(1)
	after, pivot, element := p.Either("AFTER", "BEFORE"), p.Next(), p.Next()
	list, err := store.Edit[store.List](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if list == nil {
		return reply.Int(0)
	}
	list.Expect(element)
	for i := range list.Len() {
		if list.At(i) == pivot {
			if after {
				i++
			}
			list.Insert(i, element)
			return reply.Int(list.Len())
		}
	}
	return reply.Int(-1)
}

// fromEnd reads a signed count: a negative one counts from the right.
func (p *Parser) fromEnd() (store.End, int64) {
	n := p.IntBetween(-math.MaxInt64, math.MaxInt64)
	if n < 0 {
		return store.Right, -n
	}
	return store.Left, n
}

func allIfZero(limit int64) int64 {
	if limit == 0 {
		return math.MaxInt64
	}
	return limit
}

func lrem(c *Call) reply.Value {
	p := c.Parse(1)
	from, limit := p.fromEnd()
	list, err := store.Ensure[store.List](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	return reply.Int(list.Remove(c.Args[2], from, allIfZero(limit)))
}

// listSearch is a request of LPOS.
type listSearch struct {
	from               store.End
	rank, count, reach int64
	counted            bool
}

func parseListSearch(p *Parser) listSearch {
	o := listSearch{from: store.Left, rank: 1, count: 1, reach: math.MaxInt64}
	for p.More() {
		switch p.Keyword() {
		case "RANK":
			o.from, o.rank = p.fromEnd()
			p.Check(o.rank != 0, "ERR RANK can't be zero: use 1 to start from the first match, "+
				"2 from the second ... or use negative to start from the end of the list")
		case "COUNT":
			o.count, o.counted = allIfZero(p.IntAtLeast(0, "ERR COUNT can't be negative")), true
		case "MAXLEN":
			o.reach = allIfZero(p.IntAtLeast(0, "ERR MAXLEN can't be negative"))
		default:
			p.Fail(ErrSyntax)
		}
	}
	return o
}

func lpos(c *Call) reply.Value {
	p := c.Parse(2)
	o := parseListSearch(p)
	list, err := store.Read[store.List](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	var found reply.Array
	for i := 0; int64(i) < min(o.reach, int64(list.Len())) && int64(len(found)) < o.count; i++ {
		if index := list.Index(o.from, i); list.At(index) == c.Args[1] {
			if o.rank--; o.rank <= 0 {
				found = append(found, reply.Int(index))
			}
		}
	}
	switch {
	case o.counted:
		return found
	case found == nil:
		return reply.Nil
	}
	return found[0]
}
