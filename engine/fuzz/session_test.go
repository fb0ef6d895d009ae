package fuzz

import (
	"bytes"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"kvplay/engine"
	"kvplay/engine/enginetest"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
)

const clients = 3

// options has a low memory limit, which keeps commands quick and lets some of them reach it.
func options(now int64) engine.Options {
	return engine.Options{Seed: 1, Now: now, MaxMemory: 1 << 20, Packs: packs.All()}
}

// sample is a snapshot of what testdata/sample.redis makes.
var sample = sync.OnceValue(func() []byte {
	e := engine.New(options(enginetest.Start))
	c := e.Connect()
	for line := range strings.Lines(string(must(os.ReadFile("testdata/sample.redis")))) {
		if text := c.Exec(line); strings.Contains(text, "(error)") {
			panic(line + text)
		}
	}
	return e.Snapshot()
})

// session is an engine with its clients, and the log of what they sent.
type session struct {
	*engine.Engine
	t   *testing.T
	ids [clients]int64
	log []step
}

func newSession(t *testing.T) *session {
	return &session{t: t, Engine: must(engine.Restore(sample(), options(enginetest.Start)))}
}

func (s *session) failf(format string, args ...any) {
	s.t.Helper()
	for _, step := range s.log[max(0, len(s.log)-40):] {
		s.t.Logf("%d> %.300q +%d", step.client, step.words, step.ms)
	}
	s.t.Fatalf(format, args...)
}

// run takes a step, and returns all that any client gets, as RESP and as text.
func (s *session) run(step step) string {
	s.log = append(s.log, step)
	var out []byte
	if step.words == nil {
		s.SetTime(s.Now() + step.ms)
	} else if c := s.client(step.client); c.State().Blocked && len(step.words)%2 == 0 {
		c.Interrupt()
	} else if v := c.Do(step.words...); v != nil {
		out = reply.AppendText(reply.AppendRESP(out, v, c.Protocol()), v, c.Protocol())
	}
	for _, m := range s.Messages() {
		out = append(strconv.AppendInt(out, m.Client, 10), m.RESP...)
	}
	if bytes.Contains(out, []byte(engine.InternalError)) {
		s.failf("a handler panicked: %.500q", out)
	}
	return string(out)
}

func (s *session) client(index int) *engine.Client {
	if s.Client(s.ids[index]) == nil {
		s.ids[index] = s.Connect().ID()
	}
	return s.Client(s.ids[index])
}

// steps is c.steps, which now and then first frees the clients, since most commands are
// refused or put off in MULTI, under a subscription or while blocked.
func (s *session) steps(c *choices) []step {
	steps := c.steps()
	if slices.ContainsFunc(steps, stopsEveryone) {
		return []step{{client: steps[0].client, words: []string{"RESET"}}}
	}
	state := s.client(steps[0].client).State()
	if state != (engine.State{DB: state.DB}) && c.below(3) > 0 {
		steps = append([]step{{client: steps[0].client, words: []string{"EXEC"}}, {client: steps[0].client, words: []string{"RESET"}}}, steps...)
	}
	return steps
}

// stopsEveryone reports whether a step could have all that follow it refused or put off.
func stopsEveryone(s step) bool {
	line := strings.ToLower(strings.Join(s.words, " "))
	return strings.HasPrefix(line, "acl setuser default ") || strings.HasPrefix(line, "config set ") && strings.Contains(line, "requirepass") ||
		strings.HasPrefix(line, "client pause ") && len(s.words) > 2 && len(s.words[2]) > 3
}

func (s *session) play(c choices) {
	for len(c) > 0 {
		for _, step := range s.steps(&c) {
			s.run(step)
		}
	}
}

func (s *session) restored(saved []byte) *engine.Engine {
	e, err := engine.Restore(saved, options(s.Now()))
	if err != nil {
		s.failf("what the engine saved does not read back: %v", err)
	}
	return e
}

// checkSaving holds the engine against one that is restored from it, which counts its memory afresh.
func (s *session) checkSaving() {
	saved := s.Checkpoint()
	twin := s.restored(saved)
	if !bytes.Equal(twin.Checkpoint(), saved) {
		s.failf("a restored engine saves other bytes than it was made from")
	}
	if got, want := usedMemory(s.Engine), usedMemory(twin); got != want {
		s.failf("the memory count has drifted to %d from %d", got, want)
	}
}

// usedMemory asks as the playground does, since a client may be locked out or paused.
func usedMemory(e *engine.Engine) reply.Value {
	return reply.Items(e.Look(engine.Look{Words: []string{"?memory"}}))[0]
}
