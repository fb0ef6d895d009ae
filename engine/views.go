package engine

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// host and conn are all that the rooms and the packs see of an Engine and a Client. They
// are types of their own so that these methods are no part of the Go API.
type (
	host struct{ e *Engine } // a command.Server
	conn struct{ c *Client } // a command.Conn
)

func (h host) Store() *store.Store                     { return h.e.store }
func (h host) Table() *command.Table                   { return h.e.table }
func (h host) Hooks() *command.Hooks                   { return &h.e.hooks }
func (h host) PackState(pack string) command.PackState { return h.e.packState(pack) }
func (h host) Settings() *command.Settings             { return &h.e.settings }
func (h host) Stats() *command.Stats                   { return &h.e.stats }
func (h host) AllowedMemory() int64                    { return h.e.allowedMemory() }
func (h host) Release()                                { h.e.release(true) }

func (h host) Channels(kind command.ChannelKind) []string { return subscriptionKind(kind).inUse(h.e) }

func (h host) PackStates() (states []command.PackState) {
	for _, pack := range h.e.packs {
		if pack.state != nil {
			states = append(states, pack.state)
		}
	}
	return states
}

func (h host) KeysInUse() (watched, awaited, awaitedLoss int) {
	watchedKeys, awaitedKeys, lossKeys := map[dbKey]bool{}, map[dbKey]bool{}, map[dbKey]bool{}
	for _, c := range h.e.clients {
		for _, key := range c.watched {
			watchedKeys[key.dbKey] = true
		}
	}
	for _, c := range h.e.blocked {
		for _, key := range c.waiting.Keys {
			at := dbKey{c.waiting.request.db, key}
			awaitedKeys[at] = true
			if c.waiting.OnLoss {
				lossKeys[at] = true
			}
		}
	}
	return len(watchedKeys), len(awaitedKeys), len(lossKeys)
}

func (h host) Conns() (all []command.Conn) {
	for _, c := range h.e.clients {
		if !c.dropped {
			all = append(all, conn{c})
		}
	}
	return all
}

func (h host) Conn(id int64) command.Conn {
	if c := h.e.Client(id); c != nil && !c.dropped {
		return conn{c}
	}
	return nil
}

// Run implements console.Engine.
func (h host) Run(spec *command.Spec, words []string, db *store.DB) reply.Value {
	var call command.Call
	h.e.newClient(0).prepare(&call, &request{words: words, spec: spec, db: db, protocol: 3}, command.Direct)
	run(&call)
	return call.Reply
}

func (v conn) ID() int64                 { return v.c.id }
func (v conn) Server() command.Server    { return host{v.c.engine} }
func (v conn) Profile() *command.Profile { return &v.c.profile }
func (v conn) Push(message reply.Value)  { v.c.push(message) }
func (v conn) Disconnect()               { v.c.disconnect() }

func (v conn) Subscriptions(kind command.ChannelKind) []string { return v.c.channels[kind].Keys() }

func (v conn) State(pack string) command.ConnState {
	for _, s := range v.c.states {
		if s.pack == pack {
			return s.ConnState
		}
	}
	return nil
}

func (v conn) Info() command.ConnInfo {
	c := v.c
	info := command.ConnInfo{
		Address: c.address(), DB: c.db.Index, Protocol: c.protocol, Queued: -1, Watched: len(c.watched),
		Spoiled: c.spoiled, Blocked: c.waiting != nil, Monitoring: c.monitoring, User: "default", Redirect: -1,
	}
	for kind := range c.channels {
		info.Subscriptions[kind] = c.channels[kind].Len()
	}
	if c.transaction != nil {
		info.Queued = len(c.transaction.queue)
	}
	for _, s := range c.states {
		s.Describe(&info)
	}
	return info
}

func (v conn) Unblock(err error) bool {
	switch w := v.c.waiting; {
	case w == nil || w.held():
		return false
	case err != nil:
		v.c.engine.stats.Of(w.request.spec).Failed++
		v.c.engine.stats.CountError(reply.Error(err.Error()))
		v.c.unblock(reply.Fail(err))
	default:
		v.c.unblock(w.timeoutReply())
	}
	return true
}
