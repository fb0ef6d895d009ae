package engine_test

import (
	"slices"
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
)

const (
	mib       = 1 << 20
	tooLarge  = "the reply would exceed the playground's limit of 64 MiB"
	tooMuch   = "more than the playground's limit of 1 GiB"
	tooCostly = "limit of 100 million steps"
	oom       = "OOM command not allowed"
)

// filler backs every long argument below, so that they take little memory between them.
var (
	filler    = strings.Repeat("x", command.MaxValue+1)
	longWords = map[string]string{
		"1M": filler[:mib], "40M": filler[:40*mib], "41M": filler[:41*mib], "64M": filler[:64*mib], "64M+1": filler,
		"BINARY":  strings.Repeat("\x00", 17*mib), // printed, it takes four times as much
		"PATTERN": "*[" + filler[:mib] + "]y",
	}
)

// expand splits a line at spaces. It replaces the names of longWords, and "a,b×3" with
// a b a b a b, where % stands for the round's number.
func expand(line string) (words []string) {
	for word := range strings.FieldsSeq(line) {
		group, times, repeated := strings.Cut(word, "×")
		count, _ := strconv.Atoi(times)
		parts := []string{word}
		if repeated {
			parts = strings.Split(group, ",")
		}
		for i := range max(count, 1) {
			for _, part := range parts {
				if long, ok := longWords[part]; ok {
					words = append(words, long)
				} else {
					words = append(words, strings.ReplaceAll(part, "%", strconv.Itoa(i)))
				}
			}
		}
	}
	return words
}

func fullEngine(maxMemory int64) *engine.Engine {
	return engine.New(engine.Options{Now: 1_700_000_000_000, MaxMemory: maxMemory, Packs: packs.All()})
}

// prepare runs commands that must succeed, with a semicolon between them.
func prepare(t *testing.T, c *engine.Client, lines string) {
	t.Helper()
	for line := range strings.SplitSeq(lines, ";") {
		if err, failed := c.Do(expand(line)...).(reply.Error); failed && line != "" {
			t.Fatalf("%s: %s", line, err)
		}
	}
}

func wantError(t *testing.T, what string, v reply.Value, want string) {
	t.Helper()
	if err, _ := v.(reply.Error); !strings.Contains(string(err), want) {
		t.Errorf("%s: got a %T %.200q, want an error with %q", what, v, err, want)
	}
}

func usedMemory(c *engine.Client) int64 {
	_, rest, _ := strings.Cut(c.Exec("INFO memory"), "used_memory:")
	used, _ := strconv.ParseInt(strings.Fields(rest)[0], 10, 64)
	return used
}

// refused checks that each of the commands gets the error, and changes neither the memory
// count nor the key k.
func refused(t *testing.T, e *engine.Engine, setUp, commands, want string, send func(*engine.Client, string) reply.Value) {
	t.Helper()
	c, watcher := e.Connect(), e.Connect()
	prepare(t, c, setUp)
	for line := range strings.SplitSeq(commands, ";") {
		before := usedMemory(c)
		prepare(t, watcher, "WATCH k; MULTI")
		wantError(t, line, send(c, line), want)
		if after := usedMemory(c); after != before || watcher.Exec("EXEC") != "(empty array)" {
			t.Errorf("%s changed the data, from %d bytes to %d", line, before, after)
		}
	}
}

func call(c *engine.Client, line string) reply.Value { return c.Do(expand(line)...) }

func TestPastALimitNothingChanges(t *testing.T) {
	const stream = "XADD k 1 f 40M g 40M; XGROUP CREATE k g 0; XGROUP CREATECONSUMER k g c"
	for _, c := range []struct{ setUp, commands, want string }{
		{"", "SET k 64M+1; RPUSH k 64M+1; ECHO 64M+1; RPUSH k 1M×128", "64 MiB for an argument and 128 MiB in all"},
		{"", "SETRANGE k 536870000 x; SETBIT k 4294967295 1; BITFIELD k SET u8 4294967000 1", "string exceeds maximum allowed size"},
		{"SET k 64M", "APPEND k x", "string exceeds maximum allowed size"},
		{"SET k 1M; SET b 1M", "LCS k b", "transient memory for LCS exceeds"},
		{"SET k 1M", "MGET k×100000; MGET k×65", tooLarge},
		{"SADD k a", "SRANDMEMBER k -4000000000", tooLarge},
		{"ZADD k 1 1M", "ZRANDMEMBER k -100000 WITHSCORES", tooLarge},
		{"RPUSH k 40M 40M", "LRANGE k 0 -1; LPOP k 2; RPOP k 9; LMPOP 1 k LEFT COUNT 2; LMOVEM k to LEFT LEFT COUNT 2 BULK; SORT k BY nosort", tooLarge},
		{"SADD k 40M 41M", "SPOP k 2", tooLarge},
		{"ZADD k 1 40M 2 41M", "ZPOPMIN k 2; BZMPOP 0 1 k MAX COUNT 2", tooLarge},
		{"HSET k f 40M g 40M", "HMGET k f×100000; HGETDEL k FIELDS 2 f g; HGETEX k EX 9 FIELDS 2 f f", tooLarge},
		{stream, "XRANGE k - +; XINFO STREAM k FULL; XREAD STREAMS k 0; XREADGROUP GROUP g c STREAMS k >; XCLAIM k g c 0 1 FORCE", tooLarge},
		{stream + "; XCLAIM k g c 0 1 FORCE JUSTID", "XAUTOCLAIM k g c 0 0; XREADGROUP GROUP g c STREAMS k 0", tooLarge},
		{"", "SUBSCRIBE c×900000; UNSUBSCRIBE c×900000", tooLarge},
		{"SADD k 1M", "SUNION k×2000; SINTERSTORE to k×2000; SDIFF k×2000; ZUNION 2000 k×2000; ZINTERCARD 2000 k×2000", tooMuch},
		{"SET k 1M; RPUSH l a×2000; SET wa 1M", "BITOP OR to k×2000; SORT l BY w* ALPHA", tooMuch},
		{"PFADD k a", "PFCOUNT k×100000; PFMERGE k×100000", tooMuch},
		{"SET 1M v", "KEYS PATTERN", tooCostly},
	} {
		refused(t, fullEngine(0), c.setUp, c.commands, c.want, call)
	}
}

func TestAPrintedReplyCountsItsEscapes(t *testing.T) {
	typed := func(c *engine.Client, line string) reply.Value { return reply.Error(c.Exec(line)) }
	for setUp, commands := range map[string]string{
		"SET k BINARY":    "GET k; GETDEL k; GETEX k EX 9; GETSET k v; SET k v GET",
		"RPUSH k BINARY":  "LPOP k; BRPOP k 0; LMOVE k to LEFT LEFT",
		"ZADD k 1 BINARY": "BZPOPMIN k 0",
		"JSON.SET k $ [\"" + strings.Repeat("é", 9*mib) + "\"]": "JSON.ARRPOP k $",
	} {
		refused(t, fullEngine(0), setUp, commands, tooLarge, typed)
	}
}

func TestAValueOfTheFullSizeComesBack(t *testing.T) {
	c := fullEngine(0).Connect()
	prepare(t, c, "SET s 64M; RPUSH l 64M; SET b BINARY")
	for line, want := range map[string]int{"GETDEL s": 64 * mib, "LPOP l": 64 * mib, "GET b": 17 * mib} {
		if got, _ := call(c, line).(reply.Bulk); len(got) != want {
			t.Errorf("%s gave %d bytes", line, len(got))
		}
	}
}

func TestTheRepliesOfATransactionShareTheLimit(t *testing.T) {
	c := fullEngine(0).Connect()
	prepare(t, c, "RPUSH k 40M 40M; MULTI; LPOP k; LPOP k; LINDEX k 0; INCR n; LLEN k")
	replies := reply.Items(c.Do("EXEC"))
	want := []reply.Value{reply.Bulk(longWords["40M"]), command.ErrReplyTooLarge, command.ErrReplyTooLarge, reply.Int(1), reply.Int(1)}
	if !slices.Equal(replies, want) {
		t.Errorf("got %.80v", replies)
	}
}

func TestABlockedPopLeavesWhatItCannotDeliver(t *testing.T) {
	e := fullEngine(0)
	waiter, c := e.Connect(), e.Connect()
	prepare(t, waiter, "BLPOP k 0")
	prepare(t, c, "RPUSH k BINARY")
	if got := e.Messages(); len(got) != 1 || !strings.Contains(got[0].Text, tooLarge) || c.Do("LLEN", "k") != reply.Int(1) {
		t.Errorf("got %.80v", got)
	}
}

func TestWhatAClientHoldsIsBounded(t *testing.T) {
	const want = "queued commands, watches and subscriptions would exceed"
	for setUp, last := range map[string]string{
		"MULTI; ECHO 64M; ECHO 40M":     "ECHO 40M",
		"BLPOP k 0; ECHO 64M; ECHO 40M": "ECHO 40M",
		"WATCH 40M":                     "WATCH 41M",
		"WATCH 40M; SUBSCRIBE 40M":      "SUBSCRIBE 41M",
	} {
		e := fullEngine(0)
		c := e.Connect()
		prepare(t, c, setUp)
		wantError(t, setUp, call(c, last), want)
		c.Interrupt()
		e.Messages()
		prepare(t, c, "RESET; "+setUp) // All of it was given back.
	}
}

func TestUnreadMessagesAreBounded(t *testing.T) {
	e := fullEngine(0)
	listener, monitor, c := e.Connect(), e.Connect(), e.Connect()
	prepare(t, listener, "PSUBSCRIBE *×1 ** *** c*")
	wantError(t, "PUBLISH", call(c, "PUBLISH c 40M"), "messages waiting to be read would exceed")
	if e.HasMessages() {
		t.Error("a refused message was delivered")
	}
	prepare(t, monitor, "MONITOR")
	prepare(t, c, "PING; SET k 64M; PING")
	if got := e.Messages(); len(got) != 2 || !got[1].IsError || !strings.Contains(got[1].Text, "messages were dropped") {
		t.Errorf("got %.80v", got)
	}
	if prepare(t, c, "PING"); len(e.Messages()) != 1 {
		t.Error("MONITOR did not go on once its messages were read")
	}
}

// Each of these would take hours if it compared every key with every other.
func TestManyKeysAtOnce(t *testing.T) {
	e := fullEngine(0)
	watcher, waiter, c := e.Connect(), e.Connect(), e.Connect()
	prepare(t, watcher, "WATCH w%×100000 k99999; MULTI")
	prepare(t, waiter, "BLPOP k%×100000 list 0")
	prepare(t, c, "MSET k%,v×100000; DEL k%×100000; CONFIG SET notify-keyspace-events KEAn; JSON.MSET j%,$,1×50000; ZADD z 1,m%×50000")
	prepare(t, c, "RPUSH list a")
	if got := e.Messages(); len(got) != 1 || watcher.Do("EXEC") != reply.NilArray {
		t.Errorf("the waiter got %.80v, or the watch held", got)
	}
	for _, line := range []string{"ZDIFF 50001 z none×50000", "SDIFF s none×50000"} {
		if prepare(t, c, "SADD s m%×50000"); len(reply.Items(call(c, line))) != 50000 {
			t.Errorf("%s lost members", line)
		}
	}
}

func TestTheEnginesOwnLimitHoldsInTransactionsAndScripts(t *testing.T) {
	const limit = 4 * mib
	c := fullEngine(limit).Connect()
	prepare(t, c, "MULTI; CONFIG SET maxmemory 1; SETRANGE a 3000000 x; COPY a b")
	if got := reply.Items(c.Do("EXEC")); !slices.Equal(got, []reply.Value{reply.OK, reply.Int(3000001), command.ErrOOM}) {
		t.Errorf("EXEC gave %v", got)
	}
	wantError(t, "EVAL", c.Do("EVAL", "#!lua flags=allow-oom\nfor i = 1, 1e6 do redis.call('SET', i, i) end", "0"), oom)
	if used := usedMemory(c); used < limit || used > limit+limit/16 {
		t.Errorf("the script stopped at %d bytes", used)
	}
}
