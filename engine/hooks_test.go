package engine_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/enginetest"
	"kvplay/engine/num"
	"kvplay/engine/packs/lua"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// badge is the state of a pack that lets a connection bar itself from one key, or put off its writes.
type badge struct {
	barred string
	until  int64
}

func (b *badge) Empty() bool                     { return *b == badge{} }
func (b *badge) Encode(w *store.Writer)          { w.String(b.barred); w.Int(b.until) }
func (b *badge) DecodeFrom(r *store.Reader)      { *b = badge{r.String(), r.Int()} }
func (b *badge) Reset()                          { *b = badge{} }
func (b *badge) Describe(info *command.ConnInfo) { info.User += b.barred }

func badgeOf(c command.Conn) *badge { return c.State("badge").(*badge) }

func checkBadge(c *command.Call) error {
	switch b := badgeOf(c.Conn); {
	case slices.Contains(c.Keys(), b.barred):
		return reply.Error("BARRED " + [...]string{"direct", "queued", "in EXEC", "in a script", "woken", "asked"}[c.Origin])
	case c.Now() < b.until && c.Flags()&command.Write != 0 && c.Origin == command.Direct:
		return command.Hold(b.until)
	}
	return nil
}

// tell is the handler of TELL id what argument.
func tell(c *command.Call) reply.Value {
	id, _ := num.ParseInt(c.Args[0])
	n, _ := num.ParseInt(c.Args[2])
	switch to := c.Server().Conn(id); c.Args[1] {
	case "bar":
		badgeOf(to).barred = c.Args[2]
	case "hold":
		badgeOf(to).until = c.Now() + n
		c.Server().Release()
	case "mute":
		to.Profile().Muted = n
	case "push":
		to.Push(reply.Push{reply.Bulk(c.Args[2])})
	case "drop":
		to.Disconnect()
	case "ask":
		if err := c.Permits(c.Server().Table().Find("GET"), []string{"GET", c.Args[2]}); err != nil {
			return reply.Fail(err)
		}
	}
	return reply.OK
}

func TestAPackGuardsCommands(t *testing.T) {
	secrets := func([]string) []int { return []int{3} }
	enginetest.Play(t, "testdata/hooks/*.txt", lua.Pack(), command.Pack{
		Name:         "badge",
		Families:     []command.Family{{Specs: []command.Spec{{Name: "TELL", Arity: 4, Run: tell, Secrets: secrets}}}},
		NewConnState: func(command.Conn) command.ConnState { return new(badge) },
		Start: func(s command.Server) command.PackState {
			s.Hooks().Guard(checkBadge).Enable(true)
			s.Hooks().Login = func(c *command.Call, credentials []string) error {
				return reply.Error("LOGIN " + strings.Join(credentials, " "))
			}
			return nil
		},
	})
}

func TestAPackHearsOfChanges(t *testing.T) {
	kinds := map[store.ChangeKind]string{
		store.Missed: "missed", store.Replaced: "replaced", store.Created: "created", store.Written: "written", store.Emptied: "emptied",
		store.Deleted: "deleted", store.Expired: "expired", store.PartsExpired: "thinned", store.Scheduled: "scheduled",
	}
	var heard []string
	var hook *command.Hook
	listen := func(c *command.Call, changes []store.Change) {
		text := "clock"
		if c != nil {
			text = fmt.Sprint(c.Spec.Name, " by ", c.Conn.ID(), " ", c.Keys())
		}
		for _, change := range changes {
			text += fmt.Sprintf(" %s %d:%s", kinds[change.Kind], change.DB.Index, change.Key)
			if change.Swapped {
				text += "swapped"
			}
		}
		heard = append(heard, text)
	}
	start := func(s command.Server) command.PackState { hook = s.Hooks().Listen(listen); return nil }
	e := engine.New(engine.Options{Packs: []command.Pack{lua.Pack(), {Name: "ear", Start: start}}})
	c := e.Connect()
	c.Exec("SET unheard 1")
	hook.Enable(true)
	for _, step := range [][2]string{
		{"MGET unheard k", "MGET by 1 [unheard k] missed 0:k"},
		{"RENAME unheard k", "RENAME by 1 [unheard k] deleted 0:unheard created 0:k"},
		{"MOVE k 1", "MOVE by 1 [k] created 1:k deleted 0:k"},
		{"SWAPDB 0 1", "SWAPDB by 1 [] replaced 0:swapped replaced 1:swapped"},
		{"MULTI", "MULTI by 1 []"},
		{"PEXPIRE k 1", ""},
		{`EVAL "redis.call('HSET', 'h', 'f', 1)" 0`, ""},
		{"EXEC", "PEXPIRE by 1 [k] scheduled 0:k; HSET by 1 [h] created 0:h; EVAL by 1 []; EXEC by 1 []; clock expired 0:k"},
		{"HPEXPIRE h 1 FIELDS 1 f", "HPEXPIRE by 1 [h] written 0:h; clock thinned 0:h emptied 0:h"},
		{"FLUSHDB", "FLUSHDB by 1 [] replaced 0:"},
	} {
		heard = nil
		c.Exec(step[0])
		e.Look(engine.Look{Words: []string{"GET", "k"}})
		if e.SetTime(e.Now() + 1); strings.Join(heard, "; ") != step[1] {
			t.Errorf("%s: heard %q, want %q", step[0], heard, step[1])
		}
	}
}

func TestAHookThatPanicsFailsOnlyItsCommand(t *testing.T) {
	start := func(s command.Server) command.PackState {
		s.Hooks().Guard(func(c *command.Call) error { _ = c.Args[0]; return nil }).Enable(true)
		s.Hooks().Listen(func(c *command.Call, _ []store.Change) { _ = c.Args[1] }).Enable(true)
		return nil
	}
	c := engine.New(engine.Options{Packs: []command.Pack{{Start: start}}}).Connect()
	wantError(t, "the guard", c.Do("PING"), engine.InternalError)
	wantError(t, "the listener", c.Do("INCR", "n"), engine.InternalError)
	if got := c.Do("INCRBY", "n", "1"); got != reply.Int(2) {
		t.Errorf("INCRBY gave %v", got)
	}
}
