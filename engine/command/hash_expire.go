package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const fieldsSyntax = " FIELDS numfields field [field ...]"

var hashExpireCommands = []Spec{
	{Name: "HEXPIRE", Arity: -6, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Updates, Run: hexpire(Seconds), Since: "7.4.0",
		Syntax: "key seconds" + expireOptions + fieldsSyntax, Summary: "Deletes fields of a hash after so many seconds."},
	{Name: "HPEXPIRE", Arity: -6, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Updates, Run: hexpire(Millis), Since: "7.4.0",
		Syntax: "key milliseconds" + expireOptions + fieldsSyntax, Summary: "Deletes fields of a hash after so many milliseconds."},
	{Name: "HEXPIREAT", Arity: -6, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Updates, Run: hexpire(UnixSeconds), Since: "7.4.0",
		Syntax: "key unix-time-seconds" + expireOptions + fieldsSyntax, Summary: "Deletes fields of a hash at a Unix time."},
	{Name: "HPEXPIREAT", Arity: -6, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Updates, Run: hexpire(UnixMillis), Since: "7.4.0",
		Syntax:  "key unix-time-milliseconds" + expireOptions + fieldsSyntax,
		Summary: "Deletes fields of a hash at a Unix time in milliseconds."},
	{Name: "HTTL", Arity: -5, Flags: ReadOnly | Fast | Varies, Keys: OneKey, Run: httl(Seconds), Since: "7.4.0",
		Syntax: "key" + fieldsSyntax, Summary: "Tells how many seconds each field has left: -1 if it never expires, -2 if it is missing."},
	{Name: "HPTTL", Arity: -5, Flags: ReadOnly | Fast | Varies, Keys: OneKey, Run: httl(Millis), Since: "7.4.0",
		Syntax: "key" + fieldsSyntax, Summary: "Tells how many milliseconds each field has left."},
	{Name: "HEXPIRETIME", Arity: -5, Flags: ReadOnly | Fast | Varies, Keys: OneKey, Run: httl(UnixSeconds), Since: "7.4.0",
		Syntax: "key" + fieldsSyntax, Summary: "Tells the Unix time at which each field expires."},
	{Name: "HPEXPIRETIME", Arity: -5, Flags: ReadOnly | Fast | Varies, Keys: OneKey, Run: httl(UnixMillis), Since: "7.4.0",
		Syntax: "key" + fieldsSyntax, Summary: "Tells the Unix time, in milliseconds, at which each field expires."},
	{Name: "HPERSIST", Arity: -5, Flags: Write | Fast, Keys: OneKey, Use: Updates, Run: editHash(hpersist), Since: "7.4.0",
		Syntax: "key" + fieldsSyntax, Summary: "Stops fields of a hash from expiring."},
}

// What the commands answer for each field.
const (
	fieldMissing    reply.Int = -2
	fieldNoDeadline reply.Int = -1
	fieldRefused    reply.Int = 0
	fieldChanged    reply.Int = 1
	fieldDeleted    reply.Int = 2
)

const errFieldCount = reply.Error("ERR Number of fields must be a positive integer")

// fields reads "FIELDS numfields field..." to the end. badCount is for a count below 1.
func (p *Parser) fields(badCount reply.Error) []string {
	p.Check(p.Accept("FIELDS"), "ERR Mandatory argument FIELDS is missing or not at the right position")
	count := p.IntAtLeast(1, badCount)
	p.Check(count == int64(len(p.Rest)), "ERR The `numfields` parameter must match the number of arguments")
	return p.Take(count)
}

// fieldDeadline reads a time in the unit, and returns it in Unix ms.
func (p *Parser) fieldDeadline(c *Call, unit TimeUnit) int64 {
	n := p.Int()
	p.Check(n >= 0, "ERR invalid expire time, must be >= 0")
	at, fits := unit.Deadline(n, c.Now())
	if !fits || at > store.MaxFieldDeadline {
		p.Fail(ExpireError(c.Spec))
	}
	return at
}

// expireField gives a field a deadline. One that has passed deletes it.
func expireField(c *Call, h *store.Hash, name string, at int64) reply.Int {
	if at <= c.Now() {
		h.Remove(name)
		return fieldDeleted
	}
	h.Schedule(name, at)
	return fieldChanged
}

// notifyDeadline reports what expireField did.
func notifyDeadline(c *Call, at int64) {
	if at <= c.Now() {
		c.Notify('h', "hdel", c.Args[0])
	} else {
		c.Notify('h', "hexpire", c.Args[0])
	}
}

func hexpire(unit TimeUnit) Handler {
	return editHash(func(c *Call, h *store.Hash) reply.Value {
		p := c.Parse(1)
		at := p.fieldDeadline(c, unit)
		var when ExpireCondition
		if p.More() && when.Take(Upper(p.Rest[0])) {
			p.Next()
		}
		names := p.fields("ERR Parameter `numFields` should be greater than 0")
		if p.Err != nil {
			return reply.Fail(p.Err)
		}
		h.ExpectDeadlines()
		edits := h.Edits()
		answers := ForEach(names, func(name string) reply.Value {
			switch current, found := h.ExpireAt(name); {
			case !found:
				return fieldMissing
			case !when.Allows(current, at):
				return fieldRefused
			}
			return expireField(c, h, name, at)
		})
		if h.Edits() != edits {
			notifyDeadline(c, at)
		}
		return answers
	})
}

// forDeadlines reads the fields that follow the key, and has answer deal with those that expire.
func forDeadlines(c *Call, h *store.Hash, answer func(name string, at int64) reply.Int) reply.Value {
	p := c.Parse(1)
	names := p.fields(errFieldCount)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return ForEach(names, func(name string) reply.Value {
		switch at, found := h.ExpireAt(name); {
		case !found:
			return fieldMissing
		case at == 0:
			return fieldNoDeadline
		default:
			return answer(name, at)
		}
	})
}

func httl(unit TimeUnit) Handler {
	return func(c *Call) reply.Value {
		h, err := store.Read[store.Hash](c.DB, c.Args[0])
		if err != nil {
			return reply.Fail(err)
		}
		return forDeadlines(c, h, func(_ string, at int64) reply.Int {
			if !unit.Absolute {
				at -= c.Now()
			}
			return reply.Int((at + unit.Scale - 1) / unit.Scale) // Unlike TTL, it rounds up.
		})
	}
}

func hpersist(c *Call, h *store.Hash) reply.Value {
	return forDeadlines(c, h, func(name string, _ int64) reply.Int {
		h.Schedule(name, 0)
		return fieldChanged
	})
}
