package command

import (
	"math"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var objectCommands = []Spec{
	{Name: "OBJECT ENCODING", Arity: 3, Flags: ReadOnly, Keys: SubKey, Use: Inspects, Run: object, Since: "2.2.3",
		Syntax: "key", Summary: "Names the layout in which Redis would hold a value."},
	{Name: "OBJECT FREQ", Arity: 3, Flags: ReadOnly | Varies, Keys: SubKey, Use: Inspects, Run: object, Since: "4.0.0",
		Syntax: "key", Summary: "Tells how often a key is used, under an LFU eviction policy."},
	{Name: "OBJECT IDLETIME", Arity: 3, Flags: ReadOnly | Varies, Keys: SubKey, Use: Inspects, Run: object, Since: "2.2.3",
		Syntax: "key", Summary: "Tells how many seconds ago a key was last used."},
	{Name: "OBJECT REFCOUNT", Arity: 3, Flags: ReadOnly | Varies, Keys: SubKey, Use: Inspects, Run: object, Since: "2.2.3",
		Syntax: "key", Summary: "Counts the references to a key's value."},
	HelpFor("OBJECT", "6.2.0"),
}

func object(c *Call) reply.Value {
	v := c.DB.Peek(c.Args[0])
	if v == nil {
		return reply.Nil
	}
	const adjusts = " not tracked. Please note that when switching between policies at runtime LRU and LFU data will take some time to adjust."
	switch counted := c.DB.Store.Eviction.Rank == store.LeastFrequent; {
	case c.Spec.Name == "OBJECT ENCODING":
		return reply.Bulk(v.Encoding())
	case c.Spec.Name == "OBJECT REFCOUNT":
		return references(c, v)
	case c.Spec.Name == "OBJECT FREQ" && counted:
		return reply.Int(c.DB.Frequency(c.Args[0]))
	case c.Spec.Name == "OBJECT FREQ":
		return reply.Error("ERR An LFU maxmemory policy is not selected, access frequency" + adjusts)
	case counted:
		return reply.Error("ERR An LFU maxmemory policy is selected, idle time" + adjusts)
	}
	return reply.Int(c.DB.IdleSeconds(c.Args[0]))
}

// references is 1, except for the integers below 10,000, which Redis shares among keys
// unless it must know how each of them is used.
func references(c *Call, v store.Value) reply.Int {
	if v.Encoding() == "int" && (!c.DB.Store.Eviction.RanksByUse() || c.Server().Settings().Int("maxmemory") == 0) {
		if n, _ := num.ParseInt(v.(*store.String).String()); n >= 0 && n < 10_000 {
			return math.MaxInt32
		}
	}
	return 1
}
