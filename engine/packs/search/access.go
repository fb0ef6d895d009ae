package search

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/reply"
)

const errNoPermission = reply.Error("NOPERM User does not have the required permissions to query the index")

// anyName ends a key that only a pattern with a * after the prefix would allow.
const anyName = "\xff whatever follows \xff"

// access judges who may use an index. It keeps, for each command, a twin that reads a key after its first argument.
type access map[*command.Spec]*command.Spec

// permits reports whether the caller may read every key that the index could hold.
func (twins access) permits(c *command.Call, e *entry) bool {
	if !c.Server().Hooks().Guarded() {
		return true
	}
	at := c.Spec.Words() + 1
	if twins[c.Spec] == nil {
		twin := *c.Spec
		twin.Arity, twin.Use, twin.Keys = -1, command.Reads, command.Keys{First: int8(at), Last: int8(at), Step: 1}
		twins[c.Spec] = &twin
	}
	return !slices.ContainsFunc(e.Schema.Prefixes, func(prefix string) bool {
		return c.Permits(twins[c.Spec], append(c.Words[:at:at], prefix+anyName)) != nil
	})
}
