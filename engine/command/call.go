package command

import (
	"kvplay/engine/glob"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Call is one run of a command. A handler must not keep it.
type Call struct {
	Spec     *Spec
	Words    []string // the whole command, as it was typed
	Args     []string // the words after the command's name
	DB       *store.DB
	Protocol int // 2 or 3
	Caller   Caller
	Conn     Conn
	Origin   Origin
	Room     Room // what the reply may take
	// Glob matches the command's patterns. If it runs out of steps, the reply becomes an error.
	Glob glob.Matcher

	// Events and Wait are what Notify and Block leave for the engine.
	Events []Event
	Wait   *Wait
	// Reply is what the handler returned, for listeners.
	Reply reply.Value
}

// Caller is the client on whose behalf a command runs.
type Caller interface {
	// PackState returns what the named pack keeps in the client's engine.
	PackState(pack string) PackState
	// Fieldsets returns what HIMPORT keeps for the connection.
	Fieldsets() *Fieldsets
	// InScript reports whether the command comes from a script.
	InScript() bool
	// StartScript shows the call to MONITOR, and returns a client for the script that it runs.
	StartScript(c *Call) ScriptClient
}

// ScriptClient runs the commands of one script. It has its own SELECT, and never blocks.
type ScriptClient interface {
	// Resolve is Table.Resolve.
	Resolve(words []string) (*Spec, error)
	// Selected is the number of the database in use.
	Selected() int
	// Run runs a resolved command. With overdraw the data may pass maxmemory, and the
	// engine's own limit by a sixteenth, so that a script which has begun to write can finish.
	Run(spec *Spec, words []string, protocol int, overdraw bool) reply.Value
}

// Now is the time in Unix ms.
func (c *Call) Now() int64 { return c.DB.Store.Now() }

// Server is the engine that the command runs in.
func (c *Call) Server() Server { return c.Conn.Server() }

// Flags are the command's own, with those of what it would run in turn.
func (c *Call) Flags() Flags {
	if c.Spec.MoreFlags == nil {
		return c.Spec.Flags
	}
	return c.Spec.Flags | c.Spec.MoreFlags(c)
}

// Keys lists the keys that the command names. If it is ReadOnly, those are the keys that it reads.
func (c *Call) Keys() []string {
	keys, _ := c.Spec.Keys.In(c.Words)
	return keys
}

// Event is a keyspace notification.
type Event struct {
	Class byte // its letter in notify-keyspace-events
	Name  string
	DB    *store.DB
	Key   string
}

// Notify reports a keyspace event. Most handlers need not: a written key gets the
// Spec's event, and a deleted, expiring or persisted one gets its own. A handler that
// does call Notify must report all of those itself. "new", and "del" for an emptied
// key, are always reported for it.
//
//go:noinline
func (c *Call) Notify(class byte, name, key string) {
	c.Events = append(c.Events, Event{class, name, c.DB, key})
}

// Wait is what a blocked command waits for. The engine runs the command again when
// one of the keys changes and holds the type; if it blocks again, it keeps its place
// in the queue and its deadline.
type Wait struct {
	Keys []string
	Type string
	// Deadline is in Unix ms; 0 waits for ever.
	Deadline int64
	// RetryAt, if not 0, is a time to come at which to run the command again in any case.
	RetryAt int64
	// OnLoss also runs the command again when a key is deleted or changes type.
	OnLoss bool
	// Args, if not nil, replace the command's arguments from now on.
	Args []string
}

// Block makes the client wait. Where it cannot (in MULTI or a script), it gets the
// reply that Block returns. A timeout gives a nil array.
func (c *Call) Block(wait Wait, otherwise reply.Value) reply.Value {
	c.Wait = &wait
	return otherwise
}

// StoreResult puts the result of a ...STORE command under key, or deletes the key if
// the result is empty, and replies with its length.
func (c *Call) StoreResult(key string, result store.Value) reply.Value {
	if result.Empty() {
		c.DB.Delete(key)
		return reply.Int(0)
	}
	if err := c.Reserve(result.Bytes() - c.DB.Bytes(key)); err != nil {
		return reply.Fail(err)
	}
	c.DB.Put(key, result)
	return reply.Int(result.Len())
}
