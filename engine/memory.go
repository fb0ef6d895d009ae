package engine

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/store"
)

// memory is how much the data may take.
type memory struct {
	memoryLimit int64 // the engine's own, from Options
	maxMemory   int64 // the setting, or 0
	overdrawn   bool  // a transaction or a script has begun, and may pass maxmemory
	evicting    bool  // so may any command, since eviction will follow it
}

// overdraft is the part of the engine's own limit by which what passes maxmemory may exceed that too.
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
	e.store.MaxMemory = e.allowedMemory()
	if e.overdrawn || e.evicting {
		e.store.MaxMemory = e.memoryLimit + min(e.memoryLimit/overdraft, math.MaxInt64-e.memoryLimit)
	}
}

// overdraw lifts maxmemory for work that has begun and should not stop halfway, or puts it back.
func (e *Engine) overdraw(on bool) (was bool) {
	was, e.overdrawn = e.overdrawn, on
	e.limitMemory()
	return was
}

// evict brings the data within maxmemory if the policy allows. It runs between commands. As
// in Redis, a write is then refused only if that has failed.
func (e *Engine) evict() {
	if e.maxMemory > 0 || e.evicting { // This much is inlined.
		e.makeRoom()
	}
}

func (e *Engine) makeRoom() {
	evicts := e.maxMemory > 0 && e.store.Eviction.Rank != store.NoEviction
	if evicts {
		e.store.Evict(e.allowedMemory(), e.lost)
	}
	e.evicting = evicts && e.store.Used() <= e.allowedMemory()
	e.limitMemory()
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
