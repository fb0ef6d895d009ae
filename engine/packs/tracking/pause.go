package tracking

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// pause is what CLIENT PAUSE has asked for.
type pause struct {
	store *store.Store
	guard *command.Hook
	until int64 // Unix ms
	all   bool  // reads wait too
}

// set also stops eviction, since a pause promises that the data stands still.
func (p *pause) set(until int64, all bool) {
	p.until, p.all, p.store.Eviction.PausedUntil = until, all, until
	p.guard.Enable(true)
}

// hold is the guard.
func (p *pause) hold(c *command.Call) error {
	switch {
	case p.Empty():
		p.guard.Enable(false)
	case c.Origin != command.Direct && c.Origin != command.Queued: // What has begun may finish.
	case p.all || c.Flags()&(command.Write|command.MayReplicate) != 0:
		return command.Hold(p.until)
	}
	return nil
}

// pauseClients never shortens or loosens a pause that is in force.
func pauseClients(c *command.Call) reply.Value {
	if len(c.Args) > 2 {
		return command.SubcommandError(c)
	}
	all := len(c.Args) == 1 || command.Is(c.Args[1], "ALL")
	args := c.Parse(0)
	args.Check(all || command.Is(c.Args[1], "WRITE"), "ERR CLIENT PAUSE mode must be WRITE or ALL")
	until := c.Now() + args.Millis(c.Now())
	if args.Err != nil {
		return reply.Fail(args.Err)
	}
	p := &stateOf(c.Conn).pause
	p.set(max(p.until, until), all || p.all && !p.Empty())
	return reply.OK
}

func unpauseClients(c *command.Call) reply.Value {
	p := &stateOf(c.Conn).pause
	p.set(0, false)
	c.Server().Release()
	return reply.OK
}

func (p *pause) Empty() bool { return p.until <= p.store.Now() }

func (p *pause) Encode(w *store.Writer) {
	w.Int(p.until)
	w.Bool(p.all)
}

func (p *pause) DecodeFrom(r *store.Reader) { p.set(r.Int(), r.Bool()) }
