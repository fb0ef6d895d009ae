package probabilistic

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/packs/probabilistic/sketch"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	errNoFilter      = reply.Error("ERR not found")
	errFilterExists  = reply.Error("ERR item exists")
	errBadCapacity   = reply.Error("Bad capacity")
	errUnknownOption = reply.Error("Unknown argument received")
)

// filterKind has the handlers that Bloom and cuckoo filters share, and what differs in them.
type filterKind struct {
	typeName    string
	fromHeader  func(header string, room sketch.Room) (sketch.Filter, error)
	lastChunk   reply.Value // what follows the iterator 0
	badIterator reply.Error
	keepsOld    bool // a header does not replace a filter
	errors      wording
}

// filter returns v if it is a filter of this kind, and nil for a missing key.
func (k *filterKind) filter(v store.Value) (sketch.Filter, error) {
	if v != nil && v.Type() != k.typeName {
		return nil, store.ErrWrongType
	}
	f, _ := v.(sketch.Filter)
	return f, nil
}

func (k *filterKind) exists(c *command.Call) reply.Value { return only(k.mexists(c)) }

func (k *filterKind) mexists(c *command.Call) reply.Value {
	f, _ := k.filter(c.DB.Get(c.Args[0])) // As in Redis, a key of another type holds no items.
	return each(c.Args[1:], func(item string) reply.Value { return reply.Bool(f != nil && f.Has(item)) })
}

// afterHeader is the iterator that comes with the header. A later one is this plus the bytes given so far.
const afterHeader = 1

func (k *filterKind) scanDump(c *command.Call) reply.Value {
	p := c.Parse(1)
	f, err := k.filter(c.DB.Get(c.Args[0]))
	p.Fail(err)
	p.Check(f != nil, errNoFilter)
	iterator := p.IntAtLeast(0, k.badIterator)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	if iterator == 0 {
		return reply.Array{reply.Int(afterHeader), reply.Bulk(f.Header())}
	}
	chunk := sketch.Chunk(f, iterator-afterHeader)
	if chunk == "" {
		return reply.Array{reply.Int(0), k.lastChunk}
	}
	return reply.Array{reply.Int(iterator + int64(len(chunk))), reply.Bulk(chunk)}
}

func (k *filterKind) loadChunk(c *command.Call) reply.Value {
	key, data := c.Args[0], c.Args[2]
	p := c.Parse(1)
	iterator := p.IntAtLeast(math.MinInt64, k.badIterator)
	f, err := k.filter(c.DB.Peek(key))
	p.Fail(err)
	switch {
	case p.Err != nil:
		return reply.Fail(p.Err)
	case iterator == afterHeader && f != nil && k.keepsOld:
		err = errFilterExists
	case iterator == afterHeader:
		f, err = k.fromHeader(data, room(c))
	case f == nil:
		err = errNoFilter
	default:
		err = sketch.LoadChunk(f, max(iterator, 0)-afterHeader-int64(len(data)), data)
	}
	if err != nil {
		return reply.Fail(k.errors.of(err))
	}
	c.DB.Replace(key, f)
	return reply.OK
}

// parseInsert reads the options of BF.INSERT or CF.INSERT up to ITEMS, and leaves the items
// in p. option reads one that is the command's own, and reports whether it knew it.
func parseInsert(c *command.Call, p *command.Parser, option func(keyword string) bool) (mayCreate bool) {
	mayCreate = true
	for p.More() && !p.Accept("ITEMS") {
		if keyword := p.Keyword(); keyword == "NOCREATE" {
			mayCreate = false
		} else {
			p.Check(option(keyword), errUnknownOption)
		}
	}
	p.Check(len(p.Rest) > 0, command.ArityError(c.Spec))
	return mayCreate
}

// only turns the reply to a batch of one item into that item's.
func only(v reply.Value) reply.Value {
	if items := reply.Items(v); items != nil {
		return items[0]
	}
	return v
}

// ensureFilter opens the command's key for editing, and fills it from build if it is missing and may be created.
func ensureFilter[T any, P store.Pointer[T]](c *command.Call, mayCreate bool, build func() (P, error)) (P, error) {
	f, err := store.Edit[T, P](c.DB, c.Args[0])
	switch {
	case f != nil || err != nil:
		return f, err
	case !mayCreate:
		return nil, errNoFilter
	}
	if f, err = build(); err == nil {
		c.DB.Put(c.Args[0], f)
	}
	return f, err
}
