package users

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/glob"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// reason is why something was denied. Of the reasons that several selectors give, the highest is reported.
type reason int

const (
	allowed reason = iota
	badCommand
	badKey
	badChannel
	wrongPassword
	reasons // how many there are
)

// denial is the answer to whether a user may run a command.
type denial struct {
	reason reason
	object string // the command, key or channel
	at     int    // the object's place among the words
}

// explain words a denial as ACL DRYRUN does.
func (d denial) explain(user string) string {
	what := "access"
	if d.reason == badCommand {
		what = "run"
	}
	return "User " + user + " has no permissions to " + what + " the '" + num.BeforeNUL(d.object) + "' " + reasonNames[d.reason]
}

// refusal words a denial for the client, who is not told which key or channel it was.
func (d denial) refusal(user string, origin command.Origin) reply.Error {
	text := "No permissions to access a " + reasonNames[d.reason]
	if d.reason == badCommand {
		text = d.explain(user)
	}
	switch origin {
	case command.InScript:
		return reply.Error("ERR ACL failure in script: " + text)
	case command.InExec:
		return "NOPERM ACLs rules changed between the moment the transaction was accumulated and the EXEC call. " +
			"This command is no longer allowed for the following reason: no permission to " + [...]reply.Error{
			badCommand: "execute the command or subcommand", badKey: "touch the specified keys",
			badChannel: "access one of the channels used as arguments",
		}[d.reason]
	}
	return reply.Error("NOPERM " + text)
}

// judge is the guard.
func (s *state) judge(c *command.Call) error {
	who := sessionOf(c.Conn)
	sent := c.Origin == command.Direct || c.Origin == command.Queued
	if sent && who.stranger && s.users[defaultName].closed() && !c.Spec.Has(command.NoAuth) {
		return reply.Error("NOAUTH Authentication required.")
	}
	d, err := s.check(s.users[who.user], c.Spec, c.Words)
	switch {
	case err != nil:
		return err
	case d.reason != allowed:
		if c.Origin != command.Asked {
			s.log.add(c, who.user, d)
		}
		return d.refusal(who.user, c.Origin)
	}
	return nil
}

// check holds a command against each selector of a user. Its error is for patterns that cost too much.
func (s *state) check(u *user, spec *command.Spec, words []string) (worst denial, err error) {
	var m glob.Matcher
	names := s.namesOf(spec, words)
	for i := range u.selectors {
		switch d := u.selectors[i].check(&m, spec, words, names); {
		case m.Exhausted():
			return d, command.ErrCostlyPattern
		case d.reason == allowed:
			return d, nil
		case d.reason > worst.reason || d.reason == worst.reason && d.at > worst.at:
			worst = d
		}
	}
	return worst, nil
}

func (s *selector) check(m *glob.Matcher, spec *command.Spec, words, names []string) denial {
	if !spec.Has(command.NoAuth) && !s.allowsCommand(names) {
		return denial{reason: badCommand, object: spec.Label()}
	}
	if !s.allKeys {
		for _, key := range spec.KeysIn(words) {
			if !s.allowsKey(m, words[key.At], accessFor(key.Use)) {
				return denial{badKey, words[key.At], key.At}
			}
		}
	}
	kind, channels := channelsIn(spec, words)
	for i, name := range channels {
		if !s.allowsChannel(m, kind, name) {
			return denial{badChannel, name, 1 + i}
		}
	}
	return denial{}
}

// channelsIn returns the channels that a command would speak or listen on. Anyone may stop listening.
func channelsIn(spec *command.Spec, words []string) (command.ChannelKind, []string) {
	switch spec.Name {
	case "PUBLISH", "SPUBLISH":
		return command.Channels, words[1:min(2, len(words))]
	case "SUBSCRIBE", "SSUBSCRIBE":
		return command.Channels, words[1:]
	case "PSUBSCRIBE":
		return command.Patterns, words[1:]
	}
	return command.Channels, nil
}

// mayReadAnyKey is the hook for SORT's patterns: a selector that allows the command must also read every key.
func (s *state) mayReadAnyKey(c *command.Call) bool {
	return slices.ContainsFunc(s.users[sessionOf(c.Conn).user].selectors, func(one selector) bool {
		return one.readsAllKeys() && one.check(&c.Glob, c.Spec, c.Words, s.namesOf(c.Spec, c.Words)).reason == allowed
	})
}

// mayListen reports whether the user may keep all of a connection's subscriptions.
func (u *user) mayListen(conn command.Conn) bool {
	var m glob.Matcher
	for kind := range command.ChannelKinds {
		for _, name := range conn.Subscriptions(kind) {
			if !slices.ContainsFunc(u.selectors, func(s selector) bool { return s.allowsChannel(&m, kind, name) }) {
				return false
			}
		}
	}
	return true
}
