package command

import (
	"strings"

	"kvplay/engine/hll"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var setAlgebraCommands = []Spec{
	{Name: "SINTER", Arity: -2, Flags: ReadOnly | Unordered, Keys: AllKeys, Run: listSets(intersect), Since: "1.0.0",
		Syntax: "key [key ...]", Summary: "Lists the members that are in every one of the sets."},
	{Name: "SUNION", Arity: -2, Flags: ReadOnly | Unordered, Keys: AllKeys, Run: listSets(unite), Since: "1.0.0",
		Syntax: "key [key ...]", Summary: "Lists the members that are in any of the sets."},
	{Name: "SDIFF", Arity: -2, Flags: ReadOnly | Unordered, Keys: AllKeys, Run: listSets(subtract), Since: "1.0.0",
		Syntax: "key [key ...]", Summary: "Lists the members of the first set that are in none of the others."},
	{Name: "SINTERSTORE", Arity: -3, Flags: Write | DenyOOM, Keys: AllKeys, Use: Overwrites, LaterUse: Reads, Run: storeSets(intersect), Since: "1.0.0",
		Syntax: "destination key [key ...]", Summary: "Saves the result of SINTER as a set."},
	{Name: "SUNIONSTORE", Arity: -3, Flags: Write | DenyOOM, Keys: AllKeys, Use: Overwrites, LaterUse: Reads, Run: storeSets(unite), Since: "1.0.0",
		Syntax: "destination key [key ...]", Summary: "Saves the result of SUNION as a set."},
	{Name: "SDIFFSTORE", Arity: -3, Flags: Write | DenyOOM, Keys: AllKeys, Use: Overwrites, LaterUse: Reads, Run: storeSets(subtract), Since: "1.0.0",
		Syntax: "destination key [key ...]", Summary: "Saves the result of SDIFF as a set."},
	{Name: "SINTERCARD", Arity: -3, Flags: ReadOnly, Keys: Keys{Count: 1}, Run: countSets(intersect), Since: "7.0.0",
		Syntax: "numkeys key [key ...] [LIMIT limit]", Summary: "Counts the members that are in every one of the sets."},
	{Name: "SUNIONCARD", Arity: -3, Flags: ReadOnly, Keys: Keys{Count: 1}, Run: countSets(unite), Since: "8.10.0",
		Syntax: "numkeys key [key ...] [APPROX] [LIMIT limit]", Summary: "Counts the members that are in any of the sets."},
	{Name: "SDIFFCARD", Arity: -3, Flags: ReadOnly, Keys: Keys{Count: 1}, Run: countSets(subtract), Since: "8.10.0",
		Syntax: "numkeys key [key ...] [LIMIT limit]", Summary: "Counts the members of the first set that are in none of the others."},
}

const errNegativeLimit = reply.Error("ERR LIMIT can't be negative")

// setOperation combines one or more sets into an empty one.
type setOperation func(result *store.Set, sets []*store.Set)

func intersect(result *store.Set, sets []*store.Set) {
	smallest := sets[0]
	for _, set := range sets {
		if set.Len() < smallest.Len() {
			smallest = set
		}
	}
	var common []string
	for _, member := range smallest.Members() {
		if everySet(sets, member, true) {
			common = append(common, member)
		}
	}
	result.Fill(common)
}

func unite(result *store.Set, sets []*store.Set) {
	for _, set := range sets {
		for _, member := range set.Members() {
			result.Add(member)
		}
	}
}

func subtract(result *store.Set, sets []*store.Set) {
	// Where lookups would cost more, Redis copies the first set and removes from the copy,
	// which then keeps the encoding, and so the order, of the whole.
	var lookups, total int
	for _, set := range sets {
		lookups += min(set.Len(), 1) * sets[0].Len()
		total += set.Len()
	}
	removes := lookups/2 > total || sets[0].Bytes()*int64(len(sets)) > maxWork
	for _, member := range sets[0].Members() {
		if removes || everySet(sets[1:], member, false) {
			result.Add(member)
		}
	}
	if removes {
		for _, set := range sets[1:] {
			result.Remove(set.Members()...)
		}
	}
}

// everySet reports whether each set has the member, or each lacks it.
func everySet(sets []*store.Set, member string, has bool) bool {
	for _, set := range sets {
		if set.Has(member) != has {
			return false
		}
	}
	return true
}

func (combine setOperation) apply(c *Call, keys []string) (*store.Set, error) {
	sets, inputs := make([]*store.Set, len(keys)), make([]store.Value, len(keys))
	for i, key := range keys {
		var err error
		if sets[i], err = store.Read[store.Set](c.DB, key); err != nil {
			return nil, err
		}
		inputs[i] = sets[i]
	}
	if err := c.affordInputs(inputs, strings.HasPrefix(c.Spec.Name, "SINTER")); err != nil {
		return nil, err
	}
	result := store.Make[store.Set](c.DB)
	combine(result, sets)
	return result, nil
}

func listSets(operation setOperation) Handler {
	return func(c *Call) reply.Value {
		result, err := operation.apply(c, c.Args)
		if err != nil {
			return reply.Fail(err)
		}
		return reply.Set(reply.Strings(result.Members()))
	}
}

func storeSets(operation setOperation) Handler {
	return func(c *Call) reply.Value {
		result, err := operation.apply(c, c.Args[1:])
		if err != nil {
			return reply.Fail(err)
		}
		return c.StoreResult(c.Args[0], result)
	}
}

func countSets(operation setOperation) Handler {
	return func(c *Call) reply.Value {
		p := c.Parse(0)
		count := p.IntAtLeast(1, ErrNumKeys)
		p.Check(count <= int64(len(p.Rest)), "ERR Number of keys can't be greater than number of args")
		keys := p.Take(count)
		var limit int64
		size := (*store.Set).Len
		for p.More() {
			if p.Accept("LIMIT") {
				limit = p.IntAtLeast(0, errNegativeLimit)
			} else {
				p.Check(c.Spec.Name == "SUNIONCARD" && p.Accept("APPROX"), ErrSyntax)
				size = estimateSize
			}
		}
		if p.Err != nil {
			return reply.Fail(p.Err)
		}
		result, err := operation.apply(c, keys)
		if err != nil {
			return reply.Fail(err)
		}
		return limited(size(result), limit)
	}
}

// estimateSize gives the count that a HyperLogLog of the members would.
func estimateSize(set *store.Set) int {
	var registers hll.Registers
	for _, member := range set.Members() {
		registers.Add(member)
	}
	return int(registers.Count())
}

// limited replies with count, or with a limit that is lower and not 0.
func limited(count int, limit int64) reply.Value {
	if limit == 0 {
		return reply.Int(count)
	}
	return reply.Int(min(int64(count), limit))
}
