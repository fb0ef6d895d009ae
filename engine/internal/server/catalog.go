package server

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
)

var catalogCommands = []command.Spec{
	{Name: "COMMAND", Arity: -1, Flags: command.ReportFlags, Run: commandInfo, Since: "2.8.13",
		Summary: "Describes every command: its arity, flags and key positions."},
	{Name: "COMMAND COUNT", Arity: 2, Flags: command.ReportFlags, Run: commandCount, Since: "2.8.13",
		Summary: "Counts the commands."},
	{Name: "COMMAND INFO", Arity: -2, Flags: command.ReportFlags, Run: commandInfo, Since: "2.8.13",
		Syntax: "[command-name [command-name ...]]", Summary: "Tells the arity, flags and key positions of commands."},
	{Name: "COMMAND DOCS", Arity: -2, Flags: command.ReportFlags, Run: commandDocs, Since: "7.0.0",
		Syntax: "[command-name [command-name ...]]", Summary: "Tells what commands do and which arguments they take."},
	{Name: "COMMAND GETKEYS", Arity: -3, Flags: command.Loading | command.Stale, Run: commandGetKeys, Since: "2.8.13",
		Syntax: "command [arg [arg ...]]", Summary: "Picks out the keys among a command's arguments."},
	{Name: "COMMAND GETKEYSANDFLAGS", Arity: -3, Flags: command.Loading | command.Stale, Run: commandGetKeys, Since: "7.0.0",
		Syntax: "command [arg [arg ...]]", Summary: "Picks out a command's keys, with what it would do to each."},
	{Name: "COMMAND LIST", Arity: -2, Flags: command.ReportFlags, Run: commandList, Since: "7.0.0",
		Syntax: "[FILTERBY <MODULE module-name | ACLCAT category | PATTERN pattern>]", Summary: "Lists the names of commands."},
	command.HelpFor("COMMAND", "5.0.0"),
}

// topLevel lists the commands and containers that some build can run.
func topLevel(table *command.Table) (specs []*command.Spec) {
	for _, spec := range available(table.All()) {
		if spec.Parent != nil {
			spec = spec.Parent
		}
		if !slices.Contains(specs, spec) {
			specs = append(specs, spec)
		}
	}
	return specs
}

func available(specs []*command.Spec) (kept []*command.Spec) {
	for _, spec := range specs {
		if !spec.Has(command.Unavailable) {
			kept = append(kept, spec)
		}
	}
	return kept
}

// lookUp finds commands by labels such as "client|id", with nil for an unknown one.
// No label stands for all.
func lookUp(table *command.Table, labels []string) []*command.Spec {
	if len(labels) == 0 {
		return topLevel(table)
	}
	specs := make([]*command.Spec, len(labels))
	for i, label := range labels {
		spec := table.Find(strings.ReplaceAll(label, "|", " "))
		if spec != nil && !spec.Has(command.Unavailable) && !strings.Contains(label, " ") {
			specs[i] = spec
		}
	}
	return specs
}

func commandCount(call *command.Call) reply.Value {
	return reply.Int(len(topLevel(call.Server().Table())))
}

// maxDescribed bounds the names in one request, since each brings a large reply.
const maxDescribed = 4096

func commandInfo(call *command.Call) reply.Value {
	if len(call.Args) > maxDescribed {
		return command.ErrReplyTooLarge
	}
	return infoOf(lookUp(call.Server().Table(), call.Args))
}

func infoOf(specs []*command.Spec) reply.Array {
	entries := make(reply.Array, len(specs))
	for i, spec := range specs {
		if spec == nil {
			entries[i] = reply.Nil
			continue
		}
		var tips reply.Set
		if spec.Has(command.Varies) {
			tips = reply.Set{reply.Bulk("nondeterministic_output")}
		} else if spec.Has(command.Unordered) {
			tips = reply.Set{reply.Bulk("nondeterministic_output_order")}
		}
		var subcommands reply.Value = reply.Set{}
		if len(spec.Subs) > 0 {
			subcommands = infoOf(available(spec.Subs))
		}
		entries[i] = reply.Array{
			reply.Bulk(spec.Label()), reply.Int(spec.Arity), statuses(flagNames(spec)),
			reply.Int(spec.Keys.First), reply.Int(spec.Keys.Last), reply.Int(spec.Keys.Step),
			statuses(strings.Join(spec.Categories(), " ")), tips, keySpecs(spec), subcommands,
		}
	}
	return entries
}

// statuses makes a set of the words in text.
func statuses(text string) (set reply.Set) {
	for text != "" {
		var word string
		word, text, _ = strings.Cut(text, " ")
		set = append(set, reply.Status(word))
	}
	return set
}

// chosen joins those of the words in names whose bit is set, counting from the lowest.
func chosen(names string, bits uint32) (text string) {
	for i, name := range strings.Split(names, " ") {
		if bits>>i&1 == 1 {
			text += name + " "
		}
	}
	return text
}

func flagNames(spec *command.Spec) string {
	names := chosen("write readonly denyoom module admin pubsub noscript blocking loading stale "+
		"skip_monitor skip_slowlog fast no_auth no_mandatory_keys allow_busy", uint32(spec.Flags))
	if spec.Keys.Movable() {
		names += "movablekeys"
	}
	return names
}

func commandList(call *command.Call) reply.Value {
	var filter, wanted string
	p := call.Parse(0)
	if len(p.Rest) == 3 && p.Accept("FILTERBY") {
		filter, wanted = p.Keyword(), command.Lower(p.Next())
		p.Check(filter == "MODULE" || filter == "ACLCAT" || filter == "PATTERN", command.ErrSyntax)
	}
	if err := p.End(); err != nil {
		return reply.Fail(err)
	}
	var labels []string
	category := "@" + wanted
	for _, top := range topLevel(call.Server().Table()) {
		for _, spec := range append([]*command.Spec{top}, available(top.Subs)...) {
			if filter == "" || filter == "PATTERN" && call.Glob.Match(wanted, spec.Label()) ||
				filter == "ACLCAT" && slices.Contains(spec.Categories(), category) {
				labels = append(labels, spec.Label())
			}
		}
	}
	return reply.Strings(labels)
}
