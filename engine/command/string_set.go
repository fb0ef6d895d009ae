package command

import (
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const expirySyntax = "EX seconds | PX milliseconds | EXAT unix-time-seconds | PXAT unix-time-milliseconds"

var pairKeys = Keys{First: 1, Last: -1, Step: 2}

var stringSetCommands = []Spec{
	{Name: "SET", Arity: -3, Flags: Write | DenyOOM, Keys: OneKey, Use: Exchanges, UseIn: setUse, Run: set, Since: "1.0.0",
		Syntax:  "key value [NX | XX | " + comparisonSyntax + "] [GET] [" + expirySyntax + " | KEEPTTL]",
		Summary: "Stores a string at a key, whatever the key held before."},
	{Name: "SETNX", Arity: 3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Creates, Run: msetnx, Event: "set", Since: "1.0.0",
		Syntax: "key value", Summary: "Stores a string only if the key is free."},
	{Name: "SETEX", Arity: 4, Flags: Write | DenyOOM, Keys: OneKey, Use: Overwrites, Run: setex(Seconds), Event: "set", Since: "2.0.0",
		Syntax: "key seconds value", Summary: "Stores a string that expires after so many seconds."},
	{Name: "PSETEX", Arity: 4, Flags: Write | DenyOOM, Keys: OneKey, Use: Overwrites, Run: setex(Millis), Event: "set", Since: "2.6.0",
		Syntax: "key milliseconds value", Summary: "Stores a string that expires after so many milliseconds."},
	{Name: "GETSET", Arity: 3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: getset, Event: "set", Since: "1.0.0",
		Syntax: "key value", Summary: "Stores a string and gives back the one it replaced."},
	{Name: "MSET", Arity: -3, Flags: Write | DenyOOM, Keys: pairKeys, Use: Overwrites, Run: mset, Event: "set", Since: "1.0.1",
		Syntax: "key value [key value ...]", Summary: "Stores several strings in one step."},
	{Name: "MSETNX", Arity: -3, Flags: Write | DenyOOM, Keys: pairKeys, Use: Creates, Run: msetnx, Event: "set", Since: "1.0.1",
		Syntax: "key value [key value ...]", Summary: "Stores several strings, or none if any of the keys is taken."},
	{Name: "MSETEX", Arity: -4, Flags: Write | DenyOOM, Keys: Keys{Find: msetexKeys}, Keywords: []Keyword{{}}, Use: Overwrites, Run: msetex, Event: "set", Since: "8.4.0",
		Syntax:  "numkeys key value [key value ...] [NX | XX] [" + expirySyntax + " | KEEPTTL]",
		Summary: "Stores several strings that expire together, or none if a condition fails."},
}

// setUse needs to read only with GET.
func setUse(words []string) KeyFlags {
	for i := 3; i < len(words); i++ {
		if Is(words[i], "GET") {
			return Exchanges
		}
	}
	return Overwrites
}

// expiryOption is the one of EX, PX, EXAT, PXAT, KEEPTTL and PERSIST that a command was given.
type expiryOption struct {
	name   string
	unit   TimeUnit
	amount string
}

// take reads the option if it is a time or the given flag. It may repeat, but not change.
func (o *expiryOption) take(p *Parser, option, flag string) bool {
	unit, timed := UnitOf(option)
	if !timed && option != flag {
		return false
	}
	p.Check(o.name == "" || o.name == option, ErrSyntax)
	if o.name, o.unit = option, unit; timed {
		o.amount = p.Next()
	}
	return true
}

// deadline returns the time that was given in Unix ms, or 0 if none was.
func (o *expiryOption) deadline(c *Call) (int64, error) {
	if o.unit.Scale == 0 {
		return 0, nil
	}
	p := Parser{Rest: []string{o.amount}}
	amount := p.Int()
	at, fits := o.unit.Deadline(amount, c.Now())
	if amount <= 0 || !fits {
		p.Fail(ExpireError(c.Spec))
	}
	return at, p.Err
}

// write stores a string with the expiry that the option asks for.
func (o *expiryOption) write(db *store.DB, key, value string, at int64) {
	db.PutString(key, value, o.name == "KEEPTTL")
	if at != 0 {
		db.Expire(key, at)
	}
}

type setOptions struct {
	condition condition
	get       bool
	expiry    expiryOption
}

func parseSetOptions(p *Parser) (o setOptions) {
	for p.More() {
		if option := p.Keyword(); option == "GET" {
			o.get = true
		} else {
			p.Check(o.condition.take(p, option) || o.expiry.take(p, option, "KEEPTTL"), ErrSyntax)
		}
	}
	return o
}

func set(c *Call) reply.Value {
	p := c.Parse(2)
	o := parseSetOptions(p)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return o.set(c, c.Args[0], c.Args[1])
}

func (o *setOptions) set(c *Call, key, value string) reply.Value {
	at, err := o.expiry.deadline(c)
	if err != nil {
		return reply.Fail(err)
	}
	var done, refused reply.Value = reply.OK, reply.Nil
	if o.get {
		old, err := store.Find[store.String](c.DB, key)
		if err != nil {
			return reply.Fail(err)
		}
		if done = c.Room.Bounded(stringReply(old)); done == ErrReplyTooLarge {
			return done
		}
		refused = done
	}
	if o.condition.name != "" {
		if holds, err := o.condition.holds(c.DB.Peek(key)); err != nil {
			return reply.Fail(err)
		} else if !holds {
			c.DB.Use(key)
			return refused
		}
	}
	o.expiry.write(c.DB, key, value, at)
	return done
}

func setex(unit TimeUnit) Handler {
	return func(c *Call) reply.Value {
		o := setOptions{expiry: expiryOption{unit: unit, amount: c.Args[1]}}
		return o.set(c, c.Args[0], c.Args[2])
	}
}

func getset(c *Call) reply.Value {
	o := setOptions{get: true}
	return o.set(c, c.Args[0], c.Args[1])
}

func mset(c *Call) reply.Value {
	if len(c.Args)%2 != 0 {
		return ArityError(c.Spec)
	}
	for i := 0; i < len(c.Args); i += 2 {
		c.DB.Put(c.Args[i], store.NewString(c.Args[i+1]))
	}
	return reply.OK
}

func msetnx(c *Call) reply.Value {
	if len(c.Args)%2 != 0 {
		return ArityError(c.Spec)
	}
	for i := 0; i < len(c.Args); i += 2 {
		if c.DB.Use(c.Args[i]) != nil {
			return reply.Int(0)
		}
	}
	mset(c)
	return reply.Int(1)
}

func msetexKeys(words []string) (positions []int) {
	count, _ := num.ParseInt(words[1])
	for i := 2; i+1 < len(words) && int64(len(positions)) < count; i += 2 {
		positions = append(positions, i)
	}
	return positions
}

func msetex(c *Call) reply.Value {
	const errCount = reply.Error("ERR invalid numkeys value")
	p := c.Parse(0)
	count := p.IntAtLeast(1, errCount)
	p.Check(count < 1<<31, errCount)
	p.Check(count <= int64(len(p.Rest)/2), "ERR wrong number of key-value pairs")
	pairs := p.Take(2 * count)
	o := parseSetOptions(p)
	p.Check(!o.get && !o.condition.compares(), ErrSyntax)
	at, err := o.expiry.deadline(c)
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	for i := 0; i < len(pairs); i += 2 {
		if holds, _ := o.condition.holds(c.DB.Peek(pairs[i])); !holds { // Only a comparison can fail.
			return reply.Int(0)
		}
	}
	for i := 0; i < len(pairs); i += 2 {
		o.expiry.write(c.DB, pairs[i], pairs[i+1], at)
	}
	return reply.Int(1)
}
