package match

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"kvplay/engine/geo"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/value"
)

func (s *Search) buildFilter(n *node, column *index.Column) {
	switch n.Kind {
	case query.Tags:
		s.buildTags(n, column.Tags)
	case query.Missing:
		n.list = &column.Missing
		n.cover(n.list)
	case query.Range:
		in := index.Interval{Low: n.Low.Closed(math.Inf(1)), High: n.High.Closed(math.Inf(-1))}
		s.buildNumbers(n, column.Scale, []index.Interval{in}, in.Holds)
	case query.Radius:
		s.buildNumbers(n, column.Scale, cells(n.Area), func(score float64) bool {
			_, inside := n.Area.Reach(geo.PointOf(score))
			return s.budget.Spend(8) && inside
		})
	case query.Shape:
		n.cover(&column.Present)
		n.test = func(doc *index.Doc) bool {
			part := doc.Part(n.Field)
			return part != nil && part.Shape != nil && part.Shape.Lies(n.Relation, n.Shape, !n.Field.Flat, s.budget)
		}
	case query.Near:
		n.cover(&column.Present)
		n.test = func(doc *index.Doc) bool { return s.measureTo(n, doc) && n.distance <= n.Reach }
		s.yield(n)
	case query.Nearest:
		s.buildNearest(n, &column.Present)
		s.yield(n)
	}
}

// cells lists the geohashes to look through for an area.
func cells(area geo.Area) (intervals []index.Interval) {
	const widest = 1_000_000 // metres; beyond, the cells around the centre are most of the globe
	if !area.Centre.Valid() || area.HalfWidth*area.Unit > widest {
		return []index.Interval{{Low: 0, High: math.Inf(1)}}
	}
	for _, span := range area.Spans() {
		intervals = append(intervals, index.Interval{Low: span.From, High: span.To - 1})
	}
	return intervals
}

func (s *Search) buildNumbers(n *node, scale *index.Scale, intervals []index.Interval, holds func(float64) bool) {
	for _, in := range intervals {
		s.budget.Spend(128)
		n.size += scale.Estimate(in)
	}
	n.candidates = func(yield func(*index.Doc) bool) {
		for _, in := range intervals {
			for doc := range scale.Within(in) {
				if !yield(doc) {
					return
				}
			}
		}
	}
	n.test = func(doc *index.Doc) bool {
		part := doc.Part(n.Field)
		return part != nil && s.budget.Spend(len(part.Numbers)/4) && slices.ContainsFunc(part.Numbers, holds)
	}
}

func (s *Search) buildKeys(n *node) {
	var docs []*index.Doc
	for _, key := range n.Keys {
		if doc := s.ix.Doc(key); doc != nil {
			docs = append(docs, doc)
		}
	}
	n.choose(docs)
}

// choose makes a node find these documents.
func (n *node) choose(docs []*index.Doc) {
	chosen := make(map[*index.Doc]bool, len(docs))
	for _, doc := range docs {
		chosen[doc] = true
	}
	n.size, n.candidates = len(docs), slices.Values(docs)
	n.test = func(doc *index.Doc) bool { return chosen[doc] }
}

func (s *Search) yield(n *node) {
	if n.Yield == "" {
		return
	}
	if s.budget.Spend(len(s.Yields)) && slices.Contains(s.Yields, n.Yield) {
		s.budget.Fail(errors.New("Property `" + n.Yield + "` specified more than once"))
	}
	s.Yields, s.yielders = append(s.Yields, n.Yield), append(s.yielders, n)
}

// measureTo sets the node's distance to that of the document's nearest vector, if it has one.
func (s *Search) measureTo(n *node, doc *index.Doc) bool {
	part, format := doc.Part(n.Field), n.Field.Vectors.Format
	if part == nil || part.Vectors == nil || !s.budget.Read(format.Dim*len(part.Vectors)) {
		return false
	}
	n.distance = math.Inf(1)
	for _, vector := range part.Vectors {
		n.distance = min(n.distance, format.Distance(n.Vector, vector))
	}
	return true
}

func (s *Search) buildNearest(n *node, present *index.List) {
	type neighbour struct {
		doc      *index.Doc
		distance float64
	}
	among := docsOf(present)
	if n.Children != nil {
		n.children = []*node{s.build(n.Children[0])}
		among = s.matches(n.children[0])
	}
	best := value.Best[neighbour]{Limit: n.Count, Compare: func(a, b *neighbour) int { return cmp.Compare(a.distance, b.distance) }}
	var next neighbour
	for doc := range among {
		if s.measureTo(n, doc) && !math.IsNaN(n.distance) {
			next = neighbour{doc, n.distance}
			best.Offer(&next)
		}
	}
	var docs []*index.Doc
	for _, near := range best.Items() {
		docs = append(docs, near.doc)
	}
	n.choose(docs)
	chosen := n.test
	n.test = func(doc *index.Doc) bool { return chosen(doc) && s.measureTo(n, doc) }
}
