package engine

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const transactionFlags = command.ConnectionFlags | command.Fast | command.AllowBusy

var transactionCommands = []command.Spec{
	{Name: "MULTI", Arity: 1, Flags: transactionFlags | command.Immediate, Run: onClient((*Client).multi), Since: "1.2.0",
		Summary: "Starts queueing commands, for EXEC to run as one."},
	{Name: "EXEC", Arity: 1, Flags: command.ConnectionFlags | command.SkipSlowlog | command.Immediate, Run: onClient((*Client).exec), Since: "1.2.0",
		MoreFlags: queuedFlags, Summary: "Runs the commands queued since MULTI, with no other client in between."},
	{Name: "DISCARD", Arity: 1, Flags: transactionFlags | command.Immediate, Run: onClient((*Client).discard), Since: "2.0.0",
		Summary: "Drops the commands queued since MULTI."},
	{Name: "WATCH", Arity: -2, Flags: transactionFlags | command.Immediate, Keys: command.AllKeys, Use: command.Inspects, Run: onClient((*Client).watch), Since: "2.2.0",
		Syntax: "key [key ...]", Summary: "Makes the next EXEC do nothing if one of the keys changes first."},
	{Name: "UNWATCH", Arity: 1, Flags: transactionFlags, Run: onClient((*Client).unwatch), Since: "2.2.0",
		Summary: "Stops watching every key."},
}

type transaction struct {
	queue  []request
	failed bool // a command was refused, so EXEC will be
}

type watchedKey struct {
	dbKey
	existed bool
}

func (c *Client) multi(*command.Call) reply.Value {
	if c.transaction != nil {
		return reply.Error("ERR MULTI calls can not be nested")
	}
	c.transaction = new(transaction)
	return reply.OK
}

func (c *Client) discard(*command.Call) reply.Value {
	if c.transaction == nil {
		return reply.Error("ERR DISCARD without MULTI")
	}
	c.endTransaction()
	return reply.OK
}

func (c *Client) enqueue(r *request) reply.Value {
	bytes := r.weight()
	if !c.held.allow(bytes) {
		return c.refuse(r, errHoldsTooMuch)
	}
	c.transaction.queue, c.held.queued = append(c.transaction.queue, r.keep()), c.held.queued+bytes
	return reply.Status("QUEUED")
}

// queuedFlags gives EXEC the flags of all that it would run, so that it is judged as a whole.
func queuedFlags(call *command.Call) (flags command.Flags) {
	if c := call.Caller.(*Client); c.transaction != nil {
		for i := range c.transaction.queue {
			if r := &c.transaction.queue[i]; r.err == nil {
				var queued command.Call
				c.prepare(&queued, r, command.Queued)
				flags |= queued.Flags()
			}
		}
	}
	return flags
}

// exec runs the queue. Its replies share one limit: a command whose reply no longer fits
// fails by itself, as on any other error.
func (c *Client) exec(call *command.Call) reply.Value {
	t, spoiled := c.transaction, c.spoiled
	if t == nil {
		return reply.Error("ERR EXEC without MULTI")
	}
	c.endTransaction()
	switch {
	case t.failed:
		return reply.Error("EXECABORT Transaction discarded because of previous errors.")
	case spoiled:
		return reply.NilArray
	}
	if e := c.engine; !e.full() { // If it is, nothing queued adds data but scripts, which judge for themselves.
		defer e.overdraw(e.overdraw(true))
	}
	replies, room := make(reply.Array, len(t.queue)), call.Room
	for i, r := range t.queue {
		r.room = shared(room)
		replies[i] = c.performNow(&r, command.InExec)
		room.Take(replies[i])
	}
	return replies
}

// refuse answers a command that cannot be run or queued. That dooms an open transaction.
func (c *Client) refuse(r *request, err error) reply.Value {
	if r.spec != nil && r.spec.Name == "EXEC" {
		c.endTransaction()
		c.showMonitors(r)
		return execAborted(err)
	}
	if c.transaction != nil {
		c.transaction.failed = true
	}
	return reply.Fail(err)
}

func execAborted(cause error) reply.Error {
	return reply.Error("EXECABORT Transaction discarded because of: " + strings.TrimPrefix(cause.Error(), "ERR "))
}

func (c *Client) endTransaction() {
	c.transaction, c.held.queued = nil, 0
	c.unwatch(nil)
}

func (c *Client) watch(call *command.Call) reply.Value {
	if c.transaction != nil {
		return reply.Error("ERR WATCH inside MULTI is not allowed")
	}
	if !c.held.allow(2 * weigh(call.Args...)) {
		return errHoldsTooMuch
	}
	for _, key := range call.Args {
		c.addWatch(watchedKey{dbKey{call.DB, key}, call.DB.Peek(key) != nil})
	}
	return reply.OK
}

func (c *Client) addWatch(key watchedKey) {
	if len(c.watched) == 0 {
		c.engine.countWatchers(1)
		c.watching = map[dbKey]bool{}
	}
	if !c.watching[key.dbKey] {
		c.watched, c.watching[key.dbKey] = append(c.watched, key), true
		c.held.watched += 2 * weigh(key.key)
	}
}

func (c *Client) unwatch(*command.Call) reply.Value {
	if len(c.watched) > 0 {
		c.engine.countWatchers(-1)
	}
	c.watched, c.watching, c.spoiled, c.held.watched = nil, nil, false, 0
	return reply.OK
}

func (e *Engine) countWatchers(more int) {
	e.watchers += more
	e.watching.Enable(e.watchers > 0)
}

// breakWatches is the listener for WATCH.
func (e *Engine) breakWatches(_ *command.Call, changes []store.Change) {
	for _, c := range e.clients {
		for i := 0; i < len(changes) && len(c.watched) > 0 && !c.spoiled; i++ {
			c.spoiled = c.watchBrokenBy(changes[i])
		}
	}
}

func (c *Client) watchBrokenBy(change store.Change) bool {
	if change.Kind != store.Replaced {
		return change.Kind.Modifies() && c.watching[dbKey{change.DB, change.Key}]
	}
	for _, w := range c.watched {
		if w.db == change.DB && (w.existed || w.db.Peek(w.key) != nil) {
			return true
		}
	}
	return false
}
