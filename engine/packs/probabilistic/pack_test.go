package probabilistic_test

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/enginetest"
	"kvplay/engine/packs/lua"
	"kvplay/engine/packs/probabilistic"
	"kvplay/engine/reply"
)

func TestTranscripts(t *testing.T) { enginetest.Play(t, "testdata/*.txt", options.Packs...) }

var options = engine.Options{Seed: 1, Now: enginetest.Start, Packs: []command.Pack{probabilistic.Pack(), lua.Pack()}}

// kind has commands for one type, with %s for the key. read gives before, and after once write has run.
type kind struct{ name, create, write, read, before, after string }

var kinds = []kind{
	{"MBbloom--", "BF.RESERVE %s 0.01 10000", "BF.ADD %s a", "BF.EXISTS %s a", "(integer) 0", "(integer) 1"},
	{"MBbloomCF", "CF.RESERVE %s 10000", "CF.ADD %s a", "CF.COUNT %s a", "(integer) 0", "(integer) 1"},
	{"CMSk-TYPE", "CMS.INITBYDIM %s 1000 5", "CMS.INCRBY %s a 7", "CMS.QUERY %s a", "1) (integer) 0", "1) (integer) 7"},
	{"TopK-TYPE", "TOPK.RESERVE %s 3 500 5 0.9", "TOPK.ADD %s a", "TOPK.LIST %s", "(empty array)", `1) "a"`},
	{"TDIS-TYPE", "TDIGEST.CREATE %s", "TDIGEST.ADD %s 2.5", "TDIGEST.QUANTILE %s 0.5", `1) "nan"`, `1) "2.5"`},
}

type session struct {
	*testing.T
	engine *engine.Engine
	client *engine.Client
}

func start(t *testing.T, o engine.Options) session {
	e := engine.New(o)
	return session{t, e, e.Connect()}
}

func (s session) run(format string, args ...any) string {
	return s.client.Exec(fmt.Sprintf(format, args...))
}

func (s session) want(want, format string, args ...any) {
	s.Helper()
	if got := s.run(format, args...); got != want {
		s.Fatalf("> %.200s\ngot  %.200s\nwant %s", fmt.Sprintf(format, args...), got, want)
	}
}

// duplicate goes through DUMP and RESTORE, as COPY refuses these types.
func (s session) duplicate(from, to string) {
	s.Helper()
	if got := s.client.Do("RESTORE", to, "0", string(s.client.Do("DUMP", from).(reply.Bulk))); got != reply.OK {
		s.Fatalf("restoring %s gives %v", from, got)
	}
}

// forEachKind runs a test on an engine that has an empty value of each type in turn under "k".
func forEachKind(t *testing.T, o engine.Options, test func(session, kind)) {
	for _, k := range kinds {
		t.Run(k.name, func(t *testing.T) {
			s := start(t, o)
			s.want("OK", k.create, "k")
			test(s, k)
		})
	}
}

func TestGenericCommands(t *testing.T) {
	forEachKind(t, options, func(s session, k kind) {
		s.run("SET text x")
		s.want("(error) WRONGTYPE Operation against a key holding the wrong kind of value", k.write, "text")
		s.want(k.name, "TYPE k")
		s.want("1) \"0\"\n2) 1) \"k\"", "SCAN 0 TYPE %s", k.name)
		s.want("(error) ERR not supported for this module key", "COPY k twin")
		s.duplicate("k", "twin")
		s.run(k.write, "k")
		s.want(k.before, k.read, "twin")
		s.want("OK", "RENAME k moved")
		s.want(k.after, k.read, "moved")
		s.want("(integer) 1", "EXPIRE twin 10")
		s.run(k.write, "twin")
		s.engine.SetTime(enginetest.Start + 10_001)
		s.want("(integer) 1", "DEL twin moved")
	})
}

func TestDumpsAndSnapshots(t *testing.T) {
	forEachKind(t, options, func(s session, k kind) {
		s.run(k.write, "k")
		s.want("OK", "RESTORE r 0 %s", s.run("DUMP k"))
		s.want(s.run("MEMORY USAGE k"), "MEMORY USAGE r")
		restored, err := engine.Restore(s.engine.Snapshot(), options)
		if err != nil {
			s.Fatal(err)
		}
		s.client = restored.Connect()
		s.want(k.after, k.read, "k")
		s.want(k.after, k.read, "r")
	})
}

func TestAWriteBreaksAWatchAndAReadDoesNot(t *testing.T) {
	forEachKind(t, options, func(s session, k kind) {
		other := session{s.T, s.engine, s.engine.Connect()}
		for _, step := range []struct{ meanwhile, want string }{{k.write, "(nil)"}, {k.read, "1) " + k.after}} {
			s.run("WATCH k")
			other.run(step.meanwhile, "k")
			s.run("MULTI")
			s.want("QUEUED", k.read, "k")
			s.want(step.want, "EXEC")
		}
	})
}

func TestScripts(t *testing.T) {
	const script = `"return redis.call(unpack(ARGV))" 0 `
	forEachKind(t, options, func(s session, k kind) {
		if got := s.run("EVAL_RO "+script+k.write, "k"); !strings.Contains(got, "Write commands are not allowed") {
			s.Errorf("a read-only script got %s", got)
		}
		s.want(k.before, "EVAL_RO "+script+k.read, "k")
		s.run("EVAL "+script+k.write, "k")
		s.want(k.after, "EVAL "+script+k.read, "k")
		s.want(k.after, k.read, "k")
	})
}

func TestTheMemoryLimitHolds(t *testing.T) {
	small := options
	small.MaxMemory = 100_000
	forEachKind(t, small, func(s session, k kind) {
		for i := 0; s.run(k.create, strconv.Itoa(i)) == "OK"; i++ {
			if i > 1000 {
				s.Fatal("the limit was never reached")
			}
		}
		s.want("(error) "+string(command.ErrOOM), k.create, "more")
		s.want("(integer) 0", "EXISTS more")
		s.want(k.before, k.read, "k")
		s.run("FLUSHALL")
		s.want("OK", k.create, "more")
	})
}

// numbered returns " 0 1 2" and so on, with a prefix before each number.
func numbered(prefix string, count int) string {
	var b strings.Builder
	for i := range count {
		fmt.Fprintf(&b, " %s%d", prefix, i)
	}
	return b.String()
}

func TestGrowthWithinOneCommandStopsAtTheLimit(t *testing.T) {
	small := options
	small.MaxMemory = 20_000
	s := start(t, small)
	s.run("BF.RESERVE b 1e-100 10 EXPANSION 1") // Each sub-filter fits by itself.
	if got := s.run("BF.MADD b%s", numbered("", 2000)); !strings.HasSuffix(got, string(command.ErrOOM)) {
		t.Errorf("the reply ends in %q", got[len(got)-40:])
	}
	if used := s.client.Do("MEMORY", "USAGE", "b").(reply.Int); int64(used) > small.MaxMemory {
		t.Errorf("the filter takes %d bytes", used)
	}
}

func TestLongWorkIsRefused(t *testing.T) {
	const refusal = "(error) ERR the command would run for too long in the playground; use a smaller sketch or fewer arguments"
	s := start(t, options)
	s.run("CMS.INITBYDIM c 1 1000000")
	s.run("TOPK.RESERVE t 1 1 1000000 0.9")
	s.run("TDIGEST.CREATE d COMPRESSION 1000")
	s.run("TDIGEST.ADD d%s", numbered("", 5000))
	for _, begin := range []string{"CMS.INCRBY c", "CMS.QUERY c", "TOPK.ADD t", "TOPK.COUNT t"} {
		s.want(refusal, "%s%s", begin, numbered("", 1000))
	}
	s.want(refusal, "CMS.MERGE c 1000%s", strings.Repeat(" c", 1000))
	s.want(refusal, "TDIGEST.MERGE d 1000%s", strings.Repeat(" d", 1000))
}

func TestMergingADigestIntoItselfEndsInAnError(t *testing.T) {
	s := start(t, options)
	s.run("TDIGEST.CREATE d")
	s.run("TDIGEST.ADD d 1")
	for range 53 {
		s.want("OK", "TDIGEST.MERGE d 1 d")
	}
	s.want("(error) ERR T-Digest: overflow detected", "TDIGEST.MERGE d 1 d")
	s.want("(error) ERR T-Digest: overflow detected", "TDIGEST.ADD d 1")
	s.duplicate("d", "twin")
}

func TestChunksRebuildAFilter(t *testing.T) {
	for family, sizes := range map[string][]string{
		"BF": {"0.01 20", "0.01 1000 NONSCALING", "0.01 13000000"},
		"CF": {"16 EXPANSION 2", "1000 EXPANSION 0", "20000000"},
	} {
		for _, size := range sizes {
			s := start(t, options)
			s.want("OK", "%s.RESERVE from %s", family, size)
			s.run("%s.INSERT from ITEMS%s", family, numbered("in", 300))
			if family == "BF" { // A cuckoo filter's header needs a free key.
				s.run("BF.ADD to overwritten")
			}
			for iterator := "0"; ; {
				piece := reply.Items(s.client.Do(family+".SCANDUMP", "from", iterator))
				if iterator = fmt.Sprint(piece[0]); iterator == "0" {
					break
				}
				if got := s.client.Do(family+".LOADCHUNK", "to", iterator, string(piece[1].(reply.Bulk))); got != reply.OK {
					t.Fatalf("%s %s: %v", family, size, got)
				}
			}
			s.want(s.run("%s.INFO from", family), "%s.INFO to", family)
			items := numbered("in", 300) + numbered("out", 300)
			s.want(s.run("%s.MEXISTS from%s", family, items), "%s.MEXISTS to%s", family, items)
		}
	}
}

// TestNoArgumentPanics tries every command on every type, with awkward words in each place.
func TestNoArgumentPanics(t *testing.T) {
	awkward := []string{"0", "1", "-1", "0.5", "", "k", "inf", "9223372036854775807", "ITEMS", "WEIGHTS"}
	forEachKind(t, options, func(s session, k kind) {
		s.run(k.write, "k")
		var try func(words []string)
		try = func(words []string) {
			if got := reply.Text(s.client.Do(words...), 2); strings.Contains(got, engine.InternalError) {
				s.Fatalf("%q: %s", words, got)
			}
			for i := 0; i < len(awkward) && len(words) < 5; i++ {
				try(append(slices.Clone(words), awkward[i]))
			}
		}
		for _, spec := range s.engine.Commands() {
			if spec.Pack == "probabilistic" {
				try([]string{spec.Name, "k"})
			}
		}
		s.duplicate("k", "twin")
	})
}
