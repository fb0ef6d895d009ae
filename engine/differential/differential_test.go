// Package differential sends random commands to the engine and to a real redis-server,
// and compares the bytes that come back. It holds tests only, and may import anything.
package differential

import (
	"flag"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/packs"
)

var (
	commands = flag.Int("commands", 40_000, "how many commands to compare, over all suites")
	seed     = flag.Uint64("seed", 1, "the seed of each suite's first sequence; 0 takes one from the clock")
	failures = flag.Int("failures", 1, "how many failures end a suite")
)

// suite names a rule of the grammar that yields commands.
type suite struct {
	name    string
	clients int
}

var suites = []suite{
	{"strings", 1}, {"keys", 1}, {"lists", 1}, {"hashes", 1}, {"sets", 1}, {"zsets", 1}, {"sorting", 1},
	{"bitmaps", 1}, {"hyperloglogs", 1}, {"places", 1}, {"streams", 1}, {"server", 1},
	{"transactions", 2}, {"pubsub", 3}, {"blocking", 4}, {"everything", 3},
	{"scripts", 2}, {"users", 3}, {"tracking", 3},
	{"settings", 1}, {"thresholds", 1}, {"eviction", 1}, {"frequencies", 1}, {"inspection", 1},
}

const sequenceLength = 100

func TestAgainstRedis(t *testing.T) {
	g, redis, first := loadGrammar(t), startServer(t), *seed
	if first == 0 {
		first = uint64(time.Now().UnixMilli())
	}
	for _, s := range suites {
		t.Run(s.name, func(t *testing.T) {
			compared, dropped, failed := 0, 0, 0
			for n := first; compared*len(suites) < *commands && failed < *failures; n++ {
				run := play(redis, s.sequence(g, n), patience)
				compared, dropped = compared+len(run.done), dropped+run.dropped
				if run.difference != "" {
					failed++
					t.Errorf("repeat with: go test ./engine/differential -run /^%s$ -seed %d -commands 1\n%s", s.name, n, shrink(redis, run))
				}
			}
			t.Logf("compared %d commands from seed %d, and dropped %d", compared, first, dropped)
			if failed == 0 && dropped*4 > compared+sequenceLength*4 {
				t.Errorf("too many commands could not be compared")
			}
		})
	}
}

// sequence makes the steps for a seed. One sequence in three also has a client that
// hears keyspace events or monitors, and one client in three speaks RESP3.
func (s suite) sequence(g grammar, seed uint64) (steps []step) {
	random := rand.New(rand.NewPCG(seed, 0))
	add := func(client int, rule string, mutating bool) {
		for _, words := range g.commands(rule, random) {
			if mutating && random.IntN(6) == 0 {
				words = g.mutate(words, random)
			}
			steps = append(steps, step{client, words})
		}
	}
	for client := range s.clients {
		if random.IntN(3) == 0 {
			steps = append(steps, step{client, []string{"HELLO", "3"}})
		}
	}
	if random.IntN(3) == 0 {
		add(s.clients, "listener", false)
	}
	add(0, "wrong-type", false)
	add(0, s.name+"-start", false)
	for len(steps) < sequenceLength {
		add(random.IntN(s.clients), s.name, true)
	}
	return steps
}

// shrink drops the steps that a difference does not need, and returns the transcript.
func shrink(redis *server, failed *session) string {
	command := func(s *session) string { return strings.ToUpper(s.done[len(s.done)-1].words[0]) }
	for size := len(failed.done) / 2; size > 0; size /= 2 {
		for end := len(failed.done) - 1; end >= size; end -= size {
			shorter := play(redis, slices.Concat(failed.done[:end-size], failed.done[end:]), shortPatience)
			if shorter.difference != "" && command(shorter) == command(failed) && len(shorter.done) < len(failed.done) {
				failed, end = shorter, min(end, len(shorter.done)-1+size)
			}
		}
	}
	var text strings.Builder
	for _, s := range failed.done {
		text.WriteString(s.String() + "\n")
	}
	return text.String() + failed.difference
}

func TestCommandInfoAgrees(t *testing.T) {
	redis := startServer(t)
	for _, spec := range engine.New(engine.Options{Packs: packs.All()}).Commands() {
		words := []string{"COMMAND", "INFO", spec.Label()}
		if spec.Has(command.Unavailable) || redis.control.do(words...).at(0).items == nil {
			continue
		}
		if run := play(redis, []step{{0, words}}, patience); run.difference != "" {
			t.Errorf("%s\n%s", spec.Name, run.difference)
		}
	}
}

func TestADifferenceIsFoundAndShrunk(t *testing.T) {
	redis := startServer(t)
	var steps []step
	for _, line := range []string{"SET a 1", "SADD s x", "INCR a", "ROLE", "DEBUG HELP", "GET a"} {
		steps = append(steps, step{0, strings.Fields(line)})
	}
	run := play(redis, steps, patience)
	if run.difference == "" {
		t.Fatal("DEBUG, which only Redis has, made no difference")
	}
	if got := shrink(redis, run); !strings.HasPrefix(got, "> DEBUG HELP\n") || !strings.Contains(got, "not available") {
		t.Errorf("the transcript is\n%s", got)
	}
}
