package dump_test

import (
	"errors"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/dump"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const items = 4000

// large has, for each way in which a value can be large, the lines that make the key k.
// The last line runs many times, with a rising number for each #.
var large = map[string][]string{
	"string":           {"APPEND k " + strings.Repeat("a", 200)},
	"list":             {`RPUSH k ""`},
	"long elements":    {"RPUSH k " + strings.Repeat("a", 200)},
	"set":              {"SADD k m#"},
	"set with gaps":    {`EVAL "redis.call('SADD', 'k', 'a#', 'b#', 'c#') redis.call('SREM', 'k', 'b#')" 0`},
	"hash":             {`HSET k # ""`},
	"field deadlines":  {`HSETEX k EX 9 FIELDS 1 # ""`},
	"sorted set":       {"ZADD k # #"},
	"stream":           {`XADD k #-1 "" ""`},
	"stream fields":    {"XADD k 1-1" + strings.Repeat(` ""`, 20*items), "PING"},
	"groups":           {"XGROUP CREATE k # 0 MKSTREAM"},
	"consumers":        {"XGROUP CREATE k g 0 MKSTREAM", "XGROUP CREATECONSUMER k g #"},
	"pending":          {"XGROUP CREATE k g 0 MKSTREAM", `EVAL "redis.call('XADD', 'k', 'MAXLEN', 1, '#-1', '', '') redis.call('XREADGROUP', 'GROUP', 'g', 'c', 'STREAMS', 'k', '>')" 0`},
	"receipts":         {`XADD k IDMP # m MAXLEN 1 * "" ""`},
	"JSON array":       {"JSON.SET k $ []", `JSON.ARRAPPEND k $ null '"#"' [] {}`},
	"JSON object":      {"JSON.SET k $ {}", "JSON.SET k $.m# 0"},
	"array":            {`ARSET k # ""`},
	"time series":      {"TS.ADD k # 0"},
	"labels":           {"TS.CREATE k LABELS" + strings.Repeat(" a b", items), "PING"},
	"vector set":       {"VADD k VALUES 1 1 #"},
	"Bloom filter":     {"BF.RESERVE k 0.001 200000", "BF.ADD k #"},
	"cuckoo filter":    {"CF.RESERVE k 200000", "CF.ADD k #"},
	"count-min sketch": {"CMS.INITBYDIM k 20000 2", "CMS.INCRBY k # 1"},
	"top-k":            {"TOPK.RESERVE k 4000 4000 1 0.9", "TOPK.ADD k #"},
	"suggestions":      {"FT.SUGADD k # 1"},
	"t-digest":         {"TDIGEST.CREATE k COMPRESSION 1000", "TDIGEST.ADD k #"},
}

func payloadOf(t *testing.T, lines []string) []byte {
	c := engine.New(engine.Options{Now: 1, Packs: packs.All()}).Connect()
	for i := range len(lines) + items {
		if got := c.Exec(strings.ReplaceAll(lines[min(i, len(lines)-1)], "#", strconv.Itoa(i+1))); strings.Contains(got, "(error)") {
			t.Fatal(got)
		}
	}
	return []byte(c.Do("DUMP", "k").(reply.Bulk))
}

func allocatedBy(f func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	f()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestEveryTypeIsCountedAsItIsDecoded(t *testing.T) {
	s := store.New(1, 1)
	untried := map[string]bool{}
	for _, pack := range packs.All() {
		s.Register(pack.Types)
		for _, decoder := range pack.Types {
			untried[decoder.Type] = true
		}
	}
	for name, lines := range large {
		t.Run(name, func(t *testing.T) {
			payload := payloadOf(t, lines)
			var v store.Value
			var err error
			decode := func(room int64) uint64 {
				return allocatedBy(func() {
					v, err = dump.Decode(s, payload, command.MaxValue, func(bytes int64) error {
						if bytes > room {
							return command.ErrOOM
						}
						return nil
					})
				})
			}
			whole := decode(1 << 30)
			if err != nil {
				t.Fatal(err)
			}
			delete(untried, v.Type())
			size := v.Bytes()
			if decode(size); err != nil {
				t.Errorf("with just enough room: %v", err)
			}
			if decode(size - 1); !errors.Is(err, command.ErrOOM) {
				t.Errorf("with a byte too little: %v", err)
			}
			if part := decode(size / 10); !errors.Is(err, command.ErrOOM) || part > whole/4 {
				t.Errorf("with a tenth of the room: %v, after allocating %d of %d bytes", err, part, whole)
			}
		})
	}
	if len(untried) > 0 {
		t.Errorf("add a large value of each of these types: %v", untried)
	}
}

// emptyElements is a list of so many, as Writer.Value writes it.
func emptyElements(count int) []byte {
	var w store.Writer
	w.String("list")
	w.Bool(true)
	w.Count(count)
	return append(w.Data, make([]byte, count)...)
}

func sealed(data []byte) []byte {
	w := store.Writer{Data: data}
	w.Fixed(store.Checksum(data))
	return w.Data
}

func TestRestoreRefusesAListOfEmptyElementsUnbuilt(t *testing.T) {
	payload := string(sealed(append(append([]byte{'k'}, emptyElements(20e6)...), 12, 0)))
	c := engine.New(engine.Options{}).Connect()
	var got reply.Value
	bytes := allocatedBy(func() { got = c.Do("RESTORE", "k", "0", payload) })
	if got != command.ErrOOM || bytes > 2*uint64(len(payload)) {
		t.Errorf("got %v, after allocating %d bytes", got, bytes)
	}
}

func TestASnapshotOfEmptyElementsIsRefusedUnbuilt(t *testing.T) {
	e := engine.New(engine.Options{})
	e.Connect().Do("RPUSH", "k", "")
	small := string(e.Snapshot())
	const lengthAt, bodyAt = 7, 15
	body := strings.Replace(small[bodyAt:len(small)-8], "\x04list\x00\x01\x00", string(emptyElements(20e6)), 1)
	w := store.Writer{Data: []byte(small[:lengthAt])}
	w.Fixed(uint64(len(body)))
	snapshot := sealed(append(w.Data, body...))

	var err error
	bytes := allocatedBy(func() { _, err = engine.Restore(snapshot, engine.Options{}) })
	if err == nil || err.Error() != "the snapshot holds more data than maxMemory has room for" || bytes > 4<<20 {
		t.Errorf("got %v, after allocating %d bytes", err, bytes)
	}
}
