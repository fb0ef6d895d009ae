package command

import (
	"slices"

	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	moveSyntax  = "source destination <LEFT | RIGHT> <LEFT | RIGHT>"
	batchSyntax = " [<COUNT count | EXACTLY exactly> <OBO | BULK>]"
)

var listMoveCommands = []Spec{
	{Name: "LMOVE", Arity: 5, Flags: Write | DenyOOM, Keys: TwoKeys, Use: Pops, LaterUse: Inserts, Run: lmove, Since: "6.2.0",
		Syntax: moveSyntax, Summary: "Takes an element from one end of a list and adds it at one end of another."},
	{Name: "BLMOVE", Arity: 6, Flags: Write | DenyOOM | Blocking, Keys: TwoKeys, LaterUse: Inserts, Run: lmove, Since: "6.2.0",
		Syntax: moveSyntax + " timeout", Summary: "Does what LMOVE does, waiting for an element if needed."},
	{Name: "RPOPLPUSH", Arity: 3, Flags: Write | DenyOOM, Keys: TwoKeys, Use: Pops, LaterUse: Inserts, Run: rpoplpush, Since: "1.2.0",
		Syntax: "source destination", Summary: "Moves the last element of a list to the start of another."},
	{Name: "BRPOPLPUSH", Arity: 4, Flags: Write | DenyOOM | Blocking, Keys: TwoKeys, LaterUse: Inserts, Run: rpoplpush, Since: "2.2.0",
		Syntax: "source destination timeout", Summary: "Does what RPOPLPUSH does, waiting for an element if needed."},
	{Name: "LMOVEM", Arity: -5, Flags: Write | DenyOOM, Keys: TwoKeys, Use: Pops, LaterUse: Inserts, Run: lmovem, Since: "8.10.0",
		Syntax: moveSyntax + batchSyntax, Summary: "Moves several elements between lists, one by one or as a block."},
	{Name: "BLMOVEM", Arity: -6, Flags: Write | DenyOOM | Blocking, Keys: TwoKeys, LaterUse: Inserts, Run: lmovem, Since: "8.10.0",
		Syntax: moveSyntax + " timeout" + batchSyntax, Summary: "Does what LMOVEM does, waiting for enough elements if needed."},
}

// listMove is a request of LMOVE or its kind.
type listMove struct {
	from, to    store.End
	least, most int64 // how many elements
	bulk        bool  // the elements keep their order
	deadline    int64
}

func (p *Parser) listEnd() store.End { return store.End(p.Either("LEFT", "RIGHT")) }

// parseMove makes a request for one element, and reads the timeout of a blocking command.
func parseMove(c *Call, p *Parser, from, to store.End) listMove {
	m := listMove{from: from, to: to, least: 1, most: 1}
	if c.Spec.Has(Blocking) {
		m.deadline = p.Timeout(c.Now())
	}
	return m
}

// run returns the moved elements in their new order. If there are too few it returns
// nil, and a blocking command waits.
func (m listMove) run(c *Call, p *Parser) []string {
	if p.End() != nil {
		return nil
	}
	source, err := store.Edit[store.List](c.DB, c.Args[0])
	if p.Fail(err); source == nil || int64(source.Len()) < m.least {
		if err == nil && c.Spec.Has(Blocking) {
			c.Block(Wait{Keys: c.Args[:1], Type: "list", Deadline: m.deadline}, nil)
		}
		return nil
	}
	target, err := store.Ensure[store.List](c.DB, c.Args[1])
	p.Fail(err)
	if p.Check(popFits(c, source, m.from, m.most), ErrReplyTooLarge); p.Err != nil {
		return nil
	}
	elements := source.Pop(m.from, m.most)
	if m.bulk && m.from == m.to {
		slices.Reverse(elements)
	}
	target.Push(m.to, elements...)
	if m.to == store.Left {
		slices.Reverse(elements)
	}
	notifyEnd(c, c.Args[1], m.to, "lpush", "rpush")
	notifyEnd(c, c.Args[0], m.from, "lpop", "rpop")
	return elements
}

func moveOne(c *Call, p *Parser, from, to store.End) reply.Value {
	elements := parseMove(c, p, from, to).run(c, p)
	switch {
	case p.Err != nil:
		return reply.Fail(p.Err)
	case elements == nil:
		return reply.Nil
	}
	return reply.Bulk(elements[0])
}

func lmove(c *Call) reply.Value {
	p := c.Parse(2)
	return moveOne(c, p, p.listEnd(), p.listEnd())
}

func rpoplpush(c *Call) reply.Value { return moveOne(c, c.Parse(2), store.Right, store.Left) }

func lmovem(c *Call) reply.Value {
	p := c.Parse(2)
	m := parseMove(c, p, p.listEnd(), p.listEnd())
	upTo := false
	if p.More() {
		p.Check(len(p.Rest) == 3, ErrSyntax)
		upTo = p.Either("COUNT", "EXACTLY")
		m.most = p.IntAtLeast(1, errPopCount)
		if !upTo {
			m.least = m.most
		}
		m.bulk = p.Either("BULK", "OBO")
	}
	elements := m.run(c, p)
	switch {
	case p.Err != nil:
		return reply.Fail(p.Err)
	case elements == nil && (!upTo || c.Spec.Has(Blocking)):
		return reply.Nil
	}
	return reply.Strings(elements)
}
