package command

import "kvplay/engine/reply"

const errPopCount = reply.Error("ERR count should be greater than 0")

// PopCount reads the optional, last count of SPOP and its kind. Without one it is 1.
func (p *Parser) PopCount(tooMany reply.Error) (count int64, given bool) {
	if p.Check(len(p.Rest) <= 1, tooMany); !p.More() {
		return 1, false
	}
	return p.IntAtLeast(0, ErrNegative), true
}

// MultiPop is a request of ZMPOP, LMPOP or their blocking forms.
type MultiPop struct {
	Keys     []string
	First    bool // whether the first of the two ends was named
	Count    int64
	deadline int64
}

// ParseMultiPop reads "[timeout] numkeys key... end [COUNT count]", where end is one of two keywords.
func ParseMultiPop(c *Call, first, second string) (MultiPop, error) {
	request := MultiPop{Count: 1}
	p := c.Parse(0)
	blocking := c.Spec.Has(Blocking)
	if blocking {
		p.Next() // Redis checks the timeout last.
	}
	request.Keys = p.Take(p.IntAtLeast(1, ErrNumKeys))
	request.First = p.Either(first, second)
	if p.Accept("COUNT") {
		request.Count = p.IntAtLeast(1, errPopCount)
	}
	if p.End() == nil && blocking {
		p.Rest = c.Args[:1]
		request.deadline = p.Timeout(c.Now())
	}
	return request, p.Err
}

// Nothing answers, or blocks, when none of the keys holds a value of the type.
func (m MultiPop) Nothing(c *Call, valueType string) reply.Value {
	if c.Spec.Has(Blocking) {
		return c.Block(Wait{Keys: m.Keys, Type: valueType, Deadline: m.deadline}, reply.NilArray)
	}
	return reply.NilArray
}
