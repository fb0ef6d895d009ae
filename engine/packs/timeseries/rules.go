package timeseries

import (
	"kvplay/engine/command"
	"kvplay/engine/packs/timeseries/series"
	"kvplay/engine/reply"
)

var ruleCommands = []command.Spec{
	{Name: "TS.CREATERULE", Arity: -6, Flags: writes, Keys: command.TwoKeys, Run: createRule, Since: "1.0.0",
		Syntax: "sourceKey destKey AGGREGATION <AVG | SUM | MIN | MAX | RANGE | COUNT | COUNTNAN | COUNTALL | FIRST | LAST | " +
			"STD.P | STD.S | VAR.P | VAR.S | TWA> bucketDuration [alignTimestamp]",
		Summary: "Keeps one time series filled with a summary of each bucket of another."},
	{Name: "TS.DELETERULE", Arity: 3, Flags: writes, Keys: command.TwoKeys, Run: deleteRule, Since: "1.0.0",
		Syntax: "sourceKey destKey", Summary: "Ends a compaction rule, and leaves the samples that it made."},
}

func createRule(c *command.Call) reply.Value {
	p := parse(c, 2)
	p.Check(len(p.Rest) <= 4, command.ArityError(c.Spec))
	p.Check(p.Accept("AGGREGATION"), errAggregation)
	rule := &series.Rule{Aggregator: p.aggregator(p.Next())}
	if rule.Grid.Duration = p.bucketDuration(); p.More() {
		rule.Grid.Align = p.natural(tsdb + "Couldn't parse alignTimestamp")
	}
	if c.Args[0] == c.Args[1] {
		p.Fail(series.ErrSameKey)
	}
	source, err := edit(c, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	k := keyspace(c)
	if _, isCompaction := k.Source(source); isCompaction { // even if the destination is missing
		return reply.Fail(series.ErrSourceIsFed)
	}
	dest, err := edit(c, c.Args[1])
	if err == nil {
		err = k.Link(series.Keyed{Key: c.Args[0], Series: source}, series.Keyed{Key: c.Args[1], Series: dest}, rule)
	}
	return announceRule(c, err)
}

func deleteRule(c *command.Call) reply.Value {
	source, err := edit(c, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	dest, err := edit(c, c.Args[1])
	if err != nil {
		return reply.Fail(series.ErrNoRule)
	}
	return announceRule(c, keyspace(c).Unlink(source, dest))
}

// announceRule sends the events of a change to a rule, unless it failed.
func announceRule(c *command.Call, err error) reply.Value {
	if err != nil {
		return reply.Fail(err)
	}
	c.Notify(eventClass, c.Spec.Label()+":src", c.Args[0])
	c.Notify(eventClass, c.Spec.Label()+":dest", c.Args[1])
	return reply.OK
}
