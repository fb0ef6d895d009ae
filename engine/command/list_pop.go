package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var listPopCommands = []Spec{
	{Name: "LPOP", Arity: -2, Flags: Write | Fast, Keys: OneKey, Use: Pops, Run: lpop(store.Left), Since: "1.0.0",
		Syntax: "key [count]", Summary: "Takes elements from the start of a list."},
	{Name: "RPOP", Arity: -2, Flags: Write | Fast, Keys: OneKey, Use: Pops, Run: lpop(store.Right), Since: "1.0.0",
		Syntax: "key [count]", Summary: "Takes elements from the end of a list."},
	{Name: "BLPOP", Arity: -3, Flags: Write | Blocking, Keys: KeysThenTimeout, Run: blpop(store.Left), Since: "2.0.0",
		Syntax: "key [key ...] timeout", Summary: "Takes the first element of a list, waiting for one if needed."},
	{Name: "BRPOP", Arity: -3, Flags: Write | Blocking, Keys: KeysThenTimeout, Run: blpop(store.Right), Since: "2.0.0",
		Syntax: "key [key ...] timeout", Summary: "Takes the last element of a list, waiting for one if needed."},
	{Name: "LMPOP", Arity: -4, Flags: Write, Keys: Keys{Count: 1}, Use: Pops, Run: lmpop, Since: "7.0.0",
		Syntax:  "numkeys key [key ...] <LEFT | RIGHT> [COUNT count]",
		Summary: "Takes elements from one end of the first list that has any."},
	{Name: "BLMPOP", Arity: -5, Flags: Write | Blocking, Keys: Keys{Count: 2}, Run: lmpop, Since: "7.0.0",
		Syntax: "timeout numkeys key [key ...] <LEFT | RIGHT> [COUNT count]", Summary: "Does what LMPOP does, waiting for elements if needed."},
}

// notifyEnd reports the event for one end of a list.
func notifyEnd(c *Call, key string, end store.End, left, right string) {
	if end == store.Left {
		c.Notify('l', left, key)
	} else {
		c.Notify('l', right, key)
	}
}

// popList takes up to count elements from the first of the keys that holds a list.
// If none does, elements is nil.
func popList(c *Call, keys []string, from store.End, count int64) (key string, elements []string, err error) {
	for _, key := range keys {
		list, err := store.Edit[store.List](c.DB, key)
		if err != nil {
			return "", nil, err
		}
		if list != nil {
			if !popFits(c, list, from, count) {
				return "", nil, ErrReplyTooLarge
			}
			if count > 0 {
				notifyEnd(c, key, from, "lpop", "rpop")
			}
			return key, list.Pop(from, count), nil
		}
	}
	return "", nil, nil
}

func popFits(c *Call, list *store.List, from store.End, count int64) bool {
	room := c.Room
	for i := range int(min(count, int64(list.Len()))) {
		if !room.TakeString(list.At(list.Index(from, i))) {
			return false
		}
	}
	return true
}

func lpop(from store.End) Handler {
	return func(c *Call) reply.Value {
		if len(c.Args) > 2 {
			return ArityError(c.Spec)
		}
		p := c.Parse(1)
		count, counted := p.PopCount(ErrSyntax)
		if p.Err != nil {
			return reply.Fail(p.Err)
		}
		_, elements, err := popList(c, c.Args[:1], from, count)
		switch {
		case err != nil:
			return reply.Fail(err)
		case elements == nil && counted:
			return reply.NilArray
		case elements == nil:
			return reply.Nil
		case counted:
			return reply.Strings(elements)
		}
		return reply.Bulk(elements[0])
	}
}

func blpop(from store.End) Handler {
	return func(c *Call) reply.Value {
		keys := c.Args[:len(c.Args)-1]
		p := c.Parse(len(keys))
		wait := Wait{Keys: keys, Type: "list", Deadline: p.Timeout(c.Now())}
		if p.Err != nil {
			return reply.Fail(p.Err)
		}
		key, elements, err := popList(c, keys, from, 1)
		switch {
		case err != nil:
			return reply.Fail(err)
		case elements == nil:
			return c.Block(wait, reply.NilArray)
		}
		return reply.Array{reply.Bulk(key), reply.Bulk(elements[0])}
	}
}

func lmpop(c *Call) reply.Value {
	request, err := ParseMultiPop(c, "LEFT", "RIGHT")
	if err != nil {
		return reply.Fail(err)
	}
	key, elements, err := popList(c, request.Keys, store.End(request.First), request.Count)
	switch {
	case err != nil:
		return reply.Fail(err)
	case elements == nil:
		return request.Nothing(c, "list")
	}
	return reply.Array{reply.Bulk(key), reply.Strings(elements)}
}
