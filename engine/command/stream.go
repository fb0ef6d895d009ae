package command

import (
	"math"

	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var streamCommands = []Spec{
	{Name: "XLEN", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Use: Inspects, Run: Length[store.Stream], Since: "5.0.0",
		Syntax: "key", Summary: "Counts the entries of a stream."},
	{Name: "XRANGE", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: xrange, Since: "5.0.0",
		Syntax: "key start end [COUNT count]", Summary: "Lists the entries between two IDs, oldest first."},
	{Name: "XREVRANGE", Arity: -4, Flags: ReadOnly, Keys: OneKey, Run: xrange, Since: "5.0.0",
		Syntax: "key end start [COUNT count]", Summary: "Lists the entries between two IDs, newest first."},
	{Name: "XDEL", Arity: -3, Flags: Write | Fast, Keys: OneKey, Run: xdel, Since: "5.0.0",
		Syntax: "key id [id ...]", Summary: "Deletes entries by ID."},
	{Name: "XDELEX", Arity: -5, Flags: Write | Fast, Keys: OneKey, Run: xdelex, Since: "8.2.0", Event: "xdel",
		Syntax:  "key [KEEPREF | DELREF | ACKED] IDS numids id [id ...]",
		Summary: "Deletes entries, with a say over those that groups still need."},
	{Name: "XACKDEL", Arity: -6, Flags: Write | Fast, Keys: OneKey, Use: Updates | KeyDelete, Run: xackdel, Since: "8.2.0", Event: "xdel",
		Syntax:  "key group [KEEPREF | DELREF | ACKED] IDS numids id [id ...]",
		Summary: "Acknowledges a group's pending entries and deletes them from the stream."},
	{Name: "XSETID", Arity: -3, Flags: Write | DenyOOM | Fast, Keys: OneKey, Run: xsetid, Since: "5.0.0",
		Syntax:  "key last-id [ENTRIESADDED entries-added] [MAXDELETEDID max-deleted-id]",
		Summary: "Sets the ID that a stream's next entry must exceed."},
}

func xrange(c *Call) reply.Value {
	start, end, down := c.Args[1], c.Args[2], c.Spec.Name == "XREVRANGE"
	if down {
		start, end = end, start
	}
	p := c.Parse(3)
	low, high, count := p.rangeStart(start), p.rangeEnd(end), int64(math.MaxInt64)
	for p.option("COUNT") {
		count = p.Int()
	}
	if p.End() != nil {
		return reply.Fail(p.Err)
	}
	s, err := store.Find[store.Stream](c.DB, c.Args[0])
	switch {
	case err != nil:
		return reply.Fail(err)
	case s == nil:
		return reply.Array{}
	case count <= 0:
		return reply.NilArray
	}
	return rangeReply(s, low, high, down, count)
}

// rangeReply lists up to count entries, where count is above 0.
func rangeReply(s *store.Stream, low, high store.StreamID, down bool, count int64) reply.Value {
	var entries boundedArray
	for e := range s.Range(low, high, down) {
		if !entries.add(entryReply(e.ID, e.Fields)) || int64(len(entries.items)) == count {
			break
		}
	}
	if entries.full {
		return ErrReplyTooLarge
	}
	return entries.items
}

// boundedArray is a reply that stops growing at its limit.
type boundedArray struct {
	items reply.Array
	room  Room
	full  bool // an item was left out
}

func (a *boundedArray) add(item reply.Value) (fits bool) {
	a.room.Used += reply.ElementSize
	if a.full = a.full || !a.room.Take(item); !a.full {
		a.items = append(a.items, item)
	}
	return !a.full
}

// countIDs applies act to the IDs from the given argument on, and counts its successes.
func countIDs(c *Call, from int, act func(store.StreamID) bool) reply.Value {
	var p Parser
	ids := p.streamIDsFrom(c.Args[from:])
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	var count reply.Int
	for _, id := range ids {
		count += reply.Flag(act(id))
	}
	return count
}

func xdel(c *Call) reply.Value {
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	switch {
	case err != nil:
		return reply.Fail(err)
	case s == nil:
		return reply.Int(0)
	}
	return countIDs(c, 1, s.Delete)
}

// refPolicy reads KEEPREF, DELREF or ACKED into policy, if one is next.
func (p *Parser) refPolicy(policy *store.RefPolicy) bool {
	for i, keyword := range [...]string{store.KeepRefs: "KEEPREF", store.DeleteRefs: "DELREF", store.OnlyAcked: "ACKED"} {
		if p.Accept(keyword) {
			*policy = store.RefPolicy(i)
			return true
		}
	}
	return false
}

// What XDELEX and XACKDEL say of each ID.
const (
	entryMissing    = reply.Int(-1)
	entryDeleted    = reply.Int(1)
	entryReferenced = reply.Int(2)
)

// deleteEach reads the options of XDELEX or XACKDEL, and lists what remove says of each ID.
func deleteEach(c *Call, from int, remove func(*store.Stream, store.StreamID, store.RefPolicy) reply.Int) reply.Value {
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	p := c.Parse(from)
	p.Fail(err)
	var policy store.RefPolicy
	var args []string
	for hasPolicy := false; p.More(); {
		switch {
		case !hasPolicy && p.refPolicy(&policy):
			hasPolicy = true
		case p.option("IDS"):
			args = p.idsClause()
		default:
			p.Fail(ErrSyntax)
		}
	}
	p.Check(args != nil, "ERR IDS option is required")
	ids := p.streamIDsFrom(args)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	if s == nil {
		s = store.Make[store.Stream](c.DB)
	}
	if err := affordRefs(c, s, policy, len(ids)); err != nil {
		return reply.Fail(err)
	}
	results := make(reply.Array, len(ids))
	for i, id := range ids {
		results[i] = remove(s, id, policy)
	}
	return results
}

func deleteEntry(s *store.Stream, id store.StreamID, policy store.RefPolicy) reply.Int {
	if policy == store.OnlyAcked && (s.IsPending(id) || s.ReadByAll().Before(id) && s.Get(id) != nil) {
		return entryReferenced
	}
	if policy == store.DeleteRefs {
		s.AckEverywhere(id)
	}
	if s.Delete(id) {
		return entryDeleted
	}
	return entryMissing
}

// affordRefs is Afford for removing entries under a policy that asks every group about each.
func affordRefs(c *Call, s *store.Stream, policy store.RefPolicy, entries int) error {
	if policy == store.KeepRefs {
		return nil
	}
	return c.Afford(int64(entries) * int64(s.GroupCount()) * reply.ElementSize)
}

func xdelex(c *Call) reply.Value { return deleteEach(c, 1, deleteEntry) }

func xackdel(c *Call) reply.Value {
	return deleteEach(c, 2, func(s *store.Stream, id store.StreamID, policy store.RefPolicy) reply.Int {
		g := s.Group(c.Args[1])
		switch {
		case g == nil:
		case g.Ack(id):
			return max(entryDeleted, deleteEntry(s, id, policy)) // One that was gone already counts as deleted.
		case s.Get(id) == nil && policy == store.DeleteRefs:
			s.AckEverywhere(id)
		}
		return entryMissing
	})
}

func xsetid(c *Call) reply.Value {
	const tooSmall = "ERR The ID specified in XSETID is smaller than "
	p := c.Parse(1)
	id, added, maxDeleted := p.streamID(), int64(-1), store.MinStreamID
	for p.More() {
		switch {
		case p.option("ENTRIESADDED"):
			added = p.Int()
			p.Check(added >= 0, "ERR entries_added must be positive")
		case p.option("MAXDELETEDID"):
			maxDeleted = p.streamID()
			p.Check(!id.Before(maxDeleted), tooSmall+"the provided max_deleted_entry_id")
		default:
			p.Fail(ErrSyntax)
		}
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	switch {
	case err != nil:
		return reply.Fail(err)
	case s == nil:
		return ErrNoSuchKey
	case id.Before(s.MaxDeleted):
		return reply.Error(tooSmall + "current max_deleted_entry_id")
	case id.Before(s.Last().ID):
		return reply.Error(tooSmall + "the target stream top item")
	case added >= 0 && added < int64(s.Len()):
		return reply.Error("ERR The entries_added specified in XSETID is smaller than the target stream length")
	}
	s.LastID = id
	if added >= 0 {
		s.Added = added
	}
	if maxDeleted != store.MinStreamID {
		s.MaxDeleted = maxDeleted
	}
	c.notifyStream("xsetid")
	return reply.OK
}

// notifyStream reports an event on the stream that the first argument names.
func (c *Call) notifyStream(event string) { c.Notify('t', event, c.Args[0]) }
