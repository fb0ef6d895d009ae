package example

import (
	"slices"
	"strings"

	"kvplay/engine"
	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/example/internal/printed"
	"kvplay/engine/example/internal/transcript"
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// call is a command that has been read.
type call struct {
	cmdline.Line
	spec *command.Spec // nil unless the words are right for a command
	keys []string
	db   int
}

// callOf takes a nil client for a line that is only being looked at.
func callOf(line cmdline.Line, client *engine.Client) call {
	c := call{Line: line}
	if spec := transcript.Lookup(line.Args); spec != nil && spec.Takes(len(line.Args)) {
		c.spec = spec
		c.keys, _ = spec.Keys.In(line.Args)
	}
	if db, ok := num.ParseInt(line.DB); ok && db >= 0 && db < store.Databases {
		c.db = int(db)
	} else if client != nil {
		c.db = client.State().DB
	}
	return c
}

func (c call) is(names ...string) bool { return c.spec != nil && slices.Contains(names, c.spec.Name) }

func (c call) deletes() bool { return c.is("DEL", "UNLINK") }

func (c call) has(option string) bool {
	return slices.ContainsFunc(c.Args, func(word string) bool { return command.Is(word, option) })
}

// usesIndex reports whether a command's first argument is a search index.
func usesIndex(spec *command.Spec) bool {
	return strings.HasPrefix(spec.Name, "FT.") && spec.Keys.First == 0 && !slices.ContainsFunc(
		[]string{"FT._", "FT.CONFIG", "FT.DICT", "FT.SUG"}, func(start string) bool { return strings.HasPrefix(spec.Name, start) })
}

// names returns the keys of a command, or its index.
func (c call) names() []string {
	if c.spec != nil && usesIndex(c.spec) && len(c.Args) > c.spec.Words() {
		return c.Args[c.spec.Words():][:1]
	}
	return c.keys
}

// keyFacts is what a session knows of a key, or of an index.
type keyFacts uint8

const (
	made   keyFacts = 1 << iota // it has existed
	random                      // its contents depend on chance
	lapsed                      // on the page it has expired, and here it has not yet
)

func (s *Session) anyIs(keys []string, fact keyFacts) bool {
	return slices.ContainsFunc(keys, func(key string) bool { return s.keys[key]&fact != 0 })
}

func (s *Session) mark(keys []string, fact keyFacts) {
	for _, key := range keys {
		s.keys[key] |= fact
	}
}

// ttl is what PTTL says of a key. No client can tell that it was asked.
func (s *Session) ttl(db int, key string) reply.Int {
	ms, _ := s.engine.Look(engine.Look{DB: db, Words: []string{"PTTL", key}}).(reply.Int)
	return ms
}

const noSuchKey = -2

// trackKeys notes what a command has made, and reports whether it names something that never was.
func (s *Session) trackKeys(c call, answer engine.Result) (unmade bool) {
	if answer.NeedsFull || answer.Text == "QUEUED" && c.spec != nil && c.spec.Has(command.Write) {
		s.mark(c.names(), made)
	}
	if c.spec != nil && usesIndex(c.spec) {
		if answer.Kind != engine.KindError {
			s.mark(c.names(), made)
		}
		return !c.is("FT.CREATE") && !s.anyIs(c.names(), made)
	}
	for _, key := range c.keys {
		if s.keys[key]&made == 0 && s.ttl(c.db, key) != noSuchKey {
			s.keys[key] |= made
		}
		unmade = unmade || s.keys[key]&made == 0
	}
	if c.deletes() { // What it has removed was there, whoever made it.
		return answer.Text == "(integer) 0" && unmade
	}
	return unmade && !c.is("WATCH")
}

// isAboutAbsence is false of an error that a key's being there would not mend.
func isAboutAbsence(answer engine.Result) bool {
	text := command.Lower(answer.Text)
	return answer.Kind != engine.KindError || slices.ContainsFunc(
		[]string{"exist", "no such", "not found", "unknown index"}, func(words string) bool { return strings.Contains(text, words) })
}

// findsNobody reports whether a command has counted the keys or the subscribers, and there are none.
func (s *Session) findsNobody(c call, answer engine.Result) bool {
	counts := c.is("DBSIZE", "KEYS", "RANDOMKEY") && len(s.keys) == 0 || c.spec != nil && strings.Contains(c.spec.Name, "PUB")
	return counts && (strings.HasSuffix(answer.Text, "(integer) 0") || printed.Raw(answer.Text) == "")
}

// touchesChance reports whether a command uses a set that SPOP has drawn from, and tracks such sets.
func (s *Session) touchesChance(c call) bool {
	switch {
	case c.is("SPOP"):
		s.mark(c.keys, random)
		return false
	case c.is("FLUSHALL", "FLUSHDB"):
		for key := range s.keys {
			s.keys[key] &= made
		}
	case c.deletes(), c.is("SET"):
		for _, key := range c.keys {
			s.keys[key] &= made
		}
	}
	touches := s.anyIs(c.keys, random)
	if touches && c.spec.Has(command.Write) {
		s.mark(c.keys, random)
	}
	return touches
}

// hasLapsed reports whether a page has let time pass: after a pause, it shows a key with a deadline as gone.
func (s *Session) hasLapsed(c call, step Step) bool {
	shown := printed.CutRemark(step.Reply)
	isGone := printed.TypeOf(shown) == "nil" || printed.TypeOf(shown) == printed.Empty || c.is("EXISTS") && printed.Raw(shown) == "0" ||
		c.is("TTL", "PTTL") && printed.Raw(shown) == "-2"
	if isGone && (s.paused || step.Text != step.Command) && len(c.keys) == 1 && c.spec.Has(command.ReadOnly) && s.ttl(c.db, c.keys[0]) >= 0 {
		s.mark(c.keys, lapsed)
	}
	return s.anyIs(c.keys, lapsed)
}
