package command

import (
	"math"

	"kvplay/engine/num"
	"kvplay/engine/reply"
)

const expireOptions = " [NX | XX | GT | LT]"

var expireCommands = []Spec{
	{Name: "EXPIRE", Arity: -3, Flags: Write | Fast, Keys: OneKey, Use: Updates, Run: expire(Seconds), Since: "1.0.0",
		Syntax: "key seconds" + expireOptions, Summary: "Deletes a key after so many seconds."},
	{Name: "PEXPIRE", Arity: -3, Flags: Write | Fast, Keys: OneKey, Use: Updates, Run: expire(Millis), Since: "2.6.0",
		Syntax: "key milliseconds" + expireOptions, Summary: "Deletes a key after so many milliseconds."},
	{Name: "EXPIREAT", Arity: -3, Flags: Write | Fast, Keys: OneKey, Use: Updates, Run: expire(UnixSeconds), Since: "1.2.0",
		Syntax: "key unix-time-seconds" + expireOptions, Summary: "Deletes a key at a Unix time."},
	{Name: "PEXPIREAT", Arity: -3, Flags: Write | Fast, Keys: OneKey, Use: Updates, Run: expire(UnixMillis), Since: "2.6.0",
		Syntax: "key unix-time-milliseconds" + expireOptions, Summary: "Deletes a key at a Unix time in milliseconds."},
	{Name: "TTL", Arity: 2, Flags: ReadOnly | Fast | Varies, Keys: OneKey, Run: ttl(Seconds), Since: "1.0.0",
		Syntax: "key", Summary: "Tells how many seconds a key has left: -1 if it never expires, -2 if it is missing."},
	{Name: "PTTL", Arity: 2, Flags: ReadOnly | Fast | Varies, Keys: OneKey, Run: ttl(Millis), Since: "2.6.0",
		Syntax: "key", Summary: "Tells how many milliseconds a key has left."},
	{Name: "EXPIRETIME", Arity: 2, Flags: ReadOnly | Fast | Varies, Keys: OneKey, Run: ttl(UnixSeconds), Since: "7.0.0",
		Syntax: "key", Summary: "Tells the Unix time at which a key expires."},
	{Name: "PEXPIRETIME", Arity: 2, Flags: ReadOnly | Fast | Varies, Keys: OneKey, Run: ttl(UnixMillis), Since: "7.0.0",
		Syntax: "key", Summary: "Tells the Unix time, in milliseconds, at which a key expires."},
	{Name: "PERSIST", Arity: 2, Flags: Write | Fast, Keys: OneKey, Use: Updates, Run: persist, Since: "2.2.0",
		Syntax: "key", Summary: "Stops a key from expiring."},
}

// TimeUnit is how a command spells a deadline.
type TimeUnit struct {
	Scale    int64 // milliseconds in one
	Absolute bool
}

// The four spellings: EX, PX, EXAT and PXAT.
var (
	Seconds     = TimeUnit{Scale: 1000}
	Millis      = TimeUnit{Scale: 1}
	UnixSeconds = TimeUnit{Scale: 1000, Absolute: true}
	UnixMillis  = TimeUnit{Scale: 1, Absolute: true}
)

// UnitOf returns the unit that an upper-case option such as EX stands for.
func UnitOf(option string) (unit TimeUnit, ok bool) {
	switch option {
	case "EX":
		return Seconds, true
	case "PX":
		return Millis, true
	case "EXAT":
		return UnixSeconds, true
	case "PXAT":
		return UnixMillis, true
	}
	return unit, false
}

// Deadline turns n of the unit into Unix ms, and reports whether that fits.
func (u TimeUnit) Deadline(n, now int64) (at int64, ok bool) {
	if n > math.MaxInt64/u.Scale || n < math.MinInt64/u.Scale {
		return 0, false
	}
	if u.Absolute {
		return n * u.Scale, true
	}
	return num.AddInt(n*u.Scale, now)
}

// ExpireCondition is the NX, XX, GT and LT of EXPIRE and its kind.
type ExpireCondition struct{ NX, XX, GT, LT bool }

// Take notes an upper-case option, and reports whether it is one of the four.
func (x *ExpireCondition) Take(option string) bool {
	switch option {
	case "NX":
		x.NX = true
	case "XX":
		x.XX = true
	case "GT":
		x.GT = true
	case "LT":
		x.LT = true
	default:
		return false
	}
	return true
}

// Allows reports whether the current deadline, where 0 is never, may become next.
func (x ExpireCondition) Allows(current, next int64) bool {
	if current == 0 {
		return !x.XX && !x.GT
	}
	return !x.NX && (!x.GT || next > current) && (!x.LT || next < current)
}

func expire(unit TimeUnit) Handler {
	return func(c *Call) reply.Value {
		var when ExpireCondition
		for _, option := range c.Args[2:] {
			if !when.Take(Upper(option)) {
				return reply.Error("ERR Unsupported option " + num.BeforeNUL(option))
			}
		}
		p := c.Parse(1)
		p.Check(!when.NX || !when.XX && !when.GT && !when.LT, "ERR NX and XX, GT or LT options at the same time are not compatible")
		p.Check(!when.GT || !when.LT, "ERR GT and LT options at the same time are not compatible")
		at, fits := unit.Deadline(p.Int(), c.Now())
		switch key := c.Args[0]; {
		case p.Err != nil:
			return reply.Fail(p.Err)
		case !fits:
			return ExpireError(c.Spec)
		case c.DB.Use(key) == nil || !when.Allows(c.DB.ExpireAt(key), at):
			return reply.Int(0)
		default:
			c.DB.Expire(key, at)
			return reply.Int(1)
		}
	}
}

func ttl(unit TimeUnit) Handler {
	return func(c *Call) reply.Value {
		at := c.DB.ExpireAt(c.Args[0])
		switch {
		case c.DB.Inspect(c.Args[0]) == nil:
			return reply.Int(-2)
		case at == 0:
			return reply.Int(-1)
		case !unit.Absolute:
			at -= c.Now()
		}
		return reply.Int((uint64(at) + uint64(unit.Scale/2)) / uint64(unit.Scale))
	}
}

func persist(c *Call) reply.Value {
	return reply.Flag(c.DB.Use(c.Args[0]) != nil && c.DB.Persist(c.Args[0]))
}
