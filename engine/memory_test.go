package engine_test

import (
	"runtime"
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/reply"
)

func TestABatchDoesNotOvershootTheMemoryLimit(t *testing.T) {
	refused(t, fullEngine(mib), "", "MSET k%,v×50000; RPUSH k a×100000; SADD k m%×50000; HSET k f%,v×50000; "+
		"ZADD k 1,m%×50000; GEOADD k 1,1,m%×50000; XADD k * f,v×50000; ARSET k 0 v×100000; JSON.MSET k%,$,1×50000", oom, call)
}

func TestATransactionThatCannotFitIsDiscarded(t *testing.T) {
	c := fullEngine(3 * mib / 2).Connect()
	prepare(t, c, "MULTI; SET a 1M")
	wantError(t, "the second SET", call(c, "SET b 1M"), oom)
	wantError(t, "EXEC", c.Do("EXEC"), "EXECABORT")
}

func TestWritesThatRedisAllowsWhenFullStopAQuarterOver(t *testing.T) {
	refused(t, fullEngine(mib), "SADD k a b; XGROUP CREATE s g 0 MKSTREAM",
		"RENAME k 40M; SMOVE k 40M a; XREADGROUP GROUP g 40M STREAMS s >; XAUTOCLAIM s g 40M 0 0", oom, call)
}

func TestAFullEngineStillReadsAndDeletes(t *testing.T) {
	c := fullEngine(mib).Connect()
	prepare(t, c, "RPUSH l a b c; SADD s a b; HSET h f v g v; ZADD z 1 a 2 b; XADD x 1 f v; JSON.SET j $ [1,2]; TS.ADD t 1 1; "+
		"ARSET a 0 v w; VADD v VALUES 1 1 e; CF.ADD c e; SCRIPT LOAD return(1)")
	filled := 0
	for c.Do("SET", "k"+strconv.Itoa(filled), "v") == reply.OK {
		filled++
	}
	if used := usedMemory(c); used > mib || used < mib-1024 {
		t.Errorf("writes stopped at %d bytes", used)
	}
	wantError(t, "SET", c.Do("SET", "more", "v"), oom)
	const frees = "LPOP l; SREM s a; HDEL h f; ZREM z a; XDEL x 1; JSON.ARRPOP j $; TS.DEL t 0 5; ARDEL a 0; VREM v e; CF.DEL c e; "
	prepare(t, c, "CONFIG SET maxmemory 1; GET k0; KEYS *; LRANGE l 0 -1; SUNION s s; SORT_RO s ALPHA; ZUNION 1 z; XRANGE x - +; "+
		"JSON.GET j; JSON.ARRINDEX j $ 1; TS.RANGE t - +; VSIM v ELE e; DUMP h; EVAL return(redis.call('DEL','k1')) 0; "+
		frees+"EXPIRE k2 9; RENAME k3 moved; MULTI; DEL k4; EXEC; CONFIG SET maxmemory 0; SET more v; FLUSHALL; SCRIPT FLUSH")
	if used := usedMemory(c); used != 0 {
		t.Errorf("an empty engine counts %d bytes", used)
	}
}

// shapes add element % to key @, and remove it.
var shapes = []struct{ name, add, remove string }{
	{"string", "APPEND @ value%", ""},
	{"keys", "SET @:% v", "DEL @:%"},
	{"expiring keys", "SET @:% v; EXPIRE @:% 99", "DEL @:%"},
	{"bitmap", "SETBIT @ %00 1", ""},
	{"hyperloglog", "PFADD @ %", ""},
	{"list", "RPUSH @ item%", "LPOP @"},
	{"intset", "SADD @ %", "SREM @ %"},
	{"set", "SADD @ m%", "SREM @ m%"},
	{"hash", "HSET @ f% v", "HDEL @ f%"},
	{"expiring fields", "HSETEX @ EX 99 FIELDS 1 f% v", "HDEL @ f%"},
	{"sorted set", "ZADD @ % m%", "ZREM @ m%"},
	{"stream", "XADD @ % f v", "XDEL @ %"},
	{"pending entries", "XADD @ % f v; XGROUP CREATE @ g 0; XREADGROUP GROUP g c STREAMS @ >", "XACKDEL @ g IDS 1 %"},
	{"consumers", "XGROUP CREATE @ g 0 MKSTREAM; XGROUP CREATECONSUMER @ g c%", "XGROUP DELCONSUMER @ g c%"},
	{"receipts", "XADD @ IDMP p% m * f v", ""},
	{"JSON object", `JSON.MERGE @ $ '{"f%":{"a":[1,"two"]}}'`, "JSON.DEL @ $.f%"},
	{"JSON array", "JSON.SET @ $ [] NX; JSON.ARRAPPEND @ $ %", "JSON.ARRPOP @ $"},
	{"what is left of a long JSON text", `JSON.SET @:% $ '{"a":"b","c":"` + filler[:1000] + `"}'; JSON.DEL @:% $.c`, ""},
	{"long names that expire", strings.ReplaceAll("HSET K f v; EXPIRE K 99; HEXPIRE K 99 FIELDS 1 f", "K", "@:%"+filler[:2000]), ""},
	{"long fields that expire", "HSET @ %" + filler[:500] + " v; HEXPIRE @ 99 FIELDS 1 %" + filler[:500], ""},
	{"trimmed stream", "XADD @ MAXLEN 1 % " + filler[:500] + " v", ""},
	{"Bloom filter", "BF.ADD @ %", ""},
	{"cuckoo filter", "CF.ADD @ %", "CF.DEL @ %"},
	{"count-min sketch", "CMS.INITBYDIM @ 20 2; CMS.INCRBY @ % 1", ""},
	{"top-k", "TOPK.RESERVE @ 10; TOPK.ADD @ %", ""},
	{"t-digest", "TDIGEST.CREATE @; TDIGEST.ADD @ %", ""},
	{"time series", "TS.ADD @ % 1 LABELS a b", "TS.DEL @ % %"},
	{"array", "ARSET @ % v%", "ARDEL @ %"},
	{"vector set", "VADD @ VALUES 3 1 2 % e%", "VREM @ e%"},
	{"suggestions", "FT.SUGADD @ word% 1", "FT.SUGDEL @ word%"},
	{"search index", "FT.CREATE i SCHEMA t TEXT k TAG n NUMERIC; HSET @:% t 'many running words @ own%' k a,b% n %", "DEL @:%"},
	{"search indexes", "FT.CREATE @ PREFIX 1 @ SCHEMA t TEXT k TAG n NUMERIC; FT.DICTADD @ w%; FT.SYNUPDATE @ g SKIPINITIALSCAN w%", ""},
	{"scripts", `SCRIPT LOAD "return '@' .. %"`, ""},
	{"functions", `FUNCTION LOAD "#!lua name=@_%\nredis.register_function('@_%', function() return 1 end)"`, ""},
	{"pieces of a script's string", `EVAL "redis.call('RPUSH', '@', string.rep('x', 2000):sub(1, 4))" 0`, ""},
}

func heapBytes() int64 {
	var stats runtime.MemStats
	runtime.GC()
	runtime.GC() // The second empties the pools.
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

// each runs the lines for the keys and the elements that pass. Errors are let by: a shape
// makes its key or group anew for each element.
func each(c *engine.Client, lines string, keys, elements int, pass func(element int) bool) {
	for key := range keys {
		ofKey := strings.ReplaceAll(lines, "@", "k"+strconv.Itoa(key))
		for n := 1; n <= elements; n++ {
			if pass(n) {
				for line := range strings.SplitSeq(strings.ReplaceAll(ofKey, "%", strconv.Itoa(n)), ";") {
					c.Exec(line)
				}
			}
		}
	}
}

func TestTheMemoryCountIsWithinAFactorOfTwoOfTheHeap(t *testing.T) {
	for _, shape := range shapes {
		for _, size := range []struct{ keys, elements int }{{1000, 1}, {500, 5}, {50, 130}, {1, 5000}} {
			if strings.Contains("scripts functions", shape.name) && size.elements > 1 {
				continue
			}
			c := fullEngine(0).Connect()
			each(c, shape.add, 1, 1, func(int) bool { return true }) // Whatever is made once is made now.
			c.Exec("FLUSHALL")
			usedBefore, heapBefore := usedMemory(c), heapBytes()
			compare := func(when string) {
				const noise = 16 << 10
				used, heap := usedMemory(c)-usedBefore, heapBytes()-heapBefore
				if used <= 0 || used > 2*heap+noise || heap > 2*used+noise {
					t.Errorf("%s, %d keys of %d, %s: counted %d bytes, and the heap has %d", shape.name, size.keys, size.elements, when, used, heap)
				}
				t.Logf("%s, %v, %s: %.2f", shape.name, size, when, float64(heap)/float64(used))
			}
			each(c, shape.add, size.keys, size.elements, func(int) bool { return true })
			compare("filled")
			if shape.remove != "" && size.elements > 1 {
				each(c, shape.remove, size.keys, size.elements, func(n int) bool { return n%2 == 0 })
				compare("halved")
				each(c, shape.remove, size.keys, size.elements, func(n int) bool { return n%2 == 1 && n%130 != 1 })
				compare("nearly emptied")
			}
			runtime.KeepAlive(c)
		}
	}
}
