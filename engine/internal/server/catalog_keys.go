package server

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
)

func keyFlagNames(use command.KeyFlags) string {
	return chosen("RO RW OW RM access update insert delete not_key", uint32(use))
}

// keySpecs describes where a command's keys are, and what it does with them.
func keySpecs(spec *command.Spec) (specs reply.Set) {
	use, later := spec.KeyUses()
	searches := keySearches(spec, use != later)
	for i := 0; i < len(searches); i += 2 {
		flags := keyFlagNames(use)
		if spec.UseIn != nil {
			flags += "variable_flags"
		}
		if i > 0 || spec.Name != "SORT" { // Its patterns read keys too.
			use = later
		}
		specs = append(specs, reply.Map{
			reply.Bulk("flags"), statuses(flags), reply.Bulk("begin_search"), searches[i], reply.Bulk("find_keys"), searches[i+1],
		})
	}
	return specs
}

// keySearches gives two searches for each run of keys: where it begins, and how it goes on.
func keySearches(spec *command.Spec, firstApart bool) (searches []reply.Map) {
	const index, span = "index index", "range lastkey keystep limit"
	keys := spec.Keys
	if firstApart && keys.Last != keys.First {
		searches = []reply.Map{keySearch(index, keys.First), keySearch(span, 0, 1, 0)}
		keys.First += keys.Step
	}
	if keys.Last > 0 {
		keys.Last -= keys.First
	}
	if keys.First != 0 {
		searches = append(searches, keySearch(index, keys.First), keySearch(span, keys.Last, keys.Step, 0))
	}
	if keys.Count != 0 {
		searches = append(searches, keySearch(index, keys.Count), keySearch("keynum keynumidx firstkey keystep", 0, 1, 1))
	}
	for _, k := range spec.Keywords {
		begin, find := keySearch("unknown"), keySearch("unknown")
		if half := int8(reply.Flag(k.Half)); k.Word != "" {
			begin, find = keySearch("keyword keyword startfrom", 0, k.From), keySearch(span, -half, 1, 2*half)
			begin[3].(reply.Map)[1] = reply.Bulk(k.Word)
		}
		searches = append(searches, begin, find)
	}
	return searches
}

// keySearch makes one half of a key specification, from its type and the names of its values.
func keySearch(typeAndNames string, values ...int8) reply.Map {
	var details reply.Map
	words := strings.Split(typeAndNames, " ")
	for i, value := range values {
		details = append(details, reply.Bulk(words[1+i]), reply.Int(value))
	}
	return reply.Map{reply.Bulk("type"), reply.Bulk(words[0]), reply.Bulk("spec"), details}
}

// commandGetKeys is also GETKEYSANDFLAGS.
func commandGetKeys(call *command.Call) reply.Value {
	words := call.Args
	spec, _ := call.Server().Table().Resolve(words)
	switch {
	case spec == nil || spec.Has(command.Unavailable) && !spec.Keys.Movable() || len(spec.Subs) > 0 && len(words) > 1:
		return reply.Error("ERR Invalid command specified")
	case spec.Keys.First == 0 && !spec.Keys.Movable() || spec.Has(command.PubSub):
		return reply.Error("ERR The command has no key arguments")
	case !spec.Takes(len(words)):
		return reply.Error("ERR Invalid number of arguments specified for command")
	}
	keys := spec.KeysIn(words)
	countsNone := spec.Keys.Count != 0 && words[spec.Keys.Count] == "0"
	if (len(keys) == 0 || countsNone) && !spec.Has(command.NoMandatoryKeys) {
		return reply.Error("ERR Invalid arguments specified for command")
	}
	found := make(reply.Array, len(keys))
	for i, key := range keys {
		found[i] = reply.Bulk(words[key.At])
		if call.Spec.Name != "COMMAND GETKEYS" {
			found[i] = reply.Array{found[i], statuses(keyFlagNames(key.Use))}
		}
	}
	return found
}
