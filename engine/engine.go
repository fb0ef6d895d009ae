// Package engine is kvplay's Go API: engines, their clients, dispatch, and the commands
// that concern a connection (transactions, pub/sub, blocking). It may import every
// package below it except packs, and never syscall/js.
//
// An engine is deterministic: it has no goroutine or timer, and reads neither the
// system's clock nor its random source. It is not safe for concurrent use.
package engine

//go:generate go run ./cmd/generate

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/internal/console"
	"kvplay/engine/internal/events"
	"kvplay/engine/internal/server"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// DefaultMaxMemory is the memory limit of an engine that is given none.
const DefaultMaxMemory = 256 << 20

// Options configure a new engine.
type Options struct {
	Seed      uint64 // for SPOP, RANDOMKEY and the like
	Now       int64  // where the clock starts, in Unix ms
	MaxMemory int64  // in bytes; 0 for DefaultMaxMemory
	Packs     []command.Pack
	// Table, if not nil, is NewTable(Packs). Engines may share one, which spares most of the cost of making each.
	Table *command.Table
}

// Engine is one server: 16 databases and the clients connected to them.
type Engine struct {
	store    *store.Store
	table    *command.Table
	packs    []startedPack
	console  *console.Console
	stats    command.Stats
	settings command.Settings

	hooks command.Hooks
	// The runtime's own listeners: for WATCH, blocked clients and keyspace events.
	watching, waking, announcing *command.Hook
	announcer                    events.Announcer

	clients []*Client // by rising ID
	lastID  int64
	sockets map[int64]*Socket // by the ID of the client
	// watchers and monitors count clients, so that a command can skip looking for any.
	watchers, monitors int

	blocked []*Client      // in the order in which they blocked
	ready   []dbKey        // keys that changed under blocked clients
	listed  map[dbKey]bool // what is in ready
	resumed []*Client      // unblocked, with commands sent meanwhile still to run
	leaving []*Client      // disconnected by the running command

	messages []Message
	unread   int64          // the bytes of messages
	flooded  map[int64]bool // the clients that have lost some, by ID

	memory
	scriptError reply.Error // the last that a script was given

	spare *command.Call // reused, so that a command allocates none
	words [8]string     // reused for the words of a line
}

type startedPack struct {
	command.Pack
	state command.PackState // nil if it keeps none
}

type dbKey struct {
	db  *store.DB
	key string
}

// families are the commands that need more than data.
func families() []command.Family {
	return append([]command.Family{
		{Group: "connection", Specs: connectionCommands},
		{Group: "transactions", Specs: transactionCommands},
		{Group: "pubsub", Specs: pubsubCommands},
		{Group: "server", Specs: monitorCommands},
	}, server.Families()...)
}

// NewTable returns the commands of an engine that has those packs.
func NewTable(packs []command.Pack) *command.Table { return command.NewTable(families(), packs) }

// New returns an empty engine.
func New(o Options) *Engine {
	if o.Table == nil {
		o.Table = NewTable(o.Packs)
	}
	e := &Engine{store: store.New(o.Seed, o.Now), table: o.Table, listed: map[dbKey]bool{}}
	e.memoryLimit = o.MaxMemory
	if o.MaxMemory <= 0 {
		e.memoryLimit = DefaultMaxMemory
	}
	e.stats.StartedAt = o.Now
	e.announcer.Publish = e.publishEvent
	e.watching = e.hooks.Listen(e.breakWatches)
	e.waking = e.hooks.Listen(e.markReady)
	e.announcing = e.hooks.Listen(e.announcer.Hear)
	e.console = console.New(host{e})
	e.startSettings()
	for _, pack := range o.Packs {
		e.start(pack)
	}
	return e
}

func (e *Engine) startSettings() {
	e.settings.Builtin = server.Settings
	server.Start(host{e})
	e.settings.Watch("notify-keyspace-events", func(letters string) {
		e.announcer.Classes, _ = events.Parse(letters)
		e.announcing.Enable(letters != "")
	})
	e.settings.WatchInt("maxmemory", &e.maxMemory)
	e.settings.Watch("maxmemory", func(string) { e.limitMemory() })
	e.limitMemory()
}

func (e *Engine) start(pack command.Pack) {
	started := startedPack{Pack: pack}
	e.store.Register(pack.Types)
	if pack.Start != nil {
		started.state = pack.Start(host{e})
	} else if pack.NewState != nil {
		started.state = pack.NewState(e.store)
	}
	e.packs = append(e.packs, started)
}

func (e *Engine) packState(name string) command.PackState {
	for i := range e.packs {
		if e.packs[i].Name == name {
			return e.packs[i].state
		}
	}
	return nil
}

// Commands lists every command that the engine knows of, whether or not it can run it.
func (e *Engine) Commands() []*command.Spec { return e.table.All() }

// Now reads the engine's clock, in Unix ms.
func (e *Engine) Now() int64 { return e.store.Now() }

// SetTime moves the clock forward: keys expire and blocked commands time out, in the
// order of their deadlines. An earlier time leaves the clock where it is.
func (e *Engine) SetTime(now int64) {
	now = max(now, e.Now())
	for len(e.blocked) > 0 {
		at := min(e.store.NextExpiry(), e.nextTimeout())
		if at > now || at == math.MaxInt64 {
			break
		}
		e.store.SetTime(at, e.lost)
		e.serve()
		e.timeOut()
	}
	e.store.SetTime(now, e.lost)
}

// Deadline returns the next time at which SetTime may have a message for a client.
func (e *Engine) Deadline() (at int64, ok bool) {
	at = e.nextTimeout()
	if expiry := e.store.NextExpiry(); expiry < at && e.expiryIsHeard() {
		at = expiry
	}
	return at, at != math.MaxInt64
}

func (e *Engine) expiryIsHeard() bool {
	for _, c := range e.clients {
		if c.waiting != nil && c.waiting.OnLoss || e.announcer.Classes != 0 && c.subscribed() || c.expectsPushes() {
			return true
		}
	}
	return false
}

// expectsPushes reports whether a pack may push to the client when a key expires.
func (c *Client) expectsPushes() bool { return len(c.states) > 0 && conn{c}.Info().HearsExpiry }
