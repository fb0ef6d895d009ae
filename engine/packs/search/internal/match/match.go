// Package match finds the documents of an index that a query asks for, and scores them.
// It may import index, query, schema, words, value, work, geo and reply.
//
// A query is answered from its most selective part: that part lists candidates, and the
// whole tree then tests each. So the work follows the size of that part, not of the index.
package match

import (
	"cmp"
	"iter"
	"slices"

	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/work"
)

// Options apply to a whole query.
type Options struct {
	Fields  schema.Mask // INFIELDS
	Slop    int         // -1 for any
	InOrder bool
	// MinPrefix is the shortest prefix that finds anything. MaxExpansions is how many terms one may stand for.
	MinPrefix, MaxExpansions int
}

// Search is a query that is ready to run. Its errors go to its Budget.
type Search struct {
	Options
	// Yields name the distances that the query gives each document.
	Yields []string
	// Truncated says that a pattern stood for more terms than it may.
	Truncated bool

	ix         *index.Index
	budget     *work.Budget
	root       *node
	yielders   []*node
	doc        *index.Doc // the one last tested
	revisiting bool
}

// node evaluates a query.Node, and remembers how it found the document last tested.
type node struct {
	*query.Node
	children []*node
	// size is at least the number of documents that it finds.
	size int
	// candidates lists at least the documents that a filter finds. test decides on one.
	candidates iter.Seq[*index.Doc]
	test       func(doc *index.Doc) bool

	list *index.List // of a term or a tag
	hint int
	idf  float64 // once it is known

	found    bool
	posting  *index.Posting
	distance float64
	finds    int // for FT.PROFILE
}

// New prepares a query.
func New(ix *index.Index, root *query.Node, o Options, budget *work.Budget) *Search {
	s := &Search{Options: o, ix: ix, budget: budget}
	s.root = s.build(root)
	return s
}

// All yields the documents in the order of indexing, or for KNN the nearest first. While
// one is yielded, it is the current document.
func (s *Search) All() iter.Seq[*index.Doc] { return s.matches(s.root) }

func (s *Search) matches(n *node) iter.Seq[*index.Doc] {
	return func(yield func(*index.Doc) bool) {
		docs := s.gather(n, nil)
		if n.Kind != query.Nearest {
			byID := func(a, b *index.Doc) int { return cmp.Compare(a.ID, b.ID) }
			if !slices.IsSortedFunc(docs, byID) && s.budget.Spend(2*len(docs)) {
				slices.SortFunc(docs, byID)
			}
			docs = slices.Compact(docs)
		}
		for _, doc := range docs {
			if s.doc = doc; s.budget.Err() != nil || s.accepts(n) && !yield(doc) {
				return
			}
		}
	}
}

// Visit makes a document that All has yielded the current one again.
func (s *Search) Visit(doc *index.Doc) {
	s.doc, s.revisiting = doc, true
	s.accepts(s.root)
	s.revisiting = false
}

// Distance returns one of the Yields for the current document, if it has that one.
func (s *Search) Distance(yield int) (float64, bool) {
	n := s.yielders[yield]
	found := n.test(s.doc)
	return n.distance, found
}

// gather adds the candidates of a node to docs.
func (s *Search) gather(n *node, docs []*index.Doc) []*index.Doc {
	switch {
	case n.size == 0:
	case n.candidates != nil:
		if s.budget.Spend(n.size) && s.budget.Hold(8*n.size) {
			docs = slices.AppendSeq(slices.Grow(docs, n.size), n.candidates)
		}
	case n.Kind == query.And || n.Kind == query.Exact:
		return s.gather(slices.MinFunc(n.children, bySize), docs)
	default:
		for _, child := range n.children {
			docs = s.gather(child, docs)
		}
	}
	return docs
}

func bySize(a, b *node) int { return cmp.Compare(a.size, b.size) }

func (s *Search) accepts(n *node) bool {
	if n.found = s.budget.Spend(1) && n.size > 0 && s.decide(n); n.found && !s.revisiting {
		n.finds++
	}
	return n.found
}

func (s *Search) decide(n *node) bool {
	switch {
	case n.list != nil:
		n.posting = n.list.Find(s.doc, &n.hint)
		return n.posting != nil && n.posting.Fields.Meets(n.Fields)
	case n.test != nil:
		return n.test(s.doc) && (n.children == nil || s.accepts(n.children[0]))
	case n.Kind == query.Not:
		return !s.accepts(n.children[0])
	case n.Kind == query.Optional:
		s.accepts(n.children[0])
		return true
	case n.Kind == query.And || n.Kind == query.Exact:
		for _, child := range n.children {
			if !s.accepts(child) {
				return false
			}
		}
		return s.closeEnough(n)
	}
	found := false
	for _, child := range n.children {
		found = s.accepts(child) || found // Each that is found adds to the score.
	}
	return found
}

// Hit is a term of the query that the current document has.
type Hit struct {
	Term      string
	Positions []uint32
	// Rarity is higher for a term that fewer documents have.
	Rarity float64
}

// Hits lists the terms that the current document was found by.
func (s *Search) Hits() (hits []Hit) {
	s.root.eachFound(func(n *node) { hits = append(hits, Hit{n.list.Term, n.posting.Positions(), s.rarity(n)}) })
	return hits
}

// eachFound visits the terms and tags at or below n that the current document was found by.
func (n *node) eachFound(visit func(*node)) {
	if !n.found {
		return
	}
	if n.list != nil && n.Kind == query.Term {
		visit(n)
	}
	for _, child := range n.children {
		child.eachFound(visit)
	}
}
