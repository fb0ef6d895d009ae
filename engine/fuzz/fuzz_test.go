package fuzz

import (
	"slices"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/enginetest"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// longestInput keeps one execution short. A longer input would only be several in a row.
const longestInput = 256

func FuzzDispatch(f *testing.F) {
	for seed := range uint64(100) {
		f.Add([]byte(randomChoices(seed, longestInput)))
	}
	f.Fuzz(func(t *testing.T, input []byte) {
		s := newSession(t)
		s.play(input[:min(len(input), longestInput)])
		s.checkSaving()
	})
}

// FuzzSnapshot reads any bytes as a snapshot, as a snapshot's body and as a RESTORE payload.
// The last two get a sound frame and checksum, so that they reach the decoders.
func FuzzSnapshot(f *testing.F) {
	f.Add(sample(), []byte{})
	f.Add(body(sample()), []byte(randomChoices(0, 64)))
	f.Add(body(busy(sample()).Checkpoint()), []byte(randomChoices(1, 64)))
	c := must(engine.Restore(sample(), options(enginetest.Start))).Connect()
	for i, key := range sampleKeys {
		if payload, found := c.Do("DUMP", key).(reply.Bulk); found {
			f.Add([]byte(payload[:len(payload)-10]), []byte(randomChoices(uint64(i), 64)))
		}
	}
	f.Fuzz(func(t *testing.T, data, input []byte) {
		input = input[:min(len(input), longestInput)]
		for _, snapshot := range [][]byte{data, frame(1, data), frame(2, data)} {
			if e, err := engine.Restore(snapshot, options(enginetest.Start)); err == nil {
				(&session{t: t, Engine: e, ids: [clients]int64{1, 2, 3}}).exercise(input)
			}
		}
		s := &session{t: t, Engine: engine.New(options(enginetest.Start))}
		if strings.HasPrefix(s.run(step{words: []string{"RESTORE", "key", "0", string(sealed(append(slices.Clone(data), 12, 0)))}}), "+OK") {
			s.exercise(input)
		}
	})
}

// probes read and change a value of each type, whose key takes the place of K.
var probes = map[string]string{
	"string": "GET K|PFCOUNT K|PFADD K z|BITCOUNT K|APPEND K x|INCR K",
	"list":   "LRANGE K 0 -1|LINSERT K AFTER a x|SORT K ALPHA|RPOP K 2",
	"set":    "SMEMBERS K|SRANDMEMBER K -3|SSCAN K 0|SADD K 7 x|SPOP K 2",
	"hash":   "HGETALL K|HRANDFIELD K 2|HSCAN K 0|HPEXPIRE K 5 FIELDS 1 name|HPERSIST K FIELDS 1 code|HDEL K lang",
	"zset":   "ZRANGE K 0 -1 WITHSCORES|ZRANK K a|GEOSEARCH K FROMLONLAT 15 37 BYRADIUS 500 km|GEOPOS K a|ZINCRBY K 1 a|ZPOPMIN K",
	"stream": "XINFO STREAM K FULL|XREVRANGE K + -|XPENDING K group|XREADGROUP GROUP group ada CLAIM 0 STREAMS K >|" +
		"XAUTOCLAIM K group lin 0 0|XADD K IDMP producer next * a b|XADD K * a b|XDEL K 2-1|XTRIM K MAXLEN ~ 1|XTRIM K MINID 4 DELREF",
	"ReJSON-RL": "JSON.GET K $..*|JSON.RESP K|JSON.NUMINCRBY K $..* 1|JSON.ARRPOP K $..*|JSON.SET K $.new 1|JSON.DEL K $.*",
	"MBbloom--": "BF.INFO K|BF.EXISTS K a|BF.MADD K c d e f g h i j k l m n|BF.SCANDUMP K 0",
	"MBbloomCF": "CF.INFO K|CF.COUNT K a|CF.INSERT K ITEMS b b b b b b|CF.DEL K a|CF.SCANDUMP K 0",
	"CMSk-TYPE": "CMS.INFO K|CMS.INCRBY K a 1|CMS.MERGE K 1 K|CMS.QUERY K a",
	"TopK-TYPE": "TOPK.LIST K WITHCOUNT|TOPK.INCRBY K c 9 d 9|TOPK.COUNT K a|TOPK.QUERY K a",
	"TDIS-TYPE": "TDIGEST.QUANTILE K 0 0.5 1|TDIGEST.ADD K 9|TDIGEST.CDF K 2|TDIGEST.BYRANK K 1|TDIGEST.TRIMMED_MEAN K 0.1 0.9|TDIGEST.MERGE K 1 K",
	"TSDB-TYPE": "TS.INFO K DEBUG|TS.RANGE K - + LATEST AGGREGATION twa 5|TS.ADD K 25 1|TS.ADD K 3 1|TS.GET K LATEST|TS.DEL K 0 2|TS.MGET FILTER room=hall",
	"array":     "ARINFO K FULL|ARSCAN K 0 100|ARINSERT K x|ARRING K 2 y|ARLASTITEMS K 2|ARDEL K 0",
	"vectorset": "VINFO K|VSIM K ELE east FILTER .n|VEMB K east|VLINKS K east|VADD K VALUES 2 1 1 new|VRANDMEMBER K|VREM K north",
	"trietype0": "FT.SUGGET K he FUZZY WITHSCORES WITHPAYLOADS|FT.SUGADD K help 1 INCR|FT.SUGDEL K hello|FT.SUGLEN K",
}

// exercise uses every key of an engine that was made from doubtful bytes.
func (s *session) exercise(input choices) {
	s.restored(s.Checkpoint())
	s.run(step{words: []string{"RPUSH", "jobs", "wakes"}})
	s.ids[0] = s.Connect().ID()
	for _, key := range reply.Items(s.client(0).Do("KEYS", "*")) {
		name := string(key.(reply.Bulk))
		kind, _ := s.client(0).Do("TYPE", name).(reply.Status)
		for probe := range strings.SplitSeq(probes[string(kind)], "|") {
			words := strings.Fields(probe)
			for i, word := range words {
				if word == "K" {
					words[i] = name
				}
			}
			s.run(step{words: words})
		}
	}
	s.play(input)
	s.run(step{ms: 100_000})
	s.checkSaving()
}

func TestEveryTypeHasProbes(t *testing.T) {
	kinds := []string{"string", "list", "set", "hash", "zset", "stream"}
	for _, pack := range options(0).Packs {
		for _, decoder := range pack.Types {
			kinds = append(kinds, decoder.Type)
		}
	}
	c := newSession(t).Connect()
	for _, kind := range kinds {
		if probes[kind] == "" || len(reply.Items(reply.Items(c.Do("SCAN", "0", "COUNT", "100", "TYPE", kind))[1])) == 0 {
			t.Errorf("the type %s needs probes, and a key in testdata/sample.redis", kind)
		}
	}
}

// busy opens a snapshot, and leaves a client in each state that a checkpoint has to keep.
func busy(snapshot []byte) *engine.Engine {
	e := must(engine.Restore(snapshot, options(enginetest.Start)))
	for _, lines := range []string{
		"CLIENT SETNAME teller|HIMPORT PREPARE pair left right|WATCH counter|MULTI|INCR counter",
		"BLPOP jobs 10|ECHO later",
		"HELLO 3|SELECT 1|SUBSCRIBE news|PSUBSCRIBE n*",
		"MONITOR",
	} {
		c := e.Connect()
		for line := range strings.SplitSeq(lines, "|") {
			c.Exec(line)
		}
	}
	return e
}

// frame and body follow docs/internals/snapshot-format.md, and not the engine's code.
func frame(version byte, body []byte) []byte {
	w := store.Writer{Data: append([]byte("KVPLAY"), version)}
	w.Fixed(uint64(len(body)))
	return sealed(append(w.Data, body...))
}

func body(snapshot []byte) []byte { return snapshot[15 : len(snapshot)-8] }

func sealed(data []byte) []byte {
	w := store.Writer{Data: data}
	w.Fixed(store.Checksum(data))
	return w.Data
}
