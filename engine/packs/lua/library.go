package lua

import (
	"slices"
	"strings"

	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/packs/lua/vm"
	"kvplay/engine/reply"
)

type library struct {
	name, code string
	compiled   *vm.Script
	functions  []*function
	steps      int64 // what compiling and running its code took
}

type function struct {
	name        string
	description reply.Value
	flags       flags
	callback    *vm.Function
}

// libraries are in the order of loading. A change makes a new list, so that a failed one changes nothing.
type libraries []*library

const badName = "Library names can only contain letters, numbers, or underscores(_) and must be at least one character long"

func isName(s string) bool {
	return s != "" && strings.Trim(command.Lower(s), "abcdefghijklmnopqrstuvwxyz0123456789_") == ""
}

func (all libraries) index(name string) int {
	return slices.IndexFunc(all, func(l *library) bool { return l.name == name })
}

func (all libraries) without(name string) libraries {
	return slices.DeleteFunc(slices.Clone(all), func(l *library) bool { return l.name == name })
}

// find looks a function up in any case.
func (all libraries) find(name string) *function {
	for _, l := range all {
		for _, f := range l.functions {
			if len(f.name) == len(name) && strings.EqualFold(f.name, name) {
				return f
			}
		}
	}
	return nil
}

func (all libraries) codes() (codes []string) {
	for _, l := range all {
		codes = append(codes, l.code)
	}
	return codes
}

func (all libraries) callbacks() (callbacks []vm.Value) {
	for _, l := range all {
		for _, f := range l.functions {
			callbacks = append(callbacks, f.callback)
		}
	}
	return callbacks
}

func (l *library) bytes() int64 {
	const functionBytes = 256
	total := l.compiled.Bytes()
	for _, f := range l.functions {
		description, _ := f.description.(reply.Bulk)
		total += functionBytes + int64(len(f.name)+len(description))
	}
	return total
}

func (all libraries) bytes() (total int64) {
	for _, l := range all {
		total += l.bytes()
	}
	return total
}

func (s *state) setLibraries(all libraries) {
	s.store.Charge(all.bytes() - s.libraries.bytes())
	s.libraries = all
}

// cutMetadata reads a first line such as "#!lua name=mylib". The body keeps its line numbers.
func cutMetadata(code string) (name, body string, err error) {
	if !strings.HasPrefix(code, "#!") {
		return "", "", reply.Error("ERR Missing library metadata")
	}
	line, _, found := strings.Cut(code, "\n")
	words, err := cmdline.Split(line)
	if err != nil || !found {
		return "", "", reply.Error("ERR Invalid library metadata")
	}
	for i, word := range words[1:] {
		if !strings.HasPrefix(command.Lower(word), "name=") {
			return "", "", reply.Error("ERR Invalid metadata value given: " + word)
		} else if i > 0 {
			return "", "", reply.Error("ERR Invalid metadata value, name argument was given multiple times")
		}
		name = word[len("name="):]
	}
	switch engine := words[0][len("#!"):]; {
	case len(words) == 1:
		err = reply.Error("ERR Library name was not given")
	case !isName(name):
		err = reply.Error("ERR " + badName)
	case !command.Is(engine, "LUA"):
		err = reply.Error("ERR Engine '" + engine + "' not found")
	}
	return name, code[len(line):], err
}

// register is redis.register_function.
func (box *sandbox) register(t *vm.Thread) int {
	l := box.loading
	if l == nil {
		raise(t, "redis.register_function can only be called on FUNCTION LOAD command")
	}
	f := &function{description: reply.Nil}
	switch t.Count() {
	case 1:
		f.readNamed(t)
	case 2:
		f.name = textArg(t, t.Arg(1), "first argument to redis.register_function must be a string")
		f.callback = functionArg(t, t.Arg(2), "second argument to redis.register_function must be a function")
	default:
		raise(t, "wrong number of arguments to redis.register_function")
	}
	if t.Spend(100 + len(f.name)*(1+len(l.functions)/8)); !isName(f.name) {
		raise(t, badName)
	}
	if slices.ContainsFunc(l.functions, func(other *function) bool { return other.name == f.name }) {
		raise(t, "Function already exists in the library")
	}
	l.functions = append(l.functions, f)
	return 0
}

func textArg(t *vm.Thread, v vm.Value, complaint string) string {
	text, ok := t.ToString(v)
	if !ok {
		raise(t, complaint)
	}
	return text
}

func functionArg(t *vm.Thread, v vm.Value, complaint string) *vm.Function {
	f, ok := v.(*vm.Function)
	if !ok {
		raise(t, complaint)
	}
	return f
}

func (f *function) readNamed(t *vm.Thread) {
	const given = " given to redis.register_function"
	args, ok := t.Arg(1).(*vm.Table)
	if !ok {
		raise(t, "calling redis.register_function with a single argument is only applicable to Lua table (representing named arguments).")
	}
	named := false
	for key, value := range t.Pairs(args) {
		switch command.Lower(textArg(t, key, "named argument key"+given+" is not a string")) {
		case "function_name":
			f.name, named = textArg(t, value, "function_name argument"+given+" must be a string"), true
		case "description":
			description := textArg(t, value, "description argument"+given+" must be a string")
			t.Spend(len(description))
			f.description = reply.Bulk(description)
		case "callback":
			f.callback = functionArg(t, value, "callback argument"+given+" must be a function")
		case "flags":
			f.flags = readFlags(t, value)
		default:
			raise(t, "unknown argument"+given)
		}
	}
	if !named {
		raise(t, "redis.register_function must get a function name argument")
	} else if f.callback == nil {
		raise(t, "redis.register_function must get a callback argument")
	}
}

func readFlags(t *vm.Thread, v vm.Value) (all flags) {
	names, ok := v.(*vm.Table)
	if !ok {
		raise(t, "flags argument to redis.register_function must be a table representing function flags")
	}
	for i := 1; vm.Item(names, i) != vm.Nil; i++ {
		t.Spend(4)
		flag := flagNamed(command.Lower(textArg(t, vm.Item(names, i), "unknown flag given")))
		if all |= flag; flag == 0 {
			raise(t, "unknown flag given")
		}
	}
	return all
}
