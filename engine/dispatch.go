package engine

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// dispatch takes a request from a client that is not blocked: it refuses it, queues
// it or runs it. It returns nil if the client has blocked.
func (c *Client) dispatch(r request) reply.Value {
	spec, err := c.admit(r.words)
	if c.activeAt = c.engine.Now(); spec != nil {
		c.lastCommand = spec.Label()
	}
	if err != nil {
		return c.refuse(spec, r, err)
	}
	if c.transaction != nil && !spec.Has(command.Immediate) {
		return c.enqueue(spec, r)
	}
	v, wait := c.execute(spec, r)
	if !spec.Has(command.SkipMonitor) {
		c.showMonitors(spec, r)
	}
	if wait != nil {
		c.block(spec, r, wait)
		return nil
	}
	return v
}

// admit finds the command, and checks that the client may send it now.
func (c *Client) admit(words []string) (*command.Spec, error) {
	bytes := weigh(words...)
	if bytes > maxRequest {
		return nil, errRequestTooLarge
	}
	spec, err := c.engine.table.Resolve(words)
	if err == nil { // What is queued must fit too, or EXEC would stop halfway.
		err = c.engine.checkMemory(c.flagsOf(spec), bytes+c.held.queued)
	}
	switch {
	case err != nil:
		return spec, err
	case c.protocol == 2 && !spec.Has(command.WhileSubscribed) && c.subscribed():
		return spec, reply.Error("ERR Can't execute '" + spec.Label() +
			"': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context")
	case c.monitoring && spec.Has(command.Write|command.ReadOnly):
		return spec, reply.Error("ERR Replica can't interact with the keyspace")
	}
	return spec, nil
}

// execution is the memory of one running command.
type execution struct {
	call   command.Call
	report func([]store.Change)
	failed bool
}

// execute runs a handler and everything that follows from its writes. It also returns
// what the handler would wait for, which a caller that cannot block ignores.
func (c *Client) execute(spec *command.Spec, r request) (reply.Value, *command.Wait) {
	e := c.engine
	x := e.spare
	if e.spare = nil; x == nil { // EXEC and scripts run commands within a command.
		x = new(execution)
		x.report = func(changes []store.Change) {
			if x.failed { // Handlers may look a key up before they refuse an argument; Redis does not.
				changes = slices.DeleteFunc(changes, func(change store.Change) bool { return change.Kind == store.Missed })
			}
			e.changed(changes, &x.call)
		}
	}
	x.call = command.Call{
		Spec: spec, Words: r.words, Args: r.words[spec.Words():], DB: c.dbFor(r), Protocol: c.protocolFor(r), Caller: c,
		Room: r.room,
	}
	v := run(&x.call)
	if x.call.Glob.Exhausted() {
		v = command.ErrCostlyPattern
	} else if !spec.Has(command.Write | command.Immediate | command.WhileSubscribed) { // Those check before they act.
		v = r.room.Bounded(v)
	}
	_, x.failed = v.(reply.Error)
	e.store.Settle(x.report)
	e.processed++
	wait := x.call.Wait
	x.call, e.spare = command.Call{}, x
	return v, wait
}

func (c *Client) dbFor(r request) *store.DB {
	if r.db != nil {
		return r.db
	}
	return c.db
}

// InternalError starts the reply to a command whose handler panicked.
const InternalError = "ERR internal error"

func run(call *command.Call) (v reply.Value) {
	defer func() {
		if cause := recover(); cause != nil {
			call.Wait = nil
			v = reply.Error(InternalError + " in '" + call.Spec.Label() + "': " + describe(cause))
		}
	}()
	return call.Spec.Run(call)
}

func describe(cause any) string {
	switch cause := cause.(type) {
	case error:
		return cause.Error()
	case string:
		return cause
	}
	return "panic"
}

// expired reacts to what the clock removed.
func (e *Engine) expired(changes []store.Change) { e.changed(changes, nil) }

// changed is the one place where writes break watches, wake clients and are announced.
func (e *Engine) changed(changes []store.Change, call *command.Call) {
	if e.watchers > 0 {
		e.breakWatches(changes)
	}
	if len(e.blocked) > 0 {
		e.markReady(changes)
	}
	if e.remembering {
		e.remember(changes)
	}
	if e.events != 0 {
		e.announce(changes, call)
	}
}

// onClient makes a handler of a method that needs the calling client.
func onClient(method func(*Client, *command.Call) reply.Value) command.Handler {
	return func(call *command.Call) reply.Value { return method(call.Caller.(*Client), call) }
}
