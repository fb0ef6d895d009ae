package engine

import (
	"kvplay/engine/command"
	"kvplay/engine/store"
)

func (e *Engine) encodeClients(w *store.Writer) {
	w.Int(e.Now())
	w.Count(len(e.clients))
	for _, c := range e.clients {
		c.encode(w)
	}
	w.Int(e.lastID)
	w.Int(e.stats.StartedAt)
	w.Int(e.stats.Commands)
	w.Count(len(e.blocked))
	for _, c := range e.blocked {
		w.Int(c.id)
		encodeWaiting(w, c.waiting)
	}
	e.stats.Encode(w)
	for _, c := range e.clients {
		c.encodeExtras(w)
	}
}

// decodeClients returns the time of the checkpoint.
func (e *Engine) decodeClients(r *store.Reader, version byte) (now int64) {
	const clientBytes = 1024
	now = r.Int()
	for range r.EachOf(clientBytes) {
		id := r.Int()
		r.Require(id > e.lastID)
		c := e.newClient(id)
		e.lastID, e.clients = id, append(e.clients, c)
		c.decodeFrom(r)
	}
	lastID := r.Int()
	r.Require(lastID >= e.lastID && lastID < 1<<53 && now >= 0 && now < 1<<53)
	e.lastID, e.stats = lastID, command.Stats{Connections: lastID, StartedAt: r.Int(), Commands: r.Int()}
	for range r.Each() {
		if c := e.Client(r.Int()); r.Require(c != nil && c.waiting == nil) {
			c.await(e.decodeWaiting(r))
		}
	}
	if version > 1 {
		e.stats.DecodeFrom(r, e.table)
	}
	for len(r.Data) > 0 && r.Err == nil {
		if c := e.Client(r.Int()); r.Require(c != nil) {
			c.decodeExtra(r)
		}
	}
	return now
}

// encodeExtras writes what few clients have, each part after the client's ID and a name: a
// pack's, or none for the runtime's own.
func (c *Client) encodeExtras(w *store.Writer) {
	if p := &c.profile; c.dropped || p.NoTouch || p.Muted != 0 {
		w.Int(c.id)
		w.String("")
		w.Bool(c.dropped)
		w.Bool(p.NoTouch)
		w.Int(p.Muted)
	}
	for _, s := range c.states {
		if !s.Empty() {
			w.Int(c.id)
			w.String(s.pack)
			s.Encode(w)
		}
	}
}

func (c *Client) decodeExtra(r *store.Reader) {
	if name := r.String(); name == "" {
		c.dropped, c.profile.NoTouch, c.profile.Muted = r.Bool(), r.Bool(), max(r.Int(), -1)
	} else if state := (conn{c}).State(name); state != nil {
		state.DecodeFrom(r)
	} else {
		r.Fail(store.ErrUnknownType)
	}
}

func (c *Client) encode(w *store.Writer) {
	w.Int(c.id)
	w.Count(c.db.Index)
	w.Bool(c.protocol == 3)
	p := &c.profile
	for _, text := range [...]string{p.Name, p.LibName, p.LibVersion, p.LastCommand} {
		w.String(text)
	}
	w.Int(p.ConnectedAt)
	w.Int(p.ActiveAt)
	if w.Bool(c.transaction != nil); c.transaction != nil {
		w.Bool(c.transaction.failed)
		encodeRequests(w, c.transaction.queue...)
	}
	w.Count(len(c.watched))
	for _, key := range c.watched {
		w.Count(key.db.Index)
		w.String(key.key)
		w.Bool(key.existed)
	}
	w.Bool(c.spoiled)
	for i := range c.channels {
		w.Strings(c.channels[i].Keys())
	}
	w.Bool(c.monitoring)
	c.fieldsets.Encode(w)
	encodeRequests(w, c.backlog...)
}

func (c *Client) decodeFrom(r *store.Reader) {
	e := c.engine
	c.db = e.decodeDB(r)
	c.protocol = 2 + r.Below(2)
	c.profile = command.Profile{
		Name: r.String(), LibName: r.String(), LibVersion: r.String(), LastCommand: r.String(), ConnectedAt: r.Int(), ActiveAt: r.Int(),
	}
	if r.Bool() {
		c.transaction = &transaction{failed: r.Bool()}
		c.transaction.queue, c.held.queued = e.decodeRequests(r)
	}
	for range r.EachOf(2 * wordBytes) {
		c.addWatch(watchedKey{dbKey{e.decodeDB(r), r.String()}, r.Bool()})
	}
	c.spoiled = r.Bool()
	for i := range c.channels {
		for range r.EachOf(wordBytes) {
			c.listen(subscriptionKind(i), r.String())
		}
	}
	c.setMonitoring(r.Bool())
	c.fieldsets.DecodeFrom(r)
	c.backlog, c.held.backlog = e.decodeRequests(r)
}

func (e *Engine) decodeDB(r *store.Reader) *store.DB { return &e.store.DBs[r.Below(store.Databases)] }

func encodeRequests(w *store.Writer, requests ...request) {
	w.Count(len(requests))
	for _, r := range requests {
		w.Strings(r.words)
		w.Count(r.protocol)
		if w.Bool(r.db != nil); r.db != nil {
			w.Count(r.db.Index)
		}
	}
}

func (e *Engine) decodeRequests(r *store.Reader) (requests []request, weight int64) {
	for range r.EachOf(wordBytes) {
		next := request{words: r.Strings(), protocol: r.Below(4)}
		if r.Bool() {
			next.db = e.decodeDB(r)
		}
		r.Require(len(next.words) > 0 && next.protocol != 1)
		e.resolve(&next)
		requests, weight = append(requests, next), weight+next.weight()
	}
	return requests, weight
}

func encodeWaiting(w *store.Writer, wait *waiting) {
	w.Strings(wait.Keys)
	w.String(wait.Type)
	w.Int(wait.Deadline)
	w.Bool(wait.OnLoss)
	w.Int(wait.RetryAt)
	encodeRequests(w, wait.request)
}

func (e *Engine) decodeWaiting(r *store.Reader) *waiting {
	wait := new(waiting)
	wait.Keys, wait.Type, wait.Deadline, wait.OnLoss = r.Strings(), r.String(), r.Int(), r.Bool()
	wait.RetryAt = r.Int()
	requests, _ := e.decodeRequests(r)
	if !r.Require(len(requests) == 1 && (requests[0].db != nil || wait.held())) {
		return wait
	}
	if wait.request = requests[0]; wait.request.err != nil {
		r.Fail(store.ErrUnknownType) // Only a pack's command can be missing.
	}
	return wait
}
