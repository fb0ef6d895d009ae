package command

import (
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const fieldExpirySyntax = " [" + expirySyntax + " | "

// hashAccessCommands read or write fields and change their lifetime in one step.
var hashAccessCommands = []Spec{
	{Name: "HGETDEL", Arity: -5, Flags: Write | Fast, Keys: OneKey, Use: Pops, Run: editHash(hgetdel), Event: "hdel", Since: "8.0.0",
		Syntax: "key" + fieldsSyntax, Summary: "Reads fields of a hash and takes them out."},
	{Name: "HGETEX", Arity: -5, Flags: Write | Fast, Keys: OneKey, Use: Exchanges, Run: editHash(hgetex), Event: "hpersist", Since: "8.0.0",
		Syntax:  "key" + fieldExpirySyntax + "PERSIST]" + fieldsSyntax,
		Summary: "Reads fields of a hash, and can change when they expire."},
	{Name: "HSETEX", Arity: -6, Flags: Write | DenyOOM | Fast, Keys: OneKey, Run: hsetex, Since: "8.0.0",
		Syntax:  "key [FNX | FXX]" + fieldExpirySyntax + "KEEPTTL] FIELDS numfields field value [field value ...]",
		Summary: "Stores fields in a hash with a deadline, or only if none or all of them exist."},
}

func valuesFit(c *Call, h *store.Hash, names []string) bool {
	room := c.Room
	for _, name := range names {
		if value, _ := h.Get(name); !room.TakeString(value) {
			return false
		}
	}
	return true
}

func hgetdel(c *Call, h *store.Hash) reply.Value {
	p := c.Parse(1)
	names := p.fields(errFieldCount)
	if p.Check(valuesFit(c, h, names), ErrReplyTooLarge); p.Err != nil {
		return reply.Fail(p.Err)
	}
	return ForEach(names, func(name string) reply.Value {
		value := reply.Optional(h.Get(name))
		h.Remove(name)
		return value
	})
}

// fieldExpiry is the choice among EX, PX, EXAT, PXAT and one keyword that takes no time.
type fieldExpiry struct {
	at             int64
	timed, untimed bool
}

// accept reads the option if it comes next.
func (x *fieldExpiry) accept(c *Call, p *Parser, keyword string) bool {
	if !p.More() {
		return false
	}
	option := Upper(p.Rest[0])
	unit, timed := UnitOf(option)
	if !timed && option != keyword {
		return false
	}
	p.Next()
	if x.timed || x.untimed {
		p.Fail(reply.Error("ERR Only one of EX, PX, EXAT, PXAT or " + keyword + " arguments can be specified"))
	}
	if x.timed, x.untimed = timed, !timed; timed {
		x.at = p.fieldDeadline(c, unit)
	}
	return true
}

func hgetex(c *Call, h *store.Hash) reply.Value {
	p := c.Parse(1)
	var expiry fieldExpiry
	for expiry.accept(c, p, "PERSIST") {
	}
	names := p.fields(errFieldCount)
	if p.Check(valuesFit(c, h, names), ErrReplyTooLarge); p.Err != nil {
		return reply.Fail(p.Err)
	}
	edits := h.Edits()
	values := ForEach(names, func(name string) reply.Value {
		value := reply.Optional(h.Get(name))
		if expiry.timed {
			expireField(c, h, name, expiry.at)
		} else if expiry.untimed {
			h.Schedule(name, 0)
		}
		return value
	})
	if expiry.timed && h.Edits() != edits {
		notifyDeadline(c, expiry.at)
	}
	return values
}

// fieldsWrite is a request of HSETEX.
type fieldsWrite struct {
	expiry    fieldExpiry
	condition string // "FNX", "FXX" or none
	pairs     []string
}

func parseFieldsWrite(c *Call, p *Parser) (o fieldsWrite) {
	for p.More() && !p.Accept("FIELDS") {
		if o.expiry.accept(c, p, "KEEPTTL") {
			continue
		}
		option := p.Next()
		if !Is(option, "FNX") && !Is(option, "FXX") {
			p.Fail(reply.Error("ERR unknown argument: " + num.BeforeNUL(option)))
		}
		p.Check(o.condition == "", "ERR Only one of FXX or FNX arguments can be specified")
		o.condition = Upper(option)
	}
	count := p.IntAtLeast(1, "ERR invalid number of fields")
	if len(p.Rest)%2 != 0 || count != int64(len(p.Rest)/2) {
		p.Fail(ArityError(c.Spec))
	}
	o.pairs = p.Rest
	return o
}

func hsetex(c *Call) reply.Value {
	p := c.Parse(1)
	o := parseFieldsWrite(c, p)
	h, err := store.Ensure[store.Hash](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	for i := 0; i < len(o.pairs) && o.condition != ""; i += 2 {
		if _, found := h.Get(o.pairs[i]); found != (o.condition == "FXX") {
			return reply.Int(0)
		}
	}
	h.Expect(len(o.pairs) / 2)
	for i := 0; i < len(o.pairs); i += 2 {
		name := o.pairs[i]
		h.Update(name, o.pairs[i+1])
		if o.expiry.timed {
			expireField(c, h, name, o.expiry.at)
		} else if !o.expiry.untimed {
			h.Schedule(name, 0)
		}
	}
	c.Notify('h', "hset", c.Args[0])
	if o.expiry.timed {
		notifyDeadline(c, o.expiry.at)
	}
	return reply.Int(1)
}
