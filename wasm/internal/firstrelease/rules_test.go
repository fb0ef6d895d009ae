package firstrelease

import (
	"slices"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
)

// later returns a client of an engine that has grown as a later release may: by a command,
// a subcommand, an option, an argument and settings. Each of them deletes "keep".
func later(t *testing.T) (*Rules, *engine.Client) {
	t.Helper()
	var e *engine.Engine
	act := func(*command.Call) reply.Value {
		other := e.Connect()
		defer other.Close()
		other.Do("DEL", "keep")
		return reply.OK
	}
	added := command.Pack{Name: "later", Families: []command.Family{{Group: "server", Specs: []command.Spec{
		{Name: "NOVEL", Arity: -1, Run: act}, {Name: "OBJECT NOVEL", Arity: 2, Run: act},
	}}}}
	e = engine.New(engine.Options{Packs: append(slices.Clone(packs.All()), added)})
	for _, spec := range e.Commands() {
		switch run := spec.Run; spec.Name {
		case "LPOS":
			spec.Syntax += " [FRESH]"
			spec.Run = func(call *command.Call) reply.Value {
				if len(call.Args) == 3 {
					return act(call)
				}
				return run(call)
			}
		case "STRLEN":
			spec.Arity, spec.Run = -2, act
		case "CONFIG SET":
			spec.Run = act
		}
	}
	c := e.Connect()
	c.Do("SET", "keep", "x")
	return For(e), c
}

func TestWhatWasRefusedDoesNotAct(t *testing.T) {
	for _, lines := range [][]string{
		{"NOVEL"},
		{"redis> object novel"},
		{"$ redis-cli -n 0 NOVEL"},
		{"STRLEN a b"},
		{"LPOS list a fresh"},
		{"CONFIG SET hz 20"},
		{"CONFIG SET maxmemory 1mb maxmemory-policy allkeys-lru"},
		{"CONFIG SET maxmemory 257mb"},
		{"CONFIG SET maxmemory 1g"},
		{"MULTI", "LPOS list a FRESH", "EXEC"},
		{"MULTI", "CONFIG SET hz 20", "EXEC"},
		{"MULTI", "DEL keep", "NOVEL", "EXEC"},
		{"MULTI", "DEL keep", "OBJECT NOVEL", "EXEC"},
		{"MULTI", "DEL keep", "STRLEN a b", "EXEC"},
		{`EVAL "redis.call('NOVEL')" 0`},
		{`EVAL "redis.pcall('LPOS', 'list', 'a', 'FRESH')" 0`},
		{`EVAL "if not redis.pcall('NOVEL').err then redis.call('DEL', 'keep') end" 0`},
	} {
		rules, c := later(t)
		for _, line := range lines {
			rules.Run(c, line)
		}
		if c.Exec("EXISTS keep") != "(integer) 1" {
			t.Errorf("%q acted under the rules", lines)
		}
		for _, line := range lines {
			c.Run(line)
		}
		if c.Exec("EXISTS keep") != "(integer) 0" {
			t.Errorf("%q did not act once the rules were lifted", lines)
		}
	}
}

func TestReplies(t *testing.T) {
	const aborted = "(error) EXECABORT"
	for script, want := range map[string]string{
		"MULTI; DEL keep; ACL WHOAMI; EXEC":      aborted,
		"MULTI; DEL keep; AUTH secret; EXEC":     aborted,
		"MULTI; DEL keep; FT._LIST; EXEC":        aborted,
		"MULTI; DEL keep; CLIENT UNPAUSE; EXEC":  aborted,
		"MULTI; DEL keep; 3 INCR x; EXEC":        aborted,
		"3 INCR x":                               "(error) ERR unknown command '3', with args beginning with: 'INCR' 'x'",
		"redis-cli -a pw -r 3 INCR x":            "(error) ERR the redis-cli option '-r' is not available",
		"MULTI; redis-cli --scan; INCR x; EXEC":  "1) (integer) 1",
		"MULTI; LPOS l a FRESH; INCR x; EXEC":    "1) (error) ERR syntax error\n2) (integer) 1",
		"RPUSH FRESH FRESH; LPOS FRESH FRESH":    "(integer) 0",
		"CONFIG SET maxmemory 256MB":             "OK",
		"CONFIG SET notify-keyspace-events KEA":  "OK",
		"127.0.0.1:6379[1](TX)> GET keep":        `"x"`,
		"% /bin/valkey-cli -n 0 --raw GET keep":  "x",
		`"GET" keep`:                             `"x"`,
		`JSON.SET j $ 1; EVAL "return 2" 0; # a`: "",
	} {
		rules, c := later(t)
		var got string
		for line := range strings.SplitSeq(script, "; ") {
			got = rules.Run(c, line).Text
		}
		if !strings.HasPrefix(got, want) || want == "" && got != "" {
			t.Errorf("%s gave %q, want %q", script, got, want)
		}
	}
}

func TestWhatLackedMemoryStillDoes(t *testing.T) {
	for _, lines := range [][]string{
		{"MULTI", "CONFIG SET maxmemory 1", "SET new 1", "EXEC"},
		{"CONFIG SET maxmemory 1", `EVAL "#!lua flags=allow-oom\nredis.call('SET', 'new', 1)" 0`},
	} {
		e := engine.New(engine.Options{Packs: packs.All()})
		rules, c := For(e), e.Connect()
		var got string
		for _, line := range lines {
			got = rules.Run(c, line).Text
		}
		if !strings.Contains(got, "OOM") || c.Exec("EXISTS new") != "(integer) 0" {
			t.Errorf("%q gave %q", lines, got)
		}
	}
}

func TestEveryCommandOfTheReleaseStillRuns(t *testing.T) {
	var runnable []string
	for _, spec := range engine.New(engine.Options{Packs: packs.All()}).Commands() {
		if spec.Run != nil {
			runnable = append(runnable, spec.Name)
		}
	}
	for row := range strings.SplitSeq(strings.TrimSpace(commands), "\n") {
		if name, _, _ := strings.Cut(row, ":"); !slices.Contains(runnable, name) {
			t.Errorf("%s is gone, and stored work may need it", name)
		}
	}
}
