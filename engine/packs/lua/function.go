package lua

import (
	"kvplay/engine/command"
	"kvplay/engine/dump"
	"kvplay/engine/num"
	"kvplay/engine/packs/lua/vm"
	"kvplay/engine/reply"
)

const writeFlags = command.Write | command.NoScript

var functionCommands = []command.Spec{
	{Name: "FCALL", Arity: -3, Flags: runFlags, Keys: countedKeys, Run: onState((*state).fcall), MoreFlags: functionFlags, Since: "7.0.0",
		Syntax: "function" + keysAndArgs, Summary: "Calls a function of a loaded library."},
	{Name: "FCALL_RO", Arity: -3, Flags: runFlags | command.ReadOnly, Keys: countedKeys, Run: onState((*state).fcall), Since: "7.0.0",
		Syntax: "function" + keysAndArgs, Summary: "Calls a function that has the flag no-writes."},
	{Name: "FUNCTION LOAD", Arity: -3, Flags: writeFlags | command.DenyOOM, Run: onState((*state).functionLoad), Since: "7.0.0",
		Syntax: "[REPLACE] function-code", Summary: "Loads a library of Lua functions, and returns its name."},
	{Name: "FUNCTION LIST", Arity: -2, Flags: command.NoScript | command.Unordered, Run: onState((*state).functionList), Since: "7.0.0",
		Syntax: "[LIBRARYNAME library-name-pattern] [WITHCODE]", Summary: "Describes the libraries and their functions."},
	{Name: "FUNCTION DELETE", Arity: 3, Flags: writeFlags, Run: onState((*state).functionDelete), Since: "7.0.0",
		Syntax: "library-name", Summary: "Removes a library and its functions."},
	{Name: "FUNCTION FLUSH", Arity: -2, Flags: writeFlags, Run: onState((*state).functionFlush), Since: "7.0.0",
		Syntax: "[ASYNC | SYNC]", Summary: "Removes every library."},
	{Name: "FUNCTION DUMP", Arity: 2, Flags: command.NoScript | command.Varies, Run: onState((*state).functionDump), Since: "7.0.0",
		Summary: "Returns every library as one string, for FUNCTION RESTORE."},
	{Name: "FUNCTION RESTORE", Arity: -3, Flags: writeFlags | command.DenyOOM, Run: onState((*state).functionRestore), Since: "7.0.0",
		Syntax: "serialized-value [FLUSH | APPEND | REPLACE]", Summary: "Loads the libraries in a string from FUNCTION DUMP."},
	{Name: "FUNCTION STATS", Arity: 2, Flags: command.NoScript | command.AllowBusy, Run: onState((*state).functionStats), Since: "7.0.0",
		Summary: "Counts the libraries and functions."},
	{Name: "FUNCTION KILL", Arity: 2, Flags: command.NoScript | command.AllowBusy, Run: kill, Since: "7.0.0",
		Summary: "Ends the running function. In kvplay a function ends by itself, so there is never one."},
	command.HelpFor("FUNCTION", "7.0.0"),
}

func (s *state) fcall(c *command.Call) reply.Value {
	client, f := c.Caller.StartScript(c), s.libraries.find(c.Args[0])
	if f == nil {
		return reply.Error("ERR Function not found")
	}
	keys, args, err := splitKeys(c.Args[1:], reply.Error("ERR Bad number of keys provided"))
	if err != nil {
		return reply.Fail(err)
	}
	box := s.lua()
	r := &run{call: c, client: client, name: f.name, flags: f.flags}
	result, limit := box.run(r, box.functionGlobals, &box.retained, func(t *vm.Thread) vm.Value {
		return t.Call(f.callback, list(t, keys), list(t, args))
	})
	if limit == vm.OutOfMemory {
		s.reloadLibraries()
	}
	return result
}

// reloadLibraries frees what libraries hold in their locals, which would fail every later call.
func (s *state) reloadLibraries() {
	old := s.libraries
	s.setLibraries(nil)
	ld := s.newLoader(nil)
	for _, l := range old {
		if ld.add(l.code, false) != nil {
			s.setLibraries(old)
			return
		}
	}
	s.setLibraries(ld.libraries())
}

// roomForLibraries checks that libraries of so many bytes may take the place of the present ones.
func (s *state) roomForLibraries(c *command.Call) func(bytes int64) error {
	present := s.libraries.bytes()
	return func(bytes int64) error { return c.Reserve(bytes - present) }
}

// install loads more libraries, and keeps the result if all is well.
func (s *state) install(c *command.Call, ld *loader, codes []string, replace bool) error {
	room := s.roomForLibraries(c)
	for _, code := range codes {
		if err := ld.add(code, replace); err != nil {
			return err
		}
		if err := room(ld.bytes); err != nil {
			return err
		}
	}
	s.setLibraries(ld.libraries())
	return nil
}

func (s *state) functionLoad(c *command.Call) reply.Value {
	options, code := c.Args[:len(c.Args)-1], c.Args[len(c.Args)-1:]
	for _, option := range options {
		if !command.Is(option, "REPLACE") {
			return reply.Error("ERR Unknown option given: " + num.BeforeNUL(option))
		}
	}
	if err := s.install(c, s.newLoader(s.libraries), code, len(options) > 0); err != nil {
		return reply.Fail(err)
	}
	return reply.Bulk(s.libraries[len(s.libraries)-1].name)
}

func (s *state) functionDump(*command.Call) reply.Value {
	return reply.Bulk(dump.EncodeLibraries(s.libraries.codes()))
}

func (s *state) functionRestore(c *command.Call) reply.Value {
	if len(c.Args) > 2 {
		return command.SubcommandError(c)
	}
	p, existing := c.Parse(1), s.libraries
	replace := p.Accept("REPLACE")
	if p.Accept("FLUSH") {
		existing = nil
	} else if p.Accept("APPEND"); p.More() {
		return reply.Error("ERR Wrong restore policy given, value should be either FLUSH, APPEND or REPLACE.")
	}
	codes, err := dump.DecodeLibraries([]byte(c.Args[0]), command.MaxValue, s.roomForLibraries(c))
	if err != nil {
		return reply.Fail(err)
	}
	ld := s.newLoader(existing)
	for _, code := range codes {
		// Unlike FUNCTION LOAD's, this error has no quotes.
		if name, _, _ := cutMetadata(code); !replace && ld.has(name) {
			return reply.Error("ERR Library " + name + " already exists")
		}
	}
	if err := s.install(c, ld, codes, replace); err != nil {
		return reply.Fail(err)
	}
	return reply.OK
}

func (s *state) functionDelete(c *command.Call) reply.Value {
	if s.libraries.index(c.Args[0]) < 0 {
		return reply.Error("ERR Library not found")
	}
	s.setLibraries(s.libraries.without(c.Args[0]))
	return reply.OK
}

func (s *state) functionFlush(c *command.Call) reply.Value {
	if len(c.Args) > 1 {
		return command.SubcommandError(c)
	} else if !isFlushMode(c.Args) {
		return reply.Error("ERR FUNCTION FLUSH only supports SYNC|ASYNC option")
	}
	s.setLibraries(nil)
	return reply.OK
}

func (s *state) functionList(c *command.Call) reply.Value {
	p, pattern := c.Parse(0), "*"
	var withCode, filtered bool
	for p.More() {
		switch {
		case !withCode && p.Accept("WITHCODE"):
			withCode = true
		case !filtered && p.Accept("LIBRARYNAME"):
			p.Check(p.More(), "ERR library name argument was not given")
			pattern, filtered = command.Lower(p.Next()), true
		default:
			p.Fail(reply.Error("ERR Unknown argument " + num.BeforeNUL(p.Next())))
		}
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	found := reply.Array{}
	for _, l := range s.libraries {
		if c.Glob.Match(pattern, command.Lower(l.name)) {
			found = append(found, l.describe(withCode))
		}
	}
	return found
}

func (l *library) describe(withCode bool) reply.Value {
	var functions reply.Array
	for _, f := range l.functions {
		var names reply.Set
		for _, name := range flagNames {
			if f.flags&flagNamed(name) != 0 {
				names = append(names, reply.Status(name))
			}
		}
		functions = append(functions, reply.Map{
			reply.Bulk("name"), reply.Bulk(f.name), reply.Bulk("description"), f.description, reply.Bulk("flags"), names,
		})
	}
	fields := reply.Map{
		reply.Bulk("library_name"), reply.Bulk(l.name), reply.Bulk("engine"), reply.Bulk("LUA"), reply.Bulk("functions"), functions,
	}
	if withCode {
		fields = append(fields, reply.Bulk("library_code"), reply.Bulk(l.code))
	}
	return fields
}

func (s *state) functionStats(*command.Call) reply.Value {
	counts := reply.Map{
		reply.Bulk("libraries_count"), reply.Int(len(s.libraries)), reply.Bulk("functions_count"), reply.Int(len(s.libraries.callbacks())),
	}
	return reply.Map{reply.Bulk("running_script"), reply.Nil, reply.Bulk("engines"), reply.Map{reply.Bulk("LUA"), counts}}
}
