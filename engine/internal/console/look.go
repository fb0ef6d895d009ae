package console

import (
	"kvplay/engine/command"
	"kvplay/engine/glob"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Question is an engine.Look, which describes it.
type Question struct {
	DB          int
	From, Count int
	Words       []string
}

const (
	// A reply to a Look is cut down to what a page can draw.
	lookBytes  = 4096
	lookNested = 2048

	errNotALook = reply.Error("ERR only a plain read can be looked at")
)

// Look answers without any client, MONITOR or later reply being able to tell.
func (c *Console) Look(l Question) (v reply.Value) {
	db := &c.store.DBs[l.DB]
	switch l.Words[0] {
	case "?keys":
		return c.keyPage(db, l)
	case "?key":
		return c.keyRow(db, l.Words[1])
	case "?store":
		sizes := make([]int64, store.Databases)
		for i := range sizes {
			sizes[i] = int64(c.store.DBs[i].Len())
		}
		return reply.Array{
			reply.Int(c.store.NextExpiry()), integers(sizes), reply.Int(c.writes), reply.Int(c.latestDB), reply.Bulk(c.latestKey),
		}
	case "?changed":
		return c.recentPage(l.Count)
	case "?memory":
		return c.memoryPage()
	case "?cells":
		var rows reply.Array
		if table, ok := db.Peek(l.Words[1]).(store.Tabular); ok {
			for _, row := range table.Cells(l.Count) {
				rows = append(rows, integers(row))
			}
		}
		return rows
	case "?copy":
		l.Words = l.Words[1:]
		original := db.Peek(l.Words[1])
		if db = &store.New(0, c.store.Now()).DBs[0]; original != nil {
			db.Store.MaxMemory = c.store.MaxMemory
			db.Put(l.Words[1], c.store.Clone(original))
		}
	}
	spec, err := c.table.Resolve(l.Words)
	if err != nil {
		return reply.Fail(err)
	}
	if !spec.Has(command.ReadOnly) || spec.Has(command.NoScript) {
		return errNotALook
	}
	c.store.Unseen(func() { v = c.engine.Run(spec, l.Words, db) })
	return crop(v, l.From, l.Count)
}

// crop keeps count elements of v, or count pairs of a map, and shortens what is in them.
func crop(v reply.Value, from, count int) reply.Value {
	if text, ok := v.(reply.Bulk); ok {
		return text[:min(len(text), lookBytes)]
	}
	items := reply.Items(v)
	if items == nil {
		return v
	}
	_, isMap := v.(reply.Map)
	if _, isPairs := v.(reply.Pairs); isMap || isPairs {
		from, count = 2*from, 2*count
	}
	var kept reply.Array
	for _, item := range items[min(from, len(items)):min(from+count, len(items))] {
		kept = append(kept, crop(item, 0, lookNested))
	}
	return kept
}

func integers(numbers []int64) reply.Value {
	out := make(reply.Array, len(numbers))
	for i, n := range numbers {
		out[i] = reply.Int(n)
	}
	return out
}

func (c *Console) keyPage(db *store.DB, l Question) reply.Value {
	pattern, kind := l.Words[1], l.Words[2]
	unfiltered, wanted := pattern == "*" && kind == "", db.Len()
	if unfiltered {
		wanted = l.From + l.Count
	}
	names, _ := db.Scan(0, wanted)
	var rows reply.Array
	var matcher glob.Matcher
	matches := 0
	for i := len(names) - 1; i >= 0; i-- {
		if name := names[i]; matcher.Match(pattern, name) && (kind == "" || db.Peek(name).Type() == kind) {
			if matches++; matches > l.From && len(rows) < l.Count {
				rows = append(rows, c.keyRow(db, name))
			}
		}
	}
	if unfiltered {
		matches = db.Len()
	}
	return reply.Array{reply.Int(matches), rows}
}

func (c *Console) keyRow(db *store.DB, key string) reply.Value {
	v := db.Peek(key)
	if v == nil {
		return reply.Nil
	}
	return reply.Array{
		reply.Bulk(key), reply.Bulk(v.Type()), reply.Int(v.Len()), reply.Int(db.Bytes(key)), reply.Int(db.ExpireAt(key)),
		reply.Bool(c.recent.Get(recentName(db, key)) != nil),
	}
}
