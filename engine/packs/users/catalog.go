package users

import (
	"slices"
	"strings"

	"kvplay/engine/command"
)

// catalog knows the names by which rules speak of commands. It takes them all from the command table.
type catalog struct {
	table      *command.Table
	known      map[*command.Spec][]string // what namesOf has worked out
	categories []string
}

// redisCategories are in the order of ACL CAT. Those of newer types follow them.
const redisCategories = "keyspace read write set sortedset list hash string bitmap hyperloglog geo stream pubsub " +
	"admin fast slow blocking dangerous connection transaction scripting"

func (c *catalog) allCategories() []string {
	if c.categories == nil {
		c.categories = strings.Fields(redisCategories)
		for _, spec := range c.table.All() {
			for _, name := range spec.Categories() {
				if !slices.Contains(c.categories, name[1:]) {
					c.categories = append(c.categories, name[1:])
				}
			}
		}
	}
	return c.categories
}

// members lists the commands of a category, each container before its subcommands.
func (c *catalog) members(category string) (labels []string) {
	add := func(spec *command.Spec) {
		if slices.Contains(spec.Categories(), "@"+category) && !slices.Contains(labels, spec.Label()) {
			labels = append(labels, spec.Label())
		}
	}
	for _, spec := range c.table.All() {
		if spec.Parent != nil {
			add(spec.Parent)
		}
		add(spec)
	}
	return labels
}

// find returns the command with a label such as "config|set", or nil.
func (c *catalog) find(label string) *command.Spec {
	if strings.Contains(label, " ") {
		return nil
	}
	return c.table.Find(strings.ReplaceAll(label, "|", " "))
}

// namesOf lists all that a rule may call the command in words.
func (c *catalog) namesOf(spec *command.Spec, words []string) []string {
	names, found := c.known[spec]
	if !found {
		if names = append(spec.Categories(), spec.Label()); spec.Parent != nil {
			names = append(names, spec.Parent.Label())
		}
		if c.known == nil {
			c.known = map[*command.Spec][]string{}
		}
		c.known[spec] = names
	}
	if spec.Parent == nil && len(words) > 1 && len(words[1]) <= maxRuleBytes {
		return append(slices.Clip(names), spec.Label()+"|"+command.Lower(words[1]))
	}
	return names
}
