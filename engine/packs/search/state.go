package search

import (
	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// state is what search keeps in one engine, outside keys.
type state struct {
	store    *store.Store
	listener *command.Hook
	settings settings
	access   access

	indexes      store.Dict[*entry]
	aliases      store.Dict[*entry]
	dictionaries store.Dict[*dictionary]

	// bytes is what the aliases, dictionaries and cursors take, and charged what the store was last told in all.
	bytes, charged int64
}

// entry is an index, with what commands keep about it.
type entry struct {
	*index.Index
	cursors []*cursor
	usedAt  int64 // Unix ms
	// uses counts the queries in each dialect.
	uses [lastDialect]int64
}

func start(server command.Server) command.PackState {
	s := &state{store: server.Store(), settings: followSettings(server.Settings()), access: access{}}
	s.listener = server.Hooks().Listen(s.hear)
	return s
}

// db is the one database that can be indexed.
func (s *state) db() *store.DB { return &s.store.DBs[0] }

// settle follows any change: it counts the memory, and listens only while there is reason to.
func (s *state) settle() {
	bytes := s.bytes
	for _, e := range s.indexes.All() {
		bytes += (*e).Bytes()
	}
	s.store.Charge(bytes - s.charged)
	s.charged = bytes
	s.listener.Enable(bytes > 0)
}

// overdraft is how much an index may grow by. It is more than the free memory, since a write
// that has been let in already must be followed.
func (s *state) overdraft() int64 {
	free := s.store.MaxMemory - s.store.Used()
	return free + s.store.MaxMemory/4 + 1<<20
}

func (s *state) hear(_ *command.Call, changes []store.Change) {
	if len(changes) == 0 {
		return
	}
	s.expire()
	var last *store.Change
	for i := range changes {
		change := &changes[i]
		switch {
		case change.DB != s.db():
		case change.Kind == store.Replaced:
			s.replace(change.Swapped)
		case change.Kind.Modifies() && (last == nil || last.Key != change.Key):
			s.follow(change.Key)
			last = change
		}
	}
}

func (s *state) follow(key string) {
	for _, place := range s.indexes.All() {
		if e := *place; e.Schema.Covers(key) {
			before := e.Bytes()
			_ = e.Update(key, s.overdraft()) // FT.INFO tells of a failure.
			e.usedAt = s.store.Now()
			growth := e.Bytes() - before
			s.store.Charge(growth)
			s.charged += growth
		}
	}
}

// replace follows SWAPDB, or a flush, which as on a server takes the indexes too.
func (s *state) replace(swapped bool) {
	if swapped {
		var keys []string
		for _, e := range s.indexes.All() {
			keys = append(keys, (*e).Keys()...)
		}
		for _, key := range append(keys, s.db().Keys()...) {
			s.follow(key)
		}
		return
	}
	*s = state{store: s.store, listener: s.listener, settings: s.settings, access: s.access, charged: s.charged}
	s.settle()
}

// expire drops the cursors and the TEMPORARY indexes that have been idle too long.
func (s *state) expire() {
	now, before := s.store.Now(), s.bytes
	var idle []*entry
	for _, place := range s.indexes.All() {
		e := *place
		s.closeCursors(e, func(c *cursor) bool { return now >= c.usedAt+c.maxIdle })
		if e.Schema.Lifetime > 0 && now >= e.usedAt+1000*int64(e.Schema.Lifetime) {
			idle = append(idle, e)
		}
	}
	for _, e := range idle {
		s.drop(e)
	}
	if idle != nil || s.bytes != before {
		s.settle()
	}
}

func (s *state) drop(e *entry) {
	s.closeCursors(e, func(*cursor) bool { return true })
	for _, alias := range s.aliasesOf(e) {
		s.removeAlias(alias)
	}
	s.indexes.Delete(e.Name)
}

// lookUp returns the index with that name or alias, or nil.
func (s *state) lookUp(name string) *entry {
	if e := s.indexes.Get(name); e != nil {
		return *e
	}
	if e := s.aliases.Get(name); e != nil {
		return *e
	}
	return nil
}

type indexHandler func(s *state, e *entry, c *command.Call) (reply.Value, error)

// onIndex is for a command whose first argument is an index.
func onIndex(run indexHandler) handler { return withIndex("", ": no such index", run) }

// querying is onIndex with the error that queries have.
func querying(run indexHandler) handler { return withIndex("No such index ", "", run) }

func withIndex(before, after string, run indexHandler) handler {
	return func(s *state, c *command.Call) (reply.Value, error) {
		e := s.lookUp(c.Args[0])
		if e == nil {
			return nil, reply.Error(before + c.Args[0] + after)
		}
		if !s.access.permits(c, e) {
			return nil, errNoPermission
		}
		return run(s, e, c)
	}
}
