package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var hashImportCommands = []Spec{
	{Name: "HIMPORT PREPARE", Arity: -4, Flags: DenyOOM | Alters, Run: himportPrepare, Since: "8.10.0",
		Syntax: "fieldset-name field [field ...]", Summary: "Names a list of fields that this connection can use in HIMPORT SET."},
	{Name: "HIMPORT SET", Arity: -5, Flags: Write | DenyOOM, Keys: SubKey, Use: Overwrites, Run: himportSet, Event: "hset", Since: "8.10.0",
		Syntax: "key fieldset-name value [value ...]", Summary: "Replaces a key with a hash of a fieldset's fields and these values."},
	{Name: "HIMPORT DISCARD", Arity: 3, Flags: Alters, Run: himportDiscard, Since: "8.10.0",
		Syntax: "fieldset-name", Summary: "Forgets one of this connection's fieldsets."},
	{Name: "HIMPORT DISCARDALL", Arity: 2, Flags: Alters, Run: himportDiscardAll, Since: "8.10.0",
		Summary: "Forgets all of this connection's fieldsets, and counts them."},
}

// Fieldsets are the lists of fields that one connection has prepared. The zero value has none.
type Fieldsets struct {
	names  store.Dict[struct{}] // for an order that does not depend on the map
	fields map[string][]string
	bytes  int64
}

func fieldsetBytes(name string, fields []string) int64 {
	bytes := 2*store.SlotBytes + store.StringBytes(name)
	for _, field := range fields {
		bytes += 16 + store.StringBytes(field)
	}
	return bytes
}

func (f *Fieldsets) put(name string, fields []string) {
	f.discard(name)
	if f.fields == nil {
		f.fields = map[string][]string{}
	}
	f.names.Put(name)
	f.fields[name] = fields
	f.bytes += fieldsetBytes(name, fields)
}

func (f *Fieldsets) discard(name string) bool {
	_, found := f.names.Delete(name)
	if found {
		f.bytes -= fieldsetBytes(name, f.fields[name])
		delete(f.fields, name)
	}
	return found
}

// Encode writes the fieldsets for a checkpoint.
func (f *Fieldsets) Encode(w *store.Writer) {
	w.Count(f.names.Len())
	for _, name := range f.names.Keys() {
		w.String(name)
		w.Strings(f.fields[name])
	}
}

// DecodeFrom reads what Encode wrote.
func (f *Fieldsets) DecodeFrom(r *store.Reader) {
	for range r.EachOf(fieldsetBytes("", nil)) {
		f.put(r.String(), r.Strings())
	}
}

func himportPrepare(c *Call) reply.Value {
	var distinct store.Dict[struct{}]
	for _, field := range c.Args[1:] {
		if _, added := distinct.Put(field); !added {
			return reply.Error("ERR duplicate field name in fieldset")
		}
	}
	sets := c.Caller.Fieldsets()
	if err := c.Reserve(sets.bytes + fieldsetBytes(c.Args[0], c.Args[1:])); err != nil {
		return reply.Fail(err)
	}
	sets.put(c.Args[0], distinct.Keys())
	return reply.OK
}

func himportSet(c *Call) reply.Value {
	fields, values := c.Caller.Fieldsets().fields[c.Args[1]], c.Args[2:]
	switch {
	case fields == nil:
		return reply.Error("ERR no such fieldset")
	case len(fields) != len(values):
		return reply.Error("ERR value count does not match fieldset field count")
	}
	h := store.Make[store.Hash](c.DB)
	for i, field := range fields {
		h.Set(field, values[i])
	}
	return okUnlessError(c.StoreResult(c.Args[0], h))
}

func himportDiscard(c *Call) reply.Value { return reply.Flag(c.Caller.Fieldsets().discard(c.Args[0])) }

func himportDiscardAll(c *Call) reply.Value {
	sets := c.Caller.Fieldsets()
	count := sets.names.Len()
	*sets = Fieldsets{}
	return reply.Int(count)
}
