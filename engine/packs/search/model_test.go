package search_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/geo"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
)

// The words have no stems, so that a plain scan needs no stemmer.
var (
	vocabulary = strings.Fields("red reed read green grey blue black teal tan pink plum gold")
	places     = []geo.Point{{Lon: 13.4, Lat: 52.5}, {Lon: 13.1, Lat: 52.4}, {Lon: 2.35, Lat: 48.85}, {Lon: 179.9, Lat: 0}, {Lon: -179.9, Lat: 0}}
)

type hash map[string]string

// condition is a query, and the test that says the same of one hash.
type condition struct {
	query string
	holds func(hash) bool
}

type generator struct{ *rand.Rand }

func pick[T any](g generator, from []T) T { return from[g.IntN(len(from))] }

func (g generator) text(separator string) string {
	words := make([]string, 1+g.IntN(4))
	for i := range words {
		words[i] = pick(g, vocabulary)
	}
	return strings.Join(words, separator)
}

func (g generator) write() []string {
	key := func() string { return pick(g, []string{"p:", "p:", "p:", "other:"}) + strconv.Itoa(g.IntN(25)) }
	place := pick(g, places)
	return pick(g, [][]string{
		{"HSET", key(), "t", g.text(" "), "k", g.text(","), "n", strconv.Itoa(g.IntN(20))},
		{"HSET", key(), "t", g.text(" "), "g", fmt.Sprint(place.Lon, ",", place.Lat)},
		{"HSET", key(), "k", g.text(", ")},
		{"HSET", key(), "n", pick(g, []string{"1", "2.5", "-3", "many"})},
		{"HINCRBY", key(), "n", "3"},
		{"HDEL", key(), pick(g, []string{"t", "k", "n", "g"})},
		{"HPEXPIRE", key(), "30", "FIELDS", "1", "t"},
		pick(g, [][]string{
			{"DEL", key()}, {"SET", key(), "plain"}, {"PEXPIRE", key(), "40"}, {"RENAME", key(), key()}, {"COPY", key(), key(), "REPLACE"},
			{"MOVE", key(), "1"}, {"SWAPDB", "0", "1"}, {"EVAL", "redis.call('HSET', KEYS[1], 't', 'tan') redis.call('DEL', KEYS[2])", "2", key(), key()},
		}),
	})
}

func anyWord(field, separators string, test func(string) bool) func(hash) bool {
	return func(h hash) bool {
		return slices.ContainsFunc(strings.FieldsFunc(h[field], func(r rune) bool { return strings.ContainsRune(separators, r) }), test)
	}
}

func (g generator) condition(depth int) condition {
	if depth > 0 {
		a, b := g.condition(g.IntN(depth)), g.condition(g.IntN(depth))
		return pick(g, []condition{
			{"(" + a.query + " " + b.query + ")", func(h hash) bool { return a.holds(h) && b.holds(h) }},
			{"(" + a.query + " | " + b.query + ")", func(h hash) bool { return a.holds(h) || b.holds(h) }},
			{"(" + a.query + " ~" + b.query + ")", a.holds},
			{"(-" + a.query + ")", func(h hash) bool { return !a.holds(h) }},
		})
	}
	word, next, low, centre := pick(g, vocabulary), pick(g, vocabulary), float64(g.IntN(20)-3), pick(g, places)
	return pick(g, []condition{
		{word, anyWord("t", " ", func(w string) bool { return w == word })},
		{word[:2] + "*", anyWord("t", " ", func(w string) bool { return strings.HasPrefix(w, word[:2]) })},
		{"*" + word[1:], anyWord("t", " ", func(w string) bool { return strings.HasSuffix(w, word[1:]) })},
		{`"` + word + " " + next + `"`, func(h hash) bool {
			return strings.Contains(" "+h["t"]+" ", " "+word+" "+next+" ") || word == next && slices.Contains(strings.Fields(h["t"]), word)
		}},
		{"@k:{" + word + "|" + next + "}", anyWord("k", ", ", func(w string) bool { return w == word || w == next })},
		{"ismissing(@k)", func(h hash) bool { return h["k"] == "" }},
		{fmt.Sprintf("@n:[(%v %v]", low, low+4), func(h hash) bool {
			n, err := strconv.ParseFloat(h["n"], 64)
			return err == nil && n > low && n <= low+4
		}},
		{fmt.Sprintf("@g:[%v %v 50 km]", centre.Lon, centre.Lat), func(h hash) bool {
			var p geo.Point
			_, err := fmt.Sscanf(h["g"], "%f,%f", &p.Lon, &p.Lat)
			return err == nil && geo.Distance(p, centre) <= 50_000
		}},
	})
}

func texts(v reply.Value) (list []string) {
	for _, item := range reply.Items(v) {
		if text, ok := item.(reply.Bulk); ok {
			list = append(list, string(text))
		}
	}
	return list
}

// scan tests every hash that the index should hold.
func scan(c *engine.Client, holds func(hash) bool) (keys []string) {
	for _, key := range texts(c.Do("KEYS", "p:*")) {
		h := hash{}
		for flat := texts(c.Do("HGETALL", key)); len(flat) > 0; flat = flat[2:] {
			h[flat[0]] = flat[1]
		}
		if len(h) > 0 && h["n"] != "many" && holds(h) {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

func TestTheIndexAgreesWithAScanUnderRandomWrites(t *testing.T) {
	found := 0
	for seed := range uint64(8) {
		g := generator{rand.New(rand.NewPCG(seed, 0))}
		e := engine.New(engine.Options{Now: 1, Packs: packs.All()})
		c := e.Connect()
		c.Exec("FT.CREATE idx PREFIX 1 p: SCHEMA t TEXT NOSTEM k TAG INDEXMISSING n NUMERIC g GEO")
		for step := range 500 {
			c.Do(g.write()...)
			e.SetTime(e.Now() + 1)
			want := g.condition(g.IntN(4))
			answer := c.Do("FT.SEARCH", "idx", want.query, "NOCONTENT", "LIMIT", "0", "100", "DIALECT", "2")
			got := texts(answer)
			slices.Sort(got)
			if expected := scan(c, want.holds); reply.Items(answer) == nil || !slices.Equal(got, expected) {
				t.Fatalf("seed %d, step %d: %s gives %v, and a scan %v", seed, step, want.query, answer, expected)
			}
			found += len(got)
		}
		c.Exec("SCRIPT FLUSH")
		if c.Exec("FLUSHALL"); !strings.Contains(c.Exec("INFO memory"), "used_memory:0\r") {
			t.Errorf("seed %d: memory is still counted after FLUSHALL", seed)
		}
	}
	if found < 5000 {
		t.Errorf("the queries found only %d documents in all", found)
	}
}
