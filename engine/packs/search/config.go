package search

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/reply"
)

var configCommands = []command.Spec{
	{Name: "FT.CONFIG GET", Arity: 3, Flags: reads | command.Varies, Run: taking(1, 1, configGet), Since: "1.0.0",
		Syntax: "option", Summary: "Reads a setting of search, or with * all of them."},
	{Name: "FT.CONFIG SET", Arity: 4, Flags: command.Module | command.Alters, Run: taking(2, 2, configSet), Since: "1.0.0",
		Syntax: "option value", Summary: "Changes a setting of search."},
	{Name: "FT.CONFIG HELP", Arity: 3, Flags: reads | command.Varies, Run: taking(1, 1, configHelp), Since: "1.0.0",
		Syntax: "option", Summary: "Says what a setting of search is for."},
}

// optionsNamed returns the option that FT.CONFIG knows by that name, or all of them for *.
func optionsNamed(name string) (found []*option) {
	for _, o := range allOptions() {
		if name == "*" || command.Is(name, o.older) || o == &maxExpansions && command.Is(name, "MAXEXPANSIONS") {
			found = append(found, o)
		}
	}
	return found
}

func configSet(_ *state, c *command.Call) (reply.Value, error) {
	found, table := optionsNamed(c.Args[0]), c.Server().Settings()
	switch {
	case len(found) != 1:
		return nil, reply.Error("Invalid option")
	case found[0].Parse == nil:
		return nil, reply.Error("Not modifiable at runtime")
	}
	value, err := found[0].Parse(c.Args[1], "")
	if _, isNumber := num.ParseInt(c.Args[1]); err != nil && isNumber {
		return nil, reply.Error(args.OutOfBounds)
	} else if err != nil {
		return nil, reply.Error(args.Unconverted)
	}
	table.Set(table.Find(found[0].Name), strings.Clone(value))
	return reply.OK, nil
}

// report describes the options that the argument names.
func report(c *command.Call, describe func(o *option, value reply.Value) []reply.Value) reply.Value {
	out := []reply.Value{}
	for _, o := range optionsNamed(c.Args[0]) {
		name := reply.Status(choose(c.Args[0] == "*", o.older, command.Upper(c.Args[0])))
		details := describe(o, reply.Status(c.Server().Settings().Get(o.Name)))
		switch {
		case c.Protocol == 2:
			out = append(out, append(reply.Array{name}, details...))
		case len(details) == 1:
			out = append(out, name, details[0])
		default:
			out = append(out, name, reply.Map(details))
		}
	}
	if c.Protocol == 2 {
		return reply.Array(out)
	}
	return reply.Map(out)
}

func configGet(_ *state, c *command.Call) (reply.Value, error) {
	return report(c, func(_ *option, value reply.Value) []reply.Value { return []reply.Value{value} }), nil
}

func configHelp(_ *state, c *command.Call) (reply.Value, error) {
	return report(c, func(o *option, value reply.Value) []reply.Value {
		return []reply.Value{reply.Status("Description"), reply.Status(o.help), reply.Status("Value"), value}
	}), nil
}
