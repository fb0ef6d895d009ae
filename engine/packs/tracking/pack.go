// Package tracking is the pack that follows and manages connections: CLIENT TRACKING with its
// invalidations, and CLIENT KILL, REPLY, PAUSE and their kind. It may import command, store, reply, num
// and internal/server.
package tracking

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const packName = "tracking"

// Pack returns the commands, the listener that invalidates keys and the guard that pauses clients.
func Pack() command.Pack {
	return command.Pack{
		Name: packName, Start: start,
		NewConnState: func(c command.Conn) command.ConnState { return &client{conn: c} },
		Families:     []command.Family{{Group: "connection", Specs: trackingCommands}, {Group: "connection", Specs: controlCommands}},
	}
}

// state is what the pack keeps for an engine. A snapshot holds only the pause: the table is
// made again from the connections of a checkpoint.
type state struct {
	table
	pause
}

func start(server command.Server) command.PackState {
	s := &state{table: table{server: server, readers: map[string]int{}, maxKeys: -1}, pause: pause{store: server.Store()}}
	s.listener, s.guard = server.Hooks().Listen(s.hear), server.Hooks().Guard(s.hold)
	server.Settings().WatchInt(maxKeysSetting, &s.maxKeys)
	return s
}

func stateOf(c command.Conn) *state { return c.Server().PackState(packName).(*state) }

// client is what the pack keeps for a connection.
type client struct {
	conn     command.Conn
	modes    mode
	redirect int64    // the ID of the connection that gets its invalidations, or 0
	prefixes []string // in order
	// keys are those that it has read and not been told about since. As in Redis, they outlast CLIENT TRACKING OFF.
	keys    store.Dict[struct{}]
	noEvict bool
}

// mode is a set of switches.
type mode uint8

const (
	on mode = 1 << iota
	broadcast
	optIn
	optOut
	caching // CLIENT CACHING has made an exception of the next command
	noLoop
	brokenRedirect
	blockedCaching // the exception was made for the command that is now blocked
)

func clientOf(c command.Conn) *client { return c.State(packName).(*client) }

func onClient(method func(*client, *command.Call) reply.Value) command.Handler {
	return func(c *command.Call) reply.Value { return method(clientOf(c.Conn), c) }
}

func (c *client) is(modes mode) bool { return c.modes&modes != 0 }

func (c *client) Reset() {
	stateOf(c.conn).remove(c)
	*c = client{conn: c.conn}
}

func (c *client) Describe(info *command.ConnInfo) {
	for i, set := range [...]bool{c.is(on), c.is(brokenRedirect), c.is(broadcast), c.noEvict, c.conn.Profile().NoTouch} {
		if set {
			info.Flags += "tRBeT"[i : i+1]
		}
	}
	if c.is(on) {
		info.Redirect, info.HearsExpiry = c.redirect, info.HearsExpiry || c.is(broadcast) || c.keys.Len() > 0
	}
}

func (c *client) Empty() bool { return c.modes == 0 && c.keys.Len() == 0 && !c.noEvict }

func (c *client) Encode(w *store.Writer) {
	w.Count(int(c.modes))
	w.Int(c.redirect)
	w.Strings(c.prefixes)
	w.Bool(c.noEvict)
	c.keys.Encode(w, func(string, *struct{}) {})
}

func (c *client) DecodeFrom(r *store.Reader) {
	c.Reset()
	c.modes, c.redirect, c.prefixes, c.noEvict = mode(r.Below(1<<8)), r.Int(), r.Strings(), r.Bool()
	t := &stateOf(c.conn).table
	c.keys.DecodeFrom(r, func(key string, _ *struct{}) { t.count(key) })
	t.add(c)
}
