package inspect

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// The clock stands still during a command, so these answer as a server does that has never been slow.
var latencyCommands = []command.Spec{
	{Name: "LATENCY LATEST", Arity: 2, Flags: command.AdminFlags, Run: always(reply.Array{}), Since: "2.8.13",
		Summary: "Lists the latest delay of each kind. Here there are none."},
	{Name: "LATENCY HISTORY", Arity: 3, Flags: command.AdminFlags, Run: always(reply.Array{}), Since: "2.8.13",
		Syntax: "event", Summary: "Lists the delays of one kind. Here there are none."},
	{Name: "LATENCY GRAPH", Arity: 3, Flags: command.AdminFlags, Run: latencyGraph, Since: "2.8.13",
		Syntax: "event", Summary: "Draws the delays of one kind. Here there are none."},
	{Name: "LATENCY RESET", Arity: -2, Flags: command.AdminFlags, Run: always(reply.Int(0)), Since: "2.8.13",
		Syntax: "[event [event ...]]", Summary: "Forgets delays, and counts their kinds."},
	{Name: "LATENCY DOCTOR", Arity: 2, Flags: command.AdminFlags | command.Varies, Since: "2.8.13",
		Run:     always(reply.Verbatim("No delay has been recorded: in a browser playground the clock stands still during a command.\n")),
		Summary: "Says in words what has caused delays."},
	{Name: "LATENCY HISTOGRAM", Arity: -2, Flags: command.AdminFlags | command.Varies, Run: latencyHistogram, Since: "7.0.0",
		Syntax: "[command [command ...]]", Summary: "Counts the calls of commands by how long they took."},
	command.HelpFor("LATENCY", "2.8.13"),
}

func latencyGraph(c *command.Call) reply.Value {
	return reply.Error("ERR No samples available for event '" + command.Quotable(c.Args[0]) + "'")
}

// latencyHistogram puts every call in the lowest bucket, that of one microsecond.
func latencyHistogram(c *command.Call) reply.Value {
	named := map[*command.Spec]bool{}
	for _, label := range c.Args {
		if spec := c.Server().Table().Find(strings.Replace(label, "|", " ", 1)); spec != nil {
			named[spec] = true
		}
	}
	var found reply.Map
	for _, counts := range c.Server().Stats().ByCommand() {
		if spec, calls := counts.Spec, reply.Int(counts.Calls); calls > 0 && (len(c.Args) == 0 || named[spec] || named[spec.Parent]) {
			found = append(found, reply.Bulk(spec.Label()), reply.Map{
				reply.Bulk("calls"), calls, reply.Bulk("histogram_usec"), reply.Map{reply.Int(1), calls},
			})
		}
	}
	return found
}

// Report implements command.Reporter.
func (l *slowLog) Report(r *command.Report) {
	settings := l.server.Settings()
	if !r.Section("Latencystats") || settings.Get("latency-tracking") == "no" {
		return
	}
	var percentiles []string
	for _, percentile := range strings.Fields(settings.Get("latency-tracking-info-percentiles")) {
		percentiles = append(percentiles, "p"+percentile+"=0.000")
	}
	for _, counts := range l.server.Stats().ByCommand() {
		if counts.Calls > 0 {
			r.Text("latency_percentiles_usec_"+counts.Spec.Label(), strings.Join(percentiles, ","))
		}
	}
}
