// Package json is the pack of the JSON.* commands. It may import command, store, reply,
// num, and its own jsonvalue and jsonpath.
package json

import (
	"kvplay/engine/command"
	"kvplay/engine/store"
)

// Pack returns the JSON type and its commands.
func Pack() command.Pack {
	return command.Pack{
		Name:     "json",
		Families: []command.Family{{Group: "json", Specs: specs}},
		Types:    []store.Decoder{{Type: typeName, Decode: decodeDocument}},
	}
}

const (
	reads   = command.ReadOnly | command.Module
	shrinks = command.Write | command.Module
	grows   = shrinks | command.DenyOOM
)

var specs = []command.Spec{
	{Name: "JSON.SET", Arity: -4, Flags: grows, Keys: command.OneKey, Run: handle(set), Since: "1.0.0",
		Syntax:  "key path value [NX | XX] [FPHA <FP16 | BF16 | FP32 | FP64>]",
		Summary: "Stores a JSON document, or replaces or adds a part of one."},
	{Name: "JSON.MSET", Arity: -4, Flags: grows, Keys: command.Keys{First: 1, Last: -1, Step: 3}, Run: handle(mset), Since: "2.6.0",
		Syntax: "key path value [key path value ...]", Summary: "Stores several JSON values, all or none."},
	{Name: "JSON.MERGE", Arity: 4, Flags: grows, Keys: command.OneKey, Run: handle(merge), Since: "2.6.0",
		Syntax: "key path value", Summary: "Applies a merge patch, in which null removes a member."},
	{Name: "JSON.GET", Arity: -2, Flags: reads, Keys: command.OneKey, Run: handle(get), Since: "1.0.0",
		Syntax:  "key [INDENT indent] [NEWLINE newline] [SPACE space] [path [path ...]]",
		Summary: "Prints a document, or the parts of it that paths select."},
	{Name: "JSON.MGET", Arity: -3, Flags: reads, Keys: command.Keys{First: 1, Last: -2, Step: 1}, Run: handle(mget), Since: "1.0.0",
		Syntax: "key [key ...] path", Summary: "Prints what one path selects in each of several documents."},
	{Name: "JSON.RESP", Arity: -2, Flags: reads, Keys: command.OneKey, Run: handle(resp), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Returns JSON as nested replies in place of text."},
	{Name: "JSON.DEL", Arity: -2, Flags: shrinks, Keys: command.OneKey, Run: handle(del), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Removes the selected values, and the key if nothing is left."},
	{Name: "JSON.FORGET", Arity: -2, Flags: shrinks, Keys: command.OneKey, Run: handle(del), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Does the same as JSON.DEL."},
	{Name: "JSON.CLEAR", Arity: -2, Flags: shrinks, Keys: command.OneKey, Run: handle(clearValues), Since: "2.0.0",
		Syntax: "key [path]", Summary: "Empties the selected arrays and objects, and zeroes the numbers."},
	{Name: "JSON.TYPE", Arity: -2, Flags: reads, Keys: command.OneKey, Run: handle(typeOf), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Names the JSON type of each selected value."},
	{Name: "JSON.TOGGLE", Arity: 3, Flags: grows, Keys: command.OneKey, Run: handle(toggle), Since: "2.0.0",
		Syntax: "key path", Summary: "Flips each selected boolean."},
	{Name: "JSON.NUMINCRBY", Arity: 4, Flags: shrinks, Keys: command.OneKey, Run: handle(calculator('+')), Since: "1.0.0",
		Syntax: "key path value", Summary: "Adds to each selected number."},
	{Name: "JSON.NUMMULTBY", Arity: 4, Flags: shrinks, Keys: command.OneKey, Run: handle(calculator('*')), Since: "1.0.0",
		Syntax: "key path value", Summary: "Multiplies each selected number."},
	{Name: "JSON.NUMPOWBY", Arity: 4, Flags: shrinks, Keys: command.OneKey, Run: handle(calculator('^')), Since: "2.0.0",
		Syntax: "key path value", Summary: "Raises each selected number to a power."},
	{Name: "JSON.STRAPPEND", Arity: -3, Flags: grows, Keys: command.OneKey, Run: handle(strAppend), Since: "1.0.0",
		Syntax: "key [path] value", Summary: "Adds text to the end of each selected string."},
	{Name: "JSON.STRLEN", Arity: -2, Flags: reads, Keys: command.OneKey, Run: handle(strLen), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Counts the bytes of each selected string."},
	{Name: "JSON.OBJKEYS", Arity: -2, Flags: reads, Keys: command.OneKey, Run: handle(objKeys), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Lists the member names of each selected object."},
	{Name: "JSON.OBJLEN", Arity: -2, Flags: reads, Keys: command.OneKey, Run: handle(objLen), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Counts the members of each selected object."},
	{Name: "JSON.ARRAPPEND", Arity: -4, Flags: grows, Keys: command.OneKey, Run: handle(arrAppend), Since: "1.0.0",
		Syntax: "key path value [value ...]", Summary: "Adds values to the end of each selected array."},
	{Name: "JSON.ARRINSERT", Arity: -5, Flags: grows, Keys: command.OneKey, Run: handle(arrInsert), Since: "1.0.0",
		Syntax: "key path index value [value ...]", Summary: "Puts values before an index of each selected array."},
	{Name: "JSON.ARRINDEX", Arity: -4, Flags: reads, Keys: command.OneKey, Run: handle(arrIndex), Since: "1.0.0",
		Syntax: "key path value [start [stop]]", Summary: "Finds where a value first is in each selected array."},
	{Name: "JSON.ARRLEN", Arity: -2, Flags: reads, Keys: command.OneKey, Run: handle(arrLen), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Counts the elements of each selected array."},
	{Name: "JSON.ARRPOP", Arity: -2, Flags: shrinks, Keys: command.OneKey, Run: handle(arrPop), Since: "1.0.0",
		Syntax: "key [path [index]]", Summary: "Takes one element out of each selected array, by default the last."},
	{Name: "JSON.ARRTRIM", Arity: 5, Flags: shrinks, Keys: command.OneKey, Run: handle(arrTrim), Since: "1.0.0",
		Syntax: "key path start stop", Summary: "Cuts each selected array down to a range of indexes."},
	{Name: "JSON.DEBUG", Arity: -2, Flags: reads, Run: debugOther, Since: "1.0.0",
		Syntax: "subcommand", Summary: "Looks into how documents are kept."},
	{Name: "JSON.DEBUG MEMORY", Arity: -3, Flags: reads | command.Varies, Keys: command.SubKey, Run: handle(debugMemory), Since: "1.0.0",
		Syntax: "key [path]", Summary: "Estimates the bytes that Redis would spend on each selected value."},
	{Name: "JSON.DEBUG HELP", Arity: 2, Flags: reads | command.Varies, Run: debugHelp, Since: "1.0.0",
		Summary: "Lists the subcommands of JSON.DEBUG."},
}
