package console

import (
	"slices"
	"strings"

	"kvplay/engine/command"
)

// Help answers HELP, which redis-cli handles itself, in its layout.
func (c *Console) Help(topic []string) string {
	if len(topic) == 0 {
		return c.helpOverview()
	}
	name := command.Upper(strings.Join(topic, " "))
	group, byGroup := strings.CutPrefix(strings.ReplaceAll(command.Lower(name), "_", "-"), "@")
	var found []*command.Spec
	for _, spec := range c.table.All() {
		if byGroup && strings.ReplaceAll(spec.Group, "_", "-") == group && !spec.Has(command.Unavailable) ||
			spec.Name == name || spec.Parent != nil && spec.Parent.Name == name {
			found = append(found, spec)
		}
	}
	if len(found) == 0 {
		return "No help for '" + command.Quotable(strings.Join(topic, " ")) + "'.\n\n" + c.helpOverview()
	}
	var entries []string
	for _, spec := range command.Sorted(found, func(a, b *command.Spec) bool { return a.Name < b.Name }) {
		entry := "  " + cliUsage(spec) + "\n  summary: " + spec.Summary
		if spec.Since != "" {
			entry += "\n  since: " + spec.Since
		}
		if !byGroup {
			entry += "\n  group: " + spec.Group
		}
		entries = append(entries, entry)
	}
	return "\n" + strings.Join(entries, "\n\n")
}

// cliUsage writes a syntax as redis-cli does: "[NX|XX]", and no angle brackets.
func cliUsage(spec *command.Spec) string {
	usage := strings.ReplaceAll(spec.Usage(), " | ", "|")
	return strings.ReplaceAll(strings.ReplaceAll(usage, "<", ""), ">", "")
}

func (c *Console) helpOverview() string {
	var groups []string
	for _, spec := range c.table.All() {
		if group := "@" + spec.Group; !spec.Has(command.Unavailable) && !slices.Contains(groups, group) {
			groups = append(groups, group)
		}
	}
	return "HELP <command>  shows a command's syntax, as in HELP ZADD\n" +
		"HELP @<group>   lists a group's commands, as in HELP @set\n" +
		"CLEAR           empties the screen\n\n" +
		"Groups: " + strings.Join(groups, " ")
}
