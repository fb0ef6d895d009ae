// Package array is the pack of sparse arrays, the AR* commands. It may import command,
// store, reply, num, glob and regexsize.
package array

import (
	"kvplay/engine/command"
	"kvplay/engine/store"
)

// Pack returns the array type and its commands.
func Pack() command.Pack {
	return command.Pack{
		Name:     "array",
		Families: []command.Family{{Group: "array", Specs: specs}},
		Types:    []store.Decoder{{Type: typeName, Decode: decodeArray}},
	}
}

const (
	since = "8.8.0"
	reads = command.ReadOnly
	edits = command.Write
	grows = command.Write | command.DenyOOM
	fast  = command.Fast
)

var specs = []command.Spec{
	{Name: "ARSET", Arity: -4, Flags: grows | fast, Keys: command.OneKey, Run: arset, Since: since,
		Syntax: "key index value [value ...]", Summary: "Writes a run of values from an index on, and counts the slots that were empty."},
	{Name: "ARMSET", Arity: -4, Flags: grows | fast, Keys: command.OneKey, Run: armset, Since: since,
		Syntax: "key index value [index value ...]", Summary: "Writes each value at its own index, and counts the slots that were empty."},
	{Name: "ARDEL", Arity: -3, Flags: edits | fast, Keys: command.OneKey, Run: ardel, Since: since,
		Syntax: "key index [index ...]", Summary: "Empties slots. The other elements keep their indexes."},
	{Name: "ARDELRANGE", Arity: -4, Flags: edits, Keys: command.OneKey, Run: ardelrange, Since: since,
		Syntax: "key start end [start end ...]", Summary: "Empties every slot in the ranges."},
	{Name: "ARGET", Arity: 3, Flags: reads | fast, Keys: command.OneKey, Run: arget, Since: since,
		Syntax: "key index", Summary: "Reads one slot of an array."},
	{Name: "ARMGET", Arity: -3, Flags: reads | fast, Keys: command.OneKey, Run: armget, Since: since,
		Syntax: "key index [index ...]", Summary: "Reads several slots of an array."},
	{Name: "ARGETRANGE", Arity: 4, Flags: reads, Keys: command.OneKey, Run: argetrange, Since: since,
		Syntax: "key start end", Summary: "Reads every slot in a range, with nil for the empty ones."},
	{Name: "ARSCAN", Arity: -4, Flags: reads, Keys: command.OneKey, Run: arscan, Since: since,
		Syntax: "key start end [LIMIT limit]", Summary: "Lists the filled slots in a range, each with its index."},
	{Name: "ARGREP", Arity: -6, Flags: reads, Keys: command.OneKey, Run: argrep, Since: since,
		Syntax: "key start end <EXACT string | MATCH string | GLOB pattern | RE pattern [...]> " +
			"[AND | OR | LIMIT limit | WITHVALUES | NOCASE [...]]",
		Summary: "Finds the indexes whose values fit a text, a glob or a regular expression."},
	{Name: "AROP", Arity: -5, Flags: reads, Keys: command.OneKey, Run: arop, Since: since,
		Syntax:  "key start end <SUM | MIN | MAX | AND | OR | XOR | MATCH value | USED>",
		Summary: "Folds the values in a range into one number."},
	{Name: "ARLEN", Arity: 2, Flags: reads | fast, Keys: command.OneKey, Use: command.Inspects, Run: describe(lengthOf), Since: since,
		Syntax: "key", Summary: "Gives one more than the highest filled index."},
	{Name: "ARCOUNT", Arity: 2, Flags: reads | fast, Keys: command.OneKey, Use: command.Inspects, Run: describe(countOf), Since: since,
		Syntax: "key", Summary: "Counts the filled slots."},
	{Name: "ARINFO", Arity: -2, Flags: reads | command.Varies, Keys: command.OneKey, Run: arinfo, Since: since,
		Syntax: "key [FULL]", Summary: "Describes an array's size, cursor and layout."},
	{Name: "ARINSERT", Arity: -3, Flags: grows | fast, Keys: command.OneKey, Run: arinsert, Since: since,
		Syntax: "key value [value ...]", Summary: "Writes values at the array's cursor, and moves it past them."},
	{Name: "ARRING", Arity: -4, Flags: grows, Keys: command.OneKey, Run: arring, Since: since,
		Syntax: "key size value [value ...]", Summary: "Writes values at a cursor that wraps around, over the oldest ones."},
	{Name: "ARNEXT", Arity: 2, Flags: reads | fast, Keys: command.OneKey, Run: describe(cursorOf), Since: since,
		Syntax: "key", Summary: "Tells where an array's cursor stands."},
	{Name: "ARSEEK", Arity: 3, Flags: edits | fast, Keys: command.OneKey, Use: command.Updates, Run: arseek, Since: since,
		Syntax: "key index", Summary: "Moves an array's cursor."},
	{Name: "ARLASTITEMS", Arity: -3, Flags: reads, Keys: command.OneKey, Run: arlastitems, Since: since,
		Syntax: "key count [REV]", Summary: "Reads the slots just behind the cursor, oldest first."},
}
