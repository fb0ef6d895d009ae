package search

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/reply"
)

const (
	stepSyntax = "[LOAD <count field [field ...] | *>] [APPLY expression AS name] [FILTER expression] " +
		"[GROUPBY count [property ...] [REDUCE function count [arg ...] [AS name] ...]] [SORTBY count [property [ASC | DESC] ...] [MAX num]]"
	tailSyntax = "[LIMIT offset num] [PARAMS count name value [name value ...]] [DIALECT dialect]"
)

var queryCommands = []command.Spec{
	{Name: "FT.SEARCH", Arity: -1, Flags: reads, Run: taking(2, many, running((*request).runSearch)), Since: "1.0.0",
		Syntax: "index query [NOCONTENT] [VERBATIM] [WITHSCORES] [WITHPAYLOADS] [WITHSORTKEYS] [FILTER field min max] " +
			"[GEOFILTER field lon lat radius <M | KM | MI | FT>] [INKEYS count key [key ...]] [INFIELDS count field [field ...]] " +
			"[RETURN count field [AS name] [field ...]] [SUMMARIZE [FIELDS count field [field ...]] [FRAGS num] [LEN words] [SEPARATOR text]] " +
			"[HIGHLIGHT [FIELDS count field [field ...]] [TAGS open close]] [SLOP slop] [INORDER] [LANGUAGE language] [SCORER scorer] " +
			"[EXPLAINSCORE] [PAYLOAD payload] [SORTBY field [ASC | DESC]] " + tailSyntax,
		Summary: "Counts the documents that match a query, and returns the best of them."},
	{Name: "FT.AGGREGATE", Arity: -1, Flags: reads, Run: taking(2, many, running((*request).runAggregate)), Since: "1.1.0",
		Syntax:  "index query [VERBATIM] [SCORER scorer] [ADDSCORES] " + stepSyntax + " [WITHCURSOR [COUNT num] [MAXIDLE ms]] " + tailSyntax,
		Summary: "Passes the documents that match a query through steps that compute, group and sort."},
	{Name: "FT.HYBRID", Arity: -1, Flags: reads | command.Varies, Run: taking(2, many, running((*request).runHybrid)), Since: "8.4.0",
		Syntax: "index SEARCH query [SCORER scorer] [YIELD_SCORE_AS name] VSIM @field $vector [KNN count K k | RANGE count RADIUS radius] " +
			"[FILTER query] [YIELD_SCORE_AS name] [COMBINE <RRF count [CONSTANT constant] | LINEAR count ALPHA alpha BETA beta> [WINDOW window]] " +
			stepSyntax + " " + tailSyntax,
		Summary: "Searches by words and by a vector at once, and merges the two rankings."},
	{Name: "FT.PROFILE", Arity: -1, Flags: reads | command.Varies, Run: taking(4, many, querying((*state).profile)), Since: "2.2.0",
		Syntax:  "index <SEARCH | HYBRID | AGGREGATE> [LIMITED] QUERY query [option ...]",
		Summary: "Runs a query, and tells how many documents each of its parts found."},
	{Name: "FT.EXPLAIN", Arity: -1, Flags: reads, Run: taking(2, many, explaining(false)), Since: "1.0.0",
		Syntax: "index query [DIALECT dialect]", Summary: "Shows how a query is read, as one string."},
	{Name: "FT.EXPLAINCLI", Arity: -1, Flags: reads, Run: taking(2, many, explaining(true)), Since: "1.0.0",
		Syntax: "index query [DIALECT dialect]", Summary: "Shows how a query is read, line by line."},
}

// runner runs a query, given the arguments from the query on.
type runner func(q *request, list []string) (reply.Value, error)

func running(run runner) handler {
	return querying(func(s *state, e *entry, c *command.Call) (reply.Value, error) {
		return run(s.newRequest(e, c), c.Args[1:])
	})
}

func explaining(byLine bool) handler {
	return onIndex(func(s *state, e *entry, c *command.Call) (reply.Value, error) {
		q := newSearch(s.newRequest(e, c))
		if err := q.parse(c.Args[1:], q.parseOwn); err != nil {
			return nil, err
		}
		root, err := q.tree(q.text, q.filters...)
		if err != nil {
			return nil, err
		}
		text := query.Explain(root, e.Schema, &q.budget)
		if byLine && q.budget.Hold(32*strings.Count(text, "\n")) {
			return reply.Array(statuses(strings.Split(text, "\n"))), nil
		}
		return reply.Bulk(text), q.budget.Err()
	})
}

func (s *state) profile(e *entry, c *command.Call) (reply.Value, error) {
	r := args.New(c.Args[1:])
	run := map[string]runner{"SEARCH": (*request).runSearch, "AGGREGATE": (*request).runAggregate, "HYBRID": (*request).runHybrid}[r.Keyword()]
	r.Check(run != nil, "No `SEARCH` or `AGGREGATE` provided")
	limited := r.Accept("LIMITED")
	r.Check(r.Accept("QUERY") && r.More(), "The QUERY keyword is expected")
	if r.Err != nil {
		return nil, r.Err
	}
	q := s.newRequest(e, c)
	results, err := run(q, r.Rest)
	if err != nil {
		return nil, err
	}
	var shard, profile, both pairs
	for _, span := range []string{"Total profile time", "Parsing time", "Pipeline creation time"} {
		shard.add(span, reply.Double(0)) // The clock stands still during a command.
	}
	var warning reply.Value = reply.Status("None")
	if warnings := q.warnings(); len(warnings) > 0 {
		warning = warnings[0]
	}
	shard.add("Warning", warning)
	shard.add("Iterators profile", q.search.Profile(limited))
	shard.add("Result processors profile", q.stages)
	profile.add("Shards", reply.Array{reply.Map(shard)})
	profile.add("Coordinator", reply.Map{})
	if c.Protocol == 2 {
		return reply.Array{results, reply.Map(profile)}, nil
	}
	both.add("Results", results)
	both.add("Profile", reply.Map(profile))
	return reply.Map(both), nil
}

// passed records, for FT.PROFILE, that so many results came through a stage.
func (q *request) passed(stage string, count int) {
	var p pairs
	p.add("Type", reply.Status(stage))
	p.add("Time", reply.Double(0))
	p.add("Counter", reply.Int(count))
	q.stages = append(q.stages, reply.Map(p))
}
