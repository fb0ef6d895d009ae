package search

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/aggregate"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var cursorCommands = []command.Spec{
	{Name: "FT.CURSOR READ", Arity: -4, Flags: reads | command.Varies, Run: taking(2, many, onIndex((*state).cursorRead)), Since: "1.1.0",
		Syntax: "index cursor [COUNT num]", Summary: "Returns the next rows of an aggregation."},
	{Name: "FT.CURSOR DEL", Arity: 4, Flags: reads | command.Varies, Run: taking(2, 2, onIndex((*state).cursorDel)), Since: "1.1.0",
		Syntax: "index cursor", Summary: "Forgets the rest of an aggregation."},
	{Name: "FT.CURSOR GC", Arity: 4, Flags: reads | command.Varies, Run: taking(2, 2, onIndex((*state).cursorGC)), Since: "1.1.0",
		Syntax: "index 0", Summary: "Answers 0, since idle cursors go by themselves."},
}

const (
	maxCursors = 128 // for one index
	errCursor  = reply.Error("Bad cursor ID")
)

// cursor holds the rows of an aggregation that are yet to be read.
type cursor struct {
	id, usedAt, maxIdle int64
	count               int
	results             []aggregate.Result
	// sent is the count of results that replies have told of, out of total.
	sent, total int
}

func (s *state) parseCursor(r *args.Reader) *cursor {
	c := &cursor{count: 1000, maxIdle: int64(s.settings.number(&maxIdle))}
	for {
		switch {
		case r.Accept("COUNT"):
			c.count = r.Whole("COUNT", 1)
		case r.Accept("MAXIDLE"):
			c.maxIdle = min(c.maxIdle, int64(r.Whole("MAXIDLE", 1)))
		default:
			return c
		}
	}
}

func (c *cursor) bytes() int64 { return 128 + resultsBytes(c.results) }

func resultsBytes(results []aggregate.Result) (bytes int64) {
	for _, result := range results {
		bytes += int64(result.Record.Bytes())
	}
	return bytes
}

func (s *state) openCursor(e *entry, call *command.Call, c *cursor, results []aggregate.Result, total int) (reply.Value, error) {
	if len(e.cursors) >= maxCursors {
		return nil, reply.Error("INDEX_CURSOR_LIMIT of 128 has been reached for an index")
	}
	for i := range results {
		results[i].Record = results[i].Record.Settled()
	}
	c.results, c.total = results, total
	if len(results) >= c.count {
		if err := call.Reserve(resultsBytes(results[c.count:])); err != nil {
			return nil, err
		}
		for c.id == 0 || e.cursor(c.id) != nil {
			c.id = s.store.Random.Int64N(1 << 31)
		}
	}
	s.keepCursor(e, c)
	return s.read(e, call, c), nil
}

func (s *state) keepCursor(e *entry, c *cursor) {
	e.cursors = append(e.cursors, c)
	s.bytes += c.bytes()
}

func (s *state) closeCursors(e *entry, test func(*cursor) bool) {
	e.cursors = slices.DeleteFunc(e.cursors, func(c *cursor) bool {
		if !test(c) {
			return false
		}
		s.bytes -= c.bytes()
		return true
	})
}

func (e *entry) cursor(id int64) *cursor {
	if at := slices.IndexFunc(e.cursors, func(c *cursor) bool { return c.id == id }); at >= 0 {
		return e.cursors[at]
	}
	return nil
}

// read sends the next rows. As on a server, a cursor ends only with a read that comes up short.
func (s *state) read(e *entry, call *command.Call, c *cursor) reply.Value {
	page := c.results[:min(c.count, len(c.results))]
	id, before := c.id, c.sent
	if len(page) < c.count {
		id, c.sent = 0, c.total
		s.closeCursors(e, func(other *cursor) bool { return other == c })
	} else {
		c.results, c.sent, c.usedAt = c.results[len(page):], page[len(page)-1].Counted, call.Now()
		s.bytes -= resultsBytes(page)
	}
	defer clear(page)
	return reply.Array{rowsReply(call.Protocol, page, before, c.sent, reply.Array{}), reply.Int(id)}
}

func (s *state) cursorRead(e *entry, call *command.Call) (reply.Value, error) {
	r := args.New(call.Args[1:])
	id, count := r.IntAtLeast(0, errCursor), int64(0)
	if r.Accept("COUNT") {
		count = r.IntAtLeast(0, "Bad value for COUNT")
	}
	r.Unknown(len(call.Args), "<main>")
	c := e.cursor(id)
	if c == nil {
		r.Refuse("Cursor not found, id: " + num.FormatInt(id))
	}
	if r.Err != nil {
		return nil, r.Err
	}
	if count > 0 {
		c.count = int(min(count, 1<<30))
	}
	return s.read(e, call, c), nil
}

func (s *state) cursorDel(e *entry, call *command.Call) (reply.Value, error) {
	id, ok := num.ParseInt(call.Args[1])
	switch {
	case !ok:
		return nil, errCursor
	case e.cursor(id) == nil:
		return nil, reply.Error("Cursor does not exist")
	}
	s.closeCursors(e, func(c *cursor) bool { return c.id == id })
	return reply.OK, nil
}

func (*state) cursorGC(*entry, *command.Call) (reply.Value, error) { return reply.Int(0), nil }

func (c *cursor) encode(w *store.Writer) {
	for _, n := range [...]int64{c.id, c.usedAt, c.maxIdle, int64(c.count), int64(c.sent), int64(c.total)} {
		w.Int(n)
	}
	w.Count(len(c.results))
	for _, result := range c.results {
		result.Record.Encode(w)
		w.Int(int64(result.Counted))
	}
}

func decodeCursor(r *store.Reader) *cursor {
	c := &cursor{id: r.Int(), usedAt: r.Int(), maxIdle: r.Int(), count: int(r.Int()), sent: int(r.Int()), total: int(r.Int())}
	r.Require(c.count > 0)
	for range r.Each() {
		c.results = append(c.results, aggregate.Result{Record: value.Decode(r, aggregate.MaxDepth), Counted: int(r.Int())})
	}
	return c
}
