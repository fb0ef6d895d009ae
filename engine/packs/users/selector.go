package users

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/glob"
	"kvplay/engine/store"
)

// selector is one set of permissions.
type selector struct {
	// allCommands is the answer for a command that none of commands names.
	allCommands, allKeys, allChannels bool

	commands []commandRule // of those that name a command, the last decides
	keys     []keyPattern
	channels []string
}

// commandRule allows or forbids "get", "config|set", "@read", or "select|0" for one first argument.
type commandRule struct {
	allows bool
	name   string
}

type keyPattern struct {
	pattern string
	grants  access
}

// access is what may be done with a key. To ask whether it exists needs either.
type access uint8

const (
	read access = 1 << iota
	write
	readWrite = read | write
)

func accessFor(use command.KeyFlags) (needs access) {
	if use&command.KeyAccess != 0 {
		needs |= read
	}
	if use&(command.KeyInsert|command.KeyUpdate|command.KeyDelete) != 0 {
		needs |= write
	}
	return needs
}

// allowsCommand judges a command that goes by those names.
func (s *selector) allowsCommand(names []string) bool {
	for _, rule := range slices.Backward(s.commands) {
		if slices.Contains(names, rule.name) {
			return rule.allows
		}
	}
	return s.allCommands
}

func (s *selector) allowsKey(m *glob.Matcher, key string, needs access) bool {
	return s.allKeys || slices.ContainsFunc(s.keys, func(p keyPattern) bool {
		return p.grants&needs == needs && m.MatchStrictly(p.pattern, key)
	})
}

func (s *selector) readsAllKeys() bool {
	return s.allKeys || slices.ContainsFunc(s.keys, func(p keyPattern) bool { return p.pattern == "*" && p.grants&read != 0 })
}

// allowsChannel judges a channel, or a pattern of channels, which a rule must spell alike.
func (s *selector) allowsChannel(m *glob.Matcher, kind command.ChannelKind, name string) bool {
	if kind == command.Patterns {
		return s.allChannels || slices.Contains(s.channels, name)
	}
	return s.allChannels || slices.ContainsFunc(s.channels, func(pattern string) bool { return m.MatchStrictly(pattern, name) })
}

func (s *selector) commandWords() []string {
	words := []string{commandRule{s.allCommands, "@all"}.String()}
	for _, rule := range s.commands {
		words = append(words, rule.String())
	}
	return words
}

func (r commandRule) String() string {
	if r.allows {
		return "+" + r.name
	}
	return "-" + r.name
}

func (s *selector) keyWords() (words []string) {
	if s.allKeys {
		return []string{"~*"}
	}
	for _, p := range s.keys {
		words = append(words, [...]string{read: "%R~", write: "%W~", readWrite: "~"}[p.grants]+p.pattern)
	}
	return words
}

func (s *selector) channelWords() (words []string) {
	if s.allChannels {
		return []string{"&*"}
	}
	for _, pattern := range s.channels {
		words = append(words, "&"+pattern)
	}
	return words
}

func (s *selector) words() []string {
	words := s.keyWords()
	if !s.allChannels {
		words = append(words, "resetchannels")
	}
	return slices.Concat(words, s.channelWords(), s.commandWords())
}

// fields are the names and values that ACL GETUSER shows.
func (s *selector) fields() []string {
	return []string{
		"commands", strings.Join(s.commandWords(), " "), "keys", strings.Join(s.keyWords(), " "),
		"channels", strings.Join(s.channelWords(), " "),
	}
}

func (s *selector) encode(w *store.Writer) {
	w.Bool(s.allCommands)
	w.Bool(s.allKeys)
	w.Bool(s.allChannels)
	w.Strings(s.channels)
	w.Count(len(s.commands))
	for _, rule := range s.commands {
		w.Bool(rule.allows)
		w.String(rule.name)
	}
	w.Count(len(s.keys))
	for _, p := range s.keys {
		w.String(p.pattern)
		w.Count(int(p.grants - read))
	}
}

func decodeSelector(r *store.Reader) selector {
	s := selector{allCommands: r.Bool(), allKeys: r.Bool(), allChannels: r.Bool(), channels: r.Strings()}
	for range r.Each() {
		s.commands = append(s.commands, commandRule{r.Bool(), r.String()})
	}
	for range r.Each() {
		s.keys = append(s.keys, keyPattern{r.String(), read + access(r.Below(int(readWrite)))})
	}
	return s
}
