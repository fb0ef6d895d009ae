package server

import (
	"math"
	"strings"
	"sync"

	"kvplay/engine/command"
	"kvplay/engine/internal/events"
	"kvplay/engine/num"
)

// The settings of Redis 7.4 are text here, since that takes half the download of Go values.
// A row has a name, with any alias after a comma, a rule, and the default. ruleFor reads the rule.
const (
	liveSettings = `
notify-keyspace-events events
maxmemory size:0:any 0
maxmemory-policy one:volatile-lru:volatile-lfu:volatile-random:volatile-ttl:allkeys-lru:allkeys-lfu:allkeys-random:noeviction noeviction
maxmemory-samples int:1:64 5
lfu-log-factor int:0 10
lfu-decay-time int:0 1
hash-max-listpack-entries,hash-max-ziplist-entries long:0 512
hash-max-listpack-value,hash-max-ziplist-value size:0 64
list-max-listpack-size,list-max-ziplist-size int:-2147483648 -2
set-max-intset-entries long:0 512
set-max-listpack-entries long:0 128
set-max-listpack-value long:0 64
zset-max-listpack-entries,zset-max-ziplist-entries long:0 128
zset-max-listpack-value,zset-max-ziplist-value size:0 64
stream-node-max-entries long:0 100
stream-node-max-bytes size:0 4096
hll-sparse-max-bytes size:0 3000
proto-max-bulk-len size:1048576 536870912
min-replicas-to-write,min-slaves-to-write int:0 0
min-replicas-max-lag,min-slaves-max-lag int:0 10
acl-pubsub-default one:allchannels:resetchannels resetchannels
acllog-max-len long:0 128
tracking-table-max-keys long:0 1000000
slowlog-max-len long:0 128
latency-tracking bool yes
latency-tracking-info-percentiles percentiles 50 99 99.9
databases fixed 16`

	packSettings = `
requirepass text
slowlog-log-slower-than long:-1 10000`

	hiddenSettings = `
aof-disable-auto-gc bool no
cluster-ping-interval long:0 0
key-load-delay int:-2147483648 0
loading-process-events-interval-bytes int:1024 2097152
rdb-key-save-delay int:-2147483648 0
use-exit-on-panic bool no
watchdog-period int:0 0`

	inertSettings = `
aclfile fixed
active-defrag-cycle-max int:1:99 25
active-defrag-cycle-min int:1:99 1
active-defrag-ignore-bytes size:1 104857600
active-defrag-max-scan-fields long:1 1000
active-defrag-threshold-lower int:0:1000 10
active-defrag-threshold-upper int:0:1000 100
active-expire-effort int:1:10 1
activedefrag bool no
activerehashing bool yes
always-show-logo fixed no
aof-load-truncated bool yes
aof-rewrite-cpulist,aof_rewrite_cpulist fixed
aof-rewrite-incremental-fsync bool yes
aof-timestamp-enabled bool no
aof-use-rdb-preamble bool yes
appenddirname fixed appendonlydir
appendfilename fixed appendonly.aof
appendfsync one:everysec:always:no everysec
appendonly bool no
auto-aof-rewrite-min-size size:0 67108864
auto-aof-rewrite-percentage int:0 100
bgsave-cpulist,bgsave_cpulist fixed
bind text * -::*
bind-source-addr text
bio-cpulist,bio_cpulist fixed
busy-reply-threshold,lua-time-limit long:0 5000
client-output-buffer-limit buffers normal 0 0 0 slave 268435456 67108864 60 pubsub 33554432 8388608 60
client-query-buffer-limit size:1048576 1073741824
cluster-allow-pubsubshard-when-down bool yes
cluster-allow-reads-when-down bool no
cluster-allow-replica-migration bool yes
cluster-announce-bus-port int:0:65535 0
cluster-announce-hostname text
cluster-announce-human-nodename text
cluster-announce-ip text
cluster-announce-port int:0:65535 0
cluster-announce-tls-port int:0:65535 0
cluster-config-file fixed nodes.conf
cluster-enabled fixed no
cluster-link-sendbuf-limit size:0:any 0
cluster-migration-barrier int:0 1
cluster-node-timeout long:0 15000
cluster-port fixed 0
cluster-preferred-endpoint-type one:ip:hostname:unknown-endpoint ip
cluster-replica-no-failover,cluster-slave-no-failover bool no
cluster-replica-validity-factor,cluster-slave-validity-factor int:0 10
cluster-require-full-coverage bool yes
crash-log-enabled bool yes
crash-memcheck-enabled bool yes
daemonize fixed no
dbfilename protected dump.rdb
dir protected /data
disable-thp fixed yes
dynamic-hz bool yes
enable-debug-command fixed no
enable-module-command fixed no
enable-protected-configs fixed no
hide-user-data-from-log bool no
hz hz 10
ignore-warnings text
io-threads fixed 1
io-threads-do-reads fixed no
jemalloc-bg-thread bool yes
latency-monitor-threshold long:0 0
lazyfree-lazy-eviction bool no
lazyfree-lazy-expire bool no
lazyfree-lazy-server-del bool no
lazyfree-lazy-user-del bool no
lazyfree-lazy-user-flush bool no
list-compress-depth int:0 0
locale-collate text
logfile fixed
loglevel one:debug:verbose:notice:warning:nothing notice
masterauth text
masteruser text
max-new-connections-per-cycle int:1:1000 10
max-new-tls-connections-per-cycle int:1:1000 1
maxclients int:1:4294967295 10000
maxmemory-clients share 0
maxmemory-eviction-tenacity int:0:100 10
no-appendfsync-on-rewrite bool no
oom-score-adj one:no:yes:relative:absolute no
oom-score-adj-values scores 0 200 800
pidfile fixed
port int:0:65535 6379
proc-title-template text {title} {listen-addr} {server-mode}
propagation-error-behavior one:ignore:panic:panic-on-replicas ignore
protected-mode bool yes
rdb-del-sync-files bool no
rdb-save-incremental-fsync bool yes
rdbchecksum fixed yes
rdbcompression bool yes
repl-backlog-size size:1 1048576
repl-backlog-ttl long:0 3600
repl-disable-tcp-nodelay bool no
repl-diskless-load one:disabled:on-empty-db:swapdb disabled
repl-diskless-sync bool yes
repl-diskless-sync-delay int:0 5
repl-diskless-sync-max-replicas int:0 0
repl-ping-replica-period,repl-ping-slave-period int:1 10
repl-timeout int:1 60
replica-announce-ip,slave-announce-ip text
replica-announce-port,slave-announce-port int:0:65535 0
replica-announced bool yes
replica-ignore-disk-write-errors bool no
replica-ignore-maxmemory,slave-ignore-maxmemory bool yes
replica-lazy-flush,slave-lazy-flush bool no
replica-priority,slave-priority int:0 100
replica-read-only,slave-read-only bool yes
replica-serve-stale-data,slave-serve-stale-data bool yes
replicaof,slaveof fixed
sanitize-dump-payload one:no:yes:clients no
save save
server-cpulist,server_cpulist fixed
set-proc-title fixed yes
shutdown-on-sigint shutdown default
shutdown-on-sigterm shutdown default
shutdown-timeout int:0 10
socket-mark-id fixed 0
stop-writes-on-bgsave-error bool yes
supervised fixed no
syslog-enabled fixed no
syslog-facility fixed local0
syslog-ident fixed redis
tcp-backlog fixed 511
tcp-keepalive int:0 300
timeout int:0 0
tls-auth-clients one:no:yes:optional yes
tls-ca-cert-dir text
tls-ca-cert-file text
tls-cert-file text
tls-ciphers text
tls-ciphersuites text
tls-client-cert-file text
tls-client-key-file text
tls-client-key-file-pass text
tls-cluster bool no
tls-dh-params-file text
tls-key-file text
tls-key-file-pass text
tls-port int:0:65535 0
tls-prefer-server-ciphers bool no
tls-protocols text
tls-replication bool no
tls-session-cache-size int:0 20480
tls-session-cache-timeout int:0 300
tls-session-caching bool yes
unixsocket fixed
unixsocketperm fixed 0`
)

// Settings lists the core's settings, for command.Settings.Builtin.
var Settings = sync.OnceValue(readSettings)

func readSettings() []command.Setting {
	all := appendRows(nil, liveSettings, command.Setting{})
	all = appendRows(all, packSettings, command.Setting{NeedsPack: true})
	all = appendRows(all, inertSettings, command.Setting{Inert: true})
	return appendRows(all, hiddenSettings, command.Setting{Inert: true, Hidden: true})
}

func appendRows(all []command.Setting, rows string, like command.Setting) []command.Setting {
	for _, row := range strings.Split(rows[1:], "\n") {
		setting := like
		names, rest, _ := strings.Cut(row, " ")
		rule, value, _ := strings.Cut(rest, " ")
		setting.Name, setting.Alias, _ = strings.Cut(names, ",")
		setting.Default, setting.Parse, setting.Protected = value, ruleFor(rule), rule == "protected"
		if rule == "events" {
			setting.Show = events.Show
		}
		all = append(all, setting)
	}
	return all
}

// ruleFor reads a rule: a kind, and its bounds or choices after colons. It gives nil for
// "fixed" and "protected".
func ruleFor(rule string) command.Rule {
	parts := strings.Split(rule, ":")
	bound := func(at int, otherwise int64) int64 {
		if at >= len(parts) {
			return otherwise
		}
		n, _ := num.ParseInt(parts[at])
		return n
	}
	switch parts[0] {
	case "text":
		return command.AnyText
	case "bool":
		return command.YesOrNo
	case "one":
		return command.OneOf(parts[1:]...)
	case "int":
		return command.Between(bound(1, 0), bound(2, math.MaxInt32))
	case "long":
		return command.Between(bound(1, 0), math.MaxInt64)
	case "size":
		if len(parts) > 2 {
			return anySize
		}
		return command.SizeBetween(uint64(bound(1, 0)), math.MaxInt64)
	case "events":
		return events.Rule
	case "hz":
		return frequency
	case "share":
		return sizeOrShare
	case "save":
		return savePoints
	case "shutdown":
		return shutdownOptions
	case "buffers":
		return bufferLimits
	case "scores":
		return oomScores
	case "percentiles":
		return percentiles
	}
	return nil
}
