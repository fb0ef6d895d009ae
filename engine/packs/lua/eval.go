package lua

import (
	"strings"

	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/packs/internal/sha"
	"kvplay/engine/packs/lua/vm"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var scriptCommands = []command.Spec{
	{Name: "EVAL", Arity: -3, Flags: runFlags, Keys: countedKeys, Run: onState((*state).eval), MoreFlags: shebangFlags, Since: "2.6.0",
		Syntax: "script" + keysAndArgs, Summary: "Runs a Lua script, with no other client in between."},
	{Name: "EVAL_RO", Arity: -3, Flags: runFlags | command.ReadOnly, Keys: countedKeys, Run: onState((*state).eval), Since: "7.0.0",
		Syntax: "script" + keysAndArgs, Summary: "Runs a Lua script that may not write."},
	{Name: "EVALSHA", Arity: -3, Flags: runFlags, Keys: countedKeys, Run: onState((*state).evalsha), MoreFlags: cachedFlags, Since: "2.6.0",
		Syntax: "sha1" + keysAndArgs, Summary: "Runs a cached script, given its digest."},
	{Name: "EVALSHA_RO", Arity: -3, Flags: runFlags | command.ReadOnly, Keys: countedKeys, Run: onState((*state).evalsha), Since: "7.0.0",
		Syntax: "sha1" + keysAndArgs, Summary: "Runs a cached script that may not write."},
	{Name: "SCRIPT LOAD", Arity: 3, Flags: command.NoScript | command.Stale | command.Alters, Run: onState((*state).scriptLoad), Since: "2.6.0",
		Syntax: "script", Summary: "Caches a script without running it, and returns its digest."},
	{Name: "SCRIPT EXISTS", Arity: -3, Flags: command.NoScript, Run: onState((*state).scriptExists), Since: "2.6.0",
		Syntax: "sha1 [sha1 ...]", Summary: "Says which of the digests are of cached scripts."},
	{Name: "SCRIPT FLUSH", Arity: -2, Flags: command.NoScript | command.Alters, Run: onState((*state).scriptFlush), Since: "2.6.0",
		Syntax: "[ASYNC | SYNC]", Summary: "Empties the cache of scripts."},
	{Name: "SCRIPT KILL", Arity: 2, Flags: command.NoScript | command.AllowBusy, Run: kill, Since: "2.6.0",
		Summary: "Ends the running script. In kvplay a script ends by itself, so there is never one."},
	command.HelpFor("SCRIPT", "5.0.0"),
}

const errNoScript = reply.Error("NOSCRIPT No matching script. Please use EVAL.")

// maxEvaluated is how many scripts EVAL leaves in the cache.
const maxEvaluated = 500

type script struct {
	code, sha string
	flags     flags
	compiled  *vm.Script
}

func compileScript(code string) (*script, error) {
	flags, body, err := cutShebang(code)
	if err != nil {
		return nil, err
	}
	compiled, err := vm.Compile(body, "@user_script")
	if err != nil {
		return nil, reply.Error("ERR Error compiling script (new function): " + err.Error())
	}
	return &script{code, sha.Hex1(code), flags, compiled}, nil
}

// cutShebang reads a first line such as "#!lua flags=no-writes". The body keeps its line numbers.
func cutShebang(code string) (all flags, body string, err error) {
	if !strings.HasPrefix(code, "#!") {
		return undeclared, code, nil
	}
	line, _, found := strings.Cut(code, "\n")
	if !found {
		return 0, "", reply.Error("ERR Invalid script shebang")
	}
	words, err := cmdline.Split(line)
	if err != nil {
		return 0, "", reply.Error("ERR Invalid engine in script shebang")
	}
	if words[0] != "#!lua" {
		return 0, "", reply.Error("ERR Unexpected engine in script shebang: " + words[0])
	}
	for _, word := range words[1:] {
		names, ok := strings.CutPrefix(word, "flags=")
		if !ok {
			return 0, "", reply.Error("ERR Unknown lua shebang option: " + word)
		}
		for name := range strings.SplitSeq(names, ",") {
			flag := flagNamed(name)
			if flag == 0 && names != "" {
				return 0, "", reply.Error("ERR Unexpected flag in script shebang: " + name)
			}
			all |= flag
		}
	}
	return all, code[len(line):], nil
}

func (s *state) findScript(sha string) *script {
	if found := s.loaded.Get(sha); found != nil {
		return *found
	}
	if found := s.evaluated.Get(sha); found != nil {
		return *found
	}
	return nil
}

func (s *state) keepScript(scripts *store.Dict[*script], script *script) {
	slot, _ := scripts.Put(script.sha)
	*slot = script
	s.store.Charge(script.compiled.Bytes())
}

func (s *state) dropScript(scripts *store.Dict[*script], sha string) (found bool) {
	script, found := scripts.Delete(sha)
	if found {
		s.store.Charge(-script.compiled.Bytes())
	}
	return found
}

// scriptFor returns the script with that code, from the cache if it is there.
func (s *state) scriptFor(code string) (script *script, cached bool, err error) {
	if script = s.findScript(sha.Hex1(code)); script != nil {
		return script, true, nil
	}
	script, err = compileScript(code)
	return script, false, err
}

func (s *state) eval(c *command.Call) reply.Value {
	client := c.Caller.StartScript(c)
	keys, args, err := splitKeys(c.Args[1:], command.ErrNotInt)
	if err != nil {
		return reply.Fail(err)
	}
	script, cached, err := s.scriptFor(c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	// With no room to cache it the script still runs, since it may be what frees some.
	if !cached && c.Reserve(script.compiled.Bytes()) == nil {
		if s.evaluated.Len() >= maxEvaluated {
			s.dropScript(&s.evaluated, s.evaluated.Keys()[0])
			c.Server().Stats().EvictedScripts++
		}
		s.keepScript(&s.evaluated, script)
	}
	return s.runScript(c, client, script, keys, args)
}

func (s *state) evalsha(c *command.Call) reply.Value {
	client := c.Caller.StartScript(c)
	if len(c.Args[0]) != sha.Length1 {
		return errNoScript
	}
	keys, args, err := splitKeys(c.Args[1:], command.ErrNotInt)
	if err != nil {
		return reply.Fail(err)
	}
	script := s.findScript(command.Lower(c.Args[0]))
	if script == nil {
		return errNoScript
	}
	return s.runScript(c, client, script, keys, args)
}

func (s *state) runScript(c *command.Call, client command.ScriptClient, script *script, keys, args []string) reply.Value {
	if s.dropScript(&s.evaluated, script.sha) { // It is now the most recently used.
		s.keepScript(&s.evaluated, script)
	}
	box := s.lua()
	globals := box.scriptGlobals
	defer box.clearArguments()
	result, _ := box.run(&run{call: c, client: client, name: script.sha, flags: script.flags}, globals, nil, func(t *vm.Thread) vm.Value {
		t.Override(globals, "KEYS", list(t, keys))
		t.Override(globals, "ARGV", list(t, args))
		return t.Call(script.compiled.Bind(globals))
	})
	return result
}

func (s *state) scriptLoad(c *command.Call) reply.Value {
	script, cached, err := s.scriptFor(c.Args[0])
	if err == nil && !cached {
		err = c.Reserve(script.compiled.Bytes())
	}
	if err != nil {
		return reply.Fail(err)
	}
	if s.dropScript(&s.evaluated, script.sha) || !cached {
		s.keepScript(&s.loaded, script)
	}
	return reply.Bulk(script.sha)
}

func (s *state) scriptExists(c *command.Call) reply.Value {
	found := make(reply.Array, len(c.Args))
	for i, sha := range c.Args {
		found[i] = reply.Flag(s.findScript(command.Lower(sha)) != nil)
	}
	return found
}

func (s *state) scriptFlush(c *command.Call) reply.Value {
	if !isFlushMode(c.Args) {
		return reply.Error("ERR SCRIPT FLUSH only support SYNC|ASYNC option")
	}
	for _, scripts := range []*store.Dict[*script]{&s.loaded, &s.evaluated} {
		for _, sha := range scripts.Keys() {
			s.dropScript(scripts, sha)
		}
	}
	return reply.OK
}
