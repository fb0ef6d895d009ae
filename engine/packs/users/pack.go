// Package users is the pack of AUTH and ACL: who may log in, and which commands, keys and channels
// each may use. It may import command, store, reply, num, glob, cmdline, internal/server and internal/sha.
package users

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	packName    = "users"
	defaultName = "default"
)

// Pack returns the commands, and the guard that applies the rules.
func Pack() command.Pack {
	return command.Pack{
		Name: packName, Start: start,
		NewConnState: func(c command.Conn) command.ConnState { return &session{server: c.Server(), user: defaultName} },
		Families:     []command.Family{{Group: "connection", Specs: authCommands}, {Group: "server", Specs: aclCommands}},
	}
}

// state is the users of one engine.
type state struct {
	server      command.Server
	users       map[string]*user
	bytes       int64  // what the users take, beyond the default one as it starts
	requirepass string // as it was last applied
	log         denialLog
	guard       *command.Hook
	catalog
}

func start(server command.Server) command.PackState {
	s := &state{server: server, users: map[string]*user{defaultName: openUser()}, catalog: catalog{table: server.Table()}}
	s.guard = server.Hooks().Guard(s.judge)
	server.Hooks().Login, server.Hooks().MayReadAnyKey = s.hello, s.mayReadAnyKey
	server.Settings().Watch("requirepass", s.requirePassword)
	return s
}

func stateOf(server command.Server) *state { return server.PackState(packName).(*state) }

func onState(method func(*state, *command.Call) reply.Value) command.Handler {
	return func(c *command.Call) reply.Value { return method(stateOf(c.Server()), c) }
}

// HasUser implements command.Directory.
func (s *state) HasUser(name string) bool { return s.users[name] != nil }

func (s *state) names() (names []string) {
	for name := range s.users {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// growth is how many more bytes the users would take with u under that name.
func (s *state) growth(name string, u *user) int64 { return u.bytes(name) - s.users[name].bytes(name) }

// put replaces a user, or deletes one if u is nil.
func (s *state) put(name string, u *user) {
	growth := s.growth(name, u)
	s.bytes += growth
	s.server.Store().Charge(growth)
	if u == nil {
		delete(s.users, name)
	} else {
		s.users[name] = u
	}
	s.guard.Enable(!s.open())
}

// open reports whether the users are as a new server has them, so that nothing can be refused.
func (s *state) open() bool {
	return len(s.users) == 1 && slices.Equal(s.users[defaultName].words(), openUser().words())
}

// requirePassword makes the setting the only password of the default user.
func (s *state) requirePassword(password string) {
	if password == s.requirepass {
		return
	}
	u := s.users[defaultName].clone()
	s.requirepass = password
	u.noPassword, u.hashes = password == "", nil
	if password != "" {
		u.hashes = []string{hashOf(password)}
	}
	s.put(defaultName, u)
}

// Empty is false while requirepass is set, since later rules may have undone what that does.
func (s *state) Empty() bool {
	return s.open() && s.requirepass == "" && s.log.nextID == 0 && s.log.counts == denialCounts{}
}

func (s *state) Encode(w *store.Writer) {
	w.Count(len(s.users))
	for _, name := range s.names() {
		w.String(name)
		s.users[name].encode(w)
	}
	s.log.encode(w)
}

func (s *state) DecodeFrom(r *store.Reader) {
	for range r.EachOf(userBytes) {
		if name, u := r.String(), decodeUser(r); r.Err == nil {
			s.put(name, u)
		}
	}
	s.log.decodeFrom(r)
}
