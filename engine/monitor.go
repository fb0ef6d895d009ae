package engine

import (
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

var monitorCommands = []command.Spec{
	{Name: "MONITOR", Arity: 1, Flags: command.AdminFlags, Run: onClient((*Client).monitor), Since: "1.0.0",
		Summary: "Shows every command that any client runs from now on."},
}

func (c *Client) monitor(*command.Call) reply.Value {
	c.setMonitoring(true)
	return reply.OK
}

func (c *Client) setMonitoring(on bool) {
	c.engine.monitors += int(reply.Flag(on) - reply.Flag(c.monitoring))
	c.monitoring = on
}

// address stands where a server shows a client's host and port. There is no socket,
// so the port is made from the client's ID.
func (c *Client) address() string { return "127.0.0.1:" + num.FormatInt(50000+c.id%15000) }

// showMonitors tells the clients in MONITOR of a command that this client ran.
func (c *Client) showMonitors(r *request) {
	e, sender := c.engine, "lua"
	if e.monitors == 0 || r.spec.Has(command.Admin) {
		return
	}
	if !c.InScript() {
		sender = c.address()
	}
	micros := num.FormatInt(1e6 + e.Now()%1000*1000)[1:]
	line := []byte(num.FormatInt(e.Now()/1000) + "." + micros + " [" + strconv.Itoa(c.dbFor(r).Index) + " " + sender + "]")
	var shown reply.Value // nil if it is too long to build
	if words := r.spec.Redacted(r.words); e.lateRoom().Holds(words) {
		for _, word := range words {
			line = reply.AppendQuoted(append(line, ' '), word)
		}
		shown = reply.Status(line)
	}
	for _, other := range e.clients {
		if other.monitoring {
			other.push(shown)
		}
	}
}
