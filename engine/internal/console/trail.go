package console

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// trail is what a viewer is told of the writes made by consoles' lines.
type trail struct {
	following *command.Hook        // on while such a line runs
	recent    store.Dict[struct{}] // the keys that the last one changed
	writes    int64                // counts the times that latestKey was set
	latestDB  int
	latestKey string       // the last key to be created or written
	evicted   []evictedKey // the last few, oldest first
}

type evictedKey struct {
	db  *store.DB
	key string
}

const (
	// maxRecent bounds the names kept of the keys that one line changed.
	maxRecent  = 1 << 17
	maxEvicted = 6
)

// Follow runs a console's line, and notes the keys that it changes.
func (t *trail) Follow(line func()) {
	t.recent = store.Dict[struct{}]{}
	t.following.Enable(true)
	line()
	t.following.Enable(false)
}

func recentName(db *store.DB, key string) string { return string(rune(db.Index)) + key }

func (t *trail) remember(_ *command.Call, changes []store.Change) {
	for _, change := range changes {
		if change.Kind.Modifies() && t.recent.Len() < maxRecent && len(change.Key) <= lookBytes {
			t.recent.Put(recentName(change.DB, change.Key))
		}
		if change.Kind == store.Created || change.Kind == store.Written {
			t.writes, t.latestDB, t.latestKey = t.writes+1, change.DB.Index, change.Key
		}
		if change.Kind == store.Evicted {
			t.noteEvicted(evictedKey{change.DB, change.Key})
		}
	}
}

func (t *trail) noteEvicted(latest evictedKey) {
	kept := t.evicted[:0]
	for _, earlier := range t.evicted[max(0, len(t.evicted)+1-maxEvicted):] {
		if earlier != latest {
			kept = append(kept, earlier)
		}
	}
	t.evicted = append(kept, latest)
}

func (c *Console) memoryPage() reply.Value {
	var rows reply.Array
	for i := len(c.evicted) - 1; i >= 0; i-- {
		if db, key := c.evicted[i].db, c.evicted[i].key; db.Peek(key) == nil {
			rows = append(rows, reply.Array{reply.Int(db.Index), crop(reply.Bulk(key), 0, 0), reply.Bool(c.recent.Get(recentName(db, key)) != nil)})
		}
	}
	settings := c.engine.Settings()
	return reply.Array{
		reply.Int(c.store.Used()), reply.Int(c.engine.AllowedMemory()), reply.Bool(settings.Int("maxmemory") > 0),
		reply.Bulk(settings.Get("maxmemory-policy")), reply.Int(c.store.Stats.EvictedKeys), rows,
	}
}

func (c *Console) recentPage(count int) reply.Value {
	var rows reply.Array
	names, _ := c.recent.Scan(0, count)
	for _, name := range names {
		db, key := &c.store.DBs[name[0]], name[1:]
		rows = append(rows, reply.Array{reply.Int(db.Index), reply.Bulk(key), reply.Bool(db.Peek(key) != nil)})
	}
	return reply.Array{reply.Int(c.recent.Len()), rows}
}
