// Package inspect is the pack for looking inside the server: SLOWLOG, MEMORY, LATENCY, MODULE LIST,
// CLUSTER KEYSLOT and LOLWUT. It may import command, store, reply, num and internal/server.
package inspect

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

const packName = "inspect"

// Pack returns the commands.
func Pack() command.Pack {
	return command.Pack{
		Name: packName, Start: startSlowLog,
		Families: []command.Family{
			{Group: "server", Specs: slowLogCommands},
			{Group: "server", Specs: memoryCommands},
			{Group: "server", Specs: latencyCommands},
			{Group: "server", Specs: moduleCommands},
			{Group: "server", Specs: artCommands},
			{Group: "cluster", Specs: clusterCommands},
		},
	}
}

var moduleCommands = []command.Spec{
	{Name: "MODULE LIST", Arity: 2, Flags: command.Admin | command.NoScript, Run: always(reply.Array{}), Since: "4.0.0",
		Summary: "Lists the loaded modules. Here JSON and the other types are built in, so there are none."},
	command.HelpFor("MODULE", "5.0.0"),
}

// always makes the handler of a question that has only one answer in a tab.
func always(answer reply.Value) command.Handler {
	return func(*command.Call) reply.Value { return answer }
}
