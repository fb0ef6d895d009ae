package engine_test

import (
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Setting a default again must change nothing, or the table and the store disagree on it.
func TestConfigSetTakesWhatConfigGetReports(t *testing.T) {
	var data *store.Store
	spy := command.Pack{NewState: func(s *store.Store) command.PackState { data = s; return nil }}
	c := engine.New(engine.Options{Packs: append(packs.All(), spy)}).Connect()
	thresholds, eviction := data.Thresholds, data.Eviction
	all := reply.Items(c.Do("CONFIG", "GET", "*"))
	if len(all) < 2*190 {
		t.Errorf("there are only %d settings", len(all)/2)
	}
	for ; len(all) > 0; all = all[2:] {
		name, value := string(all[0].(reply.Bulk)), string(all[1].(reply.Bulk))
		if err, failed := c.Do("CONFIG", "SET", name, value).(reply.Error); failed && !strings.Contains(string(err), "can't set") {
			t.Errorf("%s %q: %s", name, value, err)
		}
	}
	if data.Thresholds != thresholds || data.Eviction != eviction {
		t.Errorf("the store began with %v %v, and now has %v %v", thresholds, eviction, data.Thresholds, data.Eviction)
	}
}

func TestASettingThatDoesLessHasANote(t *testing.T) {
	for line, want := range map[string]string{
		"CONFIG SET appendonly yes maxmemory 1mb SAVE ''": "no effect in a browser playground: appendonly, save.",
		"CONFIG SET maxmemory 2gb":                        "limit of 256.00M still holds",
		"CONFIG SET maxmemory 2mb":                        "",
		"CONFIG SET appendonly maybe":                     "",
	} {
		if note := engine.New(engine.Options{}).Connect().Run(line).Note; !strings.Contains(note, want) || want == "" && note != "" {
			t.Errorf("%s has the note %q, want %q", line, note, want)
		}
	}
}

func TestAPacksSettingNeedsTheFullBuild(t *testing.T) {
	const line = "CONFIG SET timeout 1 slowlog-log-slower-than 0"
	core, full := engine.New(engine.Options{}), fullEngine(0)
	if !core.NeedsFull(line) || full.NeedsFull(line) || core.NeedsFull("CONFIG SET slowlog-log-slower-than 10000") {
		t.Error("only the core should need the full build, and only to leave the default")
	}
	wantError(t, line, call(core.Connect(), line), "needs the full build")
	prepare(t, full.Connect(), line)
	if _, err := engine.Restore(full.Snapshot(), engine.Options{}); err != engine.ErrNeedsFull { //nolint:errorlint // never wrapped
		t.Errorf("the core opens the snapshot with %v", err)
	}
}

// fillCache writes many more keys than fit, and reads the same twenty between writes.
func fillCache(t *testing.T, o engine.Options, settings string) (c *engine.Client, hot int) {
	c = engine.New(o).Connect()
	prepare(t, c, "CONFIG SET "+settings+"; MSET hot%,v×20")
	for i := range 3000 {
		prepare(t, c, "SET cold"+strconv.Itoa(i)+" v; GET hot"+strconv.Itoa(i%20))
		if used := usedMemory(c); used > 30_000 {
			t.Fatalf("%s: the data takes %d bytes", settings, used)
		}
	}
	return c, int(call(c, "EXISTS hot%×20").(reply.Int))
}

func TestALargeCacheKeepsWhatIsUsed(t *testing.T) {
	for policy, keepsAll := range map[string]bool{"allkeys-lru": true, "allkeys-lfu": true, "allkeys-random": false} {
		settings := "maxmemory 30000 maxmemory-policy " + policy
		c, hot := fillCache(t, engine.Options{Seed: 1}, settings)
		if (hot == 20) != keepsAll {
			t.Errorf("%s kept %d of the 20 keys in use", policy, hot)
		}
		again, _ := fillCache(t, engine.Options{Seed: 1}, settings)
		other, _ := fillCache(t, engine.Options{Seed: 2}, settings)
		if kept := c.Exec("KEYS *"); kept != again.Exec("KEYS *") || kept == other.Exec("KEYS *") {
			t.Errorf("%s: the seed does not decide which keys go", policy)
		}
	}
}

func TestEvictionStartsAtTheEnginesOwnLimit(t *testing.T) {
	c, _ := fillCache(t, engine.Options{MaxMemory: 30_000}, "maxmemory 2gb maxmemory-policy allkeys-lru")
	wantError(t, "SETRANGE", call(c, "SETRANGE big 40000 x"), oom)
	prepare(t, c, "CONFIG SET maxmemory 0")
	wantError(t, "MSET", call(c, "MSET new%,v×5"), oom)
}
