package engine

import (
	"math"
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// reportFlags are those of commands that describe the engine.
const reportFlags = command.Loading | command.Stale | command.Varies

var serverCommands = []command.Spec{
	{Name: "INFO", Arity: -1, Flags: reportFlags, Run: onClient((*Client).info), Since: "1.0.0",
		Syntax: "[section [section ...]]", Summary: "Reports on the engine: its clients, memory, counters and keys."},
	{Name: "MEMORY USAGE", Arity: -3, Flags: command.ReadOnly | command.Varies, Keys: command.SubKey, Run: memoryUsage, Since: "4.0.0",
		Syntax: "key [SAMPLES count]", Summary: "Estimates the bytes that a key and its value take."},
	{Name: "ROLE", Arity: 1, Flags: connectionFlags | command.Fast, Run: role, Since: "2.8.12",
		Summary: "Tells the server's part in replication. Here it is a master with no replicas."},
	{Name: "TIME", Arity: 1, Flags: reportFlags | command.Fast, Run: clock, Since: "2.6.0",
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
	ms := p.IntAtLeast(math.MinInt64, "ERR timeout is not an integer or out of range")
	p.Check(ms >= 0, "ERR timeout is negative")
	p.Check(ms <= math.MaxInt64-call.Now(), "ERR timeout is out of range")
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

// report gathers the sections of INFO that were asked for.
type report struct {
	wanted []string
	on     bool // whether the current section is one of them
	text   []byte
}

func (r *report) section(title string) {
	r.on = len(r.wanted) == 0
	for _, name := range r.wanted {
		name = command.Lower(name)
		r.on = r.on || name == command.Lower(title) || name == "default" || name == "all" || name == "everything"
	}
	if len(r.text) > 0 {
		r.line("")
	}
	r.line("# " + title)
}

func (r *report) line(text string) {
	if r.on {
		r.text = append(append(r.text, text...), "\r\n"...)
	}
}

func (r *report) number(name string, n int64) { r.line(name + ":" + num.FormatInt(n)) }

func (r *report) size(name string, bytes int64) {
	r.number(name, bytes)
	scaled, unit := float64(bytes), 0
	for ; scaled >= 1024 && unit < 5; unit++ {
		scaled /= 1024
	}
	r.line(name + "_human:" + strconv.FormatFloat(scaled, 'f', 2*min(unit, 1), 64) + "BKMGTP"[unit:unit+1])
}

func (c *Client) info(call *command.Call) reply.Value {
	e, r := c.engine, report{wanted: call.Args}
	uptime := (e.Now() - e.startedAt) / 1000
	r.section("Server")
	r.line("redis_version:" + RedisVersion + "\r\nserver_name:kvplay\r\nredis_mode:standalone")
	r.number("server_time_usec", e.Now()*1000)
	r.number("uptime_in_seconds", uptime)
	r.number("uptime_in_days", uptime/86400)
	e.reportClients(&r)
	r.section("Memory")
	r.size("used_memory", e.store.Used())
	r.size("maxmemory", e.allowedMemory())
	r.line("maxmemory_policy:noeviction")
	r.section("Persistence")
	r.line("loading:0\r\naof_enabled:0")
	e.reportStats(&r)
	r.section("Replication")
	r.line("role:master\r\nconnected_slaves:0")
	r.section("Cluster")
	r.line("cluster_enabled:0")
	e.reportKeyspace(&r)
	return reply.Verbatim(r.text)
}

func (e *Engine) reportClients(r *report) {
	var listening reply.Int
	for _, c := range e.clients {
		listening += reply.Flag(c.subscribed())
	}
	r.section("Clients")
	r.number("connected_clients", int64(len(e.clients)))
	r.number("blocked_clients", int64(len(e.blocked)))
	r.number("pubsub_clients", int64(listening))
	r.number("watching_clients", int64(e.watchers))
}

func (e *Engine) reportStats(r *report) {
	stats := e.store.Stats
	r.section("Stats")
	r.number("total_connections_received", e.lastID)
	r.number("total_commands_processed", e.processed)
	r.number("expired_subkeys", stats.ExpiredFields)
	r.number("expired_keys", stats.ExpiredKeys)
	r.number("evicted_keys", 0)
	r.number("keyspace_hits", stats.Hits)
	r.number("keyspace_misses", stats.Misses)
	r.number("pubsub_channels", int64(len(channels.inUse(e))))
	r.number("pubsub_patterns", int64(len(patterns.inUse(e))))
	r.number("pubsubshard_channels", int64(len(shards.inUse(e))))
}

func (e *Engine) reportKeyspace(r *report) {
	r.section("Keyspace")
	for i := range e.store.DBs {
		if db := &e.store.DBs[i]; r.on && db.Len() > 0 {
			r.line("db" + strconv.Itoa(i) + ":keys=" + strconv.Itoa(db.Len()) + ",expires=" + strconv.Itoa(db.Expiring()) +
				",avg_ttl=" + num.FormatInt(db.AverageTTL()) + ",subexpiry=" + strconv.Itoa(db.Perishing()))
		}
	}
}
