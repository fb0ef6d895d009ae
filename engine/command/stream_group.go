package command

import (
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var streamGroupCommands = []Spec{
	{Name: "XGROUP CREATE", Arity: -5, Flags: Write | DenyOOM, Keys: SubKey, Use: Inserts, Run: xgroupCreate, Since: "5.0.0",
		Syntax:  "key group <id | $> [MKSTREAM] [ENTRIESREAD entries-read]",
		Summary: "Adds a consumer group that reads the entries after an ID."},
	{Name: "XGROUP SETID", Arity: -5, Flags: Write, Keys: SubKey, Use: Updates, Run: xgroupSetID, Since: "5.0.0",
		Syntax: "key group <id | $> [ENTRIESREAD entries-read]", Summary: "Moves the point from which a group reads."},
	{Name: "XGROUP DESTROY", Arity: 4, Flags: Write, Keys: SubKey, Run: xgroupDestroy, Since: "5.0.0",
		Syntax: "key group", Summary: "Removes a group with its consumers and pending entries."},
	{Name: "XGROUP CREATECONSUMER", Arity: 5, Flags: Write | DenyOOM, Keys: SubKey, Use: Inserts, Run: xgroupCreateConsumer, Since: "6.2.0",
		Syntax: "key group consumer", Summary: "Adds a consumer to a group."},
	{Name: "XGROUP DELCONSUMER", Arity: 5, Flags: Write, Keys: SubKey, Run: xgroupDelConsumer, Since: "5.0.0",
		Syntax: "key group consumer", Summary: "Removes a consumer, and counts the pending entries that go with it."},
	HelpFor("XGROUP", "5.0.0"),
}

const errGroupNeedsKey = reply.Error("ERR The XGROUP subcommand requires the key to exist. " +
	"Note that for CREATE you may want to use the MKSTREAM option to create an empty stream automatically.")

// noGroupError is for the subcommands of XGROUP and XINFO, which know that the key exists.
func noGroupError(c *Call) reply.Error {
	return reply.Error("NOGROUP No such consumer group '" + num.BeforeNUL(c.Args[1]) + "' for key name '" + num.BeforeNUL(c.Args[0]) + "'")
}

func noKeyOrGroupError(key, group string) reply.Error {
	return reply.Error("NOGROUP No such key '" + num.BeforeNUL(key) + "' or consumer group '" + num.BeforeNUL(group) + "'")
}

// groupIn returns a group of a stream that may be nil, or nil.
func groupIn(s *store.Stream, name string) *store.Group {
	if s == nil {
		return nil
	}
	return s.Group(name)
}

// managedGroup opens the stream and the group that an XGROUP subcommand names. The
// stream is nil unless it exists.
func managedGroup(c *Call) (*store.Stream, *store.Group, error) {
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	g := groupIn(s, c.Args[1])
	switch {
	case err != nil:
	case s == nil:
		err = errGroupNeedsKey
	case g == nil:
		err = noGroupError(c)
	}
	return s, g, err
}

// groupOptions reads the options of XGROUP CREATE, or of SETID if mkstream is nil.
func groupOptions(c *Call, mkstream *bool) (p *Parser, read int64) {
	p, read = c.Parse(3), store.UnknownCount
	for p.More() {
		switch {
		case mkstream != nil && p.Accept("MKSTREAM"):
			*mkstream = true
		case p.option("ENTRIESREAD"):
			read = p.Int()
			p.Check(read >= store.UnknownCount, "ERR value for ENTRIESREAD must be positive or -1")
		default:
			p.Fail(SubcommandError(c))
		}
	}
	return p, read
}

func xgroupCreate(c *Call) reply.Value {
	var mkstream bool
	p, read := groupOptions(c, &mkstream)
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	p.Fail(err)
	p.Check(s != nil || mkstream, errGroupNeedsKey)
	p.Check(len(c.Args) <= 6, SubcommandError(c))
	var id store.StreamID
	if num.BeforeNUL(c.Args[2]) != "$" {
		id = p.streamIDFrom(c.Args[2], 0)
	} else if s != nil {
		id = s.LastID
	}
	if p.Check(groupIn(s, c.Args[1]) == nil, "BUSYGROUP Consumer Group name already exists"); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if s == nil {
		s = store.Make[store.Stream](c.DB)
		c.DB.Put(c.Args[0], s)
	}
	s.AddGroup(c.Args[1], id, read)
	c.notifyStream("xgroup-create")
	return reply.OK
}

func xgroupSetID(c *Call) reply.Value {
	p, read := groupOptions(c, nil)
	s, g, err := managedGroup(c)
	p.Fail(err)
	if p.Check(len(c.Args) <= 5, SubcommandError(c)); p.Err != nil {
		return reply.Fail(p.Err)
	}
	id := s.LastID
	if num.BeforeNUL(c.Args[2]) != "$" {
		id = p.streamBoundFrom(c.Args[2], 0)
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	g.LastID, g.Read = id, read
	c.notifyStream("xgroup-setid")
	return reply.OK
}

func xgroupDestroy(c *Call) reply.Value {
	s, g, err := managedGroup(c)
	if s == nil {
		return reply.Fail(err)
	}
	if g != nil {
		s.RemoveGroup(g)
		c.notifyStream("xgroup-destroy")
	}
	return reply.Flag(g != nil)
}

// meetConsumer returns the named consumer, adding it if it is new, and notes that it was seen.
func meetConsumer(c *Call, key string, g *store.Group, name string) *store.Consumer {
	consumer := g.Consumer(name)
	if consumer == nil {
		consumer = g.AddConsumer(name, c.Now())
		c.Notify('t', "xgroup-createconsumer", key)
	}
	consumer.SeenAt = c.Now()
	return consumer
}

func xgroupCreateConsumer(c *Call) reply.Value {
	_, g, err := managedGroup(c)
	switch {
	case err != nil:
		return reply.Fail(err)
	case g.Consumer(c.Args[2]) != nil:
		return reply.Int(0)
	}
	meetConsumer(c, c.Args[0], g, c.Args[2])
	return reply.Int(1)
}

func xgroupDelConsumer(c *Call) reply.Value {
	_, g, err := managedGroup(c)
	if err != nil {
		return reply.Fail(err)
	}
	consumer := g.Consumer(c.Args[2])
	if consumer == nil {
		return reply.Int(0)
	}
	pending := consumer.List().Len()
	g.RemoveConsumer(consumer)
	c.notifyStream("xgroup-delconsumer")
	return reply.Int(pending)
}
