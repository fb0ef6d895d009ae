//go:build js && wasm

package main

import (
	"sync"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/example"
	"kvplay/wasm/internal/firstrelease"
)

// table is shared by all of the module's engines.
var table = sync.OnceValue(func() *command.Table { return engine.NewTable(linkedPacks()) })

func options(seed uint64, now int64) engine.Options {
	return engine.Options{Seed: seed, Now: now, Packs: linkedPacks(), Table: table()}
}

// hosted is an open engine, with what is made for it when first needed.
type hosted struct {
	*engine.Engine
	examples   *example.Session
	firstRules *firstrelease.Rules
}

// engines is indexed by id. No id is used twice, and 0 stands for none.
var engines = []*hosted{nil}

func (h *hosted) session() *example.Session {
	if h.examples == nil {
		h.examples = example.NewSession(h.Engine)
		h.examples.RealTime = true
	}
	return h.examples
}

func (h *hosted) rules() *firstrelease.Rules {
	if h.firstRules == nil {
		h.firstRules = firstrelease.For(h.Engine)
	}
	return h.firstRules
}
