package match

import (
	"iter"
	"slices"

	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/schema"
)

func (s *Search) build(from *query.Node) *node {
	if from == nil {
		return &node{Node: query.New(query.Or)}
	}
	own := *from
	n := &node{Node: &own}
	switch {
	case s.budget.Err() != nil:
	case n.Kind <= query.Fuzzy:
		n.Fields = n.Fields.And(s.Fields)
		s.buildText(n, s.ix.Terms)
	case n.Kind <= query.Optional:
		for _, child := range n.Children {
			n.children = append(n.children, s.build(child))
		}
		s.measure(n)
	case n.Kind == query.All:
		s.coverAll(n)
		n.test = func(*index.Doc) bool { return true }
	case n.Kind == query.Keys:
		s.buildKeys(n)
	case n.Field != nil:
		s.buildFilter(n, s.ix.Columns[n.Field.Number])
	}
	return n
}

func docsOf(list *index.List) iter.Seq[*index.Doc] {
	return func(yield func(*index.Doc) bool) {
		for p := range list.All() {
			if !yield(p.Doc) {
				return
			}
		}
	}
}

func (n *node) cover(list *index.List) { n.size, n.candidates = list.Len(), docsOf(list) }

func (s *Search) coverAll(n *node) { n.cover(&s.ix.Docs) }

// measure sizes a node that has its children.
func (s *Search) measure(n *node) {
	switch n.Kind {
	case query.Not, query.Optional:
		s.coverAll(n)
	case query.Exact, query.And:
		s.settleSlop(n)
		if n.size = slices.MinFunc(n.children, bySize).size; !n.InOrder {
			slices.SortStableFunc(n.children, bySize)
		}
	default:
		for _, child := range n.children {
			if n.size += child.size; n.size >= s.ix.Docs.Len() {
				s.coverAll(n)
				break
			}
		}
	}
}

func (s *Search) buildTags(n *node, tags *index.Dictionary) {
	for _, from := range n.Children {
		own := *from
		own.Fields, own.Field = schema.AllFields, n.Field
		child := &node{Node: &own}
		s.buildText(child, tags)
		n.children = append(n.children, child)
	}
	s.measure(n)
}
