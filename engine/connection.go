package engine

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/internal/server"
	"kvplay/engine/reply"
)

// RedisVersion is the version of Redis whose replies the engine gives.
const RedisVersion = server.RedisVersion

const (
	handshakeFlags = command.ConnectionFlags | command.Fast | command.NoAuth | command.AllowBusy
	anytimeFlags   = command.Loading | command.Stale | command.Fast
	leaveFlags     = handshakeFlags | command.Immediate | command.WhileSubscribed
)

var connectionCommands = []command.Spec{
	{Name: "PING", Arity: -1, Flags: command.Fast | command.WhileSubscribed, Run: onClient((*Client).ping), Since: "1.0.0",
		Syntax: "[message]", Summary: "Answers PONG, or repeats the message."},
	{Name: "ECHO", Arity: 2, Flags: anytimeFlags, Run: echo, Since: "1.0.0",
		Syntax: "message", Summary: "Repeats the message."},
	{Name: "SELECT", Arity: 2, Flags: anytimeFlags, Run: onClient((*Client).selectDB), Since: "1.0.0",
		Syntax: "index", Summary: "Switches to another of the 16 databases."},
	{Name: "HELLO", Arity: -1, Flags: handshakeFlags | command.Varies | command.Alters, Run: onClient((*Client).hello), Secrets: helloSecrets, Since: "6.0.0",
		Syntax: "[protover [AUTH username password] [SETNAME clientname]]", Summary: "Chooses RESP2 or RESP3, and describes the server."},
	{Name: "RESET", Arity: 1, Flags: leaveFlags | command.Alters, Run: onClient((*Client).resetCommand), Since: "6.2.0",
		Summary: "Returns the connection to how it was when opened."},
	{Name: "QUIT", Arity: -1, Flags: leaveFlags | command.Alters, Run: onClient((*Client).quit), Since: "1.0.0",
		Summary: "Ends the connection. Here a new one takes its place at once."},
}

func (c *Client) ping(call *command.Call) reply.Value {
	var message reply.Bulk
	if len(call.Args) > 1 {
		return command.ArityError(call.Spec)
	}
	if len(call.Args) == 1 {
		message = reply.Bulk(call.Args[0])
	}
	switch {
	case c.protocol == 2 && c.subscribed():
		return reply.Array{reply.Bulk("pong"), message}
	case len(call.Args) == 1:
		return message
	}
	return reply.Status("PONG")
}

func echo(call *command.Call) reply.Value { return reply.Bulk(call.Args[0]) }

func (c *Client) selectDB(call *command.Call) reply.Value {
	p := call.Parse(0)
	db := p.DB(c.engine.store)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	c.db = db
	return reply.OK
}

func (c *Client) hello(call *command.Call) reply.Value {
	protocol, name := int64(c.protocol), c.profile.Name
	p := call.Parse(0)
	if p.More() {
		protocol = p.IntAtLeast(math.MinInt64, "ERR Protocol version is not an integer or out of range")
		p.Check(protocol == 2 || protocol == 3, "NOPROTO unsupported protocol version")
	}
	var credentials []string
	for p.More() {
		switch option := p.Next(); {
		case command.Is(option, "AUTH") && len(p.Rest) >= 2:
			credentials = p.Take(2)
		case command.Is(option, "SETNAME") && p.More():
			name = p.Next()
			p.Fail(server.CheckName(name))
		default:
			p.Fail(reply.Error("ERR Syntax error in HELLO option '" + command.Quotable(option) + "'"))
		}
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	if err := c.engine.login(call, credentials); err != nil {
		return reply.Fail(err)
	}
	c.protocol, c.profile.Name = int(protocol), name
	return reply.Map{
		reply.Bulk("server"), reply.Bulk("redis"), reply.Bulk("version"), reply.Bulk(RedisVersion),
		reply.Bulk("proto"), reply.Int(protocol), reply.Bulk("id"), reply.Int(c.id),
		reply.Bulk("mode"), reply.Bulk("standalone"), reply.Bulk("role"), reply.Bulk("master"),
		reply.Bulk("modules"), reply.Array{},
	}
}

// login judges HELLO's credentials. Unless a pack brings users, the default one takes any password.
func (e *Engine) login(call *command.Call, credentials []string) error {
	switch {
	case e.hooks.Login != nil:
		return e.hooks.Login(call, credentials)
	case credentials != nil && credentials[0] != "default":
		return command.ErrWrongPass
	}
	return nil
}

func helloSecrets(words []string) (at []int) {
	for i := 2; i+2 < len(words); i += 2 {
		if command.Is(words[i], "AUTH") {
			at = append(at, i+1, i+2)
			i++
		}
	}
	return at
}

func (c *Client) resetCommand(*command.Call) reply.Value {
	c.reset()
	return reply.Status("RESET")
}

func (c *Client) quit(*command.Call) reply.Value {
	c.reopen()
	return reply.OK
}
