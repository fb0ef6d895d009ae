package tracking

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

const controlFlags = command.AdminFlags | command.Alters

var controlCommands = []command.Spec{
	{Name: "CLIENT KILL", Arity: -3, Flags: controlFlags, Run: kill, Since: "2.4.0",
		Syntax: "<ip:port | [ID client-id] [TYPE <NORMAL | MASTER | REPLICA | PUBSUB>] [USER username] [ADDR ip:port] " +
			"[LADDR ip:port] [SKIPME <YES | NO>] [MAXAGE maxage]>",
		Summary: "Closes the connections that pass every filter."},
	{Name: "CLIENT NO-EVICT", Arity: 3, Flags: controlFlags, Run: onClient((*client).setNoEvict), Since: "7.0.0",
		Syntax: "<ON | OFF>", Summary: "Keeps this connection from being closed to save memory. Here none ever is."},
	{Name: "CLIENT NO-TOUCH", Arity: 3, Flags: switchFlags, Run: setNoTouch, Since: "7.2.0",
		Syntax: "<ON | OFF>", Summary: "Keeps this connection's commands from counting as uses of a key."},
	{Name: "CLIENT PAUSE", Arity: -3, Flags: controlFlags, Run: pauseClients, Since: "3.0.0",
		Syntax: "timeout [WRITE | ALL]", Summary: "Makes all commands, or only writes, wait for so many milliseconds."},
	{Name: "CLIENT REPLY", Arity: 3, Flags: switchFlags, Run: setReply, Since: "3.2.0",
		Syntax: "<ON | OFF | SKIP>", Summary: "Turns this connection's replies off, or drops only the next."},
	{Name: "CLIENT UNPAUSE", Arity: 2, Flags: controlFlags, Run: unpauseClients, Since: "6.2.0",
		Summary: "Ends a pause, and runs the commands that were waiting."},
}

func (c *client) setNoEvict(call *command.Call) reply.Value { return setSwitch(call, &c.noEvict) }

func setNoTouch(call *command.Call) reply.Value { return setSwitch(call, &call.Conn.Profile().NoTouch) }

func setSwitch(call *command.Call, to *bool) reply.Value {
	word := command.Upper(call.Args[0])
	if word != "ON" && word != "OFF" {
		return command.ErrSyntax
	}
	*to = word == "ON"
	return reply.OK
}

func setReply(call *command.Call) reply.Value {
	switch muted := &call.Conn.Profile().Muted; command.Upper(call.Args[0]) {
	case "ON":
		*muted = 0
	case "OFF":
		*muted = -1
	case "SKIP":
		if *muted >= 0 {
			*muted = 2 // this reply and the next
		}
	default:
		return command.ErrSyntax
	}
	return reply.OK
}
