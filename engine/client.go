package engine

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Client is one connection to an engine.
type Client struct {
	engine   *Engine
	owner    *Client // itself, or for a script's client the one that started the script
	id       int64
	db       *store.DB
	protocol int
	closed   bool // by its owner, for good
	dropped  bool // by the server, until its next command
	profile  command.Profile

	fieldsets command.Fieldsets
	states    []connState

	transaction *transaction // nil outside MULTI
	watched     []watchedKey
	watching    map[dbKey]bool // what is in watched
	spoiled     bool           // a watched key has changed
	channels    [command.ChannelKinds]store.Dict[struct{}]
	monitoring  bool
	waiting     *waiting  // nil unless blocked or held
	backlog     []request // what was sent while waiting
	held        holdings
}

type connState struct {
	pack string
	command.ConnState
}

// State is what a prompt shows of a client.
type State struct {
	DB                                       int
	InMulti, Blocked, Subscribed, Monitoring bool
}

const (
	errClosed  = reply.Error("ERR the connection is closed")
	errDropped = reply.Error("ERR Server closed the connection")
	errNoName  = reply.Error("ERR a command needs a name")
)

// Connect opens a connection.
func (e *Engine) Connect() *Client {
	e.lastID++
	c := e.newClient(e.lastID)
	e.clients = append(e.clients, c)
	e.stats.Connections++
	c.reopen()
	return c
}

// newClient returns a client that is listed nowhere.
func (e *Engine) newClient(id int64) *Client {
	c := &Client{engine: e, id: id, db: &e.store.DBs[0], protocol: 2}
	c.owner = c
	for _, pack := range e.packs {
		if pack.NewConnState != nil {
			c.states = append(c.states, connState{pack.Name, pack.NewConnState(conn{c})})
		}
	}
	return c
}

// Client returns the open connection with that ID, or nil.
func (e *Engine) Client(id int64) *Client {
	at := store.Search(len(e.clients), func(i int) bool { return e.clients[i].id >= id })
	if at == len(e.clients) || e.clients[at].id != id {
		return nil
	}
	return e.clients[at]
}

// ID is the number that CLIENT ID gives.
func (c *Client) ID() int64 { return c.id }

// Protocol is 2, or 3 after HELLO 3.
func (c *Client) Protocol() int { return c.protocol }

// State describes the client.
func (c *Client) State() State {
	return State{
		DB: c.db.Index, InMulti: c.transaction != nil, Blocked: c.waiting != nil,
		Subscribed: c.subscribed(), Monitoring: c.monitoring,
	}
}

// Fieldsets implements command.Caller.
func (c *Client) Fieldsets() *command.Fieldsets { return &c.fieldsets }

// PackState implements command.Caller.
func (c *Client) PackState(pack string) command.PackState { return c.engine.packState(pack) }

// Do runs a command. It returns nil if the client is or becomes blocked: the reply
// then comes as a Message. The engine keeps the strings, but not the slice.
func (c *Client) Do(words ...string) reply.Value {
	r := request{words: words}
	c.engine.resolve(&r)
	return c.submit(&r)
}

// RESP runs a command and appends the bytes that a server would send; none while blocked.
func (c *Client) RESP(dst []byte, words []string) []byte {
	if v := c.Do(words...); v != nil {
		return reply.AppendRESP(dst, v, c.protocol)
	}
	return dst
}

func (c *Client) submit(r *request) reply.Value {
	switch {
	case c.closed:
		return errClosed
	case len(r.words) == 0:
		return errNoName
	case c.waiting != nil:
		if !c.held.allow(r.weight()) {
			return errHoldsTooMuch
		}
		c.backlog, c.held.backlog = append(c.backlog, r.keep()), c.held.backlog+r.weight()
		return nil
	case c.dropped:
		c.engine.stats.Connections++
		c.reopen()
	}
	v := c.dispatch(r)
	c.engine.serve()
	return v
}

// unlessMuted returns the reply, or one that is written as nothing.
func (c *Client) unlessMuted(v reply.Value) reply.Value {
	if c.profile.Muted == 0 {
		return v
	}
	c.profile.Muted = max(c.profile.Muted-1, -1)
	switch v.(type) {
	case reply.Push, reply.Sequence: // SUBSCRIBE and its kind confirm with pushes, which are no replies.
		return v
	}
	return reply.Sequence{}
}

// Interrupt does what Ctrl+C does in redis-cli: it gives up a blocked command without
// a reply, and ends subscriptions and MONITOR. Commands sent while blocked then run.
func (c *Client) Interrupt() {
	c.stopListening()
	c.engine.serve()
}

func (c *Client) stopListening() {
	if c.waiting != nil {
		c.unblock(nil)
	}
	clear(c.channels[:])
	c.held.subscribed = 0
	c.setMonitoring(false)
}

// reset does what RESET does.
func (c *Client) reset() {
	c.stopListening()
	c.endTransaction()
	c.fieldsets = command.Fieldsets{}
	c.db, c.protocol = &c.engine.store.DBs[0], 2
	c.profile.Name, c.profile.NoTouch, c.profile.Muted = "", false, 0
	for _, s := range c.states {
		s.Reset()
	}
}

// reopen makes the client a new connection.
func (c *Client) reopen() {
	now := c.engine.Now()
	c.dropped, c.profile = false, command.Profile{LastCommand: "NULL", ConnectedAt: now, ActiveAt: now}
	c.reset()
}

// disconnect has serve drop the client, since a command of its own may be running.
func (c *Client) disconnect() {
	if !c.dropped {
		c.dropped, c.engine.leaving = true, append(c.engine.leaving, c)
	}
}

// drop ends what the connection was doing. Only one that was waiting to read would notice.
func (c *Client) drop() {
	if c.waiting != nil || c.subscribed() || c.monitoring {
		c.send(errDropped, c.protocol)
	}
	c.abandon()
}

func (c *Client) abandon() {
	c.backlog, c.held.backlog = nil, 0
	c.reset()
}

// Close ends the connection and drops whatever it was waiting for.
func (c *Client) Close() {
	c.abandon()
	c.closed = true
	c.engine.clients = without(c.engine.clients, c)
}

func without(clients []*Client, c *Client) []*Client {
	if at := slices.Index(clients, c); at >= 0 {
		return slices.Delete(clients, at, at+1)
	}
	return clients
}
