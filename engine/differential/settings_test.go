package differential

import (
	"slices"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
)

// ownSettings are those that launch gives the server, or that name its surroundings.
var ownSettings = []string{"bind", "port", "dir"}

func TestEverySettingAgrees(t *testing.T) {
	redis := startServer(t)
	c := engine.New(engine.Options{Packs: packs.All()}).Connect()
	ask := func(words ...string) *frame { return parseFrames(c.RESP(nil, words))[0] }
	for all := redis.control.do("CONFIG", "GET", "*").leaves(); len(all) > 0; all = all[2:] {
		name, value := all[0], all[1]
		if got := ask("CONFIG", "GET", name); len(got.items) != 2 || got.at(1).text != value && !slices.Contains(ownSettings, name) {
			t.Errorf("%s is %q in Redis, and %v here", name, value, got)
		}
		// The server is sent only what should change nothing: its own value, and what the engine refuses.
		for _, probe := range []string{value, "zz", "-2", "0", "4294967296", "-9223372036854775807", "18446744073709551615"} {
			ours := ask("CONFIG", "SET", name, probe)
			if probe != value && !ours.isError() || name == "requirepass" || slices.Contains(changedSettings, name) {
				ask("CONFIG", "SET", name, value)
				continue
			}
			if theirs := redis.control.do("CONFIG", "SET", name, probe); !ours.equal(theirs) {
				t.Errorf("CONFIG SET %s %s\n--- Redis\n%v\n--- kvplay\n%v", name, probe, theirs, ours)
			}
		}
	}
}

// restoreSettings undoes whatever a sequence has set.
func (s *server) restoreSettings() {
	current := s.control.do("CONFIG", "GET", "*").leaves()
	if s.settings == nil {
		s.settings = map[string]string{}
		for ; len(current) > 0; current = current[2:] {
			s.settings[current[0]] = current[1]
		}
	}
	for ; len(current) > 0; current = current[2:] {
		if name, first := current[0], s.settings[current[0]]; current[1] != first {
			s.control.do("CONFIG", "SET", name, first)
		}
	}
}

// isSqueezed reports whether maxmemory is at one byte, where the two agree on what is too much.
func (x *exchange) isSqueezed() bool { return x.setting("maxmemory") == "1" }

// dependsOnMemoryCount reports whether a CONFIG SET leaves a maxmemory that only one side may reach,
// or evicts keys in an order that someone hears.
func (x *exchange) dependsOnMemoryCount() bool {
	limit := x.setting("maxmemory")
	return !slices.Contains(strings.Fields("0 1 1073741824"), limit) || limit == "1" && x.isHeard()
}
