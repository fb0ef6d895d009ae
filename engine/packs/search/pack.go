// Package search is the pack of the FT.* commands. It parses and replies, and keeps the indexes
// in step with the keys; the packages in internal do the rest. It may import those, command,
// store, reply, num and glob.
package search

import (
	"math"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/suggest"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const packName = "search"

// Pack returns the search commands, and the type that holds suggestions.
func Pack() command.Pack {
	return command.Pack{
		Name: packName,
		Families: []command.Family{
			{Group: packName, Specs: indexCommands},
			{Group: packName, Specs: queryCommands},
			{Group: packName, Specs: cursorCommands},
			{Group: packName, Specs: aliasCommands},
			{Group: packName, Specs: wordCommands},
			{Group: packName, Specs: configCommands},
			{Group: "suggestion", Specs: suggestionCommands},
		},
		Types: []store.Decoder{{Type: suggest.TypeName, Decode: suggest.Decode}},
		Start: start,
	}
}

const (
	reads  = command.ReadOnly | command.Module
	writes = command.Write | command.Module
	grows  = writes | command.DenyOOM

	many = math.MaxInt
)

type handler func(s *state, c *command.Call) (reply.Value, error)

// taking makes the Handler of a command with so many arguments. As on a server, the
// command's Arity lets any number through, and the error has its name in capitals.
func taking(least, most int, run handler) command.Handler {
	return func(c *command.Call) reply.Value {
		if len(c.Args) < least || len(c.Args) > most {
			return reply.Error("ERR wrong number of arguments for '" + c.Spec.Name + "' command")
		}
		s := c.Server().PackState(packName).(*state)
		s.expire()
		defer s.settle()
		v, err := run(s, c)
		if err != nil {
			return reply.Fail(err)
		}
		return v
	}
}

// pairs builds a map whose keys are simple strings.
type pairs reply.Map

func (p *pairs) add(name string, v reply.Value) { *p = append(*p, reply.Status(name), v) }

func statuses(list []string) []reply.Value {
	out := make([]reply.Value, len(list))
	for i, text := range list {
		out[i] = status(text)
	}
	return out
}

// status is a simple string, unless the text cannot be one.
func status(text string) reply.Value {
	if strings.ContainsAny(text, "\r\n") {
		return reply.Bulk(text)
	}
	return reply.Status(text)
}
