package server

import (
	"strconv"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

func info(call *command.Call) reply.Value {
	s, r := call.Server(), command.NewReport(call.Args)
	uptime := (call.Now() - s.Stats().StartedAt) / 1000
	fixed(r, "Server", "redis_version:"+RedisVersion+" server_name:kvplay redis_mode:standalone arch_bits:64")
	r.Number("server_time_usec", call.Now()*1000)
	r.Number("uptime_in_seconds", uptime)
	r.Number("uptime_in_days", uptime/86400)
	reportClients(s, r)
	reportMemory(s, r)
	fixed(r, "Persistence", "loading:0 async_loading:0 rdb_bgsave_in_progress:0 aof_enabled:0 aof_rewrite_in_progress:0")
	r.Number("rdb_changes_since_last_save", s.Store().Stats.Changes)
	reportStats(s, r)
	fixed(r, "Replication", "role:master connected_slaves:0 master_repl_offset:0")
	reportCounts(s.Stats(), r)
	fixed(r, "Cluster", "cluster_enabled:0")
	reportKeyspace(s.Store(), r)
	for _, state := range s.PackStates() {
		if reporter, ok := state.(command.Reporter); ok {
			reporter.Report(r)
		}
	}
	return reply.Verbatim(r.String())
}

// fixed starts a section with lines that never change, given with spaces between them.
func fixed(r *command.Report, title, lines string) {
	r.Section(title)
	for _, line := range strings.Split(lines, " ") {
		name, value, _ := strings.Cut(line, ":")
		r.Text(name, value)
	}
}

func reportClients(s command.Server, r *command.Report) {
	if !r.Section("Clients") {
		return
	}
	var blocked, listening, watching reply.Int
	conns := s.Conns()
	for _, c := range conns {
		info := c.Info()
		blocked += reply.Flag(info.Blocked)
		listening += reply.Flag(info.Subscribed())
		watching += reply.Flag(info.Watched > 0)
	}
	watched, awaited, awaitedLoss := s.KeysInUse()
	r.Number("connected_clients", int64(len(conns)))
	r.Number("blocked_clients", int64(blocked))
	r.Number("pubsub_clients", int64(listening))
	r.Number("watching_clients", int64(watching))
	r.Number("total_watched_keys", int64(watched))
	r.Number("total_blocking_keys", int64(awaited))
	r.Number("total_blocking_keys_on_nokey", int64(awaitedLoss))
}

func reportMemory(s command.Server, r *command.Report) {
	if r.Section("Memory") {
		r.Size("used_memory", s.Store().Used())
		r.Size("used_memory_peak", s.Store().Peak())
		r.Size("maxmemory", s.Settings().Int("maxmemory"))
		r.Text("maxmemory_policy", s.Settings().Get("maxmemory-policy"))
		fixed(r, "Memory", "mem_not_counted_for_evict:0 lazyfree_pending_objects:0")
	}
}

func reportStats(s command.Server, r *command.Report) {
	data := s.Store().Stats
	r.Section("Stats")
	r.Number("total_connections_received", s.Stats().Connections)
	r.Number("total_commands_processed", s.Stats().Commands)
	r.Number("expired_subkeys", data.ExpiredFields)
	r.Number("expired_keys", data.ExpiredKeys)
	r.Number("evicted_keys", data.EvictedKeys)
	r.Number("evicted_scripts", s.Stats().EvictedScripts)
	r.Number("keyspace_hits", data.Hits)
	r.Number("keyspace_misses", data.Misses)
	r.Number("pubsub_channels", int64(len(s.Channels(command.Channels))))
	r.Number("pubsub_patterns", int64(len(s.Channels(command.Patterns))))
	r.Number("pubsubshard_channels", int64(len(s.Channels(command.ShardChannels))))
	r.Number("total_error_replies", s.Stats().Errors)
}

func reportCounts(stats *command.Stats, r *command.Report) {
	r.Section("Commandstats")
	for _, c := range stats.ByCommand() { // The clock stands still during a command.
		r.Text("cmdstat_"+c.Spec.Label(), "calls="+num.FormatInt(c.Calls)+",usec=0,usec_per_call=0.00,rejected_calls="+
			num.FormatInt(c.Rejected)+",failed_calls="+num.FormatInt(c.Failed))
	}
	r.Section("Errorstats")
	for _, e := range stats.ByError() {
		r.Text("errorstat_"+fieldName(e.Code), "count="+num.FormatInt(e.Count))
	}
}

// fieldName replaces what would break a line of INFO.
func fieldName(text string) string {
	name := []byte(text)
	for i, b := range name {
		if strings.IndexByte("#:\r\n", b) >= 0 {
			name[i] = '_'
		}
	}
	return string(name)
}

func reportKeyspace(s *store.Store, r *command.Report) {
	if !r.Section("Keyspace") {
		return
	}
	for i := range s.DBs {
		if db := &s.DBs[i]; db.Len() > 0 {
			r.Text("db"+strconv.Itoa(i), "keys="+strconv.Itoa(db.Len())+",expires="+strconv.Itoa(db.Expiring())+
				",avg_ttl="+num.FormatInt(db.AverageTTL())+",subexpiry="+strconv.Itoa(db.Perishing()))
		}
	}
}
