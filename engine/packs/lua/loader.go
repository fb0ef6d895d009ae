package lua

import (
	"kvplay/engine/command"
	"kvplay/engine/packs/lua/vm"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	// loadSteps is a library's budget for registering its functions.
	loadSteps = vm.MaxSteps / 10
	// allLoadSteps is the budget of all libraries together, since a snapshot loads them all again.
	allLoadSteps = 2 * vm.MaxSteps

	errSlowLibraries = reply.Error("ERR loading all the libraries would take more than the playground's limit of 100 million steps")
)

// loader builds a new list of libraries, so that a load that fails changes nothing.
// However many it loads, they share one budget of steps and one of Lua memory.
type loader struct {
	box          *sandbox
	byName       store.Dict[*library] // in the order of loading
	owners       store.Dict[*library] // by the name of each function, in lower case
	steps, bytes int64
}

func (s *state) newLoader(existing libraries) *loader {
	ld := &loader{box: s.lua()}
	for _, l := range existing {
		ld.keep(l)
		ld.steps += l.steps
	}
	return ld
}

func (ld *loader) libraries() (all libraries) {
	for _, l := range ld.byName.All() {
		all = append(all, *l)
	}
	return all
}

func (ld *loader) has(name string) bool { return ld.byName.Get(name) != nil }

func (ld *loader) keep(l *library) {
	slot, _ := ld.byName.Put(l.name)
	*slot = l
	for _, f := range l.functions {
		slot, _ = ld.owners.Put(command.Lower(f.name))
		*slot = l
	}
	ld.bytes += l.bytes()
}

func (ld *loader) drop(name string) {
	if l, found := ld.byName.Delete(name); found {
		for _, f := range l.functions {
			ld.owners.Delete(command.Lower(f.name))
		}
		ld.bytes -= l.bytes()
	}
}

// add loads a library. If that fails, the loader is left with those that it had.
func (ld *loader) add(code string, replace bool) error {
	name, body, err := cutMetadata(code)
	switch {
	case err != nil:
		return err
	case ld.has(name) && !replace:
		return reply.Error("ERR Library '" + name + "' already exists")
	case ld.steps > allLoadSteps:
		return errSlowLibraries
	}
	l := &library{name: name, code: code}
	defer func() { ld.steps += l.steps }()
	if l.compiled, l.steps, err = vm.CompileCounted(body, "@user_function"); err != nil {
		return reply.Error("ERR Error compiling function: " + err.Error())
	}
	if err := ld.run(l); err != nil {
		return err
	}
	for _, f := range l.functions {
		if owner := ld.owners.Get(command.Lower(f.name)); owner != nil && (*owner).name != name {
			return reply.Error("ERR Function " + f.name + " already exists")
		}
	}
	ld.drop(name)
	ld.keep(l)
	return nil
}

// run runs a library's code, which registers its functions.
func (ld *loader) run(l *library) error {
	// Functions keep the table of globals that they were made with, so its contents change instead.
	box, globals := ld.box, ld.box.functionGlobals
	usual, installed := *globals, box.retained.Roots
	*globals, box.loading = *box.loadGlobals, l
	box.retained.Roots = func() []vm.Value { return append(installed(), append(ld.libraries(), l).callbacks()...) }
	defer func() { *globals, box.loading, box.retained.Roots = usual, nil, installed }()
	failure := box.machine.Run(loadSteps, &box.retained, func(t *vm.Thread) {
		defer func() { l.steps += t.Spent() }()
		t.Call(l.compiled.Bind(globals))
	})
	switch {
	case failure != nil && failure.Limit == vm.OutOfSteps:
		return reply.Error("ERR Error registering functions: ERR FUNCTION LOAD timeout")
	case failure != nil:
		return reply.Error("ERR Error registering functions: " + oneLine(errorText(failure.Value)))
	case len(l.functions) == 0:
		return reply.Error("ERR No functions registered")
	}
	return nil
}
