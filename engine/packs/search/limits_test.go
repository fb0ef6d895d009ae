package search_test

import (
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
)

// library returns a client of an engine with so many documents, each with a word of its own.
func library(documents int, maxMemory int64) *engine.Client {
	c := engine.New(engine.Options{Now: 1, Packs: packs.All(), MaxMemory: maxMemory}).Connect()
	c.Exec("FT.CREATE idx SCHEMA t TEXT k TAG n NUMERIC")
	for i := range documents {
		c.Do("HSET", "d"+strconv.Itoa(i), "t", "common word"+strconv.Itoa(i), "k", "all", "n", strconv.Itoa(i))
	}
	return c
}

func wantRefusal(t *testing.T, name string, got reply.Value, want string) {
	t.Helper()
	if text, _ := got.(reply.Error); !strings.Contains(string(text), want) {
		t.Errorf("%s: got %.200v, want an error with %q", name, got, want)
	}
}

func TestDeepAndCostlyQueriesAreRefused(t *testing.T) {
	c := library(5000, 0)
	for name, refusal := range map[string]struct{ query, want string }{
		"parentheses":  {strings.Repeat("(", 100_000) + "red", "128 levels"},
		"negations":    {strings.Repeat("-", 100_000) + "red", "128 levels"},
		"attributes":   {strings.Repeat("(", 100) + "red" + strings.Repeat(" x | y z)=>{$weight: 2}", 100), "128 levels"},
		"many terms":   {strings.Repeat("red ", 200_000), "128 MiB"},
		"many probes":  {strings.Repeat("-red ", 5000), "50 million steps"},
		"many fuzzies": {strings.Repeat("%%word9999%% ", 3000), "playground's limit"},
	} {
		wantRefusal(t, name, c.Do("FT.SEARCH", "idx", refusal.query, "DIALECT", "2"), refusal.want)
	}
}

func TestDeepAndCostlyAggregationsAreRefused(t *testing.T) {
	c := library(2000, 0)
	pieces := "split('" + strings.Repeat("a,b,", 500) + "')"
	for name, refusal := range map[string]struct{ steps, want string }{
		"parentheses":  {"APPLY " + strings.Repeat("(", 1000) + "1", "128 levels"},
		"powers":       {"APPLY " + strings.Repeat("2^", 1000) + "1", "128 levels"},
		"steps":        {strings.Repeat("APPLY 1 AS a ", 200), "128 steps"},
		"doubling":     {"APPLY 'ab' AS s " + strings.Repeat("APPLY format('%s%s',@s,@s) AS s ", 40), "1 MiB"},
		"large rows":   {"APPLY 'ab' AS s " + strings.Repeat("APPLY format('%s%s',@s,@s) AS s ", 18), "playground's limit"},
		"combinations": {"APPLY " + pieces + " AS a APPLY @a AS b APPLY @a AS c GROUPBY 3 @a @b @c", "50 million steps"},
	} {
		wantRefusal(t, name, c.Do(append([]string{"FT.AGGREGATE", "idx", "*"}, strings.Fields(refusal.steps)...)...), refusal.want)
	}
}

// counters adds up how many documents the parts of a profiled query found.
func counters(v reply.Value) (sum int) {
	items := reply.Items(v)
	for i, item := range items {
		if name, _ := item.(reply.Status); name == "Counter" {
			sum += int(items[i+1].(reply.Int))
		}
		sum += counters(item)
	}
	return sum
}

func TestASelectiveQueryVisitsNoMoreInALargerIndex(t *testing.T) {
	visits := func(documents int) int {
		return counters(library(documents, 0).Do("FT.PROFILE", "idx", "SEARCH", "QUERY", "@k:{all} @n:[0 inf] common word7"))
	}
	if small, large := visits(10), visits(2000); small == 0 || small != large {
		t.Errorf("%d visits among 10 documents, and %d among 2,000", small, large)
	}
}

func TestIndexesCountAgainstTheMemoryLimit(t *testing.T) {
	const limit = 1 << 20
	c := library(600, limit)
	if c.Do("DBSIZE") != reply.Int(600) {
		t.Fatal("the documents do not fit")
	}
	wantRefusal(t, "a second index", c.Do("FT.CREATE", "second", "SCHEMA", "t", "TEXT", "k", "TAG", "n", "NUMERIC"), "OOM")
	wantRefusal(t, "its name", c.Do("FT.INFO", "second"), "no such index")
	wantRefusal(t, "more fields", c.Do(strings.Fields("FT.ALTER idx SCHEMA ADD t AS a TAG t AS b TAG t AS c TAG t AS d TAG")...), "OOM")
	wantRefusal(t, "their names", c.Do("FT.TAGVALS", "idx", "a"), "No such field")

	var words []string
	for i := range 20_000 {
		words = append(words, "w"+strconv.Itoa(i))
	}
	c.Do("HSET", "d0", "t", strings.Join(words, " "))
	if info := c.Exec("FT.INFO idx"); !strings.Contains(info, "OOM not enough memory to index") {
		t.Errorf("a document that would overrun the limit is not among the failures:\n%s", info)
	}
	if got := c.Exec("FT.SEARCH idx common LIMIT 0 0"); got != "1) (integer) 599" {
		t.Errorf("the rest of the index: %s", got)
	}
}
