package command

import (
	"kvplay/engine/hll"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var hyperLogLogCommands = []Spec{
	{Name: "PFADD", Arity: -2, Flags: Write | DenyOOM | Fast, Keys: OneKey, Use: Inserts, Run: pfadd, Since: "2.8.9",
		Syntax: "key [element [element ...]]", Summary: "Shows elements to a HyperLogLog, which counts distinct ones in at most 12 KB."},
	{Name: "PFCOUNT", Arity: -2, Flags: ReadOnly | MayReplicate, Keys: AllKeys, Use: KeyRW | KeyAccess, Run: pfcount, Since: "2.8.9",
		Syntax: "key [key ...]", Summary: "Estimates how many distinct elements the HyperLogLogs have seen between them."},
	{Name: "PFMERGE", Arity: -2, Flags: Write | DenyOOM, Keys: AllKeys, Use: Inserts | KeyAccess, LaterUse: Reads, Run: pfmerge, Event: "pfadd", Since: "2.8.9",
		Syntax: "destkey [sourcekey [sourcekey ...]]", Summary: "Adds to a HyperLogLog all that others have seen."},
}

const (
	errNotSketch     = reply.Error("WRONGTYPE Key is not a valid HyperLogLog string value.")
	errCorruptSketch = reply.Error("INVALIDOBJ Corrupted HLL object detected")
)

// checkSketch passes on a lookup's result, unless it found a string that is no HyperLogLog.
func checkSketch(s *store.String, err error) (*store.String, error) {
	if s != nil && !hll.Sketch(s.View()).Valid() {
		return nil, errNotSketch
	}
	return s, err
}

// editSketch lets change work on a copy of the key's HyperLogLog, or on a new one, so
// that a corrupt one stays as it was. It reports whether the key was written.
func editSketch(c *Call, key string, change func(*hll.Sketch) (changed, ok bool)) (bool, error) {
	s, err := checkSketch(store.Edit[store.String](c.DB, key))
	if err != nil {
		return false, err
	}
	missing := s == nil
	if missing {
		s = store.NewString(hll.Empty)
	}
	s.MarkRaw()
	sketch := hll.Sketch(s.View())
	if !sketch.Dense() || s.Shared() { // A change to a dense one cannot fail.
		sketch = append(hll.Sketch(nil), sketch...)
	}
	changed, ok := change(&sketch)
	if !ok {
		return false, errCorruptSketch
	}
	if !changed && !missing {
		return false, nil
	}
	sketch.Invalidate()
	s.Adopt(sketch)
	if missing {
		c.DB.Put(key, s)
	}
	return true, nil
}

func pfadd(c *Call) reply.Value {
	written, err := editSketch(c, c.Args[0], func(sketch *hll.Sketch) (changed, ok bool) {
		for _, element := range c.Args[1:] {
			rose, ok := sketch.Add(element, c.DB.Store.Thresholds.SparseBytes)
			if !ok {
				return false, false
			}
			changed = changed || rose
		}
		return changed, true
	})
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Flag(written)
}

// uniteSketches merges the HyperLogLogs at the command's keys.
func uniteSketches(c *Call) (union *hll.Registers, anyDense bool, err error) {
	if err := c.Afford(int64(len(c.Args)) * int64(len(union))); err != nil {
		return nil, false, err
	}
	union = new(hll.Registers)
	for _, key := range c.Args {
		s, err := checkSketch(store.Find[store.String](c.DB, key))
		if err != nil {
			return nil, false, err
		}
		if s == nil {
			continue
		}
		if !union.Merge(s.View()) {
			return nil, false, errCorruptSketch
		}
		anyDense = anyDense || hll.Sketch(s.View()).Dense()
	}
	return union, anyDense, nil
}

func pfcount(c *Call) reply.Value {
	if len(c.Args) == 1 {
		return cachedCount(c, c.Args[0])
	}
	union, _, err := uniteSketches(c)
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Int(union.Count())
}

// cachedCount counts one HyperLogLog. Refreshing the count in its header breaks a WATCH.
func cachedCount(c *Call, key string) reply.Value {
	s, err := checkSketch(store.Find[store.String](c.DB, key))
	if err != nil {
		return reply.Fail(err)
	}
	if s == nil {
		return reply.Int(0)
	}
	s.MarkRaw()
	count, fresh := hll.Sketch(s.View()).Cached()
	if !fresh {
		var registers hll.Registers
		if !registers.Merge(s.View()) {
			return errCorruptSketch
		}
		count = registers.Count()
		hll.Sketch(s.Mutable(0)).Cache(count)
		c.DB.Replace(key, s)
	}
	return reply.Int(count)
}

func pfmerge(c *Call) reply.Value {
	union, anyDense, err := uniteSketches(c)
	if err == nil {
		_, err = editSketch(c, c.Args[0], func(sketch *hll.Sketch) (changed, ok bool) {
			return true, (!anyDense || sketch.Densify()) && sketch.Absorb(union, c.DB.Store.Thresholds.SparseBytes)
		})
	}
	if err != nil {
		return reply.Fail(err)
	}
	return reply.OK
}
