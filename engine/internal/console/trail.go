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
	latestKey string // the last key to be created or written
}

// maxRecent bounds the names kept of the keys that one line changed.
const maxRecent = 1 << 17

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
