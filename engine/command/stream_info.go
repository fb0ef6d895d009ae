package command

import (
	"math"

	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var streamInfoCommands = []Spec{
	{Name: "XINFO STREAM", Arity: -3, Flags: ReadOnly | Varies, Keys: SubKey, Run: xinfo(streamInfo), Since: "5.0.0",
		Syntax: "key [FULL [COUNT count]]", Summary: "Describes a stream, and with FULL its entries and groups too."},
	{Name: "XINFO GROUPS", Arity: 3, Flags: ReadOnly, Keys: SubKey, Run: xinfo(groupsInfo), Since: "5.0.0",
		Syntax: "key", Summary: "Lists a stream's groups and how far behind each is."},
	{Name: "XINFO CONSUMERS", Arity: 4, Flags: ReadOnly | Varies, Keys: SubKey, Run: xinfo(consumersInfo), Since: "5.0.0",
		Syntax: "key group", Summary: "Lists a group's consumers and how long each has been quiet."},
	HelpFor("XINFO", "5.0.0"),
}

func xinfo(describe func(*Call, *store.Stream) reply.Value) Handler {
	return func(c *Call) reply.Value {
		s, err := store.Find[store.Stream](c.DB, c.Args[0])
		switch {
		case err != nil:
			return reply.Fail(err)
		case s == nil:
			return ErrNoSuchKey
		}
		return describe(c, s)
	}
}

// facts builds one of XINFO's maps.
type facts struct{ reply.Map }

//go:noinline
func (f *facts) add(name string, v reply.Value) { f.Map = append(f.Map, reply.Bulk(name), v) }
func (f *facts) number(name string, n int64)    { f.add(name, reply.Int(n)) }
func (f *facts) count(name string, n int)       { f.add(name, reply.Int(n)) }

func factsAbout(name string) *facts {
	return &facts{reply.Map{reply.Bulk("name"), reply.Bulk(name)}}
}

func (f *facts) numberOrNil(name string, n int64, known bool) {
	if known {
		f.number(name, n)
	} else {
		f.add(name, reply.Nil)
	}
}

func (f *facts) progress(g *store.Group) {
	f.add("last-delivered-id", idReply(g.LastID))
	f.numberOrNil("entries-read", g.Read, g.Read != store.UnknownCount)
	lag, known := g.Lag()
	f.numberOrNil("lag", lag, known)
}

func groupsInfo(_ *Call, s *store.Stream) reply.Value {
	var groups reply.Array
	for g := range s.Groups() {
		f := factsAbout(g.Name)
		f.count("consumers", g.ConsumerCount())
		f.count("pending", g.List().Len())
		f.progress(g)
		groups = append(groups, f.Map)
	}
	return groups
}

func consumersInfo(c *Call, s *store.Stream) reply.Value {
	g := s.Group(c.Args[1])
	if g == nil {
		return noGroupError(c)
	}
	var consumers reply.Array
	for consumer := range g.Consumers() {
		inactive := int64(-1)
		if consumer.ActiveAt >= 0 {
			inactive = max(0, c.Now()-consumer.ActiveAt)
		}
		f := factsAbout(consumer.Name)
		f.count("pending", consumer.List().Len())
		f.number("idle", max(0, c.Now()-consumer.SeenAt))
		f.number("inactive", inactive)
		consumers = append(consumers, f.Map)
	}
	return consumers
}

func streamInfo(c *Call, s *store.Stream) reply.Value {
	p := c.Parse(1)
	full, count := p.Accept("FULL"), int64(-1)
	if full && len(p.Rest) == 2 && p.Accept("COUNT") {
		count = p.Int()
	}
	if p.Check(!p.More(), SubcommandError(c)); p.Err != nil {
		return reply.Fail(p.Err)
	}
	f := streamFacts(s, c.Now())
	if !full {
		f.count("groups", s.GroupCount())
		f.entry("first-entry", s.First())
		f.entry("last-entry", s.Last())
		return f.Map
	}
	if count < 0 {
		count = 10
	} else if count == 0 {
		count = math.MaxInt64
	}
	var groups reply.Array
	for g := range s.Groups() {
		groups = append(groups, fullGroupInfo(g, count))
	}
	entries := rangeReply(s, store.MinStreamID, store.MaxStreamID, false, count)
	if entries == ErrReplyTooLarge {
		return entries
	}
	f.add("entries", entries)
	f.add("groups", groups)
	return f.Map
}

func streamFacts(s *store.Stream, now int64) *facts {
	f := new(facts)
	keys, nodes := s.Radix()
	f.count("length", s.Len())
	f.count("radix-tree-keys", keys)
	f.count("radix-tree-nodes", nodes)
	f.add("last-generated-id", idReply(s.LastID))
	f.add("max-deleted-entry-id", idReply(s.MaxDeleted))
	f.number("entries-added", s.Added)
	f.add("recorded-first-entry-id", idReply(s.First().ID))
	if s.HasReceipts() {
		receipts := s.Receipts()
		producers, messages := receipts.Count(now)
		f.number("idmp-duration", receipts.Seconds)
		f.number("idmp-maxsize", receipts.PerProducer)
		f.count("pids-tracked", producers)
		f.count("iids-tracked", messages)
		f.number("iids-added", receipts.Added)
		f.number("iids-duplicates", receipts.Duplicates)
	}
	return f
}

func (f *facts) entry(name string, e store.StreamEntry) {
	if e.Fields == nil {
		f.add(name, reply.Nil)
	} else {
		f.add(name, entryReply(e.ID, e.Fields))
	}
}

func fullGroupInfo(g *store.Group, count int64) reply.Value {
	var consumers reply.Array
	for consumer := range g.Consumers() {
		f := factsAbout(consumer.Name)
		f.number("seen-time", consumer.SeenAt)
		f.number("active-time", consumer.ActiveAt)
		f.pending(consumer.List(), count, false)
		consumers = append(consumers, f.Map)
	}
	f := factsAbout(g.Name)
	f.progress(g)
	f.pending(g.List(), count, true)
	f.add("consumers", consumers)
	return f.Map
}

func (f *facts) pending(list store.PendingList, count int64, withOwner bool) {
	var rows reply.Array
	for p := range list.From(store.MinStreamID) {
		row := reply.Array{idReply(p.ID)}
		if withOwner {
			row = append(row, ownerName(p))
		}
		if rows = append(rows, append(row, reply.Int(p.DeliveredAt), reply.Int(p.Deliveries))); int64(len(rows)) == count {
			break
		}
	}
	f.count("pel-count", list.Len())
	f.add("pending", rows)
}
