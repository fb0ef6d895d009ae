package command

import (
	"kvplay/engine/bitmap"
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var bitmapCommands = []Spec{
	{Name: "SETBIT", Arity: 4, Flags: Write | DenyOOM, Keys: OneKey, Use: Exchanges, Run: setbit, Since: "2.2.0",
		Syntax: "key offset value", Summary: "Turns one bit of a string on or off, and gives what it was."},
	{Name: "GETBIT", Arity: 3, Flags: ReadOnly | Fast, Keys: OneKey, Run: getbit, Since: "2.2.0",
		Syntax: "key offset", Summary: "Reads one bit of a string."},
	{Name: "BITCOUNT", Arity: -2, Flags: ReadOnly, Keys: OneKey, Run: bitcount, Since: "2.6.0",
		Syntax: "key [start end [BYTE | BIT]]", Summary: "Counts the bits that are on."},
	{Name: "BITPOS", Arity: -3, Flags: ReadOnly, Keys: OneKey, Run: bitpos, Since: "2.8.7",
		Syntax: "key bit [start [end [BYTE | BIT]]]", Summary: "Finds the first bit that is on, or the first that is off."},
	{Name: "BITOP", Arity: -4, Flags: Write | DenyOOM, Keys: Keys{First: 2, Last: -1, Step: 1}, Use: Overwrites, LaterUse: Reads, Run: bitop, Event: "set", Since: "2.6.0",
		Syntax:  "<AND | OR | XOR | NOT | DIFF | DIFF1 | ANDOR | ONE> destkey key [key ...]",
		Summary: "Combines strings bit by bit and saves the result."},
}

const (
	errBitOffset = reply.Error("ERR bit offset is not an integer or out of range")
	// bitOffsets is how many bits a server's longest string has.
	bitOffsets = 1 << 32
)

// bitOffset reads text as an offset in units of so many bits.
func bitOffset(p *Parser, text string, unit int64) int64 {
	n, ok := num.ParseInt(text)
	n *= unit
	p.Check(ok && n >= 0 && n < bitOffsets, errBitOffset)
	return n
}

func setbit(c *Call) reply.Value {
	const errBit = reply.Error("ERR bit is not an integer or out of range")
	p := c.Parse(1)
	offset := bitOffset(p, p.Next(), 1)
	bit := p.IntAtLeast(0, errBit)
	if p.Check(bit <= 1, errBit); p.Err != nil {
		return reply.Fail(p.Err)
	}
	s, err := c.padString(c.Args[0], offset>>3+1)
	if err != nil {
		return reply.Fail(err)
	}
	old := bitmap.Get(s.View(), offset)
	if old != byte(bit) {
		bitmap.Set(s.Mutable(0), offset, byte(bit))
	}
	return reply.Int(old)
}

func getbit(c *Call) reply.Value {
	p := c.Parse(1)
	offset := bitOffset(p, p.Next(), 1)
	s, err := store.Read[store.String](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	return reply.Int(bitmap.Get(s.View(), offset))
}

// bitRange is an inclusive range of bytes or bits, where -1 is the last.
type bitRange struct {
	start, end int64
	inBits     bool
}

// offsets returns the range as a half-open one of bits.
func (r bitRange) offsets(data []byte) (from, to int64) {
	unit := int64(8)
	if r.inBits {
		unit = 1
	}
	first, end := stringSpan(r.start, r.end, len(data)*8/int(unit))
	return int64(first) * unit, int64(end) * unit
}

func bitcount(c *Call) reply.Value {
	r := bitRange{end: -1}
	p := c.Parse(1)
	if p.More() {
		p.Check(len(p.Rest) == 2 || len(p.Rest) == 3, ErrSyntax)
		r = bitRange{p.Int(), p.Int(), p.More() && p.Either("BIT", "BYTE")}
	}
	s, err := store.Read[store.String](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if r.start < 0 && r.start > r.end {
		return reply.Int(0)
	}
	from, to := r.offsets(s.View())
	return reply.Int(bitmap.Count(s.View(), from, to))
}

func bitpos(c *Call) reply.Value {
	r := bitRange{end: -1}
	p := c.Parse(1)
	bit := p.Int()
	p.Check(bit == 0 || bit == 1, "ERR The bit argument must be 1 or 0.")
	if p.Check(len(p.Rest) <= 3, ErrSyntax); p.More() {
		r.start = p.Int()
	}
	hasEnd := p.More()
	if hasEnd {
		end, isInt := num.ParseInt(p.Next())
		r.end, r.inBits = end, p.More() && p.Either("BIT", "BYTE")
		p.Check(isInt, ErrNotInt)
	}
	s, err := store.Find[store.String](c.DB, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if s == nil {
		return reply.Int(-bit) // A missing key is zeros without end.
	}
	from, to := r.offsets(s.View())
	found := bitmap.Find(s.View(), byte(bit), from, to)
	if found < 0 && bit == 0 && !hasEnd && from < to {
		return reply.Int(to)
	}
	return reply.Int(found)
}

func bitop(c *Call) reply.Value {
	name, destination, keys := Upper(c.Args[0]), c.Args[1], c.Args[2:]
	operator, known := bitmap.OperatorNamed(name)
	switch {
	case !known:
		return ErrSyntax
	case operator == bitmap.Not && len(keys) != 1:
		return reply.Error("ERR BITOP NOT must be called with a single source key.")
	case operator.ComparesFirst() && len(keys) < 2:
		return reply.Error("ERR BITOP " + name + " must be called with at least two source keys.")
	}
	sources := make([][]byte, len(keys))
	size, total := 0, int64(0)
	for i, key := range keys {
		s, err := store.Read[store.String](c.DB, key)
		if err != nil {
			return reply.Fail(err)
		}
		sources[i], size, total = s.View(), max(size, s.Len()), total+int64(s.Len())
	}
	if size == 0 {
		c.DB.Delete(destination)
		return reply.Int(0)
	}
	if err := c.Afford(total); err != nil {
		return reply.Fail(err)
	}
	if err := c.Reserve(int64(size) - c.DB.Bytes(destination)); err != nil {
		return reply.Fail(err)
	}
	result := new(store.String)
	operator.Apply(result.Mutable(size), sources)
	c.DB.Put(destination, result)
	return reply.Int(size)
}
