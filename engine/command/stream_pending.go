package command

import (
	"math"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var streamPendingCommands = []Spec{
	{Name: "XACK", Arity: -4, Flags: Write | Fast, Keys: OneKey, Use: Updates, Run: xack, Since: "5.0.0",
		Syntax: "key group id [id ...]", Summary: "Marks entries as handled, so that they are no longer pending."},
	{Name: "XNACK", Arity: -7, Flags: Write | Grows | Fast, Keys: OneKey, Use: Updates, Run: xnack, Since: "8.8.0",
		Syntax:  "key group <SILENT | FAIL | FATAL> IDS numids id [id ...] [RETRYCOUNT count] [FORCE]",
		Summary: "Gives pending entries back, for any consumer to claim at once."},
	{Name: "XPENDING", Arity: -3, Flags: ReadOnly | Varies, Keys: OneKey, Run: xpending, Since: "5.0.0",
		Syntax:  "key group [[IDLE min-idle-time] start end count [consumer]]",
		Summary: "Shows the entries that a group was given and has not acknowledged."},
	{Name: "XCLAIM", Arity: -6, Flags: Write | Grows | Fast | Varies, Keys: OneKey, Use: Updates, Run: xclaim, Since: "5.0.0",
		Syntax: "key group consumer min-idle-time id [id ...] [IDLE ms] [TIME unix-time-milliseconds] " +
			"[RETRYCOUNT count] [FORCE] [JUSTID] [LASTID lastid]",
		Summary: "Hands the named pending entries to a consumer, if they have been idle long enough."},
	{Name: "XAUTOCLAIM", Arity: -6, Flags: Write | Grows | Fast | Varies, Keys: OneKey, Run: xautoclaim, Since: "6.2.0",
		Syntax:  "key group consumer min-idle-time start [COUNT count] [JUSTID]",
		Summary: "Looks for pending entries that have been idle long enough, and hands them to a consumer."},
}

// editGroup opens the stream and the group that the first two arguments name.
func editGroup(c *Call) (*store.Stream, *store.Group, error) {
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	g := groupIn(s, c.Args[1])
	if err == nil && g == nil {
		err = noKeyOrGroupError(c.Args[0], c.Args[1])
	}
	return s, g, err
}

// idleEnough reports whether p has gone undelivered for minIdle ms. A released one always has.
func idleEnough(c *Call, p *store.Pending, minIdle int64) bool {
	return p.Owner == nil || idleTime(c, p) >= minIdle
}

func idleTime(c *Call, p *store.Pending) int64 {
	if p.Owner == nil {
		return -1
	}
	return max(0, c.Now()-p.DeliveredAt)
}

func ownerName(p *store.Pending) reply.Bulk {
	if p.Owner == nil {
		return ""
	}
	return reply.Bulk(p.Owner.Name)
}

// countDelivery stops at the top, where XNACK FATAL leaves an entry.
func countDelivery(p *store.Pending) {
	if p.Deliveries < math.MaxInt64 {
		p.Deliveries++
	}
}

func xack(c *Call) reply.Value {
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	g := groupIn(s, c.Args[1])
	switch {
	case err != nil:
		return reply.Fail(err)
	case g == nil:
		return reply.Int(0)
	}
	return countIDs(c, 2, g.Ack)
}

func xnack(c *Call) reply.Value {
	s, g, err := editGroup(c)
	p := c.Parse(2)
	p.Fail(err)
	mode, retries, force := p.Keyword(), int64(-1), false
	p.Check(mode == "SILENT" || mode == "FAIL" || mode == "FATAL", "ERR mode must be SILENT, FAIL, or FATAL")
	var ids []store.StreamID
	for p.More() {
		switch {
		case p.option("IDS"):
			ids = p.streamIDsFrom(p.idsClause())
		case p.option("RETRYCOUNT"):
			retries = p.IntAtLeast(0, ErrNegative)
		case p.Accept("FORCE"):
			force = true
		default:
			p.Fail(ErrSyntax)
		}
	}
	if p.Check(ids != nil, ErrSyntax); p.Err != nil {
		return reply.Fail(p.Err)
	}
	var released reply.Int
	for _, id := range ids {
		if g.Pending(id) == nil && (!force || s.Get(id) == nil) {
			continue
		}
		released++
		switch pending := g.Release(id); {
		case retries >= 0:
			pending.Deliveries = retries
		case mode == "FATAL":
			pending.Deliveries = math.MaxInt64
		case mode == "SILENT":
			pending.Deliveries = max(0, pending.Deliveries-1)
		}
	}
	return released
}

// pendingQuery is the long form of XPENDING.
type pendingQuery struct {
	minIdle, count int64
	low, high      store.StreamID
}

// parse leaves the consumer's name, if there is one, in p.
func (q *pendingQuery) parse(p *Parser) {
	p.Check(len(p.Rest) >= 3 && len(p.Rest) <= 6, ErrSyntax)
	if p.Accept("IDLE") {
		q.minIdle = p.Int()
	}
	start, end := p.Next(), p.Next()
	q.count = p.Int()
	q.low, q.high = p.rangeStart(start), p.rangeEnd(end)
}

func xpending(c *Call) reply.Value {
	var q pendingQuery
	p := c.Parse(2)
	if p.More() {
		q.parse(p)
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	s, err := store.Find[store.Stream](c.DB, c.Args[0])
	g := groupIn(s, c.Args[1])
	switch {
	case err != nil:
		return reply.Fail(err)
	case g == nil:
		return noKeyOrGroupError(c.Args[0], c.Args[1])
	case len(c.Args) == 2:
		return pendingSummary(g)
	case !p.More():
		return q.run(c, g.List())
	}
	if consumer := g.Consumer(p.Next()); consumer != nil {
		return q.run(c, consumer.List())
	}
	return reply.Array{}
}

func (q *pendingQuery) run(c *Call, list store.PendingList) reply.Value {
	var rows reply.Array
	for p := range list.From(q.low) {
		if int64(len(rows)) >= q.count || q.high.Before(p.ID) {
			break
		}
		if idleEnough(c, p, q.minIdle) {
			rows = append(rows, reply.Array{idReply(p.ID), ownerName(p), reply.Int(idleTime(c, p)), reply.Int(p.Deliveries)})
		}
	}
	return rows
}

func pendingSummary(g *store.Group) reply.Value {
	list := g.List()
	if list.Len() == 0 {
		return reply.Array{reply.Int(0), reply.Nil, reply.Nil, reply.NilArray}
	}
	var owners reply.Array
	for consumer := range g.Consumers() {
		if count := consumer.List().Len(); count > 0 {
			owners = append(owners, reply.Array{reply.Bulk(consumer.Name), reply.Bulk(num.FormatInt(int64(count)))})
		}
	}
	return reply.Array{reply.Int(list.Len()), idReply(list.Seek(store.MinStreamID).ID), idReply(list.Last().ID), owners}
}

// claim is one run of XCLAIM or XAUTOCLAIM.
type claim struct {
	minIdle, at   int64
	retries       int64 // the delivery count to set, unless negative
	justID, force bool
	lastID        store.StreamID
	claimed       boundedArray
}

func newClaim(c *Call, p *Parser) claim {
	return claim{minIdle: p.intOr(reply.Error("ERR Invalid min-idle-time argument for " + c.Spec.Name)), at: c.Now(), retries: -1,
		claimed: boundedArray{room: c.Room}}
}

// take hands an entry to a consumer, unless the reply has no room for it.
func (k *claim) take(c *Call, g *store.Group, to *store.Consumer, id store.StreamID, fields []string) bool {
	if !k.claimed.add(k.describe(id, fields)) {
		return false
	}
	if p := g.Assign(id, to, k.at); k.retries >= 0 {
		p.Deliveries = k.retries
	} else if !k.justID {
		countDelivery(p)
	}
	to.ActiveAt = c.Now()
	return true
}

func (k *claim) describe(id store.StreamID, fields []string) reply.Value {
	if k.justID {
		return idReply(id)
	}
	return entryReply(id, fields)
}

// fits reports whether the reply has room for all of the entries that XCLAIM could take.
func (k *claim) fits(c *Call, s *store.Stream, g *store.Group, ids []store.StreamID) bool {
	trial := k.claimed
	for _, id := range ids {
		fields, pending := s.Get(id), g.Pending(id)
		claimable := pending == nil && k.force || pending != nil && idleEnough(c, pending, k.minIdle)
		if fields != nil && claimable && !trial.add(k.describe(id, fields)) {
			return false
		}
	}
	return true
}

func (k *claim) parseOptions(p *Parser, now int64) {
	for p.More() {
		switch {
		case p.Accept("FORCE"):
			k.force = true
		case p.Accept("JUSTID"):
			k.justID = true
		case p.option("IDLE"):
			k.at = now - p.intOr("ERR Invalid IDLE option argument for XCLAIM")
		case p.option("TIME"):
			k.at = p.intOr("ERR Invalid TIME option argument for XCLAIM")
		case p.option("RETRYCOUNT"):
			k.retries = p.intOr("ERR Invalid RETRYCOUNT option argument for XCLAIM")
		case p.option("LASTID"):
			k.lastID = p.streamID()
		default:
			p.Fail(reply.Error("ERR Unrecognized XCLAIM option '" + num.BeforeNUL(p.Next()) + "'"))
		}
	}
	if k.at < 0 || k.at > now {
		k.at = now
	}
}

func xclaim(c *Call) reply.Value {
	s, g, err := editGroup(c)
	p := c.Parse(3)
	p.Fail(err)
	k := newClaim(c, p)
	var ids []store.StreamID
	for p.More() {
		if _, isID := parseStreamID(p.Rest[0], 0); !isID {
			break
		}
		ids = append(ids, p.streamID())
	}
	if k.parseOptions(p, c.Now()); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if !k.fits(c, s, g, ids) {
		return ErrReplyTooLarge
	}
	if g.LastID.Before(k.lastID) {
		g.LastID = k.lastID
	}
	consumer := meetConsumer(c, c.Args[0], g, c.Args[2])
	for _, id := range ids {
		fields, pending := s.Get(id), g.Pending(id)
		switch {
		case fields == nil:
			g.Ack(id)
			continue
		case pending == nil && k.force:
			g.Assign(id, consumer, k.at).Deliveries = 1
		case pending == nil || !idleEnough(c, pending, k.minIdle):
			continue
		}
		k.take(c, g, consumer, id, fields)
	}
	return k.claimed.items
}

func xautoclaim(c *Call) reply.Value {
	const errCount, looksPerClaim = "ERR COUNT must be > 0", 10
	p := c.Parse(3)
	k := newClaim(c, p)
	start, count := p.rangeStart(p.Next()), int64(100)
	for p.More() {
		if p.option("COUNT") {
			count = p.IntAtLeast(1, errCount)
			p.Check(count <= math.MaxInt64/16, errCount)
		} else {
			k.justID = p.Accept("JUSTID")
			p.Check(k.justID, ErrSyntax)
		}
	}
	s, g, err := editGroup(c)
	if p.Fail(err); p.Err != nil {
		return reply.Fail(p.Err)
	}
	consumer := meetConsumer(c, c.Args[0], g, c.Args[2])
	var deleted reply.Array
	next := g.List().Seek(start)
	for looks := count * looksPerClaim; next != nil && looks > 0 && count > 0; looks-- {
		if fields := s.Get(next.ID); fields == nil {
			g.Ack(next.ID)
			deleted = append(deleted, idReply(next.ID))
			count--
		} else if idleEnough(c, next, k.minIdle) {
			count--
			if !k.take(c, g, consumer, next.ID, fields) {
				break
			}
		}
		next = g.List().After(next.ID)
	}
	if k.claimed.full && k.claimed.items == nil && deleted == nil {
		return ErrReplyTooLarge
	}
	cursor := store.MinStreamID
	if next != nil {
		cursor = next.ID
	}
	return reply.Array{idReply(cursor), k.claimed.items, deleted}
}
