package command

import "slices"

// unavailable are the commands that need what a tab does not have (a cluster, replicas,
// a disk), or that manage a server process.
var unavailable = []struct {
	group string
	names []string
}{
	{"cluster", []string{
		"ASKING", "CLUSTER ADDSLOTS", "CLUSTER ADDSLOTSRANGE", "CLUSTER BUMPEPOCH",
		"CLUSTER COUNT-FAILURE-REPORTS", "CLUSTER COUNTKEYSINSLOT", "CLUSTER DELSLOTS", "CLUSTER DELSLOTSRANGE",
		"CLUSTER FAILOVER", "CLUSTER FLUSHSLOTS", "CLUSTER FORGET", "CLUSTER GETKEYSINSLOT",
		"CLUSTER INFO", "CLUSTER LINKS", "CLUSTER MEET", "CLUSTER MIGRATION", "CLUSTER MYID",
		"CLUSTER MYSHARDID", "CLUSTER NODES", "CLUSTER REPLICAS", "CLUSTER REPLICATE", "CLUSTER RESET",
		"CLUSTER SAVECONFIG", "CLUSTER SET-CONFIG-EPOCH", "CLUSTER SETSLOT", "CLUSTER SHARDS", "CLUSTER SLAVES",
		"CLUSTER SLOT-STATS", "CLUSTER SLOTS", "READONLY", "READWRITE",
	}},
	{"generic", []string{
		"MIGRATE", "WAITAOF",
	}},
	{"hyperloglog", []string{
		"PFDEBUG", "PFSELFTEST",
	}},
	{"scripting", []string{
		"SCRIPT DEBUG",
	}},
	{"server", []string{
		"BACKUP ABORT", "BACKUP CLEANUP", "BACKUP HELP", "BACKUP LIST", "BACKUP SEAL", "BACKUP START", "BACKUP STATUS",
		"BGREWRITEAOF", "BGSAVE", "CONFIG REWRITE", "DEBUG", "FAILOVER", "HOTKEYS GET", "HOTKEYS HELP", "HOTKEYS RESET",
		"HOTKEYS START", "HOTKEYS STOP", "LASTSAVE", "MODULE LOAD", "MODULE LOADEX", "MODULE UNLOAD", "PSYNC", "REPLCONF",
		"REPLICAOF", "RESTORE-ASKING", "SAVE", "SHUTDOWN", "SLAVEOF", "SYNC",
	}},
	{"stream", []string{
		"XIDMPRECORD",
	}},
}

// unavailableFlags are those that the commands have in Redis, as far as scripts, transactions and the
// rules of users ask for them. A command that is not listed is for an Admin.
var unavailableFlags = []struct {
	flags Flags
	names []string
}{
	{Admin | NoScript | NoMulti, []string{"SAVE", "SHUTDOWN", "SYNC", "PSYNC"}},
	{Admin | NoScript, []string{"BGSAVE", "BGREWRITEAOF", "CONFIG REWRITE", "DEBUG", "FAILOVER", "REPLCONF", "REPLICAOF", "SLAVEOF"}},
	{NoScript, []string{"SCRIPT DEBUG"}},
	{Write, []string{"MIGRATE", "RESTORE-ASKING", "XIDMPRECORD"}},
	{Admin | Write, []string{"PFDEBUG"}},
	{Admin | Fast, []string{"LASTSAVE"}},
	{Fast, []string{"ASKING", "READONLY", "READWRITE"}},
	{0, []string{
		"WAITAOF", "BACKUP HELP", "HOTKEYS HELP", "CLUSTER COUNTKEYSINSLOT", "CLUSTER GETKEYSINSLOT", "CLUSTER INFO", "CLUSTER LINKS",
		"CLUSTER MYID", "CLUSTER MYSHARDID", "CLUSTER NODES", "CLUSTER SHARDS", "CLUSTER SLOT-STATS", "CLUSTER SLOTS",
	}},
}

func flagsInRedis(name string) Flags {
	for _, row := range unavailableFlags {
		if slices.Contains(row.names, name) {
			return row.flags
		}
	}
	return Admin
}

// migrateKeys finds the key in its fixed place or, if that is empty, those after KEYS.
func migrateKeys(words []string) (positions []int) {
	for i := 6; i < len(words); i++ {
		switch Upper(words[i]) {
		case "AUTH":
			i++
		case "AUTH2":
			i += 2
		case "KEYS":
			for i++; i < len(words) && words[3] == ""; i++ {
				positions = append(positions, i)
			}
			return positions
		}
	}
	return []int{3}
}

func (t *Table) addUnavailable() {
	for _, family := range unavailable {
		for _, name := range family.names {
			t.add(Spec{Name: name, Arity: -1, Flags: Unavailable | flagsInRedis(name), Group: family.group, Summary: "Not available in a browser playground."})
		}
	}
	migrate := t.Find("MIGRATE")
	migrate.Arity, migrate.Keys.Find, migrate.Use = -6, migrateKeys, Pops
}
