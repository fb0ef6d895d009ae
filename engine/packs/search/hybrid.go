package search

import (
	"cmp"
	"slices"
	"strings"

	"kvplay/engine/packs/search/internal/aggregate"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/match"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/source"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/reply"
)

// hybridRequest is one FT.HYBRID.
type hybridRequest struct {
	*request
	plan aggregate.Plan

	similar      *query.Node // a Nearest or a Near
	blob, filter string

	linear   bool
	constant float64
	window   int
	weights  [sides]float64
	// names are what YIELD_SCORE_AS calls the score of each side, and then that of both.
	names [sides + 1]string
}

// The two rankings.
const (
	byText = iota
	byVector
	sides
)

func (q *request) runHybrid(list []string) (reply.Value, error) {
	h := &hybridRequest{request: q, filter: "*", constant: 60, window: 20, weights: [sides]float64{0.3, 0.7}}
	h.plan.BareNames, q.dialect = true, max(q.dialect, 2)
	r := args.New(list)
	h.parseSearch(r)
	h.parseSimilar(r)
	h.parseCombine(r)
	for r.More() {
		if !r.Accept("NOSORT") && !h.plan.Parse(r) && !q.parseOption(r) {
			r.Unknown(len(list), "<main>")
		}
	}
	if r.Err != nil {
		return nil, r.Err
	}
	if err := q.prepare(); err != nil {
		return nil, err
	}
	text := h.rank(q.search, q.search.Scorer(q.scoring))
	vectors, err := h.rankSimilar()
	if err != nil {
		return nil, err
	}
	h.plan.LimitByDefault(10)
	results, total := q.aggregate(&h.plan, h.input(h.fuse([sides][]*hit{text, vectors})))
	rows := reply.Array{}
	for _, result := range results {
		rows = append(rows, result.Record.Reply())
	}
	var out pairs
	out.add("total_results", reply.Int(total))
	out.add("results", rows)
	out.add("warnings", q.warnings())
	out.add("execution_time", reply.Double(0))
	return reply.Map(out), q.budget.Err()
}

func (h *hybridRequest) parseName(r *args.Reader, side int) bool {
	found := r.Accept("YIELD_SCORE_AS")
	if found {
		h.names[side] = r.Text("YIELD_SCORE_AS")
	}
	return found
}

func (h *hybridRequest) parseSearch(r *args.Reader) {
	r.Check(r.Accept("SEARCH"), "SEARCH argument is required")
	h.text = r.Text("SEARCH")
	for h.parseName(r, byText); r.Accept("SCORER"); h.parseName(r, byText) {
		h.setScorer(r, r.Text("SCORER"))
	}
}

func (h *hybridRequest) parseSimilar(r *args.Reader) {
	r.Check(r.Accept("VSIM"), "VSIM argument is required")
	name, marked := strings.CutPrefix(r.Text("VSIM"), "@")
	r.Check(marked, "Missing @ prefix for vector field name")
	n := query.New(query.Nearest)
	n.Field, n.Count, n.Operands = h.Schema.Field(name), 10, &query.Operands{Yield: "distance"}
	if n.Field == nil || n.Field.Type != schema.Vector {
		r.Refuse("Expected a VECTOR field `" + name + "`")
	}
	h.similar, h.blob = n, r.Text("VSIM")
	if r.Accept("KNN") {
		r.Within("KNN", h.parseSimilarOptions)
	} else if r.Accept("RANGE") {
		n.Kind = query.Near
		r.Within("RANGE", h.parseSimilarOptions)
	}
	for h.parseName(r, byVector); r.Accept("FILTER"); h.parseName(r, byVector) {
		for h.filter = r.Text("FILTER"); r.Accept("POLICY") || r.Accept("BATCH_SIZE"); {
			r.Text("FILTER")
		}
	}
}

func (h *hybridRequest) parseSimilarOptions(r *args.Reader) {
	for all, n := len(r.Rest), h.similar; r.More(); {
		switch {
		case n.Kind == query.Nearest && r.Accept("K"):
			n.Count = r.Whole("K", 1)
		case n.Kind == query.Near && r.Accept("RADIUS"):
			n.Reach = r.Number("RADIUS")
		case r.Accept("EF_RUNTIME") || r.Accept("EPSILON") || r.Accept("SHARD_K_RATIO"):
			r.Number("VSIM")
		case !h.parseName(r, byVector):
			r.Unknown(all, "VSIM")
		}
	}
}

func (h *hybridRequest) parseCombine(r *args.Reader) {
	if !r.Accept("COMBINE") {
		return
	}
	h.linear = r.Accept("LINEAR")
	r.Check(h.linear || r.Accept("RRF"), "COMBINE must be followed by RRF or LINEAR")
	r.Within("COMBINE", func(r *args.Reader) {
		for all := len(r.Rest); r.More(); {
			switch {
			case r.Accept("WINDOW"):
				h.window = r.Whole("WINDOW", 1)
			case !h.linear && r.Accept("CONSTANT"):
				h.constant = r.Number("CONSTANT")
			case h.linear && r.Accept("ALPHA"):
				h.weights[byText] = r.Number("ALPHA")
			case h.linear && r.Accept("BETA"):
				h.weights[byVector] = r.Number("BETA")
			case !h.parseName(r, sides):
				r.Unknown(all, "COMBINE")
			}
		}
	})
	h.parseName(r, sides)
}

// rank returns the window of best documents of one side.
func (h *hybridRequest) rank(search *match.Search, score func() float64) []*hit {
	best := value.Best[hit]{Limit: h.window, Compare: byScore}
	for doc := range search.All() {
		best.Offer(&hit{doc: doc, score: score()})
	}
	return best.Items()
}

// rankSimilar scores a distance so that the nearest is highest.
func (h *hybridRequest) rankSimilar() ([]*hit, error) {
	if name, isParam := strings.CutPrefix(h.blob, "$"); isParam {
		if h.blob, isParam = h.params[name]; !isParam {
			return nil, reply.Error("No such parameter `" + name + "`")
		}
	}
	filter, err := h.tree(h.filter)
	if err = cmp.Or(err, h.similar.SetVector(h.blob)); err != nil {
		return nil, err
	}
	search := match.New(h.Index, h.similar.Restricted(filter), h.options, &h.budget)
	return h.rank(search, func() float64 {
		distance, _ := search.Distance(slices.Index(search.Yields, h.similar.Yield))
		if h.similar.Field.Vectors.Metric == "L2" {
			return 1 / (1 + distance)
		}
		return 1 - distance/2
	}), nil
}

// fused is a document with its score on each side that found it.
type fused struct {
	hit
	scores [sides]value.Value
}

func (h *hybridRequest) fuse(rankings [sides][]*hit) (all []*fused) {
	byDoc := map[*index.Doc]*fused{}
	for side, ranking := range rankings {
		for rank, found := range ranking {
			f := byDoc[found.doc]
			if f == nil {
				f = &fused{hit: hit{doc: found.doc}}
				byDoc[found.doc], all = f, append(all, f)
			}
			if f.scores[side] = value.Of(found.score); h.linear {
				f.score += float64(h.weights[side] * found.score)
			} else {
				f.score += 1 / (h.constant + float64(rank+1))
			}
		}
	}
	slices.SortFunc(all, func(a, b *fused) int { return byScore(&a.hit, &b.hit) })
	return all
}

// input gives each row its key and score, which a LOAD hides, and the scores that were named.
func (h *hybridRequest) input(all []*fused) aggregate.Input {
	names := append([]string{source.KeyName, scoreName}, h.names[:]...)
	var in aggregate.Input
	var places []int
	for place, name := range names {
		if name != "" && !slices.Contains(in.Names, name) {
			in.Names, places = append(in.Names, name), append(places, place)
		}
	}
	if h.plan.Loads() {
		in.Hidden = names[:2]
	}
	in.Docs = func(yield func(*index.Doc, []value.Value) bool) {
		for _, f := range all {
			each := []value.Value{value.OfText(f.doc.Key), value.Of(f.score), f.scores[byText], f.scores[byVector], value.Of(f.score)}
			for i, place := range places {
				each[i] = each[place]
			}
			if !yield(f.doc, each[:len(places)]) {
				return
			}
		}
	}
	return in
}
