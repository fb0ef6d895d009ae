package command

import (
	"math"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var boundedCounterCommands = []Spec{
	{Name: "INCREX", Arity: -2, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: increx, Since: "8.8.0",
		Syntax: "key [BYFLOAT increment | BYINT increment] [LBOUND lowerbound] [UBOUND upperbound] [SATURATE] [" +
			expirySyntax + " | PERSIST] [ENX]",
		Summary: "Adds to a counter within bounds, and sets when it expires."},
}

const errBoundsCross = reply.Error("ERR LBOUND can't be greater than UBOUND")

// increxOptions keeps numbers as text, nil if not given, until it is known how to read them.
type increxOptions struct {
	by, lower, upper         *string
	float, saturate, ifNoTTL bool
	expiry                   expiryOption
}

func parseIncrex(p *Parser) (o increxOptions) {
	once := func(number **string) {
		p.Check(*number == nil, ErrSyntax)
		*number = new(p.Next())
	}
	for p.More() {
		switch option := p.Keyword(); option {
		case "BYINT", "BYFLOAT":
			once(&o.by)
			o.float = option == "BYFLOAT"
		case "LBOUND":
			once(&o.lower)
		case "UBOUND":
			once(&o.upper)
		case "SATURATE":
			o.saturate = true
		case "ENX":
			o.ifNoTTL = true
		default:
			p.Check(o.expiry.take(p, option, "PERSIST"), ErrSyntax)
		}
	}
	p.Check(!o.ifNoTTL || o.expiry.name != "PERSIST", ErrSyntax)
	p.Check(!o.ifNoTTL || o.expiry.name != "", "ERR ENX flag requires an expiration")
	return o
}

func increx(c *Call) reply.Value {
	key := c.Args[0]
	p := c.Parse(1)
	o := parseIncrex(p)
	at, err := o.expiry.deadline(c)
	p.Fail(err)
	add, event := o.addInt, "incrby"
	if o.float {
		add, event = o.addFloat, "incrbyfloat"
	}
	value, result := add(c, p)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	if value == nil {
		return result
	}
	c.DB.Replace(key, value)
	c.Notify('$', event, key)
	switch {
	case o.expiry.name == "PERSIST" && c.DB.Persist(key):
		c.Notify('g', "persist", key)
	case at == 0 || o.ifNoTTL && c.DB.ExpireAt(key) != 0:
	case at <= c.Now():
		c.DB.Delete(key)
		c.Notify('g', "del", key)
	default:
		c.DB.Expire(key, at)
		c.Notify('g', "expire", key)
	}
	return result
}

// addInt returns the counter's new value, or nil if it is to stay, and the reply. Errors go to p.
func (o *increxOptions) addInt(c *Call, p *Parser) (*store.String, reply.Value) {
	read := func(text *string, otherwise int64) int64 {
		if text == nil {
			return otherwise
		}
		n, ok := num.ParseInt(*text)
		p.Check(ok, ErrNotInt)
		return n
	}
	by, lower, upper := read(o.by, 1), read(o.lower, math.MinInt64), read(o.upper, math.MaxInt64)
	p.Check(lower <= upper, errBoundsCross)
	text, err := counterText(c)
	p.Fail(err)
	old := read(&text, 0)
	sum, fits := num.AddInt(old, by)
	if !o.saturate && (!fits || sum < lower || sum > upper) {
		return nil, reply.Array{reply.Int(old), reply.Int(0)}
	}
	switch {
	case fits:
		sum = min(max(sum, lower), upper)
	case by > 0:
		sum = upper
	default:
		sum = lower
	}
	p.Check((sum-old < 0) == (sum < old), ErrOverflow)
	return store.NewString(num.FormatInt(sum)), reply.Array{reply.Int(sum), reply.Int(sum - old)}
}

// addFloat is addInt for BYFLOAT.
func (o *increxOptions) addFloat(c *Call, p *Parser) (*store.String, reply.Value) {
	read := func(text *string, otherwise num.Extended) num.Extended {
		if text == nil {
			return otherwise
		}
		x, ok := num.ParseExtended(*text)
		p.Check(ok, ErrNotFloat)
		return x
	}
	largest := num.LargestExtended()
	by, lower, upper := read(o.by, largest), read(o.lower, largest.Negated()), read(o.upper, largest)
	p.Check(!upper.Less(lower), errBoundsCross)
	text, err := counterText(c)
	p.Fail(err)
	old := read(&text, largest)
	if p.Check(!old.IsInf() && !by.IsInf(), ErrNotFinite); p.Err != nil {
		return nil, nil
	}
	sum, _ := old.Add(by) // An overflow is an infinity, which the bounds catch.
	if below := sum.Less(lower); below || upper.Less(sum) {
		if !o.saturate {
			return nil, reply.Array{reply.Decimal(old.String()), reply.Decimal("0")}
		}
		if sum = upper; below {
			sum = lower
		}
		by, _ = sum.Add(old.Negated())
	}
	p.Check(!sum.IsInf() && !by.IsInf(), ErrNotFinite)
	text = sum.String()
	return store.NewText(text), reply.Array{reply.Decimal(text), reply.Decimal(by.String())}
}
