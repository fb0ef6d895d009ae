package lua

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/lua/stdlib"
	"kvplay/engine/packs/lua/vm"
	"kvplay/engine/reply"
)

// flags are what a script's shebang or a function's registration declares.
type flags uint8

const (
	noWrites flags = 1 << iota
	allowOOM
	// undeclared marks a script with no shebang, whose writes are judged as they come.
	undeclared flags = 1 << 7
)

// flagNames are in the order of the bits. The last three concern replicas and clusters.
var flagNames = []string{"no-writes", "allow-oom", "allow-stale", "no-cluster", "allow-cross-slot-keys"}

// flagNamed returns 0 for an unknown name.
func flagNamed(name string) flags {
	if i := slices.Index(flagNames, name); i >= 0 {
		return 1 << i
	}
	return 0
}

// sandbox is an engine's Lua machine. All that scripts share in it is read-only.
type sandbox struct {
	machine                        *vm.Machine
	stdlib                         *stdlib.Library
	scriptGlobals, functionGlobals *vm.Table
	loadGlobals                    *vm.Table // what a library sees while it loads
	// retained is what libraries hold between calls.
	retained vm.Retained

	running *run     // nil between scripts
	loading *library // nil except in FUNCTION LOAD
}

// run is one run of a script or a function.
type run struct {
	call     *command.Call
	client   command.ScriptClient
	name     string // the digest, or the function's name
	flags    flags
	protocol int // of the replies that the script gets
	wrote    bool
}

func (s *state) lua() *sandbox {
	if s.sandbox == nil {
		box := &sandbox{machine: vm.New()}
		t := box.machine.Main
		box.stdlib = stdlib.New(t, s.store.Random)
		box.scriptGlobals = withAPI(t, box.stdlib.NewGlobals(t), box.api(t, debuggerAPI))
		box.functionGlobals = withAPI(t, box.stdlib.NewGlobals(t), box.api(t, nil))
		box.loadGlobals = withAPI(t, t.FreezeGlobals(t.NewTable(0)), box.loadAPI(t))
		box.retained.Roots = func() []vm.Value { return s.libraries.callbacks() }
		box.clearArguments()
		s.sandbox = box
	}
	return s.sandbox
}

// clearArguments keeps the places of KEYS and ARGV, so that setting them costs every run the same.
func (box *sandbox) clearArguments() {
	box.machine.Main.Override(box.scriptGlobals, "KEYS", vm.Bool(false))
	box.machine.Main.Override(box.scriptGlobals, "ARGV", vm.Bool(false))
}

func withAPI(t *vm.Thread, globals, api *vm.Table) *vm.Table {
	t.Override(globals, "redis", api)
	t.Override(globals, "server", api)
	return globals
}

// splitKeys divides "numkeys key... arg...".
func splitKeys(words []string, notInt error) (keys, args []string, err error) {
	count, ok := num.ParseInt(words[0])
	switch words = words[1:]; {
	case !ok:
		return nil, nil, notInt
	case count > int64(len(words)):
		return nil, nil, reply.Error("ERR Number of keys can't be greater than number of args")
	case count < 0:
		return nil, nil, reply.Error("ERR Number of keys can't be negative")
	}
	return words[:count], words[count:], nil
}

// admit checks declared flags before anything runs.
func (r *run) admit() error {
	if r.flags&(undeclared|noWrites) == 0 && r.call.Spec.Has(command.ReadOnly) {
		return reply.Error("ERR Can not execute a script with write flag using *_ro command.")
	}
	return nil
}

// run runs body as a script, and returns its reply and the limit that ended it, if one did.
func (box *sandbox) run(r *run, globals *vm.Table, kept *vm.Retained, body func(*vm.Thread) vm.Value) (reply.Value, vm.Limit) {
	if err := r.admit(); err != nil {
		return reply.Fail(err), ""
	}
	r.protocol, box.running = 2, r
	defer func() { box.running = nil }()
	box.stdlib.Start(globals)
	var result reply.Value
	failure := box.machine.Run(vm.MaxSteps, kept, func(t *vm.Thread) {
		result = toReply(t, body(t), r.protocol)
	})
	if failure == nil {
		return result, ""
	}
	text := num.BeforeNUL(errorText(failure.Value))
	if at := failure.At; at.Source != "" {
		text += " script: " + r.name + ", on " + at.Source + ":" + num.FormatInt(int64(at.Line)) + "."
	}
	return reply.Error(oneLine(text)), failure.Limit
}

// errorText words a value that was raised as an error reply.
func errorText(thrown vm.Value) string {
	switch v := thrown.(type) {
	case *vm.Table:
		if text, ok := v.RawGetString("err").(vm.String); ok {
			return string(text)
		}
		return "ERR unknown error"
	case vm.Number:
		return "ERR " + vm.FormatNumber(float64(v), 14)
	case vm.String, vm.Bool:
		return "ERR " + v.String()
	}
	return "ERR " + vm.TypeName(thrown)
}
