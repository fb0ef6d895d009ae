package engine

import "kvplay/engine/store"

func (e *Engine) encodeClients(w *store.Writer) {
	w.Int(e.Now())
	w.Count(len(e.clients))
	for _, c := range e.clients {
		c.encode(w)
	}
	w.Int(e.lastID)
	w.Int(e.startedAt)
	w.Int(e.processed)
	w.Count(len(e.blocked))
	for _, c := range e.blocked {
		w.Int(c.id)
		encodeWaiting(w, c.waiting)
	}
}

// decodeClients returns the time of the checkpoint.
func (e *Engine) decodeClients(r *store.Reader) (now int64) {
	const clientBytes = 1024
	now = r.Int()
	for range r.EachOf(clientBytes) {
		id := r.Int()
		r.Require(id > e.lastID)
		e.lastID = id - 1
		e.Connect().decodeFrom(r)
	}
	lastID := r.Int()
	r.Require(lastID >= e.lastID && lastID < 1<<53 && now >= 0 && now < 1<<53)
	e.lastID, e.startedAt, e.processed = lastID, r.Int(), r.Int()
	for range r.Each() {
		if c := e.Client(r.Int()); r.Require(c != nil && c.waiting == nil) {
			c.await(e.decodeWaiting(r))
		}
	}
	return now
}

func (c *Client) encode(w *store.Writer) {
	w.Int(c.id)
	w.Count(c.db.Index)
	w.Bool(c.protocol == 3)
	for _, text := range [...]string{c.name, c.libName, c.libVersion, c.lastCommand} {
		w.String(text)
	}
	w.Int(c.connectedAt)
	w.Int(c.activeAt)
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
	c.profile = profile{r.String(), r.String(), r.String(), r.String(), r.Int(), r.Int()}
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
	if !r.Require(len(requests) == 1 && requests[0].db != nil) {
		return wait
	}
	spec, err := e.table.Resolve(requests[0].words)
	if err != nil {
		r.Fail(store.ErrUnknownType) // Only a pack's command can be missing.
	}
	wait.spec, wait.request = spec, requests[0]
	return wait
}
