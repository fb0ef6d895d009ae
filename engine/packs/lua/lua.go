// Package lua is the pack of scripts and functions: EVAL, SCRIPT, FCALL and FUNCTION.
// It may import command, store, reply, num, glob, dump, cmdline, internal/sha and the packages below it.
package lua

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

const packName = "lua"

// Pack returns the scripting commands.
func Pack() command.Pack {
	return command.Pack{
		Name: packName, NewState: newState,
		Families: []command.Family{{Group: "scripting", Specs: scriptCommands}, {Group: "scripting", Specs: functionCommands}},
	}
}

// runFlags are those of the commands that run Lua. Each shows itself to MONITOR, before its script's commands.
const runFlags = command.NoScript | command.Stale | command.SkipMonitor | command.NoMandatoryKeys

const keysAndArgs = " numkeys [key [key ...]] [arg [arg ...]]"

var countedKeys = command.Keys{Count: 2}

func onState(method func(*state, *command.Call) reply.Value) command.Handler {
	return func(c *command.Call) reply.Value { return method(stateOf(c), c) }
}

func stateOf(c *command.Call) *state { return c.Caller.PackState(packName).(*state) }

// kill has nothing to end: no command runs while a script does.
func kill(*command.Call) reply.Value {
	return reply.Error("NOTBUSY No scripts in execution right now.")
}

func isFlushMode(args []string) bool {
	return len(args) == 0 || len(args) == 1 && (command.Is(args[0], "SYNC") || command.Is(args[0], "ASYNC"))
}
