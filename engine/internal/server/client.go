package server

import (
	"math"
	"slices"
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

var clientCommands = []command.Spec{
	{Name: "CLIENT ID", Arity: 2, Flags: command.ConnectionFlags | command.Varies, Run: clientID, Since: "5.0.0",
		Summary: "Tells the number of this connection."},
	{Name: "CLIENT GETNAME", Arity: 2, Flags: command.ConnectionFlags, Run: getName, Since: "2.6.9",
		Summary: "Tells the name of this connection."},
	{Name: "CLIENT SETNAME", Arity: 3, Flags: command.ConnectionFlags | command.Alters, Run: setName, Since: "2.6.9",
		Syntax: "connection-name", Summary: "Names this connection."},
	{Name: "CLIENT SETINFO", Arity: 4, Flags: command.ConnectionFlags, Run: setInfo, Since: "7.2.0",
		Syntax: "<LIB-NAME libname | LIB-VER libver>", Summary: "Records which client library this connection uses."},
	{Name: "CLIENT INFO", Arity: 2, Flags: command.ConnectionFlags | command.Varies, Run: clientInfo, Since: "6.2.0",
		Summary: "Describes this connection."},
	{Name: "CLIENT LIST", Arity: -2, Flags: command.AdminFlags | command.Varies, Run: clientList, Since: "2.4.0",
		Syntax: "[TYPE <NORMAL | MASTER | REPLICA | PUBSUB>] [ID client-id [client-id ...]]", Summary: "Describes the open connections."},
	{Name: "CLIENT UNBLOCK", Arity: -3, Flags: command.AdminFlags, Run: clientUnblock, Since: "5.0.0",
		Syntax: "client-id [TIMEOUT | ERROR]", Summary: "Ends the wait of another connection's blocked command."},
	command.HelpFor("CLIENT", "5.0.0"),
}

func clientID(call *command.Call) reply.Value { return reply.Int(call.Conn.ID()) }

func getName(call *command.Call) reply.Value {
	name := call.Conn.Profile().Name
	return reply.Optional(name, name != "")
}

func setName(call *command.Call) reply.Value {
	if err := CheckName(call.Args[0]); err != nil {
		return reply.Fail(err)
	}
	call.Conn.Profile().Name = call.Args[0]
	return reply.OK
}

// CheckName refuses what cannot be a connection's name.
func CheckName(name string) error {
	if !isPlainWord(name) {
		return reply.Error("ERR Client names cannot contain spaces, newlines or special characters.")
	}
	return nil
}

// isPlainWord reports whether s can stand in a line of CLIENT LIST.
func isPlainWord(s string) bool {
	for i := range len(s) {
		if s[i] <= ' ' || s[i] > '~' {
			return false
		}
	}
	return true
}

func setInfo(call *command.Call) reply.Value {
	attribute, field := call.Args[0], &call.Conn.Profile().LibName
	if command.Is(attribute, "LIB-VER") {
		field = &call.Conn.Profile().LibVersion
	} else if !command.Is(attribute, "LIB-NAME") {
		return reply.Error("ERR Unrecognized option '" + command.Quotable(attribute) + "'")
	}
	if !isPlainWord(call.Args[1]) {
		return reply.Error("ERR " + attribute + " cannot contain spaces, newlines or special characters.")
	}
	*field = call.Args[1]
	return reply.OK
}

func clientInfo(call *command.Call) reply.Value { return reply.Verbatim(Describe(call.Conn)) + "\n" }

// LocalAddress stands where a server shows the address that a client connected to.
const LocalAddress = "127.0.0.1:6379"

// Describe is a connection's line in CLIENT LIST, without the fields about sockets and buffers.
func Describe(c command.Conn) string {
	now, info, p := c.Server().Store().Now(), c.Info(), c.Profile()
	count := func(name string, n int) string { return " " + name + "=" + strconv.Itoa(n) }
	return "id=" + num.FormatInt(c.ID()) + " addr=" + info.Address + " laddr=" + LocalAddress + " name=" + p.Name +
		count("age", int((now-p.ConnectedAt)/1000)) + count("idle", int((now-p.ActiveAt)/1000)) +
		" flags=" + flagLetters(info) + count("db", info.DB) + count("sub", info.Subscriptions[command.Channels]) +
		count("psub", info.Subscriptions[command.Patterns]) + count("ssub", info.Subscriptions[command.ShardChannels]) +
		count("multi", info.Queued) + count("watch", info.Watched) + " cmd=" + p.LastCommand + " user=" + info.User +
		" redir=" + num.FormatInt(info.Redirect) + count("resp", info.Protocol) + " lib-name=" + p.LibName + " lib-ver=" + p.LibVersion
}

func flagLetters(info command.ConnInfo) (letters string) {
	for i, on := range [...]bool{info.Monitoring, info.Subscribed(), info.Queued >= 0, info.Blocked, info.Spoiled} {
		if on {
			letters += "OPxbd"[i : i+1]
		}
	}
	if letters += info.Flags; letters == "" {
		return "N"
	}
	return letters
}

// ParseClientType reads NORMAL, PUBSUB or their kind, and returns it as ClientType would.
func ParseClientType(p *command.Parser) string {
	typed := p.Next()
	kind := command.Upper(typed)
	if !slices.Contains([]string{"NORMAL", "PUBSUB", "MASTER", "REPLICA", "SLAVE"}, kind) {
		p.Fail(reply.Error("ERR Unknown client type '" + command.Quotable(typed) + "'"))
	}
	return kind
}

// ClientType says which type a connection has for CLIENT LIST and CLIENT KILL.
func ClientType(c command.Conn) string {
	if c.Info().Subscribed() {
		return "PUBSUB"
	}
	return "NORMAL"
}

func clientList(call *command.Call) reply.Value {
	listed, kind := call.Server().Conns(), ""
	p := call.Parse(0)
	switch {
	case len(p.Rest) == 2 && p.Accept("TYPE"):
		kind = ParseClientType(p)
	case len(p.Rest) >= 2 && p.Accept("ID"):
		for listed = nil; p.More(); {
			if other := call.Server().Conn(p.IntAtLeast(math.MinInt64, "ERR Invalid client ID")); other != nil {
				listed = append(listed, other)
			}
		}
	}
	if err := p.End(); err != nil {
		return reply.Fail(err)
	}
	var text []byte
	for _, other := range listed {
		if kind == "" || kind == ClientType(other) {
			text = append(append(text, Describe(other)...), '\n')
		}
		if len(text) > command.MaxValue {
			return command.ErrReplyTooLarge
		}
	}
	return reply.Verbatim(text)
}

func clientUnblock(call *command.Call) reply.Value {
	if len(call.Args) > 2 {
		return command.SubcommandError(call)
	}
	p := call.Parse(1)
	var cause error
	if p.Accept("ERROR") {
		cause = reply.Error("UNBLOCKED client unblocked via CLIENT UNBLOCK")
	}
	p.Check(!p.More() || p.Accept("TIMEOUT"), "ERR CLIENT UNBLOCK reason should be TIMEOUT or ERROR")
	p.Rest = call.Args
	other := call.Server().Conn(p.Int())
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return reply.Flag(other != nil && other.Unblock(cause))
}
