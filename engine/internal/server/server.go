// Package server holds the commands that describe or configure the server: INFO, CONFIG,
// CLIENT, COMMAND and their kind. They see the engine only as a command.Server, as a pack does.
// It may import command, store, reply, num and events.
package server

import (
	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// RedisVersion is the version of Redis whose replies the engine gives.
const RedisVersion = "7.4.1"

// Families lists the commands.
func Families() []command.Family {
	return []command.Family{
		{Group: "connection", Specs: clientCommands},
		{Group: "server", Specs: serverCommands},
		{Group: "server", Specs: configCommands},
		{Group: "server", Specs: catalogCommands},
		{Group: "generic", Specs: waitCommands},
	}
}

var serverCommands = []command.Spec{
	{Name: "INFO", Arity: -1, Flags: command.ReportFlags, Run: info, Since: "1.0.0",
		Syntax: "[section [section ...]]", Summary: "Reports on the engine: its clients, memory, counters and keys."},
	{Name: "MEMORY USAGE", Arity: -3, Flags: command.ReadOnly | command.Varies, Keys: command.SubKey, Use: command.Inspects, Run: memoryUsage, Since: "4.0.0",
		Syntax: "key [SAMPLES count]", Summary: "Estimates the bytes that a key and its value take."},
	command.HelpFor("MEMORY", "4.0.0"),
	{Name: "ROLE", Arity: 1, Flags: command.ConnectionFlags | command.Fast, Run: role, Since: "2.8.12",
		Summary: "Tells the server's part in replication. Here it is a master with no replicas."},
	{Name: "TIME", Arity: 1, Flags: command.ReportFlags | command.Fast, Run: clock, Since: "2.6.0",
		Summary: "Reads the clock, in Unix seconds and microseconds."},
}

var waitCommands = []command.Spec{
	{Name: "WAIT", Arity: 3, Flags: command.Blocking, Run: waitForReplicas, Since: "3.0.0",
		Syntax: "numreplicas timeout", Summary: "Waits until so many replicas have the writes so far. Here there are none."},
}

func memoryUsage(call *command.Call) reply.Value {
	p := call.Parse(1)
	for p.Accept("SAMPLES") {
		p.Check(p.Int() >= 0, command.ErrSyntax)
	}
	if err := p.End(); err != nil {
		return reply.Fail(err)
	}
	if bytes := call.DB.Bytes(call.Args[0]); bytes > 0 {
		return reply.Int(bytes)
	}
	return reply.Nil
}

func role(*command.Call) reply.Value {
	return reply.Array{reply.Bulk("master"), reply.Int(0), reply.Array{}}
}

func clock(call *command.Call) reply.Value {
	return reply.Strings([]string{num.FormatInt(call.Now() / 1000), num.FormatInt(call.Now() % 1000 * 1000)})
}

func waitForReplicas(call *command.Call) reply.Value {
	p := call.Parse(0)
	replicas := p.Int()
	ms := p.Millis(call.Now())
	switch {
	case p.Err != nil:
		return reply.Fail(p.Err)
	case replicas <= 0:
		return reply.Int(0)
	case ms > 0:
		ms += call.Now()
	}
	return call.Block(command.Wait{Deadline: ms}, reply.Int(0))
}
