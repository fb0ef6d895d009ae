package engine

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// request is a command on its way through the engine. It is resolved once, as it arrives.
type request struct {
	words []string
	spec  *command.Spec // as much as was recognised
	err   error         // why it cannot run, whoever sends it
	bytes int64         // what the words weigh

	// A shell line's flags set these for one request alone.
	db       *store.DB // nil for the client's own
	protocol int       // 0 for the client's own
	format   reply.Format
	repeat   int  // 0 for once
	keysOnly bool // of a SCAN

	room command.Room // set anew whenever the request runs
}

// resolve looks up a request's words.
func (e *Engine) resolve(r *request) {
	if len(r.words) == 0 {
		r.err = errNoName
		return
	}
	r.spec, r.err = e.table.Resolve(r.words)
	r.measure()
}

func (r *request) measure() {
	if r.bytes = weigh(r.words...); r.bytes > maxRequest {
		r.err = errRequestTooLarge
	}
}

// Resolve returns the command that words would run, or nil if they would be refused.
func (e *Engine) Resolve(words []string) *command.Spec {
	r := request{words: words}
	if e.resolve(&r); r.err != nil {
		return nil
	}
	return r.spec
}

// keep returns a copy that does not share the caller's slice.
func (r request) keep() request {
	r.words = slices.Clone(r.words)
	return r
}

// weight is the memory that a request takes in a queue.
func (r *request) weight() int64 { return wordBytes + r.bytes }

func (c *Client) dbFor(r *request) *store.DB {
	if r.db != nil {
		return r.db
	}
	return c.db
}

// protocolFor returns the protocol in which to answer r.
func (c *Client) protocolFor(r *request) int {
	if r.protocol != 0 {
		return r.protocol
	}
	return c.protocol
}
