package engine_test

import (
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

func TestPanicBecomesAnErrorAndTheEngineGoesOn(t *testing.T) {
	boom := func(c *command.Call) reply.Value {
		_, _ = store.Ensure[store.Set](c.DB, "half-made")
		panic("boom")
	}
	pack := command.Pack{Name: "test", Families: []command.Family{{Specs: []command.Spec{{Name: "BOOM", Arity: 1, Run: boom}}}}}
	c := engine.New(engine.Options{Packs: []command.Pack{pack}}).Connect()
	if got := c.Exec("BOOM"); got != "(error) ERR internal error in 'boom': boom" {
		t.Errorf("BOOM gave %q", got)
	}
	if got := c.Exec("DBSIZE"); got != "(integer) 0" {
		t.Errorf("DBSIZE gave %q", got)
	}
}

func TestTheSeedDecidesRandomReplies(t *testing.T) {
	draw := func(seed uint64) string {
		c := engine.New(engine.Options{Seed: seed}).Connect()
		c.Exec("SADD s a b c d e f g h")
		return c.Exec("SRANDMEMBER s -20") + c.Exec("SPOP s 3")
	}
	first := draw(1)
	if again, other := draw(1), draw(2); again != first || other == first {
		t.Errorf("seeds 1, 1 and 2 gave\n%s\n%s\n%s", first, again, other)
	}
}

func TestInterruptEndsAWaitAndRunsWhatFollowed(t *testing.T) {
	e := engine.New(engine.Options{})
	c := e.Connect()
	c.Exec("BZPOPMIN z 0")
	c.Exec("ECHO later")
	c.Interrupt()
	if messages := e.Messages(); c.State().Blocked || len(messages) != 1 || messages[0].Text != `"later"` {
		t.Errorf("state %+v, messages %+v", c.State(), messages)
	}
}

func TestEveryCommandIsDescribed(t *testing.T) {
	for _, spec := range engine.New(engine.Options{}).Commands() {
		if !spec.Has(command.Unavailable) && (spec.Arity == 0 || spec.Group == "" || spec.Since == "" || !strings.HasSuffix(spec.Summary, ".")) {
			t.Errorf("%s lacks an arity, a group, a version or a summary", spec.Name)
		}
	}
}

func TestEnginesThatShareATableShareNothingElse(t *testing.T) {
	options := engine.Options{Table: engine.NewTable(nil)}
	first, second := engine.New(options), engine.New(options)
	first.Connect().Exec("SET k v")
	c := second.Connect()
	if stats, value := c.Exec("INFO commandstats"), c.Exec("GET k"); strings.Contains(stats, "cmdstat_set") || value != "(nil)" {
		t.Errorf("the second engine gave %q and %q", stats, value)
	}
	if first.Commands()[0] != second.Commands()[0] {
		t.Error("each engine has made a table of its own")
	}
}
