package command

import (
	"math"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var counterCommands = []Spec{
	{Name: "INCR", Arity: 2, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: incr, Event: "incrby", Since: "1.0.0",
		Syntax: "key", Summary: "Adds one to a counter. A missing key counts as 0."},
	{Name: "DECR", Arity: 2, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: decr, Event: "incrby", Since: "1.0.0",
		Syntax: "key", Summary: "Takes one from a counter. A missing key counts as 0."},
	{Name: "INCRBY", Arity: 3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: incrby, Since: "1.0.0",
		Syntax: "key increment", Summary: "Adds a whole number to a counter."},
	{Name: "DECRBY", Arity: 3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: decrby, Event: "incrby", Since: "1.0.0",
		Syntax: "key decrement", Summary: "Takes a whole number from a counter."},
	{Name: "INCRBYFLOAT", Arity: 3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: incrbyfloat, Since: "2.6.0",
		Syntax: "key increment", Summary: "Adds a number that may have a fraction to a counter."},
}

func incr(c *Call) reply.Value { return addToCounter(c, 1) }

func decr(c *Call) reply.Value { return addToCounter(c, -1) }

func incrby(c *Call) reply.Value {
	delta, ok := num.ParseInt(c.Args[1])
	if !ok {
		return ErrNotInt
	}
	return addToCounter(c, delta)
}

func decrby(c *Call) reply.Value {
	delta, ok := num.ParseInt(c.Args[1])
	if !ok {
		return ErrNotInt
	}
	if delta == math.MinInt64 {
		return reply.Error("ERR decrement would overflow")
	}
	return addToCounter(c, -delta)
}

// counterText returns the text of the key's counter, which is "0" for a missing key.
func counterText(c *Call) (string, error) {
	s, err := store.Edit[store.String](c.DB, c.Args[0])
	if s == nil {
		return "0", err
	}
	return s.String(), nil
}

func addToCounter(c *Call, delta int64) reply.Value {
	text, err := counterText(c)
	if err != nil {
		return reply.Fail(err)
	}
	n, ok := num.ParseInt(text)
	if !ok {
		return ErrNotInt
	}
	if n, ok = num.AddInt(n, delta); !ok {
		return ErrOverflow
	}
	c.DB.PutString(c.Args[0], num.FormatInt(n), true)
	return reply.Int(n)
}

func incrbyfloat(c *Call) reply.Value {
	text, err := counterText(c)
	if err != nil {
		return reply.Fail(err)
	}
	x, okValue := num.ParseExtended(text)
	delta, okDelta := num.ParseExtended(c.Args[1])
	if !okValue || !okDelta {
		return ErrNotFloat
	}
	sum, finite := x.Add(delta)
	if !finite {
		return ErrNotFinite
	}
	s := store.NewText(sum.String())
	c.DB.Replace(c.Args[0], s)
	return stringReply(s)
}
