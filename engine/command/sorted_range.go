package command

import (
	"slices"
	"strings"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const limitSyntax = "[LIMIT offset count]"

var sortedRangeCommands = []Spec{
	{Name: "ZRANGE", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: zrange(byOption, ascending), Since: "1.2.0",
		Syntax:  "key start stop [BYSCORE | BYLEX] [REV] " + limitSyntax + " [WITHSCORES]",
		Summary: "Lists the members between two positions, scores or names."},
	{Name: "ZRANGESTORE", Arity: -5, Flags: Write | DenyOOM, Keys: TwoKeys, Use: Overwrites, LaterUse: Reads, Run: zrangestore, Since: "6.2.0",
		Syntax: "dst src min max [BYSCORE | BYLEX] [REV] " + limitSyntax, Summary: "Saves the result of ZRANGE as a sorted set."},
	{Name: "ZREVRANGE", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: zrange(byRank, descending), Since: "1.2.0",
		Syntax: "key start stop [WITHSCORES]", Summary: "Lists the members between two positions, highest score first."},
	{Name: "ZRANGEBYSCORE", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: zrange(byScore, ascending), Since: "1.0.5",
		Syntax: "key min max [WITHSCORES] " + limitSyntax, Summary: "Lists the members between two scores."},
	{Name: "ZREVRANGEBYSCORE", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: zrange(byScore, descending), Since: "2.2.0",
		Syntax: "key max min [WITHSCORES] " + limitSyntax, Summary: "Lists the members between two scores, highest first."},
	{Name: "ZRANGEBYLEX", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: zrange(byLex, ascending), Since: "2.8.9",
		Syntax: "key min max " + limitSyntax, Summary: "Lists the members between two names, where all scores are equal."},
	{Name: "ZREVRANGEBYLEX", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: zrange(byLex, descending), Since: "2.8.9",
		Syntax: "key max min " + limitSyntax, Summary: "Lists the members between two names, last first."},
	{Name: "ZCOUNT", Arity: 4, Flags: ReadOnly | Fast, Keys: OneKey, Run: zcount(byScore), Since: "2.0.0",
		Syntax: "key min max", Summary: "Counts the members between two scores."},
	{Name: "ZLEXCOUNT", Arity: 4, Flags: ReadOnly | Fast, Keys: OneKey, Run: zcount(byLex), Since: "2.8.9",
		Syntax: "key min max", Summary: "Counts the members between two names."},
	{Name: "ZREMRANGEBYRANK", Arity: 4, Flags: Write, Keys: OneKey, Run: zremrange(byRank), Since: "2.0.0",
		Syntax: "key start stop", Summary: "Removes the members between two positions."},
	{Name: "ZREMRANGEBYSCORE", Arity: 4, Flags: Write, Keys: OneKey, Run: zremrange(byScore), Since: "1.2.0",
		Syntax: "key min max", Summary: "Removes the members between two scores."},
	{Name: "ZREMRANGEBYLEX", Arity: 4, Flags: Write, Keys: OneKey, Run: zremrange(byLex), Since: "2.8.9",
		Syntax: "key min max", Summary: "Removes the members between two names."},
}

// rangeKind is what the two bounds of a range are.
type rangeKind uint8

const (
	byOption rangeKind = iota // as BYSCORE or BYLEX says, else by rank
	byRank
	byScore
	byLex
)

// span gives the half-open range of ranks that two bounds cover in a sorted set.
type span func(z *store.SortedSet) (from, to int)

// parseSpan reads two bounds. For a descending range the higher comes first. offset
// is how many items the caller will skip.
func parseSpan(p *Parser, kind rangeKind, order direction, offset int64) span {
	if kind == byRank {
		start, stop := p.Int(), p.Int()
		return func(z *store.SortedSet) (int, int) {
			from, to := Span(start, stop, z.Len())
			if order == descending {
				return z.Len() - to, z.Len() - from
			}
			return from, to
		}
	}
	low, high := p.Next(), p.Next()
	if order == descending {
		low, high = high, low
	}
	bound := scoreBound
	if kind == byLex {
		bound = lexBound
	}
	pastLow, pastHigh := bound(p, low, false), bound(p, high, true)
	return func(z *store.SortedSet) (int, int) {
		if kind == byLex && z.Compact() {
			return walkSpan(order.read(z, 0, z.Len()), order, offset, pastLow, pastHigh)
		}
		from := z.Search(pastLow)
		return from, max(from, z.Search(pastHigh))
	}
}

// walkSpan finds a range of names by going through the items, which are in the given order.
// Where scores differ the names are not sorted, and this is what a listpack then gives.
func walkSpan(items []store.Scored, order direction, offset int64, pastLow, pastHigh func(store.Scored) bool) (from, to int) {
	reached, passed := pastLow, pastHigh
	if order == descending {
		reached = func(item store.Scored) bool { return !pastHigh(item) }
		passed = func(item store.Scored) bool { return !pastLow(item) }
	}
	count := len(items)
	if count == 0 || !reached(items[count-1]) || passed(items[0]) {
		return 0, 0
	}
	for !reached(items[from]) {
		from++
	}
	if passed(items[from]) {
		return 0, 0
	}
	for to = from; to < count && (int64(to-from) < offset || !passed(items[to])); {
		to++
	}
	if order == descending {
		return count - to, count - from
	}
	return from, to
}

// scoreBound returns a test of whether an item lies on the high side of a bound.
func scoreBound(p *Parser, text string, upper bool) func(store.Scored) bool {
	text, exclusive := strings.CutPrefix(text, "(")
	limit, ok := num.ParseLooseFloat(text)
	p.Check(ok, "ERR min or max is not a float")
	return func(item store.Scored) bool { return item.Score > limit || item.Score == limit && exclusive == upper }
}

func lexBound(p *Parser, text string, upper bool) func(store.Scored) bool {
	if text == "-" || text == "+" {
		return func(store.Scored) bool { return text == "-" }
	}
	limit, exclusive := strings.CutPrefix(text, "(")
	if !exclusive {
		var inclusive bool
		limit, inclusive = strings.CutPrefix(text, "[")
		p.Check(inclusive, "ERR min or max not valid string range item")
	}
	return func(item store.Scored) bool { return item.Member > limit || item.Member == limit && exclusive == upper }
}

type rangeQuery struct {
	kind          rangeKind
	order         direction
	offset, count int64
	withScores    bool
	storing       bool
}

func (q *rangeQuery) parseOptions(p *Parser) {
	free := q.kind == byOption
	q.count = -1
	for p.More() {
		switch option := p.Keyword(); {
		case option == "WITHSCORES" && !q.storing:
			q.withScores = true
		case option == "LIMIT" && len(p.Rest) >= 2:
			q.offset, q.count = p.Int(), p.Int()
		case option == "REV" && free && q.order == ascending:
			q.order = descending
		case option == "BYSCORE" && q.kind == byOption:
			q.kind = byScore
		case option == "BYLEX" && q.kind == byOption:
			q.kind = byLex
		default:
			p.Fail(ErrSyntax)
		}
	}
	if q.kind == byOption {
		q.kind = byRank
	}
	p.Check(q.kind != byRank || q.count == -1, "ERR syntax error, LIMIT is only supported in combination with either BYSCORE or BYLEX")
	p.Check(q.kind != byLex || !q.withScores, "ERR syntax error, WITHSCORES not supported in combination with BYLEX")
}

// run answers the query in args: a key, two bounds and options.
func (q *rangeQuery) run(c *Call, args []string) ([]store.Scored, error) {
	p := &Parser{Rest: args[3:]}
	q.parseOptions(p)
	p.Rest = args[1:3]
	ranks := parseSpan(p, q.kind, q.order, q.offset)
	z, err := store.Read[store.SortedSet](c.DB, args[0])
	if p.Fail(err); p.Err != nil {
		return nil, p.Err
	}
	from, to := ranks(z)
	if q.kind != byRank {
		from, to = q.limit(from, to)
	}
	return q.order.read(z, from, to), nil
}

func (q *rangeQuery) limit(from, to int) (int, int) {
	size := int64(to - from)
	if q.offset < 0 || q.offset >= size {
		return 0, 0
	}
	if size -= q.offset; q.count >= 0 {
		size = min(size, q.count)
	}
	if q.order == descending {
		return to - int(q.offset+size), to - int(q.offset)
	}
	return from + int(q.offset), from + int(q.offset+size)
}

// read returns a range of ranks in the direction's order.
func (d direction) read(z *store.SortedSet, from, to int) []store.Scored {
	items := z.Range(from, to)
	if d == descending {
		slices.Reverse(items)
	}
	return items
}

func zrange(kind rangeKind, order direction) Handler {
	return func(c *Call) reply.Value {
		q := rangeQuery{kind: kind, order: order}
		items, err := q.run(c, c.Args)
		if err != nil {
			return reply.Fail(err)
		}
		return scoredReply(items, q.withScores)
	}
}

func zrangestore(c *Call) reply.Value {
	q := rangeQuery{storing: true}
	items, err := q.run(c, c.Args[1:])
	if err != nil {
		return reply.Fail(err)
	}
	return c.StoreResult(c.Args[0], fillSorted(store.Make[store.SortedSet](c.DB), items))
}

func zcount(kind rangeKind) Handler {
	return func(c *Call) reply.Value {
		p := c.Parse(1)
		ranks := parseSpan(p, kind, ascending, 0)
		z, err := store.Read[store.SortedSet](c.DB, c.Args[0])
		if p.Fail(err); p.Err != nil {
			return reply.Fail(p.Err)
		}
		from, to := ranks(z)
		return reply.Int(to - from)
	}
}

func zremrange(kind rangeKind) Handler {
	return func(c *Call) reply.Value {
		p := c.Parse(1)
		ranks := parseSpan(p, kind, ascending, 0)
		z, err := store.Ensure[store.SortedSet](c.DB, c.Args[0])
		if p.Fail(err); p.Err != nil {
			return reply.Fail(p.Err)
		}
		items := z.Range(ranks(z))
		for _, item := range items {
			z.Remove(item.Member)
		}
		return reply.Int(len(items))
	}
}
