package timeseries

import (
	"math"
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/packs/timeseries/series"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	policySyntax    = "<BLOCK | FIRST | LAST | MIN | MAX | SUM>"
	retentionSyntax = " [RETENTION retentionPeriod]"
	storageSyntax   = " [CHUNK_SIZE size] [DUPLICATE_POLICY " + policySyntax + "]"
	creationSyntax  = retentionSyntax + " [ENCODING <COMPRESSED | UNCOMPRESSED>]" + storageSyntax
	closingSyntax   = " [IGNORE ignoreMaxTimeDiff ignoreMaxValDiff] [LABELS label value [label value ...]]"
	stepSyntax      = " [TIMESTAMP timestamp]" + creationSyntax + closingSyntax
)

var writeCommands = []command.Spec{
	{Name: "TS.CREATE", Arity: -2, Flags: grows, Keys: command.OneKey, Run: create, Since: "1.0.0",
		Syntax: "key" + creationSyntax + closingSyntax, Summary: "Makes a time series with no samples."},
	{Name: "TS.ALTER", Arity: -2, Flags: grows, Keys: command.OneKey, Run: alter, Since: "1.0.0",
		Syntax: "key" + retentionSyntax + storageSyntax + closingSyntax, Summary: "Changes the settings of a time series, or replaces its labels."},
	{Name: "TS.ADD", Arity: -4, Flags: grows | command.Varies, Keys: command.OneKey, Run: add, Since: "1.0.0",
		Syntax:  "key timestamp value" + creationSyntax + " [ON_DUPLICATE " + policySyntax + "]" + closingSyntax,
		Summary: "Records a sample, making the time series if it is missing."},
	{Name: "TS.MADD", Arity: -4, Flags: grows | command.Varies, Keys: command.Keys{First: 1, Last: -1, Step: 3}, Run: madd, Since: "1.0.0",
		Syntax: "key timestamp value [key timestamp value ...]", Summary: "Records samples in time series that exist, and answers for each."},
	{Name: "TS.INCRBY", Arity: -3, Flags: grows | command.Varies, Keys: command.OneKey, Run: step(1), Since: "1.0.0",
		Syntax: "key addend" + stepSyntax, Summary: "Records the newest value plus an amount."},
	{Name: "TS.DECRBY", Arity: -3, Flags: grows | command.Varies, Keys: command.OneKey, Run: step(-1), Since: "1.0.0",
		Syntax: "key subtrahend" + stepSyntax, Summary: "Records the newest value less an amount."},
	{Name: "TS.DEL", Arity: 4, Flags: writes, Keys: command.OneKey, Run: del, Since: "1.6.0",
		Syntax: "key fromTimestamp toTimestamp", Summary: "Deletes the samples in a span of time and counts them."},
}

const errNotSeries = reply.Error(tsdb + "the key is not a TSDB key")

func create(c *command.Call) reply.Value {
	p := parse(c, 1)
	s := series.New(p.settings(p.Rest, defaultSettings))
	p.Check(c.DB.Peek(c.Args[0]) == nil, tsdb+"key already exists")
	if p.Fail(c.Reserve(s.Bytes())); p.Err != nil {
		return reply.Fail(p.Err)
	}
	c.DB.Put(c.Args[0], s)
	return reply.OK
}

func alter(c *command.Call) reply.Value {
	s, err := edit(c, c.Args[0])
	old := defaultSettings
	if err == nil {
		old = s.Settings()
	}
	p := parse(c, 1)
	settings := p.settings(p.Rest, old)
	settings.Uncompressed = old.Uncompressed
	p.Fail(err)
	if p.Fail(c.Reserve(settings.Bytes() - old.Bytes())); p.Err != nil {
		return reply.Fail(p.Err)
	}
	s.Configure(settings)
	return reply.OK
}

// recorder writes the samples of one command.
type recorder struct {
	*series.Keyspace
	c        *command.Call
	event    string
	reserved int64 // The store counts memory only once the command has ended.
}

func newRecorder(c *command.Call, event string) *recorder {
	k := keyspace(c)
	k.Compacted = func(key string) { c.Notify(eventClass, "ts.add:dest", key) }
	return &recorder{Keyspace: k, c: c, event: event}
}

// record adds a sample to a series, which it stores under the key if that is missing.
func (r *recorder) record(key string, s *series.Series, sample series.Sample, policy series.Policy) reply.Value {
	bytes, isNew := series.SampleBytes*int64(1+len(r.Rules(s))), r.DB.Peek(key) == nil
	if isNew {
		bytes += s.Bytes()
	}
	if err := r.c.Reserve(r.reserved + bytes); err != nil {
		return reply.Fail(err)
	}
	edits := s.Edits()
	time, err := r.Add(s, sample, policy)
	if err != nil {
		return reply.Fail(err)
	}
	if isNew {
		r.DB.Put(key, s)
	}
	if s.Edits() != edits {
		r.reserved += bytes
		r.c.Notify(eventClass, r.event, key)
	}
	return reply.Int(time)
}

func add(c *command.Call) reply.Value {
	p, options := parse(c, 1), c.Args[3:]
	sample := p.sample(c.Now())
	s, err := store.Edit[series.Series](c.DB, c.Args[0])
	p.Check(err == nil, errNotSeries)
	// The settings count only for a new series, and ON_DUPLICATE only for an old one.
	var policy series.Policy
	switch {
	case s == nil:
		s = series.New(p.settings(options, defaultSettings))
	case p.Seek(options, "ON_DUPLICATE"):
		policy = p.policy()
	default:
		policy = s.Settings().Policy
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return newRecorder(c, "ts.add").record(c.Args[0], s, sample, policy)
}

func madd(c *command.Call) reply.Value {
	if len(c.Args)%3 != 0 {
		return command.ArityError(c.Spec)
	}
	r := newRecorder(c, "ts.add")
	replies := make(reply.Array, 0, len(c.Args)/3)
	for args := range slices.Chunk(c.Args, 3) {
		p := parser{&command.Parser{Rest: args[1:]}}
		sample := p.sample(c.Now())
		s, err := edit(c, args[0])
		if p.Check(err == nil, errNotSeries); p.Err != nil {
			replies = append(replies, reply.Fail(p.Err))
		} else {
			replies = append(replies, r.record(args[0], s, sample, s.Settings().Policy))
		}
	}
	return replies
}

// step makes the handler of TS.INCRBY or TS.DECRBY.
func step(sign float64) command.Handler {
	return func(c *command.Call) reply.Value {
		const errAmount = tsdb + "invalid increase/decrease value"
		p := parse(c, 1)
		amount, time := p.FloatOr(errAmount), c.Now()
		p.Check(!math.IsInf(amount, 0), errAmount)
		s, err := store.Edit[series.Series](c.DB, c.Args[0])
		if err != nil {
			p.Fail(withCode(err))
		}
		if s == nil {
			s = series.New(p.settings(c.Args[2:], defaultSettings))
		}
		if p.Seek(c.Args[2:], "TIMESTAMP") {
			time = p.timestamp(c.Now())
		}
		last, _ := s.Last()
		p.Check(time >= last.Time, uncoded+"timestamp must be equal to or higher than the maximum existing timestamp")
		if p.Check(!math.IsNaN(last.Value), tsdb+"cannot increment/decrement NaN value"); p.Err != nil {
			return reply.Fail(p.Err)
		}
		sample := series.Sample{Time: time, Value: last.Value + sign*amount}
		return newRecorder(c, c.Spec.Label()).record(c.Args[0], s, sample, series.KeepLast)
	}
}

func del(c *command.Call) reply.Value {
	p := parse(c, 1)
	from, to := p.span()
	s, err := edit(c, c.Args[0])
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	count, err := keyspace(c).Delete(s, from, to)
	if err != nil {
		return reply.Fail(err)
	}
	if count > 0 {
		c.Notify(eventClass, "ts.del", c.Args[0]) // for this key only, not its compactions
	}
	return reply.Int(count)
}
