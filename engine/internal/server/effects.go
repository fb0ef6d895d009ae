package server

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Start gives effect to the settings that concern the store, and to those about replicas.
func Start(s command.Server) {
	settings, t, e := s.Settings(), &s.Store().Thresholds, &s.Store().Eviction
	for _, number := range [...]struct {
		name string
		to   *int64
	}{
		{"hash-max-listpack-entries", &t.HashEntries}, {"hash-max-listpack-value", &t.HashValue},
		{"set-max-intset-entries", &t.IntsetEntries}, {"list-max-listpack-size", &t.ListSize},
		{"set-max-listpack-entries", &t.SetEntries}, {"set-max-listpack-value", &t.SetValue},
		{"zset-max-listpack-entries", &t.SortedEntries}, {"zset-max-listpack-value", &t.SortedValue},
		{"stream-node-max-entries", &t.StreamNodeEntries}, {"stream-node-max-bytes", &t.StreamNodeBytes},
		{"hll-sparse-max-bytes", &t.SparseBytes}, {"proto-max-bulk-len", &t.StringBytes},
		{"maxmemory-samples", &e.Samples}, {"lfu-log-factor", &e.LogFactor}, {"lfu-decay-time", &e.DecayMinutes},
	} {
		settings.WatchInt(number.name, number.to)
	}
	settings.Watch("maxmemory-policy", func(policy string) {
		keys, rank, _ := strings.Cut(policy, "-")
		e.Volatile, e.Rank = keys == "volatile", rankNamed(rank)
	})

	guard := s.Hooks().Guard(needReplicas)
	enable := func(string) {
		guard.Enable(settings.Int("min-replicas-to-write") > 0 && settings.Int("min-replicas-max-lag") > 0)
	}
	settings.Watch("min-replicas-to-write", enable)
	settings.Watch("min-replicas-max-lag", enable)
}

func rankNamed(name string) store.Rank {
	switch name {
	case "lru":
		return store.LeastRecent
	case "lfu":
		return store.LeastFrequent
	case "random":
		return store.AtRandom
	case "ttl":
		return store.SoonestToExpire
	}
	return store.NoEviction
}

// needReplicas refuses every write, since there is never a replica. A transaction is judged as a whole.
func needReplicas(call *command.Call) error {
	if call.Origin != command.InExec && call.Origin != command.Asked && call.Flags()&command.Write != 0 {
		return reply.Error("NOREPLICAS Not enough good replicas to write.")
	}
	return nil
}
