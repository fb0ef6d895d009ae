package search

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/match"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
	"kvplay/engine/reply"
)

const lastDialect = 4

// request is what every command that runs a query has: the query, and how to read and score it.
type request struct {
	*entry
	call   *command.Call
	state  *state
	budget work.Budget

	text     string
	dialect  int
	params   map[string]string
	language *words.Language
	stops    words.Stops
	verbatim bool
	keys     *query.Node // of INKEYS
	options  match.Options
	scoring  match.Scoring
	// withCount and withoutCount say whether the count must be exact, in place of the dialect.
	withCount, withoutCount bool

	search *match.Search // once it has been prepared
	stages reply.Array
}

func (s *state) newRequest(e *entry, c *command.Call) *request {
	return &request{
		entry: e, call: c, state: s, dialect: s.settings.number(&defaultDialect), language: e.Schema.Language, stops: e.Schema.Stops,
		options: match.Options{
			Fields: schema.AllFields, Slop: -1, MinPrefix: s.settings.number(&minPrefix), MaxExpansions: s.settings.number(&maxExpansions),
		},
		scoring: match.Scoring{Scorer: s.settings.text(&defaultScorer), TanhFactor: float64(s.settings.number(&tanhFactor))},
	}
}

// parse reads the query and the options after it. own reads one that is the command's own, if one is next.
func (q *request) parse(list []string, own func(r *args.Reader) bool) error {
	r := args.New(list)
	for q.text = r.Next(); r.More(); {
		if !own(r) && !q.parseOption(r) {
			r.Unknown(len(list), "<main>")
		}
	}
	return r.Err
}

func (q *request) parseOption(r *args.Reader) bool {
	switch {
	case r.Accept("VERBATIM"):
		q.verbatim = true
	case r.Accept("NOSTOPWORDS"):
		q.stops = nil
	case r.Accept("INORDER"):
		q.options.InOrder = true
	case r.Accept("SLOP"):
		q.options.Slop = r.Whole("SLOP", -1)
	case r.Accept("INFIELDS"):
		q.options.Fields = schema.Mask{}
		for _, name := range r.List("INFIELDS") {
			if f := q.Schema.Field(name); f != nil {
				q.options.Fields = q.options.Fields.Or(f.Mask)
			}
		}
	case r.Accept("INKEYS"):
		q.keys = query.New(query.Keys)
		q.keys.Operands = &query.Operands{Keys: r.List("INKEYS")}
	case r.Accept("LANGUAGE"):
		language, err := words.FindLanguage(r.Text("LANGUAGE"), reply.Error("No such language"))
		q.language = language
		r.Fail(err)
	case r.Accept("EXPANDER"):
		// A server that does not know the expander uses none.
		q.verbatim = !slices.Contains([]string{"DEFAULT", "SBSTEM", "SYNONYM", "PHONETIC"}, r.Text("EXPANDER"))
	case r.Accept("SCORER"):
		q.setScorer(r, r.Text("SCORER"))
	case r.Accept("BM25STD_TANH_FACTOR"):
		q.scoring.TanhFactor = float64(r.Whole("BM25STD_TANH_FACTOR", 1))
	case r.Accept("PAYLOAD"):
		q.scoring.Payload = r.Text("PAYLOAD")
	case r.Accept("WITHCOUNT"):
		q.withCount, q.withoutCount = true, false
	case r.Accept("WITHOUTCOUNT"):
		q.withCount, q.withoutCount = false, true
	case r.Accept("TIMEOUT"):
		r.Check(r.More(), "Need argument for TIMEOUT")
		ms, ok := num.ParseInt(r.Next())
		r.Check(ok && ms >= 0, "TIMEOUT requires a non negative integer")
	case r.Accept("FORMAT"):
		r.Check(command.Is(r.Text("FORMAT"), "STRING"), "ERR only FORMAT STRING is available in a browser playground")
	case r.Accept("PARAMS"):
		q.parseParams(r)
	case r.Accept("DIALECT"):
		q.parseDialect(r)
	default:
		return false
	}
	return true
}

func (q *request) setScorer(r *args.Reader, name string) {
	if q.scoring.Scorer = name; !slices.Contains(match.Scorers, name) {
		r.Refuse("No such scorer " + name)
	}
}

func (q *request) parseDialect(r *args.Reader) {
	r.Check(r.More(), "Need an argument for DIALECT")
	dialect, ok := num.ParseInt(r.Next())
	r.Check(ok && dialect >= 1 && dialect <= lastDialect, "DIALECT requires a non negative integer >=1 and <= 4")
	q.dialect = int(dialect)
}

func (q *request) parseParams(r *args.Reader) {
	list := r.List("PARAMS")
	r.Check(q.params == nil, "Multiple PARAMS are not allowed. Parameters can be defined only once")
	r.Check(len(list) > 0 && len(list)%2 == 0, "Parameters must be specified in PARAM VALUE pairs")
	q.params = map[string]string{}
	for ; len(list) >= 2; list = list[2:] {
		if _, given := q.params[list[0]]; given {
			r.Refuse("Duplicate parameter `" + list[0] + "`")
		}
		q.params[list[0]] = list[1]
	}
}

// allMatches reports whether a JSONPath gives every value that it selects.
func (q *request) allMatches() bool { return q.dialect >= 3 }

// read parses a query without expanding it.
func (q *request) read(text string) (*query.Node, error) {
	return query.Parse(text, query.Context{Schema: q.Schema, Dialect: q.dialect, Params: q.params, Stops: q.stops, Budget: &q.budget})
}

// tree returns a query as it will run.
func (q *request) tree(text string, filters ...*query.Node) (*query.Node, error) {
	root, err := q.read(text)
	if err != nil {
		return nil, err
	}
	if !q.verbatim {
		query.Expander{Schema: q.Schema, Language: q.language, Groups: q.Synonyms.Groups, Budget: &q.budget}.Expand(root)
	}
	if q.keys != nil {
		filters = append(filters, q.keys)
	}
	for _, filter := range filters {
		root = root.Restricted(filter)
	}
	return root, q.budget.Err()
}

// prepare readies the request's query, and counts a use of the index.
func (q *request) prepare(filters ...*query.Node) error {
	root, err := q.tree(q.text, filters...)
	if err != nil {
		return err
	}
	q.uses[q.dialect-1]++
	q.usedAt = q.call.Now()
	q.search = match.New(q.Index, root, q.options, &q.budget)
	return q.budget.Err()
}

// checkWindow holds a LIMIT against the setting that bounds it.
func (q *request) checkWindow(r *args.Reader, bound *option, offset, count int) {
	if most := q.state.settings.number(bound); count > most {
		r.Refuse("LIMIT exceeds maximum of " + num.FormatInt(int64(most)))
	} else if offset > most {
		r.Refuse("OFFSET exceeds maximum of " + num.FormatInt(int64(most)))
	}
}

// warnings are those of a RESP3 reply.
func (q *request) warnings() reply.Array {
	if q.search.Truncated {
		return reply.Array{reply.Status("Max prefix expansions limit was reached")}
	}
	return reply.Array{}
}

// resultsMap is the RESP3 reply of a search or an aggregation.
func resultsMap(results reply.Array, total int, warnings reply.Array) reply.Value {
	var out pairs
	out.add("attributes", reply.Array{})
	out.add("format", reply.Status("STRING"))
	out.add("results", results)
	out.add("total_results", reply.Int(total))
	out.add("warning", warnings)
	return reply.Map(out)
}
