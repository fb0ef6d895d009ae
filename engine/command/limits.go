package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// MaxValue is the most bytes that one value or one reply may take.
const MaxValue = 64 << 20

// kvplay's own errors: a tab cannot hold what a server would stream, nor wait as long.
const (
	ErrReplyTooLarge = reply.Error("ERR the reply would exceed the playground's limit of 64 MiB")
	ErrTooMuchWork   = reply.Error("ERR the command would go through more than the playground's limit of 1 GiB of data")
	ErrCostlyPattern = reply.Error("ERR matching the pattern would exceed the playground's limit of 100 million steps")
)

// Room counts a reply against MaxValue. The engine refuses a read whose reply turns out
// too large. A write's reply is always sent, so one that returns stored data must count
// it on a copy of Call.Room before it changes anything.
type Room struct {
	Used int64 // starts above 0 where replies share the limit, as in EXEC
	Text bool  // the reply will be printed, so escapes and indents count
}

// Take counts v, and reports whether all so far fits.
func (r *Room) Take(v reply.Value) bool {
	if r.Used += reply.Size(v); r.Text && r.Used <= MaxValue {
		r.Used += reply.Markup(v, 0)
	}
	return r.Used <= MaxValue
}

// TakeString is Take for one element of a reply.
func (r *Room) TakeString(s string) bool {
	if r.Used += int64(len(s)); r.Text && r.Used <= MaxValue {
		r.Used += reply.Escapes(s)
	}
	r.Used += reply.ElementSize
	return r.Used <= MaxValue+reply.ElementSize // A value of the full size fits by itself.
}

// Holds reports whether the strings fit.
func (r Room) Holds(items []string) bool {
	for _, item := range items {
		if !r.TakeString(item) {
			return false
		}
	}
	return true
}

// Bounded returns v, or the error if v does not fit.
func (r Room) Bounded(v reply.Value) reply.Value {
	const small = 16 << 10 // No markup takes this to half the limit, so it need not be read.
	if r.Used < MaxValue/2 && reply.Size(v) < small || r.Take(v) {
		return v
	}
	return ErrReplyTooLarge
}

// Reserve checks, before a handler allocates, that the data may grow by so many bytes.
func (c *Call) Reserve(bytes int64) error {
	if s := c.DB.Store; bytes > 0 && bytes > s.MaxMemory-s.Used() {
		return ErrOOM
	}
	return nil
}

// ReserveString checks that a string of length from may grow to length to.
func (c *Call) ReserveString(from int, to int64) error {
	if to > min(MaxValue, c.DB.Store.Thresholds.StringBytes) {
		return ErrStringTooLong
	}
	return c.Reserve(to - int64(from))
}

const maxWork = 1 << 30

// Afford checks that a command may go through so many bytes. It is for those that can be
// made to read the same data over and over: one pass over all of it is always allowed.
func (c *Call) Afford(bytes int64) error {
	if bytes > maxWork && bytes > 2*c.DB.Store.Used() {
		return ErrTooMuchWork
	}
	return nil
}

// affordInputs is Afford for set algebra. An intersection looks its shortest input up in
// each of the others, and the other operations read each input once.
func (c *Call) affordInputs(inputs []store.Value, intersects bool) error {
	var total int64
	shortest := inputs[0]
	for _, input := range inputs {
		if total += input.Bytes(); input.Len() < shortest.Len() {
			shortest = input
		}
	}
	if intersects {
		total = shortest.Bytes() * int64(len(inputs))
	}
	return c.Afford(total)
}
