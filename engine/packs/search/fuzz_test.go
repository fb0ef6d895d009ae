package search_test

import (
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
)

const shop = `FT.CREATE idx SCHEMA t TEXT PHONETIC dm:en u TEXT WITHSUFFIXTRIE INDEXEMPTY k TAG INDEXMISSING n NUMERIC SORTABLE g GEO s GEOSHAPE v VECTOR FLAT 6 TYPE UINT8 DIM 2 DISTANCE_METRIC COSINE
FT.SYNUPDATE idx colour red blue
HSET a t "red running shoes, red laces" u café k "x,y z" n 1 g 13,52 s "POLYGON((0 0, 4 0, 4 4, 0 0))" v ab
HSET b t blue u "" n 2.5 s "POINT(1 1)"`

// fuzz runs the commands that are made from each text, and fails on a panic in any.
func fuzz(f *testing.F, seeds []string, commands func(text string) [][]string) {
	c := engine.New(engine.Options{Now: 1, Packs: packs.All()}).Connect()
	for line := range strings.Lines(shop) {
		if got := c.Exec(strings.TrimSpace(line)); strings.Contains(got, "(error)") {
			f.Fatal(got)
		}
	}
	for _, seed := range seeds {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, words := range commands(text) {
			if got, _ := c.Do(words...).(reply.Error); strings.Contains(string(got), engine.InternalError) {
				t.Fatalf("%q: %s", words, got)
			}
		}
	})
}

func FuzzQuery(f *testing.F) {
	fuzz(f, []string{
		`@t|u:(red | "running shoes") -blue ~lace* *oe* %%rad%% w'c?f*' the`, `(red laces)=>{$slop: 1; $inorder: true; $weight: 2}`,
		`@k:{x | y\ z | "y z" | *z} ismissing(@k) @n:[(0 +inf] @n!=$p @g:[13 52 1 km] @u:""`, `@s:[WITHIN $s]`,
		`(@n>=1)=>[KNN $p @v $v EF_RUNTIME 2 AS d]=>{$EPSILON: 1}`, `red | @v:[VECTOR_RANGE 1 $v]=>{$YIELD_DISTANCE_AS: d}`, `(*)`,
	}, func(query string) (commands [][]string) {
		for dialect := 1; dialect <= 2; dialect++ {
			tail := []string{"PARAMS", "6", "p", "1", "v", "cd", "s", "POLYGON((0 0, 9 0, 9 9, 0 0))", "DIALECT", strconv.Itoa(dialect)}
			for _, head := range [][]string{
				{"FT.SEARCH", "idx", query, "WITHSCORES", "EXPLAINSCORE", "HIGHLIGHT", "SUMMARIZE", "LEN", "2"},
				{"FT.PROFILE", "idx", "SEARCH", "QUERY", query, "SCORER", "TFIDF", "SLOP", "0", "INKEYS", "1", "a"},
				{"FT.HYBRID", "idx", "SEARCH", query, "VSIM", "@v", "$v", "FILTER", query},
				{"FT.EXPLAIN", "idx", query},
				{"FT.SPELLCHECK", "idx", query},
			} {
				commands = append(commands, append(head, tail...))
			}
		}
		return commands
	})
}

func FuzzExpression(f *testing.F) {
	fuzz(f, []string{
		`(@n + 1) * 2 ^ -3 % 4 >= 1e3 || !exists(@k) && @t != 'it\'s'`, `format("%s%%", upper(substr(@t, -3, 2)), split(@k, ",", " "))`,
		`timefmt(parsetime("2020", "%Y") + day(@n), "%V %c")`, `case(contains(@t, ""), geodistance(@g, 1, 2), matched_terms(1))`,
	}, func(text string) [][]string {
		return [][]string{{"FT.AGGREGATE", "idx", "red", "LOAD", "*", "APPLY", text, "AS", "x", "GROUPBY", "1", "@x", "SORTBY", "1", "@x"}}
	})
}

func FuzzShape(f *testing.F) {
	fuzz(f, []string{"POINT (1 2)", "POLYGON((0 0, 170 0, 170 80, 0 0), (1 1, 2 1, 2 2))"}, func(text string) (commands [][]string) {
		for _, relation := range []string{"WITHIN", "CONTAINS", "DISJOINT"} {
			commands = append(commands, []string{"FT.SEARCH", "idx", "@s:[" + relation + " $s]", "PARAMS", "2", "s", text, "DIALECT", "2"})
		}
		return commands
	})
}
