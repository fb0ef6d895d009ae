package engine_test

import (
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
)

func TestRunTellsWhichLinesAlter(t *testing.T) {
	client := engine.New(engine.Options{Packs: packs.All()}).Connect()
	for _, step := range []struct {
		line   string
		alters bool
	}{
		{"SET k v", true}, {"GET k", false}, {"INCR k", false}, {"NOSUCH", false}, {"HELP SET", false}, {"PING", false},
		{"SELECT 1", true}, {"SELECT 1", false}, {"CONFIG SET maxmemory 1mb", true}, {"CONFIG GET maxmemory", false},
		{"WATCH k", true}, {"EXEC wrong", true}, {"UNWATCH", false},
		{"MULTI", true}, {"GET k", true}, {"NOSUCH", true}, {"EXEC", true}, {"FLUSHALL", true},
		{`EVAL "redis.call('SET', 'k', 1) error()" 0`, true}, {`EVAL_RO "return 1" 0`, false}, {"SUBSCRIBE c", true},
	} {
		if got := client.Run(step.line).Alters; got != step.alters {
			t.Errorf("%s: Alters is %v", step.line, got)
		}
	}
}

func TestNeedsFull(t *testing.T) {
	core, full := engine.New(engine.Options{}), engine.New(engine.Options{Packs: packs.All()})
	source := full.Connect()
	source.Exec("JSON.SET j $ 1")
	source.Exec("SADD s a")
	for line, needs := range map[string]bool{
		"SADD s a": false, "HELP EVAL": false, "NOSUCH": false, `GET "`: false, "RESTORE k": false, "": false,
		"json.get j": true, "redis-cli EVAL 'return 1' 0": true, "SCRIPT FLUSH": true, "CONFIG SET search-timeout 1": true,
		"RESTORE k 0 " + source.Exec("DUMP j"): true, "RESTORE k 0 " + source.Exec("DUMP s"): false,
	} {
		if core.NeedsFull(line) != needs || core.Connect().Run(line).NeedsFull != needs || full.NeedsFull(line) {
			t.Errorf("%s: only the core should need the full build, and that should be %v", line, needs)
		}
	}
}
