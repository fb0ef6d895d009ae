package server

import (
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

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

func info(call *command.Call) reply.Value {
	s, r := call.Server(), report{wanted: call.Args}
	uptime := (call.Now() - s.Stats().StartedAt) / 1000
	r.section("Server")
	r.line("redis_version:" + RedisVersion + "\r\nserver_name:kvplay\r\nredis_mode:standalone")
	r.number("server_time_usec", call.Now()*1000)
	r.number("uptime_in_seconds", uptime)
	r.number("uptime_in_days", uptime/86400)
	reportClients(s, &r)
	r.section("Memory")
	r.size("used_memory", s.Store().Used())
	r.size("maxmemory", s.AllowedMemory())
	r.line("maxmemory_policy:noeviction")
	r.section("Persistence")
	r.line("loading:0\r\naof_enabled:0")
	reportStats(s, &r)
	r.section("Replication")
	r.line("role:master\r\nconnected_slaves:0")
	r.section("Cluster")
	r.line("cluster_enabled:0")
	reportKeyspace(s, &r)
	return reply.Verbatim(r.text)
}

func reportClients(s command.Server, r *report) {
	var blocked, listening, watching reply.Int
	conns := s.Conns()
	for _, c := range conns {
		info := c.Info()
		blocked += reply.Flag(info.Blocked)
		listening += reply.Flag(info.Subscribed())
		watching += reply.Flag(info.Watched > 0)
	}
	r.section("Clients")
	r.number("connected_clients", int64(len(conns)))
	r.number("blocked_clients", int64(blocked))
	r.number("pubsub_clients", int64(listening))
	r.number("watching_clients", int64(watching))
}

func reportStats(s command.Server, r *report) {
	stats := s.Store().Stats
	r.section("Stats")
	r.number("total_connections_received", s.Stats().Connections)
	r.number("total_commands_processed", s.Stats().Commands)
	r.number("expired_subkeys", stats.ExpiredFields)
	r.number("expired_keys", stats.ExpiredKeys)
	r.number("evicted_keys", 0)
	r.number("keyspace_hits", stats.Hits)
	r.number("keyspace_misses", stats.Misses)
	r.number("pubsub_channels", int64(len(s.Channels(command.Channels))))
	r.number("pubsub_patterns", int64(len(s.Channels(command.Patterns))))
	r.number("pubsubshard_channels", int64(len(s.Channels(command.ShardChannels))))
}

func reportKeyspace(s command.Server, r *report) {
	r.section("Keyspace")
	for i := range s.Store().DBs {
		if db := &s.Store().DBs[i]; r.on && db.Len() > 0 {
			r.line("db" + strconv.Itoa(i) + ":keys=" + strconv.Itoa(db.Len()) + ",expires=" + strconv.Itoa(db.Expiring()) +
				",avg_ttl=" + num.FormatInt(db.AverageTTL()) + ",subexpiry=" + strconv.Itoa(db.Perishing()))
		}
	}
}
