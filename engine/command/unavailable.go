package command

// unavailable are the commands that need what a tab does not have (a cluster, replicas,
// a disk, users, a search index), or that manage a server process.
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
	{"connection", []string{
		"AUTH", "CLIENT CACHING", "CLIENT GETREDIR", "CLIENT KILL", "CLIENT NO-EVICT",
		"CLIENT NO-TOUCH", "CLIENT PAUSE", "CLIENT REPLY", "CLIENT TRACKING", "CLIENT TRACKINGINFO",
		"CLIENT UNPAUSE",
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
		"ACL CAT", "ACL DELUSER", "ACL DRYRUN", "ACL GENPASS", "ACL GETUSER", "ACL HELP", "ACL LIST", "ACL LOAD",
		"ACL LOG", "ACL SAVE", "ACL SETUSER", "ACL USERS", "ACL WHOAMI", "BACKUP ABORT", "BACKUP CLEANUP",
		"BACKUP HELP", "BACKUP LIST", "BACKUP SEAL", "BACKUP START", "BACKUP STATUS", "BGREWRITEAOF", "BGSAVE",
		"COMMAND GETKEYSANDFLAGS", "CONFIG REWRITE", "DEBUG",
		"FAILOVER", "HOTKEYS GET", "HOTKEYS HELP", "HOTKEYS RESET", "HOTKEYS START", "HOTKEYS STOP", "LASTSAVE",
		"MODULE LOAD", "MODULE LOADEX",
		"MODULE UNLOAD", "PSYNC", "REPLCONF", "REPLICAOF", "RESTORE-ASKING", "SAVE", "SHUTDOWN", "SLAVEOF", "SYNC",
	}},
	{"stream", []string{
		"XIDMPRECORD",
	}},
}

// barred gives the flags of the commands that Redis itself refuses in a script or a transaction.
func barred(name string) Flags {
	switch name {
	case "SAVE", "SHUTDOWN", "SYNC", "PSYNC":
		return NoScript | NoMulti
	case "BGSAVE", "BGREWRITEAOF", "CONFIG REWRITE", "DEBUG", "FAILOVER", "REPLCONF", "REPLICAOF", "SLAVEOF", "SCRIPT DEBUG":
		return NoScript
	}
	return 0
}

func (t *Table) addUnavailable() {
	for _, family := range unavailable {
		for _, name := range family.names {
			t.add(Spec{Name: name, Arity: -1, Flags: Unavailable | barred(name), Group: family.group, Summary: "Not available in a browser playground."})
		}
	}
}
