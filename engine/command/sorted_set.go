package command

import (
	"math"
	"slices"
	"strconv"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var sortedSetCommands = []Spec{
	{Name: "ZADD", Arity: -4, Flags: Write | DenyOOM | Fast, Keys: OneKey, Run: zadd, Since: "1.2.0",
		Syntax:  "key [NX | XX] [GT | LT] [CH] [INCR] score member [score member ...]",
		Summary: "Puts members in a sorted set, or changes their scores, and counts those that are new."},
	{Name: "ZINCRBY", Arity: 4, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Exchanges, Run: zincrby, Since: "1.2.0",
		Syntax: "key increment member", Summary: "Adds to a member's score. A new member starts from 0."},
	{Name: "ZREM", Arity: -3, Flags: Write | Fast, Keys: OneKey, Run: zrem, Since: "1.2.0",
		Syntax: "key member [member ...]", Summary: "Takes members out of a sorted set and counts those that were there."},
	{Name: "ZCARD", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: Length[store.SortedSet], Since: "1.2.0",
		Syntax: "key", Summary: "Counts the members of a sorted set."},
	{Name: "ZSCORE", Arity: 3, Flags: ReadOnly | Fast, Keys: OneKey, Run: zscore, Since: "1.2.0",
		Syntax: "key member", Summary: "Reads a member's score."},
	{Name: "ZMSCORE", Arity: -3, Flags: ReadOnly | Fast, Keys: OneKey, Run: zmscore, Since: "6.2.0",
		Syntax: "key member [member ...]", Summary: "Reads the scores of several members."},
	{Name: "ZRANK", Arity: -3, Flags: ReadOnly | Fast, Keys: OneKey, Run: zrank(ascending), Since: "2.0.0",
		Syntax: "key member [WITHSCORE]", Summary: "Tells a member's position, where 0 has the lowest score."},
	{Name: "ZREVRANK", Arity: -3, Flags: ReadOnly | Fast, Keys: OneKey, Run: zrank(descending), Since: "2.0.0",
		Syntax: "key member [WITHSCORE]", Summary: "Tells a member's position, where 0 has the highest score."},
	{Name: "ZRANDMEMBER", Arity: -2, Flags: ReadOnly | Varies, Keys: OneKey, Run: zrandmember, Since: "6.2.0",
		Syntax: "key [count [WITHSCORES]]", Summary: "Picks random members of a sorted set. A negative count allows repeats."},
	{Name: "ZSCAN", Arity: -3, Flags: ReadOnly | Varies, Keys: OneKey, Run: zscan, Since: "2.8.0",
		Syntax: "key cursor [MATCH pattern] [COUNT count]", Summary: "Lists members and scores a page at a time."},
}

// direction is the end of a sorted set that a command starts from.
type direction bool

const (
	ascending  direction = false
	descending direction = true
)

// ZAddOptions are the flags of ZADD.
type ZAddOptions struct{ NX, XX, GT, LT, CH, Incr bool }

func zadd(c *Call) reply.Value { return parseZAdd(c, ZAddOptions{}) }

func zincrby(c *Call) reply.Value { return parseZAdd(c, ZAddOptions{Incr: true}) }

func parseZAdd(c *Call, o ZAddOptions) reply.Value {
	p := c.Parse(1)
	for o.take(p) {
	}
	p.Check(len(p.Rest) > 0 && len(p.Rest)%2 == 0, ErrSyntax)
	p.Check(!o.NX || !o.XX, "ERR XX and NX options at the same time are not compatible")
	p.Check(reply.Flag(o.NX)+reply.Flag(o.GT)+reply.Flag(o.LT) <= 1, "ERR GT, LT, and/or NX options at the same time are not compatible")
	p.Check(!o.Incr || len(p.Rest) == 2, "ERR INCR option supports a single increment-element pair")
	items := make([]store.Scored, 0, len(p.Rest)/2)
	for p.More() {
		items = append(items, store.Scored{Score: p.Float(), Member: p.Next()})
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return o.Add(c, c.Args[0], items)
}

func (o *ZAddOptions) take(p *Parser) bool {
	switch {
	case p.Accept("NX"):
		o.NX = true
	case p.Accept("XX"):
		o.XX = true
	case p.Accept("GT"):
		o.GT = true
	case p.Accept("LT"):
		o.LT = true
	case p.Accept("CH"):
		o.CH = true
	case p.Accept("INCR"):
		o.Incr = true
	default:
		return false
	}
	return true
}

// Add does what ZADD does with items that have been parsed.
func (o *ZAddOptions) Add(c *Call, key string, items []store.Scored) reply.Value {
	z, err := store.Ensure[store.SortedSet](c.DB, key)
	if err != nil {
		return reply.Fail(err)
	}
	z.Expect(len(items))
	var count reply.Int
	for _, item := range items {
		old, found := z.Score(item.Member)
		if o.NX && found || o.XX && !found {
			continue
		}
		score := item.Score
		if o.Incr && found {
			if score += old; math.IsNaN(score) {
				return reply.Error("ERR resulting score is not a number (NaN)")
			}
		}
		if found && (o.GT && score <= old || o.LT && score >= old) {
			continue
		}
		z.Set(item.Member, score)
		if o.Incr {
			if !found || score != old {
				c.Notify('z', "zincr", key)
			}
			return reply.Double(score)
		}
		count += reply.Flag(!found || o.CH && score != old)
	}
	if o.Incr {
		return reply.Nil
	}
	return count
}

func zrem(c *Call) reply.Value {
	z, err := store.Ensure[store.SortedSet](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return CountIf(c.Args[1:], z.Remove)
}

func scoreReply(z *store.SortedSet, member string) reply.Value {
	if score, found := z.Score(member); found {
		return reply.Double(score)
	}
	return reply.Nil
}

func zscore(c *Call) reply.Value {
	z, err := store.Read[store.SortedSet](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return scoreReply(z, c.Args[1])
}

func zmscore(c *Call) reply.Value {
	z, err := store.Read[store.SortedSet](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return ForEach(c.Args[1:], func(member string) reply.Value { return scoreReply(z, member) })
}

func zrank(from direction) Handler {
	return func(c *Call) reply.Value {
		if len(c.Args) > 3 {
			return ArityError(c.Spec)
		}
		p := c.Parse(2)
		withScore := p.Accept("WITHSCORE")
		p.Check(!p.More(), ErrSyntax)
		z, err := store.Read[store.SortedSet](c.DB, c.Args[0])
		if p.Fail(err); p.Err != nil {
			return reply.Fail(p.Err)
		}
		score, found := z.Score(c.Args[1])
		switch {
		case !found && withScore:
			return reply.NilArray
		case !found:
			return reply.Nil
		}
		rank := z.Rank(store.Scored{Member: c.Args[1], Score: score})
		if from == descending {
			rank = z.Len() - 1 - rank
		}
		if withScore {
			return reply.Array{reply.Int(rank), reply.Double(score)}
		}
		return reply.Int(rank)
	}
}

func zrandmember(c *Call) reply.Value {
	z, err := store.Read[store.SortedSet](c.DB, c.Args[0])
	return RandomMembers(c, highestFirst{z}, err, "WITHSCORES", func(member string) reply.Value { return scoreReply(z, member) })
}

// highestFirst lists a sorted set as ZRANDMEMBER does when it is asked for all of it.
type highestFirst struct{ *store.SortedSet }

func (z highestFirst) Members() []string {
	members := z.SortedSet.Members()
	slices.Reverse(members)
	return members
}

func zscan(c *Call) reply.Value {
	z, err := store.Read[store.SortedSet](c.DB, c.Args[0])
	return ScanKey(c, z, err, func(member string) reply.Value {
		score, _ := z.Score(member)
		if z.Compact() || math.IsInf(score, 0) {
			return reply.Bulk(num.FormatFloat(score))
		}
		return reply.Bulk(strconv.FormatFloat(score, 'g', 17, 64)) // Redis's scan of a skiplist has its own format.
	})
}

// scoredReply lists members, alone or each with its score.
func scoredReply(items []store.Scored, withScores bool) reply.Value {
	if !withScores {
		members := make(reply.Array, len(items))
		for i, item := range items {
			members[i] = reply.Bulk(item.Member)
		}
		return members
	}
	pairs := make(reply.Pairs, 0, 2*len(items))
	for _, item := range items {
		pairs = append(pairs, reply.Bulk(item.Member), reply.Double(item.Score))
	}
	return pairs
}

// NewSortedSet returns a sorted set of the items.
func NewSortedSet(items []store.Scored) *store.SortedSet {
	return fillSorted(new(store.SortedSet), items)
}

func fillSorted(z *store.SortedSet, items []store.Scored) *store.SortedSet {
	z.Expect(len(items))
	for _, item := range items {
		z.Set(item.Member, item.Score)
	}
	return z
}
