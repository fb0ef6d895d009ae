// Package vector is the pack of vector sets, the V* commands. It searches exactly, and
// builds no graph. It may import command, store, reply, num, single and its own filter.
package vector

import (
	"kvplay/engine/command"
	"kvplay/engine/store"
)

// Pack returns the vector set type and its commands.
func Pack() command.Pack {
	return command.Pack{
		Name:     "vector",
		Families: []command.Family{{Group: "vector_set", Specs: specs}},
		Types:    []store.Decoder{{Type: typeName, Decode: decodeSet}},
	}
}

const (
	since = "8.0.0"
	reads = command.ReadOnly | command.Module
	edits = command.Write | command.Module
	grows = edits | command.DenyOOM
	fast  = command.Fast
)

var specs = []command.Spec{
	{Name: "VADD", Arity: -5, Flags: grows, Keys: command.OneKey, Run: vadd, Since: since,
		Syntax: "key [REDUCE dim] <FP32 blob | VALUES num value [value ...]> element [CAS] [NOQUANT | Q8 | BIN] " +
			"[EF build-exploration-factor] [SETATTR attributes] [M numlinks]",
		Summary: "Stores an element with its vector, or gives it a new one."},
	{Name: "VREM", Arity: 3, Flags: edits, Keys: command.OneKey, Run: vrem, Since: since,
		Syntax: "key element", Summary: "Takes an element out of a vector set."},
	{Name: "VSIM", Arity: -4, Flags: reads, Keys: command.OneKey, Run: reading(vsim), Since: since,
		Syntax: "key <ELE element | FP32 blob | VALUES num value [value ...]> [WITHSCORES] [WITHATTRIBS] [COUNT num] [EPSILON delta] " +
			"[EF search-exploration-factor] [FILTER expression] [FILTER-EF max-filtering-effort] [TRUTH] [NOTHREAD]",
		Summary: "Lists the elements nearest to a vector or to another element, best first."},
	{Name: "VLINKS", Arity: -3, Flags: reads | fast | command.Varies, Keys: command.OneKey, Run: reading(vlinks), Since: since,
		Syntax: "key element [WITHSCORES]", Summary: "Lists an element's neighbours, layer by layer."},
	{Name: "VEMB", Arity: -3, Flags: reads | fast, Keys: command.OneKey, Run: reading(vemb), Since: since,
		Syntax: "key element [RAW]", Summary: "Reads an element's vector back, as nearly as quantisation allows."},
	{Name: "VSETATTR", Arity: 4, Flags: grows | fast, Keys: command.OneKey, Run: vsetattr, Since: since,
		Syntax: "key element json", Summary: "Gives an element JSON attributes to filter on. An empty string removes them."},
	{Name: "VGETATTR", Arity: 3, Flags: reads | fast, Keys: command.OneKey, Run: reading(vgetattr), Since: since,
		Syntax: "key element", Summary: "Reads an element's attributes."},
	{Name: "VISMEMBER", Arity: 3, Flags: reads, Keys: command.OneKey, Run: reading(vismember), Since: since,
		Syntax: "key element", Summary: "Tells whether a vector set has an element."},
	{Name: "VRANDMEMBER", Arity: -2, Flags: reads | command.Varies, Keys: command.OneKey, Run: vrandmember, Since: since,
		Syntax: "key [count]", Summary: "Picks elements by chance. A negative count allows repeats."},
	{Name: "VRANGE", Arity: -4, Flags: reads, Keys: command.OneKey, Run: vrange, Since: "8.4.0",
		Syntax: "key start end [count]", Summary: "Lists the elements whose names lie in a range, in byte order."},
	{Name: "VCARD", Arity: 2, Flags: reads | fast, Keys: command.OneKey, Run: reading(vcard), Since: since,
		Syntax: "key", Summary: "Counts the elements of a vector set."},
	{Name: "VDIM", Arity: 2, Flags: reads | fast, Keys: command.OneKey, Run: reading(vdim), Since: since,
		Syntax: "key", Summary: "Tells how many components each stored vector has."},
	{Name: "VINFO", Arity: 2, Flags: reads | fast | command.Varies, Keys: command.OneKey, Run: reading(vinfo), Since: since,
		Syntax: "key", Summary: "Describes a vector set's format and size."},
}
