package search

import (
	"slices"

	"kvplay/engine/packs/search/internal/aggregate"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/reply"
)

// scoreName is the property that holds a document's score.
const scoreName = "__score"

// aggregateRequest is one FT.AGGREGATE.
type aggregateRequest struct {
	*request
	plan      aggregate.Plan
	addScores bool
	cursor    *cursor
}

func (q *request) runAggregate(list []string) (reply.Value, error) {
	a := &aggregateRequest{request: q}
	if err := q.parse(list, a.parseOwn); err != nil {
		return nil, err
	}
	if err := q.prepare(); err != nil {
		return nil, err
	}
	results, total := q.aggregate(&a.plan, a.input())
	switch {
	case q.budget.Err() != nil:
		return nil, q.budget.Err()
	case a.cursor != nil:
		return q.state.openCursor(q.entry, q.call, a.cursor, results, total)
	}
	return rowsReply(q.call.Protocol, results, 0, total, q.warnings()), nil
}

func (a *aggregateRequest) parseOwn(r *args.Reader) bool {
	switch {
	case r.Accept("ADDSCORES"):
		a.addScores = true
	case r.Accept("WITHCURSOR"):
		a.cursor = a.state.parseCursor(r)
	case r.Accept("HIGHLIGHT"):
		r.Refuse("HIGHLIGHT is not supported on FT.AGGREGATE")
	case r.Accept("SUMMARIZE"):
		r.Refuse("SUMMARIZE is not supported on FT.AGGREGATE")
	case r.Accept("RETURN"):
		r.Refuse("RETURN is not supported on FT.AGGREGATE")
	case a.plan.Parse(r):
		a.checkWindow(r, &maxRows, 0, a.plan.Limit())
	default:
		return false
	}
	return true
}

// input starts each row with the distances that the query yields, and with ADDSCORES its score.
func (a *aggregateRequest) input() aggregate.Input {
	in := aggregate.Input{Names: slices.Clone(a.search.Yields)}
	var score func() float64
	if a.addScores && !slices.Contains(in.Names, scoreName) {
		in.Names, score = append(in.Names, scoreName), a.search.Scorer(a.scoring)
	}
	in.Docs = func(yield func(*index.Doc, []value.Value) bool) {
		values := make([]value.Value, len(in.Names))
		for doc := range a.search.All() {
			for i := range a.search.Yields {
				values[i] = a.distance(i)
			}
			if score != nil {
				values[len(values)-1] = value.Of(score())
			}
			if !yield(doc, values) {
				return
			}
		}
	}
	in.Terms = func(doc *index.Doc) (terms []string) {
		a.search.Visit(doc)
		for _, h := range a.search.Hits() {
			terms = append(terms, h.Term)
		}
		return terms
	}
	return in
}

// aggregate runs a plan on the documents of in.
func (q *request) aggregate(plan *aggregate.Plan, in aggregate.Input) ([]aggregate.Result, int) {
	in.Index, in.Params, in.AllMatches, in.Random, in.Budget = q.Index, q.params, q.allMatches(), q.state.store.Random, &q.budget
	in.Passed = q.passed
	return plan.Run(in)
}

// rowsReply sends rows, with the count of results since the count stood at before. RESP2 has
// the count as of the first row, and RESP3 as of the end, when it is total.
func rowsReply(protocol int, results []aggregate.Result, before, total int, warnings reply.Array) reply.Value {
	rows := make(reply.Array, 0, len(results)+1)
	if protocol == 2 {
		if len(results) > 0 {
			total = results[0].Counted
		}
		rows = append(rows, reply.Int(total-before))
	}
	for _, result := range results {
		row := result.Record.Reply()
		if protocol == 3 {
			row = reply.Map{reply.Status("extra_attributes"), row, reply.Status("values"), reply.Array{}}
		}
		rows = append(rows, row)
	}
	if protocol == 3 {
		return resultsMap(rows, total-before, warnings)
	}
	return rows
}
