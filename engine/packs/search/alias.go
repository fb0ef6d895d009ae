package search

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var aliasCommands = []command.Spec{
	{Name: "FT.ALIASADD", Arity: -1, Flags: grows, Run: taking(2, 2, aliasing(false)), Since: "1.0.0",
		Syntax: "alias index", Summary: "Gives an index a second name."},
	{Name: "FT.ALIASUPDATE", Arity: -1, Flags: grows, Run: taking(2, 2, aliasing(true)), Since: "1.0.0",
		Syntax: "alias index", Summary: "Points an alias at an index, whether or not the alias exists."},
	{Name: "FT.ALIASDEL", Arity: -1, Flags: writes, Run: taking(1, 1, (*state).aliasDel), Since: "1.0.0",
		Syntax: "alias", Summary: "Removes an alias, and leaves its index."},
	{Name: "FT.ALIASLIST", Arity: 2, Flags: reads | command.Unordered, Run: taking(1, 1, onIndex((*state).aliasList)), Since: "8.10.0",
		Syntax: "index", Summary: "Lists the aliases of an index."},
}

func aliasing(mayMove bool) handler {
	return func(s *state, c *command.Call) (reply.Value, error) {
		alias, target := c.Args[0], s.indexes.Get(c.Args[1])
		switch {
		case target == nil:
			return nil, reply.Error("Unknown index name (or name is an alias itself)")
		case !s.access.permits(c, *target):
			return nil, errNoPermission
		case s.indexes.Get(alias) != nil:
			return nil, reply.Error("Alias conflicts with an existing index name")
		case s.aliases.Get(alias) != nil && !mayMove:
			return nil, reply.Error("Alias already exists")
		}
		s.setAlias(alias, *target)
		return reply.OK, nil
	}
}

func (s *state) aliasDel(c *command.Call) (reply.Value, error) {
	if e := s.aliases.Get(c.Args[0]); e != nil && !s.access.permits(c, *e) {
		return nil, errNoPermission
	}
	if !s.removeAlias(c.Args[0]) {
		return nil, reply.Error("Alias does not exist")
	}
	return reply.OK, nil
}

func (s *state) aliasList(e *entry, _ *command.Call) (reply.Value, error) {
	return reply.Set(reply.Strings(s.aliasesOf(e))), nil
}

// nameBytes estimates what a name takes in a Dict.
func nameBytes(name string) int64 { return store.SlotBytes + 16 + store.StringBytes(name) }

func (s *state) setAlias(alias string, e *entry) {
	place, added := s.aliases.Put(strings.Clone(alias))
	if *place = e; added {
		s.bytes += nameBytes(alias)
	}
}

func (s *state) removeAlias(alias string) bool {
	_, found := s.aliases.Delete(alias)
	if found {
		s.bytes -= nameBytes(alias)
	}
	return found
}

func (s *state) aliasesOf(e *entry) (aliases []string) {
	for alias, target := range s.aliases.All() {
		if *target == e {
			aliases = append(aliases, alias)
		}
	}
	slices.Sort(aliases)
	return aliases
}
