package engine

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// dispatch takes a request from a client that is not blocked: it refuses it, queues
// it or runs it. It returns nil if the client now waits.
func (c *Client) dispatch(r *request) reply.Value {
	c.engine.evict()
	origin := command.Direct
	c.profile.ActiveAt = c.engine.Now()
	if r.spec != nil {
		c.profile.LastCommand = r.spec.Label()
		if c.transaction != nil && !r.spec.Has(command.Immediate) {
			origin = command.Queued
		}
		if origin == command.Queued && r.spec.Has(command.NoMulti) {
			r.err = reply.Error("ERR Command not allowed inside a transaction")
		}
	}
	v, wait, err := c.perform(r, origin)
	if until, held := err.(command.Hold); held { //nolint:errorlint // never wrapped
		c.hold(r, until)
		return nil
	}
	switch {
	case err != nil:
		v = c.refuse(r, err)
	case origin == command.Queued:
		v = c.enqueue(r)
	case wait != nil:
		c.block(r, wait)
		return nil
	}
	return c.unlessMuted(v)
}

// perform is the one way that a command goes, whatever its origin: guards, handler, settling,
// listeners. A Queued command stops after the guards. err is a refusal. wait is what the handler
// would wait for, which a caller that cannot block ignores.
func (c *Client) perform(r *request, origin command.Origin) (v reply.Value, wait *command.Wait, err error) {
	e := c.engine
	if r.err != nil {
		e.countRefusal(r.spec, r.err, origin)
		return nil, nil, r.err
	}
	call := e.spare
	e.spare = nil
	if call == nil { // EXEC and scripts run commands within a command.
		call = new(command.Call)
	}
	c.prepare(call, r, origin)
	if err = c.admit(call, r); err != nil {
		e.countRefusal(r.spec, err, origin)
	} else if origin != command.Queued {
		c.execute(call)
		e.countCall(call)
		if e.monitors > 0 && origin != command.Woken && !r.spec.Has(command.SkipMonitor) {
			c.showMonitors(r)
		}
	}
	v, wait = call.Reply, call.Wait
	*call, e.spare = command.Call{}, call
	return v, wait, err
}

// prepare fills in a blank Call.
func (c *Client) prepare(call *command.Call, r *request, origin command.Origin) {
	call.Spec, call.Words, call.Args = r.spec, r.words, r.words[r.spec.Words():]
	call.DB, call.Protocol, call.Room = c.dbFor(r), c.protocolFor(r), r.room
	call.Caller, call.Conn, call.Origin = c, conn{c.owner}, origin
}

// admit asks the packs' guards, and then applies the runtime's own rules.
func (c *Client) admit(call *command.Call, r *request) error {
	e, spec := c.engine, call.Spec
	if e.hooks.Guarded() {
		if err := e.judge(call); err != nil {
			return err
		}
	}
	if call.Origin == command.Woken {
		return nil
	}
	// What is queued must fit too, or EXEC would stop halfway.
	switch err := e.checkMemory(call.Flags(), r.bytes+c.held.queued); {
	case err != nil || call.Origin == command.InExec:
		return err
	case c.protocol == 2 && !spec.Has(command.WhileSubscribed) && c.subscribed():
		return reply.Error("ERR Can't execute '" + spec.Label() +
			"': only (P|S)SUBSCRIBE / (P|S)UNSUBSCRIBE / PING / QUIT / RESET are allowed in this context")
	case c.monitoring && spec.Has(command.Write|command.ReadOnly):
		return reply.Error("ERR Replica can't interact with the keyspace")
	}
	return nil
}

// execute runs the handler, settles its writes and tells the listeners.
func (c *Client) execute(call *command.Call) {
	e := c.engine
	e.store.NoTouch = c.owner.profile.NoTouch && call.Spec.Name != "TOUCH"
	run(call)
	if call.Glob.Exhausted() {
		call.Reply = command.ErrCostlyPattern
	} else if !call.Spec.Has(command.Write | command.Immediate | command.WhileSubscribed) { // Those check before they act.
		call.Reply = call.Room.Bounded(call.Reply)
	}
	switch {
	case !e.hooks.Heard():
		e.store.Settle(nil)
	case e.store.Unsettled():
		e.store.Settle(func(changes []store.Change) { e.tell(call, changes) })
	default:
		e.tell(call, nil)
	}
}

// InternalError starts the reply to a command whose handler, guard or listener panicked.
const InternalError = "ERR internal error"

func run(call *command.Call) {
	defer func() { failOn(recover(), call) }()
	call.Reply = call.Spec.Run(call)
}

func (e *Engine) judge(call *command.Call) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = internalError(cause, call)
		}
	}()
	return e.hooks.Judge(call)
}

func (e *Engine) tell(call *command.Call, changes []store.Change) {
	defer func() { failOn(recover(), call) }()
	if _, failed := call.Reply.(reply.Error); failed { // Handlers may look a key up before they refuse an argument; Redis does not.
		changes = slices.DeleteFunc(changes, func(change store.Change) bool { return change.Kind == store.Missed })
	}
	e.hooks.Tell(call, changes)
}

// lost tells the listeners of keys that went without a command.
func (e *Engine) lost(changes []store.Change) { e.hooks.Tell(nil, changes) }

// failOn makes a panic, if there was one, the call's reply.
func failOn(cause any, call *command.Call) {
	if cause != nil {
		call.Reply, call.Wait = internalError(cause, call), nil
	}
}

func internalError(cause any, call *command.Call) reply.Error {
	text := "panic"
	switch cause := cause.(type) {
	case error:
		text = cause.Error()
	case string:
		text = cause
	}
	return reply.Error(InternalError + " in '" + call.Spec.Label() + "': " + text)
}

// onClient makes a handler of a method that needs the calling client.
func onClient(method func(*Client, *command.Call) reply.Value) command.Handler {
	return func(call *command.Call) reply.Value { return method(call.Caller.(*Client), call) }
}
