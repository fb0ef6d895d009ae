package command

import (
	"math"

	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	inputsSyntax  = "numkeys key [key ...]"
	weightsSyntax = inputsSyntax + " [WEIGHTS weight [weight ...]] [AGGREGATE <SUM | MIN | MAX | COUNT>]"
)

var storeKeys = Keys{First: 1, Last: 1, Step: 1, Count: 2}

var sortedAlgebraCommands = []Spec{
	{Name: "ZUNION", Arity: -3, Flags: ReadOnly, Keys: Keys{Count: 1}, Run: zcombine(zunion, toReply), Since: "6.2.0",
		Syntax: weightsSyntax + " [WITHSCORES]", Summary: "Lists the members of any of the sorted sets, with their scores combined."},
	{Name: "ZINTER", Arity: -3, Flags: ReadOnly, Keys: Keys{Count: 1}, Run: zcombine(zinter, toReply), Since: "6.2.0",
		Syntax: weightsSyntax + " [WITHSCORES]", Summary: "Lists the members of all of the sorted sets, with their scores combined."},
	{Name: "ZDIFF", Arity: -3, Flags: ReadOnly, Keys: Keys{Count: 1}, Run: zcombine(zdiff, toReply), Since: "6.2.0",
		Syntax: inputsSyntax + " [WITHSCORES]", Summary: "Lists the members of the first sorted set that are in none of the others."},
	{Name: "ZUNIONSTORE", Arity: -4, Flags: Write | DenyOOM, Keys: storeKeys, Use: Overwrites, LaterUse: Reads, Run: zcombine(zunion, toKey), Since: "2.0.0",
		Syntax: "destination " + weightsSyntax, Summary: "Saves the result of ZUNION as a sorted set."},
	{Name: "ZINTERSTORE", Arity: -4, Flags: Write | DenyOOM, Keys: storeKeys, Use: Overwrites, LaterUse: Reads, Run: zcombine(zinter, toKey), Since: "2.0.0",
		Syntax: "destination " + weightsSyntax, Summary: "Saves the result of ZINTER as a sorted set."},
	{Name: "ZDIFFSTORE", Arity: -4, Flags: Write | DenyOOM, Keys: storeKeys, Use: Overwrites, LaterUse: Reads, Run: zcombine(zdiff, toKey), Since: "6.2.0",
		Syntax: "destination " + inputsSyntax, Summary: "Saves the result of ZDIFF as a sorted set."},
	{Name: "ZINTERCARD", Arity: -3, Flags: ReadOnly, Keys: Keys{Count: 1}, Run: zcombine(zinter, toCount), Since: "7.0.0",
		Syntax: inputsSyntax + " [LIMIT limit]", Summary: "Counts the members that are in every one of the sorted sets."},
}

type (
	zoperation uint8
	zoutput    uint8
)

const (
	zunion zoperation = iota
	zinter
	zdiff
)

const (
	toReply zoutput = iota
	toKey
	toCount
)

// zinput is a sorted set, or a plain set whose members all score 1.
type zinput struct {
	members interface {
		Population
		store.Value
	}
	score  func(member string) (float64, bool)
	weight float64
}

func readInput(c *Call, key string) (zinput, error) {
	switch v := c.DB.Get(key).(type) {
	case nil:
		empty := new(store.SortedSet)
		return zinput{empty, empty.Score, 1}, nil
	case *store.SortedSet:
		return zinput{v, v.Score, 1}, nil
	case *store.Set:
		return zinput{v, func(member string) (float64, bool) { return 1, v.Has(member) }, 1}, nil
	}
	return zinput{}, store.ErrWrongType
}

type combination struct {
	inputs     []zinput
	aggregate  string
	withScores bool
	limit      int64
}

func (q *combination) parse(c *Call, p *Parser, operation zoperation, output zoutput) {
	count := p.Int()
	if count < 1 {
		p.Fail(reply.Error("ERR at least 1 input key is needed for '" + c.Spec.label + "' command"))
	}
	for _, key := range p.Take(count) {
		input, err := readInput(c, key)
		p.Fail(err)
		q.inputs = append(q.inputs, input)
	}
	weighted := operation != zdiff && output != toCount
	for p.More() {
		switch option := p.Keyword(); {
		case option == "WEIGHTS" && weighted && len(p.Rest) >= len(q.inputs):
			for i := range q.inputs {
				q.inputs[i].weight = p.FloatOr("ERR weight value is not a float")
			}
		case option == "AGGREGATE" && weighted:
			q.aggregate = p.Keyword()
			p.Check(q.aggregate == "SUM" || q.aggregate == "MIN" || q.aggregate == "MAX" || q.aggregate == "COUNT", ErrSyntax)
		case option == "WITHSCORES" && output == toReply:
			q.withScores = true
		case option == "LIMIT" && output == toCount:
			q.limit = p.IntAtLeast(0, errNegativeLimit)
		default:
			p.Fail(ErrSyntax)
		}
	}
}

func zcombine(operation zoperation, output zoutput) Handler {
	return func(c *Call) reply.Value {
		var q combination
		p := c.Parse(0)
		if output == toKey {
			p.Next()
		}
		if q.parse(c, p, operation, output); p.Err != nil {
			return reply.Fail(p.Err)
		}
		inputs := make([]store.Value, len(q.inputs))
		for i, input := range q.inputs {
			inputs[i] = input.members
		}
		if err := c.affordInputs(inputs, operation == zinter); err != nil {
			return reply.Fail(err)
		}
		items := q.compute(operation)
		switch output {
		case toCount:
			return limited(len(items), q.limit)
		case toKey:
			return c.StoreResult(c.Args[0], fillSorted(store.Make[store.SortedSet](c.DB), items))
		}
		return scoredReply(Sorted(items, store.Scored.Before), q.withScores)
	}
}

func (q *combination) compute(operation zoperation) []store.Scored {
	if operation == zdiff {
		return q.difference()
	}
	// Redis goes from the smallest input up, and the order shows in how sums round.
	q.inputs = Sorted(q.inputs, func(a, b zinput) bool { return a.members.Len() < b.members.Len() })
	if operation == zinter {
		return q.intersection()
	}
	return q.union()
}

// weigh returns what an input gives to a member's score, and whether it has the member.
func (q *combination) weigh(input zinput, member string) (float64, bool) {
	score, found := input.score(member)
	if q.aggregate == "COUNT" {
		score = 1
	}
	return float64(score * input.weight), found // The conversion forbids a fused multiply-add.
}

// merge folds one more score into a total. Comparisons with NaN leave the total as it is.
func (q *combination) merge(total, score float64) float64 {
	switch {
	case q.aggregate != "MIN" && q.aggregate != "MAX":
		return zeroNaN(total + score)
	case q.aggregate == "MIN" && score < total, q.aggregate == "MAX" && score > total:
		return score
	}
	return total
}

func zeroNaN(f float64) float64 {
	if math.IsNaN(f) {
		return 0
	}
	return f
}

func (q *combination) union() []store.Scored {
	var totals store.Dict[float64]
	for _, input := range q.inputs {
		for _, member := range input.members.Members() {
			score, _ := q.weigh(input, member)
			if total, added := totals.Put(member); added {
				*total = zeroNaN(score)
			} else {
				*total = q.merge(*total, zeroNaN(score))
			}
		}
	}
	items := make([]store.Scored, 0, totals.Len())
	for member, total := range totals.All() {
		items = append(items, store.Scored{Member: member, Score: *total})
	}
	return items
}

func (q *combination) intersection() (items []store.Scored) {
members:
	for _, member := range q.inputs[0].members.Members() {
		total, _ := q.weigh(q.inputs[0], member)
		total = zeroNaN(total)
		for _, input := range q.inputs[1:] {
			score, found := q.weigh(input, member)
			if !found {
				continue members
			}
			total = q.merge(total, score)
		}
		items = append(items, store.Scored{Member: member, Score: total})
	}
	return items
}

func (q *combination) difference() (items []store.Scored) {
	if q.inputs[0].members.Bytes()*int64(len(q.inputs)) > maxWork { // Look in one union, not in each input.
		union := new(store.SortedSet)
		for _, input := range q.inputs[1:] {
			for _, member := range input.members.Members() {
				union.Set(member, 0)
			}
		}
		q.inputs = append(q.inputs[:1], zinput{union, union.Score, 1})
	}
members:
	for _, member := range q.inputs[0].members.Members() {
		for _, input := range q.inputs[1:] {
			if _, found := input.score(member); found {
				continue members
			}
		}
		score, _ := q.inputs[0].score(member)
		items = append(items, store.Scored{Member: member, Score: score})
	}
	return items
}
