package timeseries

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/timeseries/series"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var readCommands = []command.Spec{
	{Name: "TS.GET", Arity: -2, Flags: reads, Keys: command.OneKey, Run: get, Since: "1.0.0",
		Syntax: "key [LATEST]", Summary: "Gives the newest sample of a time series."},
	{Name: "TS.READ", Arity: -3, Flags: reads, Keys: command.OneKey, Run: read, Since: "8.10.0",
		Syntax:  "key timestamp [BLOCK milliseconds min_count] [MAX_COUNT max_count]",
		Summary: "Lists the samples from a timestamp on, and can wait until there are enough."},
}

func get(c *command.Call) reply.Value {
	p := parse(c, 1)
	p.Check(len(p.Rest) <= 1, command.ArityError(c.Spec))
	s, err := find(c, c.Args[0])
	p.Fail(err)
	latest := p.Accept("LATEST")
	if p.Check(!p.More(), tsdb+"wrong 3rd argument"); p.Err != nil {
		return reply.Fail(p.Err)
	}
	return newest(c, keyspace(c), s, latest)
}

// newest gives the last sample, or an empty array.
func newest(c *command.Call, k *series.Keyspace, s *series.Series, latest bool) reply.Value {
	rows := rowReplies(c, k.Query(s, &series.Query{To: math.MaxInt64, Reverse: true, Latest: latest, Limit: 1}))
	if len(rows) == 0 {
		return rows
	}
	return rows[0]
}

// reading is a TS.READ with its cursor and its timeout resolved.
type reading struct {
	after       int64 // the last time that is not wanted
	least, most int64 // 0 not to wait, and 0 for no limit
	deadline    int64 // 0 to wait for ever
}

func (r *reading) fields() []*int64 { return []*int64{&r.after, &r.least, &r.most, &r.deadline} }

// resumeMark takes the cursor's place in the arguments of a blocked TS.READ. The fields
// of its reading follow, so that each retry resolves nothing anew.
const resumeMark = "\x00resume"

func (p parser) reading(c *command.Call, s *series.Series) (r reading) {
	last, found := s.Last()
	switch {
	case p.Accept("-"):
		first, _ := s.First()
		r.after = first.Time - 1
	case p.Accept("+"):
		r.after = last.Time - 1
	case p.Accept("$"):
		if r.after = last.Time; !found {
			r.after = -1
		}
	default:
		r.after = p.natural(uncoded+"invalid timestamp") - 1
	}
	for p.More() {
		switch keyword := p.Keyword(); {
		case keyword == "BLOCK" && r.least == 0 && len(p.Rest) >= 2:
			if timeout := p.natural(uncoded + "BLOCK milliseconds must be a non-negative integer"); timeout > 0 {
				r.deadline = c.Now() + min(timeout, math.MaxInt64-c.Now())
			}
			r.least = p.IntAtLeast(1, uncoded+"BLOCK min_count must be a positive integer")
		case keyword == "MAX_COUNT" && r.most == 0 && p.More():
			r.most = p.IntAtLeast(1, uncoded+"MAX_COUNT must be a positive integer")
		default:
			p.Fail(command.ArityError(c.Spec))
		}
	}
	p.Check(r.most == 0 || r.least <= r.most, uncoded+"BLOCK min_count must be <= MAX_COUNT")
	return r
}

func read(c *command.Call) reply.Value {
	s, err := store.Read[series.Series](c.DB, c.Args[0])
	p := parse(c, 1)
	var r reading
	if p.Rest[0] == resumeMark {
		if _, kept := c.DB.Peek(c.Args[0]).(*series.Series); !kept {
			return reply.Array{}
		}
		p.Next()
		for _, field := range r.fields() {
			*field = p.IntAtLeast(-1, command.ErrSyntax)
		}
	} else {
		r = p.reading(c, s)
	}
	switch p.Fail(err); {
	case p.Err != nil:
		return reply.Fail(p.Err)
	case !r.satisfied(s) && (r.deadline == 0 || r.deadline > c.Now()):
		return r.block(c)
	case r.after == math.MaxInt64:
		return reply.Array{}
	}
	return queryReply(c, s, &series.Query{From: r.after + 1, To: math.MaxInt64, Limit: r.most})
}

func (r *reading) satisfied(s *series.Series) bool {
	missing := r.least
	for sample := range s.Between(0, math.MaxInt64, true) {
		if missing <= 0 || sample.Time <= r.after {
			break
		}
		missing--
	}
	return missing <= 0
}

// block waits, and asks to be run once more at the deadline, to give what there is by then.
func (r *reading) block(c *command.Call) reply.Value {
	args := []string{c.Args[0], resumeMark}
	for _, field := range r.fields() {
		args = append(args, num.FormatInt(*field))
	}
	wait := command.Wait{Keys: c.Args[:1], Type: series.TypeName, Deadline: r.deadline, RetryAt: r.deadline, OnLoss: true, Args: args}
	return c.Block(wait, reply.Error(uncoded+"blocking TS.READ is not allowed inside MULTI or a script"))
}
