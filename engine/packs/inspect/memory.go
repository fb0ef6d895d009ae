package inspect

import (
	"strconv"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var memoryCommands = []command.Spec{
	{Name: "MEMORY STATS", Arity: 2, Flags: command.Varies, Run: memoryStats, Since: "4.0.0",
		Summary: "Breaks down the memory in use."},
	{Name: "MEMORY DOCTOR", Arity: 2, Flags: command.Varies, Run: memoryDoctor, Since: "4.0.0",
		Summary: "Says in words whether memory is short, and what to do about it."},
	{Name: "MEMORY MALLOC-STATS", Arity: 2, Flags: command.Varies, Run: always(reply.Verbatim("Stats not supported for the current allocator")), Since: "4.0.0",
		Summary: "Gives the allocator's own report. Here it has none."},
	{Name: "MEMORY PURGE", Arity: 2, Run: always(reply.OK), Since: "4.0.0",
		Summary: "Asks the allocator to give memory back, which in a tab it cannot."},
}

func memoryStats(c *command.Call) reply.Value {
	s := c.DB.Store
	stats := reply.Map{reply.Bulk("peak.allocated"), reply.Int(s.Peak()), reply.Bulk("total.allocated"), reply.Int(s.Used())}
	for _, name := range strings.Fields("startup.allocated replication.backlog clients.slaves clients.normal cluster.links aof.buffer") {
		stats = append(stats, reply.Bulk(name), reply.Int(0)) // None of these is part of the count.
	}
	var keys, dataset int64
	for i := range s.DBs {
		if db := &s.DBs[i]; db.Len() > 0 {
			data, index, deadlines := db.Breakdown()
			keys, dataset = keys+int64(db.Len()), dataset+data
			stats = append(stats, reply.Bulk("db."+strconv.Itoa(i)), reply.Map{
				reply.Bulk("overhead.hashtable.main"), reply.Int(index), reply.Bulk("overhead.hashtable.expires"), reply.Int(deadlines),
			})
		}
	}
	var perKey int64
	if keys > 0 {
		perKey = s.Used() / keys
	}
	return append(stats,
		reply.Bulk("overhead.total"), reply.Int(s.Used()-dataset),
		reply.Bulk("keys.count"), reply.Int(keys),
		reply.Bulk("keys.bytes-per-key"), reply.Int(perKey),
		reply.Bulk("dataset.bytes"), reply.Int(dataset),
		reply.Bulk("dataset.percentage"), percentage(dataset, s.Used()),
		reply.Bulk("peak.percentage"), percentage(s.Used(), s.Peak()),
	)
}

func percentage(part, whole int64) reply.Value {
	return reply.Double(100 * float64(part) / float64(max(whole, 1)))
}

func memoryDoctor(c *command.Call) reply.Value {
	const worthSaying = 5 << 20
	s, allowed := c.DB.Store, c.Server().AllowedMemory()
	var findings []string
	if evicts := s.Eviction.Rank != store.NoEviction && c.Server().Settings().Int("maxmemory") > 0; s.Used() > allowed/10*9 && !evicts {
		findings = append(findings, "Memory is nearly full, and writes are refused once it is. Delete keys, or set maxmemory and a maxmemory-policy that evicts.")
	}
	if evicted := s.Stats.EvictedKeys; evicted > 0 {
		findings = append(findings, "Keys evicted so far: "+strconv.FormatInt(evicted, 10)+". If too many reads miss, raise maxmemory.")
	}
	if s.Peak() > worthSaying && s.Peak() > s.Used()/2*3 {
		findings = append(findings, "The data once took "+command.HumanSize(s.Peak())+". A tab keeps that memory until it is reloaded.")
	}
	text := "The data takes " + command.HumanSize(s.Used()) + " of the " + command.HumanSize(allowed) + " allowed."
	if findings == nil {
		return reply.Verbatim(text + " Nothing needs attention.\n")
	}
	return reply.Verbatim(text + "\n\n * " + strings.Join(findings, "\n * ") + "\n")
}
