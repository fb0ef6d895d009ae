package fuzz

import (
	"flag"
	"regexp"
	"slices"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/enginetest"
)

var seeds = flag.Uint64("seeds", 30, "how many sequences of random commands each test of saving runs")

// twins sends the same random steps to an engine that is left alone and to one that save
// meddles with now and then, and compares all that their clients get.
func twins(t *testing.T, ignored *regexp.Regexp, save func(plain, saved *session)) {
	unsent := map[string]bool{}
	for _, e := range entries() {
		unsent[e.spec.Name] = true
	}
	for seed := uint64(0); seed < *seeds || len(unsent) > 0 && seed < 10**seeds; seed++ { // on, until every command has had a turn
		plain, saved := newSession(t), newSession(t)
		for c := randomChoices(seed, 2500); len(c) > 0; {
			steps := plain.steps(&c)
			saved.client(steps[0].client)
			for _, step := range steps {
				for n := range min(2, len(step.words)) {
					delete(unsent, strings.ToUpper(strings.Join(step.words[:n+1], " ")))
				}
				want, got := plain.run(step), saved.run(step)
				if ignored != nil && strings.Contains(want, "histogram_usec") {
					got = want
				}
				if got != want && (ignored == nil || ignored.ReplaceAllString(got, "") != ignored.ReplaceAllString(want, "")) {
					plain.failf("seed %d: the engine that was saved answers\n%.2000q\nand the other\n%.2000q", seed, got, want)
				}
				if c.below(16) == 0 {
					save(plain, saved)
				}
			}
		}
		plain.checkSaving()
	}
	if len(unsent) > 0 {
		t.Errorf("too few seeds to reach %v", unsent)
	}
}

func TestSavingChangesNoLaterReply(t *testing.T) {
	twins(t, nil, func(_, saved *session) {
		saved.Snapshot()
		saved.Checkpoint()
	})
}

func TestRestoringACheckpointChangesNoLaterReply(t *testing.T) {
	twins(t, nil, func(_, saved *session) { saved.Engine = saved.restored(saved.Checkpoint()) })
}

func TestRestoringASnapshotChangesNoLaterReply(t *testing.T) {
	// INFO and LATENCY count from the start of an engine, which also changes the length of a reply.
	sinceStart := regexp.MustCompile(`(uptime_in_\w+|evicted_scripts|total_(commands|error|connections)_\w+):\d+|\r\n((cmd|error)stat|latency_percentiles)_[^\r\n]*|[$=]\d+\r\n(txt:)?#`)
	twins(t, sinceStart, func(plain, saved *session) {
		saved.Engine = saved.restored(saved.Snapshot())
		// A snapshot holds no clients, so both go on with new ones, under the same IDs.
		for i := range clients {
			plain.client(i).Close()
		}
		last := plain.Connect()
		last.Close()
		for id := int64(0); id < last.ID(); {
			c := saved.Connect()
			id = c.ID()
			c.Close()
		}
	})
}

// A write counts its key afresh, so a drift shows only for a short while.
func TestTheMemoryCountDoesNotDrift(t *testing.T) {
	for seed := range *seeds {
		s := newSession(t)
		for c := randomChoices(seed, 500); len(c) > 0; {
			for _, step := range s.steps(&c) {
				s.run(step)
			}
			s.checkSaving()
		}
	}
	s := newSession(t)
	s.run(step{ms: 200_000}) // The receipts expire, and a read must not drop them uncounted.
	s.run(step{words: []string{"XINFO", "STREAM", "receipts"}})
	s.checkSaving()
}

func refusal(snapshot []byte) string {
	if _, err := engine.Restore(snapshot, options(enginetest.Start)); err != nil {
		return err.Error()
	}
	return "opened"
}

func TestEveryCutIsRefusedAsOne(t *testing.T) {
	for size := 1; size < len(sample()); size++ {
		if got := refusal(sample()[:size]); !strings.Contains(got, "truncated") {
			t.Fatalf("the first %d bytes: %s", size, got)
		}
	}
}

func TestEveryAlteredByteIsRefused(t *testing.T) {
	for at := range sample() {
		altered := slices.Clone(sample())
		altered[at] ^= 1 << (at % 8)
		want := "checksum does not match"
		switch {
		case at < 6:
			want = "not a kvplay snapshot"
		case at == 6:
			altered[at] = 3
			want = "newer"
		case at < 15:
			want = "damaged"
		}
		if got := refusal(altered); !strings.Contains(got, want) {
			t.Fatalf("byte %d: %s; want %s", at, got, want)
		}
	}
}

func TestRefusalsNameTheirCause(t *testing.T) {
	sound := body(sample())
	for _, c := range []struct {
		snapshot []byte
		want     string
	}{
		{frame(2, sound), "opened"},
		{nil, "this is not a kvplay snapshot"},
		{[]byte("REDIS0012"), "this is not a kvplay snapshot"},
		{frame(3, sound), "the snapshot has format version 3, which needs a newer kvplay"},
		{frame(0, sound), "the snapshot is damaged: its contents are malformed"},
		{frame(2, sound[:len(sound)/2]), "the snapshot is damaged: its contents are malformed"},
		{frame(2, append(slices.Clone(sound), 0)), "the snapshot is damaged: its contents are malformed"},
		{append(slices.Clone(sample()), 0), "the snapshot is damaged: it is longer than its header says"},
		{frame(2, []byte(strings.Replace(string(sound), "vectorset", "tensorset", 1))), "the snapshot holds a data type that needs a newer kvplay"},
	} {
		if got := refusal(c.snapshot); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
	if _, err := engine.Restore(sample(), engine.Options{}); err != engine.ErrNeedsFull { //nolint:errorlint // it is never wrapped
		t.Errorf("the core build says %v", err)
	}
}
