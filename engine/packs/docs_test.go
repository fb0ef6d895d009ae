package packs_test

import (
	"slices"
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
)

// redis-cli reads COMMAND DOCS as it starts, and crashes at a block or a choice with nothing in it.
func TestEveryCompoundArgumentHasParts(t *testing.T) {
	var check func(name, v reply.Value)
	check = func(name, v reply.Value) {
		items := reply.Items(v)
		has := func(word string) bool { return slices.Contains(items, reply.Value(reply.Bulk(word))) }
		if at := slices.Index(items, reply.Value(reply.Bulk("type"))); at == 2 && !has("arguments") &&
			(items[at+1] == reply.Bulk("block") || items[at+1] == reply.Bulk("oneof")) {
			t.Errorf("%v has the argument %v", name, v)
		}
		for _, item := range items {
			check(name, item)
		}
	}
	docs := reply.Items(engine.New(engine.Options{Packs: packs.All()}).Connect().Do("COMMAND", "DOCS"))
	if len(docs) == 0 {
		t.Fatal("there are no docs")
	}
	for pair := range slices.Chunk(docs, 2) {
		check(pair[0], pair[1])
	}
}
