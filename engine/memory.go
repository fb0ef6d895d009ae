package engine

import (
	"math"

	"kvplay/engine/command"
)

// overdraft is the part of the engine's own limit by which a transaction or a script may exceed it.
const overdraft = 16

// allowedMemory is the lower of maxmemory and the engine's own limit.
func (e *Engine) allowedMemory() int64 {
	if e.maxMemory > 0 {
		return min(e.maxMemory, e.memoryLimit)
	}
	return e.memoryLimit
}

func (e *Engine) full() bool { return e.store.Used() >= e.allowedMemory() }

// limitMemory sets the limit that handlers check against.
func (e *Engine) limitMemory() {
	if e.store.MaxMemory = e.allowedMemory(); e.overdrawn {
		e.store.MaxMemory = e.memoryLimit + min(e.memoryLimit/overdraft, math.MaxInt64-e.memoryLimit)
	}
}

// overdraw lifts maxmemory for work that has begun and should not stop halfway, or puts it back.
func (e *Engine) overdraw(on bool) (was bool) {
	was, e.overdrawn = e.overdrawn, on
	e.limitMemory()
	return was
}

// checkMemory refuses a command of that weight if it could take the data past its limit.
func (e *Engine) checkMemory(flags command.Flags, bytes int64) error {
	switch {
	case flags&command.DenyOOM != 0 && bytes > e.store.MaxMemory-e.store.Used():
	case flags&command.Grows != 0 && bytes-e.memoryLimit/4-1<<20 > e.memoryLimit-e.store.Used():
	default:
		return nil
	}
	return command.ErrOOM
}
