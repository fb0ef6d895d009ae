package tracking_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/enginetest"
	"kvplay/engine/packs"
)

func TestTranscripts(t *testing.T) { enginetest.Play(t, "testdata/*.txt", packs.All()...) }

func tracker(e *engine.Engine, options string) *engine.Client {
	c := e.Connect()
	c.Exec("HELLO 3")
	c.Exec("CLIENT TRACKING on " + options)
	return c
}

func newEngine() *engine.Engine { return engine.New(engine.Options{Packs: packs.All()}) }

func TestInfoCountsWhatIsTracked(t *testing.T) {
	e := newEngine()
	a, b, c := tracker(e, ""), tracker(e, ""), tracker(e, "BCAST PREFIX x PREFIX y")
	a.Exec("MGET k1 k2")
	b.Exec("GET k1")
	counts := func() string {
		return fmt.Sprint(regexp.MustCompile(`tracking_\w+:\d+`).FindAllString(c.Exec("INFO"), -1))
	}
	if got := counts(); got != "[tracking_clients:3 tracking_total_keys:2 tracking_total_items:3 tracking_total_prefixes:2]" {
		t.Errorf("INFO has %s", got)
	}
	a.Close()
	if got := counts(); got != "[tracking_clients:2 tracking_total_keys:1 tracking_total_items:1 tracking_total_prefixes:2]" {
		t.Errorf("after a close INFO has %s", got)
	}
}

func TestTheHostIsAskedToWakeForATrackedExpiry(t *testing.T) {
	e := newEngine()
	c := tracker(e, "")
	c.Exec("SET k v PX 100")
	if _, due := e.Deadline(); due {
		t.Error("there is a deadline before the key is read")
	}
	c.Exec("GET k")
	if _, due := e.Deadline(); !due {
		t.Error("there is no deadline after the key is read")
	}
}

func TestTheTableIsBoundedInBytes(t *testing.T) {
	e := newEngine()
	c := tracker(e, "")
	for i := range 40 {
		c.Do("GET", fmt.Sprint(i, strings.Repeat("k", 1<<20)))
	}
	if got := len(e.Messages()); got < 8 || got > 10 {
		t.Errorf("%d of 40 keys of 1 MiB were invalidated, to keep 32 MiB", got)
	}
}
