// Package probabilistic is the pack of the BF, CF, CMS, TOPK and TDIGEST commands. The
// algorithms are in package sketch. It may import that, command, store, reply and num.
package probabilistic

import (
	"errors"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/probabilistic/sketch"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Pack returns the pack.
func Pack() command.Pack {
	return command.Pack{
		Name: "probabilistic",
		Families: []command.Family{
			{Group: "bf", Specs: bloomCommands},
			{Group: "cf", Specs: cuckooCommands},
			{Group: "cms", Specs: countMinCommands},
			{Group: "topk", Specs: topKCommands},
			{Group: "tdigest", Specs: digestCommands},
		},
		Types: sketch.Decoders,
	}
}

const (
	reads = command.ReadOnly | command.Module
	grows = command.Write | command.DenyOOM | command.Module
)

// mergeKeys is a destination, then a count of sources.
var mergeKeys = command.Keys{First: 1, Last: 1, Step: 1, Count: 2}

// These errors are kvplay's own: a tab has less memory and patience than a server.
const (
	errTooLarge = reply.Error("ERR the value would exceed the playground's limit of 64 MiB")
	errTooSlow  = reply.Error("ERR the command would run for too long in the playground; use a smaller sketch or fewer arguments")
)

// maxCost is the most work that a command may take, in the steps of sketch.Grid.Cost.
const maxCost = 1 << 29

// room lets the value under the command's key grow, or be replaced, within the limits.
func room(c *command.Call) sketch.Room {
	var counted int64
	if v := c.DB.Peek(c.Args[0]); v != nil {
		counted = v.Bytes()
	}
	return func(bytes float64) error {
		if err := c.Reserve(int64(min(bytes, 1<<62)) - counted); err != nil {
			return err
		}
		if bytes > command.MaxValue {
			return errTooLarge
		}
		return nil
	}
}

// open looks a key up with store.Find or store.Edit. If it is missing, p fails with missing.
func open[T any](p *command.Parser, lookup func(*store.DB, string) (*T, error), db *store.DB, key string, missing reply.Error) *T {
	v, err := lookup(db, key)
	p.Fail(err)
	p.Check(v != nil, missing)
	return v
}

// vacant fails with taken if the command's key holds a value of like's type, and with WRONGTYPE for any other.
func vacant(c *command.Call, p *command.Parser, like store.Value, taken reply.Error) {
	if v := c.DB.Peek(c.Args[0]); v != nil {
		p.Check(v.Type() != like.Type(), taken)
		p.Fail(store.ErrWrongType)
	}
}

// create puts a new value under the command's key, unless making it failed.
func create(c *command.Call, v store.Value, err error) reply.Value {
	if err != nil {
		return reply.Fail(err)
	}
	c.DB.Put(c.Args[0], v)
	return reply.OK
}

// intIn reads an integer from low to high, with one error for what is no integer and one for the rest.
func intIn(p *command.Parser, low, high int64, malformed, outside reply.Error) int64 {
	n, ok := num.ParseInt(p.Next())
	p.Check(ok, malformed)
	p.Check(n >= low && n <= high, outside)
	return n
}

// fraction reads a number strictly between 0 and 1.
func fraction(p *command.Parser, malformed, outside reply.Error) float64 {
	f := p.FloatOr(malformed)
	p.Check(f > 0 && f < 1, outside)
	return f
}

// increments reads all that is left as items, each followed by an increment. It
// returns those before the first that fails.
func increments(p *command.Parser, increment func() int64) (items []string, amounts []int64) {
	for p.More() {
		if item, amount := p.Next(), increment(); p.Err == nil {
			items, amounts = append(items, item), append(amounts, amount)
		}
	}
	return items, amounts
}

// each replies with an answer for every item.
func each[T any](items []T, answer func(T) reply.Value) reply.Value {
	out := make(reply.Array, len(items))
	for i, item := range items {
		out[i] = answer(item)
	}
	return out
}

// stat is a field of an INFO reply.
type stat struct {
	name  string
	value int64
}

func stats(fields []stat) (out reply.Map) {
	for _, f := range fields {
		out = append(out, reply.Status(f.name), reply.Int(f.value))
	}
	return out
}

// wording gives a command's words for errors of package sketch.
type wording []struct {
	cause error
	words reply.Error
}

func (w wording) of(err error) error {
	for _, known := range w {
		if errors.Is(err, known.cause) {
			return known.words
		}
	}
	return err
}
