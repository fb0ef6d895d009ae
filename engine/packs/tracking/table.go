package tracking

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	maxKeysSetting = "tracking-table-max-keys"

	// maxTableBytes is kvplay's own limit. Past it keys are invalidated early, as they are past the setting.
	maxTableBytes = 32 << 20
)

// table knows who may have cached which keys. As in Redis, a name stands for that key in every database.
type table struct {
	server   command.Server
	listener *command.Hook
	clients  []*client      // those that track or have keys left, by rising ID
	readers  map[string]int // how many of them have each key
	bytes    int64
	maxKeys  int64 // the setting; below 0 until it is needed
	// changed is what the running command has changed so far, for the clients in broadcast mode.
	changed []string
}

func (t *table) add(c *client) {
	at := store.Search(len(t.clients), func(i int) bool { return t.clients[i].conn.ID() >= c.conn.ID() })
	if (c.is(on) || c.keys.Len() > 0) && !slices.Contains(t.clients, c) {
		t.clients = slices.Insert(t.clients, at, c)
		t.listener.Enable(true)
	}
}

func (t *table) remove(c *client) {
	for _, key := range c.keys.Keys() {
		t.forget(c, key)
	}
	t.clients = slices.DeleteFunc(t.clients, func(other *client) bool { return other == c })
	t.listener.Enable(len(t.clients) > 0)
}

func keyBytes(key string) int64 { return 2*store.SlotBytes + store.StringBytes(key) }

func (t *table) remember(c *client, key string) {
	if c.keys.Get(key) == nil {
		key = strings.Clone(key)
		c.keys.Put(key)
		t.count(key)
	}
}

func (t *table) count(key string) {
	t.readers[key]++
	t.bytes += keyBytes(key)
}

func (t *table) forget(c *client, key string) (found bool) {
	if _, found = c.keys.Delete(key); found {
		t.bytes -= keyBytes(key)
		if t.readers[key]--; t.readers[key] == 0 {
			delete(t.readers, key)
		}
	}
	return found
}

// hear is the listener.
func (t *table) hear(call *command.Call, changes []store.Change) {
	var actor *client
	if call != nil {
		actor = clientOf(call.Conn)
	}
	broadcasts := slices.ContainsFunc(t.clients, func(c *client) bool { return c.is(broadcast) })
	for _, change := range changes {
		if !change.Kind.Modifies() {
			continue
		}
		if t.invalidate(change.Key, actor); broadcasts {
			t.changed = append(t.changed, change.Key)
		}
	}
	if slices.ContainsFunc(changes, func(change store.Change) bool { return change.Kind == store.Replaced && !change.Swapped }) {
		t.invalidateAll()
	}
	if call != nil && actor.tracks(call) {
		for _, key := range call.Keys() {
			t.remember(actor, key)
		}
	}
	if call == nil || call.Origin == command.Direct || call.Origin == command.Woken {
		t.finish(call, actor)
	}
}

// finish does what waits for the end of a whole command, transaction or script.
func (t *table) finish(call *command.Call, actor *client) {
	t.broadcast(actor)
	t.trim()
	if call != nil && call.Origin == command.Direct {
		actor.spendCaching(call)
	}
	t.clients = slices.DeleteFunc(t.clients, func(c *client) bool { return !c.is(on) && c.keys.Len() == 0 })
	t.listener.Enable(len(t.clients) > 0)
}

// invalidate tells those who have read a key, once. actor is who changed it, or nil.
func (t *table) invalidate(key string, actor *client) {
	for i := 0; i < len(t.clients) && t.readers[key] > 0; i++ {
		if c := t.clients[i]; t.forget(c, key) && !c.is(broadcast) && c.hearsOf(actor) {
			c.send(reply.Array{reply.Bulk(key)})
		}
	}
}

func (t *table) invalidateAll() {
	t.readers, t.bytes = map[string]int{}, 0
	for _, c := range t.clients {
		c.keys = store.Dict[struct{}]{}
		if c.is(on) {
			c.send(reply.Nil)
		}
	}
}

// broadcast sends one message for each prefix under which keys have changed.
func (t *table) broadcast(actor *client) {
	slices.Sort(t.changed)
	changed := slices.Compact(t.changed)
	t.changed = nil
	for _, c := range t.clients {
		if len(changed) == 0 || !c.hearsOf(actor) {
			continue
		}
		for _, prefix := range c.prefixes {
			from, _ := slices.BinarySearch(changed, prefix)
			rest := changed[from:]
			if count := store.Search(len(rest), func(i int) bool { return !strings.HasPrefix(rest[i], prefix) }); count > 0 {
				c.send(reply.Strings(rest[:count]))
			}
		}
	}
}

// trim invalidates keys until the table is within its limits: each time any of the client with the most.
func (t *table) trim() {
	if t.maxKeys < 0 {
		t.maxKeys = t.server.Settings().Int(maxKeysSetting)
	}
	for t.bytes > maxTableBytes || t.maxKeys > 0 && int64(len(t.readers)) > t.maxKeys {
		fullest := slices.MaxFunc(t.clients, func(a, b *client) int { return a.keys.Len() - b.keys.Len() })
		t.invalidate(fullest.keys.Random(t.server.Store().Random), nil)
	}
}

// Report implements command.Reporter.
func (t *table) Report(r *command.Report) {
	var clients, items int64
	prefixes := map[string]bool{}
	for _, c := range t.clients {
		if c.is(on) {
			clients++
		}
		items += int64(c.keys.Len())
		for _, prefix := range c.prefixes {
			prefixes[prefix] = true
		}
	}
	r.Section("Clients")
	r.Number("tracking_clients", clients)
	r.Section("Stats")
	r.Number("tracking_total_keys", int64(len(t.readers)))
	r.Number("tracking_total_items", items)
	r.Number("tracking_total_prefixes", int64(len(prefixes)))
}
