package engine

import (
	"math"
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// waiting is a blocked or held command. It is only data, so a checkpoint can hold it.
type waiting struct {
	command.Wait
	request request              // if blocked, with its database pinned
	awaited store.Dict[struct{}] // Keys, for looking up
}

// held reports whether a guard has put the command off: it waits for a time, and for no key.
func (w *waiting) held() bool { return w.RetryAt != 0 && len(w.Keys) == 0 }

func (c *Client) hold(r *request, until command.Hold) {
	c.await(&waiting{Wait: command.Wait{RetryAt: max(int64(until), c.engine.Now()+1)}, request: r.keep()})
}

// release has serve dispatch held commands again: all, or those whose time has come.
func (e *Engine) release(all bool) {
	for _, c := range slices.Clone(e.blocked) {
		if w := c.waiting; w.held() && (all || w.RetryAt <= e.Now()) {
			c.backlog = append([]request{w.request}, c.backlog...)
			c.held.backlog += w.request.weight()
			c.unblock(nil)
		}
	}
}

func (c *Client) block(r *request, wait *command.Wait) {
	w := &waiting{Wait: *wait, request: r.keep()}
	w.request.db = c.dbFor(r)
	if wait.Args != nil {
		w.request.words = append(w.request.words[:r.spec.Words()], wait.Args...)
	}
	w.Keys, w.Args = slices.Clone(wait.Keys), nil
	c.await(w)
}

func (c *Client) await(w *waiting) {
	for _, key := range w.Keys {
		w.awaited.Put(key)
	}
	c.waiting, c.engine.blocked = w, append(c.engine.blocked, c)
	c.engine.waking.Enable(true)
}

// unblock ends the client's wait with a reply, or with none if v is nil.
func (c *Client) unblock(v reply.Value) {
	if v != nil {
		c.answerLate(c.unlessMuted(v), &c.waiting.request)
	}
	e := c.engine
	c.waiting, e.blocked = nil, without(e.blocked, c)
	e.waking.Enable(len(e.blocked) > 0)
	if len(c.backlog) > 0 {
		e.resumed = append(e.resumed, c)
	}
}

// markReady is the listener for blocked clients: it notes their changed keys, for serve.
func (e *Engine) markReady(_ *command.Call, changes []store.Change) {
	for _, change := range changes {
		if change.Kind == store.Missed {
			continue
		}
		for _, c := range e.blocked {
			switch w := c.waiting; {
			case w.request.db != change.DB:
			case change.Kind == store.Replaced:
				e.list(change.DB, w.Keys...)
			case w.awaited.Get(change.Key) != nil:
				e.list(change.DB, change.Key)
			}
		}
	}
}

// list adds keys to those that are ready, once each.
func (e *Engine) list(db *store.DB, keys ...string) {
	for _, key := range keys {
		if at := (dbKey{db, key}); !e.listed[at] {
			e.ready, e.listed[at] = append(e.ready, at), true
		}
	}
}

// serve runs after each command. Key by key, it offers what changed to the clients
// blocked on it, longest waiting first; then it runs what those sent meanwhile, and evicts.
func (e *Engine) serve() {
	for {
		switch {
		case len(e.leaving) > 0:
			if s := e.sockets[e.leaving[0].id]; s != nil {
				s.hangUp()
			}
			e.leaving[0].drop()
			e.leaving = e.leaving[1:]
		case len(e.ready) > 0:
			// The key stays listed meanwhile, so that a retry cannot list it again.
			for _, c := range slices.Clone(e.blocked) {
				c.retry(e.ready[0])
			}
			delete(e.listed, e.ready[0])
			e.ready[0], e.ready = dbKey{}, e.ready[1:]
		case len(e.resumed) > 0:
			c := e.resumed[0]
			e.resumed = e.resumed[1:]
			c.runNextOfBacklog()
		default:
			if e.evict(); len(e.ready) == 0 {
				return
			}
		}
	}
}

func (c *Client) retry(at dbKey) {
	w := c.waiting
	if w == nil || w.request.db != at.db || w.awaited.Get(at.key) == nil {
		return
	}
	if v := at.db.Peek(at.key); !w.OnLoss && (v == nil || v.Type() != w.Type) {
		return
	}
	e := c.engine
	listed := len(e.ready)
	w.request.room = e.lateRoom()
	if v, wait, err := c.perform(&w.request, command.Woken); err != nil {
		c.unblock(reply.Fail(err))
	} else if wait == nil {
		c.unblock(v)
	} else {
		w.RetryAt = wait.RetryAt
		for _, at := range e.ready[listed:] {
			delete(e.listed, at)
		}
		e.ready = e.ready[:listed] // A command that still waits has given others nothing.
	}
}

func (c *Client) runNextOfBacklog() {
	if c.waiting != nil || len(c.backlog) == 0 {
		return
	}
	r := c.backlog[0]
	c.backlog[0], c.backlog = request{}, c.backlog[1:]
	c.held.backlog -= r.weight()
	r.room = c.engine.lateRoom()
	if v := c.dispatch(&r); v != nil {
		c.answerLate(v, &r)
		c.engine.resumed = append(c.engine.resumed, c)
	}
}

func (e *Engine) nextTimeout() int64 {
	next := int64(math.MaxInt64)
	for _, c := range e.blocked {
		for _, at := range [...]int64{c.waiting.Deadline, c.waiting.RetryAt} {
			if at != 0 {
				next = min(next, at)
			}
		}
	}
	return next
}

// timeOut tries again the commands that asked for it, then answers the clients whose
// deadline has come.
func (e *Engine) timeOut() {
	e.release(false)
	for _, c := range e.blocked {
		if w := c.waiting; w.RetryAt != 0 && w.RetryAt <= e.Now() {
			w.RetryAt = 0
			e.list(w.request.db, w.Keys...)
		}
	}
	e.serve()
	for _, c := range slices.Clone(e.blocked) {
		if at := c.waiting.Deadline; at != 0 && at <= e.Now() {
			c.unblock(c.waiting.timeoutReply())
		}
	}
	e.serve()
}

func (w *waiting) timeoutReply() reply.Value {
	if w.Keys == nil {
		return reply.Int(0) // WAIT: no replica answered.
	}
	return reply.NilArray
}
