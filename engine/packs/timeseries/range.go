package timeseries

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/timeseries/series"
	"kvplay/engine/reply"
)

const (
	spanSyntax   = "fromTimestamp toTimestamp [LATEST] [FILTER_BY_TS ts [ts ...]] [FILTER_BY_VALUE min max]"
	countSyntax  = " [COUNT count] [[ALIGN align] AGGREGATION aggregators"
	bucketSyntax = " bucketDuration [BUCKETTIMESTAMP bt] [EMPTY]]"
	rangeSyntax  = "key " + spanSyntax + countSyntax + bucketSyntax
	nrangeSyntax = "numkeys key [key ...] " + spanSyntax + countSyntax + " [aggregators ...]" + bucketSyntax
)

var rangeCommands = []command.Spec{
	{Name: "TS.RANGE", Arity: -4, Flags: reads, Keys: command.OneKey, Run: oneRange, Since: "1.0.0",
		Syntax: rangeSyntax, Summary: "Lists the samples in a span of time, or sums them up by bucket."},
	{Name: "TS.REVRANGE", Arity: -4, Flags: reads, Keys: command.OneKey, Run: oneRange, Since: "1.4.0",
		Syntax: rangeSyntax, Summary: "Does what TS.RANGE does, newest first."},
	{Name: "TS.NRANGE", Arity: -5, Flags: reads, Keys: command.Keys{Count: 1}, Run: joinedRange, Since: "8.10.0",
		Syntax: nrangeSyntax, Summary: "Lists several time series side by side, with a row for each timestamp."},
	{Name: "TS.NREVRANGE", Arity: -5, Flags: reads, Keys: command.Keys{Count: 1}, Run: joinedRange, Since: "8.10.0",
		Syntax: nrangeSyntax, Summary: "Does what TS.NRANGE does, newest first."},
}

// rangeOptions are what all the range commands share.
type rangeOptions struct {
	series.Query
	// lists has the aggregators of each key; Query has those of the first.
	lists        [][]series.Aggregator
	align, stamp string
	// These count the arguments that follow the bucket's duration, BUCKETTIMESTAMP and EMPTY.
	afterBucket, afterStamp, afterEmpty int
	stamped                             bool
}

// query reads a span and the options after it. AGGREGATION takes a list for each of so
// many keys. other, if not nil, is offered the remaining keywords.
func (p parser) query(c *command.Call, keys int, other func(keyword string)) *rangeOptions {
	o := new(rangeOptions)
	o.Reverse = strings.HasSuffix(c.Spec.Name, "REVRANGE")
	span := p.Rest
	for o.From, o.To = p.span(); p.More(); {
		if keyword := p.Keyword(); !p.rangeOption(o, keyword, keys) && other != nil {
			other(keyword)
		}
	}
	if o.lists == nil {
		p.Check(o.align == "", tsdb+"ALIGN parameter can only be used with AGGREGATION")
		return o
	}
	emptyAt, stampAt := o.afterBucket-o.afterEmpty, o.afterBucket-o.afterStamp
	p.Check(!o.Empty || emptyAt == 1 || emptyAt == 3, tsdb+"EMPTY flag should be the 3rd or 5th flag after AGGREGATION flag")
	if o.stamped {
		p.Check(stampAt == 1 || stampAt == 2, tsdb+"BUCKETTIMESTAMP flag should be the 3rd or 4th flag after AGGREGATION flag")
		p.Check(o.afterStamp > 0, command.ArityError(c.Spec))
		o.Stamp = p.stampOffset(o)
	}
	o.Aggregators, o.Grid.Align = o.lists[0], p.alignment(o, span)
	return o
}

const (
	errAlign = reply.Error(tsdb + "unknown ALIGN parameter")
	errStamp = reply.Error(tsdb + "unknown BUCKETTIMESTAMP parameter")
)

func (p parser) rangeOption(o *rangeOptions, keyword string, keys int) (known bool) {
	switch keyword {
	case "LATEST":
		o.Latest = true
	case "FILTER_BY_TS":
		o.Sieve.Times = p.times()
	case "FILTER_BY_VALUE":
		p.need(2, tsdb+"FILTER_BY_VALUE one or more arguments are missing")
		o.Sieve.ByValue, o.Sieve.Min, o.Sieve.Max = true, p.FloatOr(tsdb+"Couldn't parse MIN"), p.FloatOr(tsdb+"Couldn't parse MAX")
	case "COUNT":
		p.need(1, tsdb+"COUNT argument is missing")
		o.Limit = p.integer(tsdb + "Couldn't parse COUNT")
		p.Check(o.Limit > 0, tsdb+"Invalid COUNT value")
	case "AGGREGATION":
		o.lists, o.Grid.Duration = p.aggregatorLists(keys), p.bucketDuration()
		o.afterBucket = len(p.Rest)
	case "ALIGN":
		p.Check(p.More() && p.Rest[0] != "", errAlign)
		o.align = p.Keyword()
	case "BUCKETTIMESTAMP":
		if o.stamped, o.afterStamp = true, len(p.Rest); p.More() {
			o.stamp = p.Keyword()
		}
	case "EMPTY":
		o.Empty, o.afterEmpty = true, len(p.Rest)
	default:
		return false
	}
	return true
}

const maxAggregators = 16

// aggregatorLists reads a word such as min,max for each key.
func (p parser) aggregatorLists(keys int) (lists [][]series.Aggregator) {
	given := slices.IndexFunc(p.Rest, func(word string) bool {
		_, isDuration := num.ParseInt(word)
		return isDuration
	})
	p.Check(given == keys || given > 0 && keys > 1, errAggregation)
	p.Check(given == keys, tsdb+"the number of AGGREGATION arguments must be equal to numkeys")
	for _, word := range p.Take(int64(keys)) {
		var list []series.Aggregator
		for name := range strings.SplitSeq(word, ",") {
			list = append(list, p.aggregator(name))
		}
		p.Check(len(list) <= maxAggregators, tsdb+"Too many aggregation types")
		lists = append(lists, list)
	}
	return lists
}

// alignment resolves ALIGN, given the span as it was typed.
func (p parser) alignment(o *rangeOptions, span []string) int64 {
	switch o.align {
	case "":
		return 0
	case "-", "START":
		p.Check(span[0] != "-", tsdb+"start alignment can only be used with explicit start timestamp")
		return o.From
	case "+", "END":
		p.Check(span[1] != "+", tsdb+"end alignment can only be used with explicit end timestamp")
		return o.To
	}
	time, ok := num.ParseInt(o.align)
	p.Check(ok && time >= 0, errAlign)
	return time
}

func (p parser) stampOffset(o *rangeOptions) int64 {
	switch o.stamp {
	case "-", "START", "LOW":
	case "~", "MID":
		return o.Grid.Duration / 2
	case "+", "END", "HIGH":
		return o.Grid.Duration
	default:
		p.Fail(errStamp)
	}
	return 0
}

func oneRange(c *command.Call) reply.Value {
	s, err := find(c, c.Args[0])
	p := parse(c, 1)
	p.Fail(err)
	o := p.query(c, 1, nil)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return queryReply(c, s, &o.Query)
}

func queryReply(c *command.Call, s *series.Series, q *series.Query) reply.Value {
	k := keyspace(c)
	table := k.Query(s, q)
	if err := k.Budget.Err(); err != nil {
		return reply.Fail(err)
	}
	return rowReplies(c, table)
}

func joinedRange(c *command.Call) reply.Value {
	p := parse(c, 0)
	count := p.IntAtLeast(1, tsdb+"numkeys must be a positive integer")
	p.Check(count <= int64(len(p.Rest)-2), command.ArityError(c.Spec))
	keys := p.Take(count)
	o := p.query(c, len(keys), nil)
	k := keyspace(c)
	var tables []series.Table
	for i, key := range keys {
		s, err := find(c, key)
		if p.Fail(err); p.Err != nil {
			break
		}
		if o.lists != nil {
			o.Aggregators = o.lists[i]
		}
		tables = append(tables, k.Query(s, &o.Query))
	}
	if p.Fail(k.Budget.Err()); p.Err != nil {
		return reply.Fail(p.Err)
	}
	joined := o.Join(tables, &k.Budget)
	rows := make(reply.Array, len(joined.Times))
	for i, time := range joined.Times {
		rows[i] = reply.Array{reply.Int(time), appendValues(c, nil, joined.Row(i))}
	}
	return within(k, rows)
}
