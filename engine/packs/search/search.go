package search

import (
	"cmp"
	"slices"

	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/source"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/reply"
)

// searchRequest is one FT.SEARCH.
type searchRequest struct {
	*request
	content
	filters            []*query.Node
	offset, count      int
	sortBy             string
	sorted, descending bool

	noContent, withScores, explainScores, withPayloads, withSortKeys bool
}

// hit is a document that was found.
type hit struct {
	doc     *index.Doc
	score   float64
	sortKey value.Value
}

func newSearch(q *request) *searchRequest { return &searchRequest{request: q, count: 10} }

func (q *request) runSearch(list []string) (reply.Value, error) {
	s := newSearch(q)
	if err := q.parse(list, s.parseOwn); err != nil {
		return nil, err
	}
	if s.explainScores && !s.withScores {
		return nil, reply.Error("EXPLAINSCORE must be accompanied with WITHSCORES")
	}
	if err := q.prepare(s.filters...); err != nil {
		return nil, err
	}
	hits, total := s.rank()
	return s.reply(hits, total), q.budget.Err()
}

func (s *searchRequest) parseOwn(r *args.Reader) bool {
	switch {
	case r.Accept("NOCONTENT"):
		s.noContent = true
	case r.Accept("WITHSCORES"):
		s.withScores = true
	case r.Accept("EXPLAINSCORE"):
		s.explainScores = true
	case r.Accept("WITHPAYLOADS"):
		s.withPayloads = true
	case r.Accept("WITHSORTKEYS"):
		s.withSortKeys = true
	case r.Accept("LIMIT"):
		s.offset, s.count = r.Limit()
		s.checkWindow(r, &maxResults, s.offset, s.count)
	case r.Accept("SORTBY"):
		r.Check(!s.sorted, "Multiple SORTBY steps are not allowed")
		r.Check(r.More(), "Bad SORTBY arguments")
		s.sorted, s.sortBy, s.descending = true, r.Next(), r.Descending()
	case r.Accept("FILTER"):
		r.Check(len(r.Rest) >= 3, "FILTER requires 3 arguments")
		filter, err := query.NewRange(s.typed(r.Next(), schema.Numeric), r.Next(), r.Next())
		s.addFilter(r, filter, err)
	case r.Accept("GEOFILTER"):
		r.Check(len(r.Rest) >= 5, "GEOFILTER requires 5 arguments")
		filter, err := query.NewRadius(s.typed(r.Next(), schema.Geo), r.Next(), r.Next(), r.Next(), r.Next())
		s.addFilter(r, filter, err)
	default:
		return s.parseContent(r, s.Schema)
	}
	return true
}

// typed returns the field with that name and type, or nil, which matches nothing.
func (s *searchRequest) typed(name, wanted string) *schema.Field {
	if f := s.Schema.Field(name); f != nil && f.Type == wanted {
		return f
	}
	return nil
}

func (s *searchRequest) addFilter(r *args.Reader, filter *query.Node, err error) {
	s.filters = append(s.filters, filter)
	s.budget.Hold(1024)
	r.Fail(cmp.Or(err, s.budget.Err()))
}

// distance returns what the query yields under a name for the current document.
func (q *request) distance(yield int) value.Value {
	if distance, has := q.search.Distance(yield); has {
		return value.Of(distance)
	}
	return value.Value{}
}

// sortKeys returns the function that reads the current document's value for SORTBY.
func (s *searchRequest) sortKeys() func(*index.Doc) value.Value {
	if yield := slices.Index(s.search.Yields, s.sortBy); yield >= 0 {
		return func(*index.Doc) value.Value { return s.distance(yield) }
	}
	f := s.Schema.Field(s.sortBy)
	if f == nil {
		s.budget.Fail(reply.Error("Property `" + s.sortBy + "` not loaded nor in schema"))
		return nil
	}
	property := source.ForSorting(s.Schema, f)
	property.AllMatches = s.allMatches()
	return func(doc *index.Doc) value.Value { return property.Read(s.Open(doc), &s.budget) }
}

func byScore(a, b *hit) int {
	return cmp.Or(cmp.Compare(b.score, a.score), cmp.Compare(a.doc.ID, b.doc.ID))
}

// compare leaves ties in the order of indexing, which DESC reverses.
func (s *searchRequest) compare(a, b *hit) int {
	switch {
	case !s.sorted:
		return byScore(a, b)
	case !s.budget.Read(a.sortKey.Bytes()):
		return 0
	case s.descending:
		return cmp.Or(value.Order(a.sortKey, b.sortKey, true), cmp.Compare(b.doc.ID, a.doc.ID))
	}
	return cmp.Or(value.Order(a.sortKey, b.sortKey, false), cmp.Compare(a.doc.ID, b.doc.ID))
}

// rank returns the documents that LIMIT asks for, and counts all that match.
func (s *searchRequest) rank() (hits []*hit, total int) {
	var score func() float64
	var sortKey func(*index.Doc) value.Value
	if s.withScores || !s.sorted {
		score = s.search.Scorer(s.scoring)
	}
	if s.sorted {
		sortKey = s.sortKeys()
	}
	best := value.Best[hit]{Limit: s.offset + s.count, Compare: s.compare}
	var next hit
	for doc := range s.search.All() {
		if total++; s.count == 0 {
			continue
		}
		if next.doc = doc; score != nil {
			next.score = score()
		}
		if sortKey != nil {
			next.sortKey = sortKey(doc)
		}
		if best.Offer(&next) {
			s.budget.Hold(32 + next.sortKey.Bytes())
		}
	}
	hits = best.Items()
	if s.passed("Index", total); score != nil {
		s.passed("Scorer", total)
	}
	s.passed("Sorter", len(hits))
	if s.count > 0 && (s.withoutCount || s.dialect == 4 && !s.withCount) {
		total = len(hits)
	}
	return hits[min(s.offset, len(hits)):], total
}

func (s *searchRequest) reply(hits []*hit, total int) reply.Value {
	withContent := !s.noContent && (!s.chosen || len(s.returned) > 0)
	var columns []column
	if withContent {
		columns = s.columns()
		s.passed("Loader", len(hits))
	}
	results := reply.Array{}
	if s.call.Protocol == 2 {
		results = append(results, reply.Int(total))
	}
	for _, h := range hits {
		if s.search.Visit(h.doc); !s.budget.Hold(128) {
			break
		}
		result := s.heading(h)
		if withContent {
			result.add("extra_attributes", s.record(h.doc, columns).Reply())
		}
		if s.call.Protocol == 3 {
			result.add("values", reply.Array{})
			results = append(results, reply.Map(result))
			continue
		}
		for i := 1; i < len(result); i += 2 {
			results = append(results, result[i])
		}
	}
	if s.call.Protocol == 3 {
		return resultsMap(results, total, s.warnings())
	}
	return results
}

// heading is what comes before the content of the current document.
func (s *searchRequest) heading(h *hit) (out pairs) {
	out.add("id", reply.Bulk(h.doc.Key))
	if s.explainScores {
		out.add("score", reply.Array{reply.Double(h.score), s.search.Explain(s.scoring, h.score)})
	} else if s.withScores {
		out.add("score", reply.Double(h.score))
	}
	if s.withPayloads {
		out.add("payload", reply.Optional(h.doc.Payload, h.doc.Payload != ""))
	}
	if s.withSortKeys {
		text := "$" + h.sortKey.Text()
		if number, _ := h.sortKey.Float(); h.sortKey.Kind == value.Number {
			text = "#" + value.Format(number, 'g', 17)
		}
		out.add("sortkey", reply.Optional(text, !h.sortKey.Absent()))
	}
	return out
}
