package command

import "kvplay/engine/store"

// Guard judges a resolved command before it runs or is queued. An error becomes the reply.
// It must not write to keys.
type Guard func(c *Call) error

// Listener hears of each command that has run, with its Reply and all that it did to keys,
// which may be nothing. The commands in a transaction or a script are heard one by one, before
// the command that ran them. c is nil for what expired or was evicted.
//
// A listener may Peek at keys, Charge memory and Push. It must not write to keys, nor keep
// c or changes.
type Listener func(c *Call, changes []store.Change)

// Origin says how a command has come before the guards.
type Origin uint8

// The origins.
const (
	Direct   Origin = iota // sent by a client, to run now
	Queued                 // sent after MULTI, to be queued
	InExec                 // taken from the queue by EXEC
	InScript               // called by a script
	Woken                  // blocked, and now tried again
	Asked                  // named in Call.Permits, and not to be run
)

// Hold is the error with which a guard puts off a Direct or Queued command until that time,
// in Unix ms, or until Server.Release. The client waits, and the guards then judge afresh.
type Hold int64

func (Hold) Error() string { return "ERR the command cannot wait here" }

// Hooks are the guards and listeners of one engine. They run in the order in which they
// were added, and cost nothing while they are off.
type Hooks struct {
	// Login, if set, judges a HELLO that is otherwise sound. credentials are the user and
	// the password after AUTH, or nil.
	Login func(c *Call, credentials []string) error
	// MayReadAnyKey, if set, judges a command that would read keys which it does not name.
	MayReadAnyKey func(c *Call) bool

	all       []*Hook
	guards    []Guard
	listeners []Listener
}

// Hook is the switch of a guard or a listener.
type Hook struct {
	hooks    *Hooks
	guard    Guard
	listener Listener
	on       bool
}

// Guard adds a guard, which is off until it is enabled.
func (h *Hooks) Guard(g Guard) *Hook { return h.add(&Hook{hooks: h, guard: g}) }

// Listen adds a listener, which is off until it is enabled.
func (h *Hooks) Listen(l Listener) *Hook { return h.add(&Hook{hooks: h, listener: l}) }

func (h *Hooks) add(hook *Hook) *Hook {
	h.all = append(h.all, hook)
	return hook
}

// Enable turns the hook on or off. It may be called at any time, from a hook too.
func (hook *Hook) Enable(on bool) {
	if hook.on == on {
		return
	}
	hook.on = on
	h := hook.hooks
	h.guards, h.listeners = nil, nil // New slices, since the old ones may be running.
	for _, other := range h.all {
		if other.on && other.guard != nil {
			h.guards = append(h.guards, other.guard)
		} else if other.on {
			h.listeners = append(h.listeners, other.listener)
		}
	}
}

// Guarded reports whether any guard is on.
func (h *Hooks) Guarded() bool { return len(h.guards) > 0 }

// Heard reports whether any listener is on.
func (h *Hooks) Heard() bool { return len(h.listeners) > 0 }

// Judge returns the error of the first guard that has one.
func (h *Hooks) Judge(c *Call) error {
	for _, guard := range h.guards {
		if err := guard(c); err != nil {
			return err
		}
	}
	return nil
}

// Tell calls the listeners.
func (h *Hooks) Tell(c *Call, changes []store.Change) {
	for _, listener := range h.listeners {
		listener(c, changes)
	}
}

// Permits asks the guards whether the connection could run another command.
func (c *Call) Permits(spec *Spec, words []string) error {
	return c.Server().Hooks().Judge(&Call{
		Spec: spec, Words: words, Args: words[spec.Words():], DB: c.DB, Protocol: c.Protocol,
		Caller: c.Caller, Conn: c.Conn, Origin: Asked,
	})
}

func (c *Call) mayReadAnyKey() bool {
	may := c.Server().Hooks().MayReadAnyKey
	return may == nil || may(c)
}
