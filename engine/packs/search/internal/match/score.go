package match

import (
	"math"
	"math/bits"
	"slices"

	"kvplay/engine/packs/search/internal/query"
)

// Scoring says how documents are ranked.
type Scoring struct {
	Scorer     string
	Payload    string // for HAMMING
	TanhFactor float64
}

// Scorers are the names that Scoring takes. The first is the default.
var Scorers = []string{
	"BM25STD", "BM25STD.NORM", "BM25STD.TANH", "BM25", "TFIDF", "TFIDF.DOCNORM", "DISMAX", "DOCSCORE", "HAMMING",
}

// The constants of BM25.
const (
	k1 = 1.2
	b  = 0.75
)

// Scorer returns the function that scores the current document. Call it before All.
func (s *Search) Scorer(how Scoring) func() float64 {
	standard := func() float64 { return s.doc.Score * s.sum(s.root, s.bm25) }
	switch how.Scorer {
	case "BM25STD.NORM":
		highest := 0.0
		for range s.All() {
			highest = max(highest, standard())
		}
		return func() float64 { return ratio(standard(), highest) }
	case "BM25STD.TANH":
		return func() float64 { return math.Tanh(standard() / how.TanhFactor) }
	case "BM25":
		return func() float64 { return s.doc.Score * s.sum(s.root, s.firstBM25) / s.spread() }
	case "TFIDF":
		return func() float64 { return ratio(s.doc.Score*s.sum(s.root, s.tfidf), float64(s.doc.Peak)) / s.spread() }
	case "TFIDF.DOCNORM":
		return func() float64 { return ratio(s.doc.Score*s.sum(s.root, s.tfidf), float64(s.doc.Length)) / s.spread() }
	case "DISMAX":
		return func() float64 { return s.total(s.root, (*node).frequency, true) }
	case "DOCSCORE":
		return func() float64 { return s.doc.Score }
	case "HAMMING":
		return func() float64 { return s.hamming(how.Payload) }
	}
	return standard
}

func ratio(a, b float64) float64 {
	if b == 0 {
		return 0
	}
	return a / b
}

func (s *Search) sum(n *node, leaf func(*node) float64) float64 { return s.total(n, leaf, false) }

// total adds up what the current document was found by. With best, a union counts as its best part.
func (s *Search) total(n *node, leaf func(*node) float64, best bool) (total float64) {
	switch {
	case !n.found:
		return 0
	case n.children == nil:
		return n.Weight * leaf(n)
	case n.Kind <= query.Fuzzy: // A pattern counts as the first term that fits it.
		first := slices.IndexFunc(n.children, func(child *node) bool { return child.found })
		return n.Weight * leaf(n.children[first])
	}
	for _, child := range n.children {
		if part := s.total(child, leaf, best); best && (n.Kind == query.Or || n.Kind == query.Tags) {
			total = max(total, part)
		} else {
			total += part
		}
	}
	return n.Weight * total
}

func (n *node) frequency() float64 {
	if n.Kind == query.Term {
		return float64(n.posting.Frequency)
	}
	return 1
}

// rarity is the inverse document frequency of TFIDF.
func (s *Search) rarity(n *node) float64 {
	if n.Kind != query.Term {
		return 1
	}
	return float64(math.Ilogb(1 + float64(s.ix.Docs.Len()+1)/float64(n.size)))
}

func (s *Search) tfidf(n *node) float64 { return n.frequency() * s.rarity(n) }

func (s *Search) averageLength() float64 { return float64(s.ix.Length) / float64(s.ix.Docs.Len()) }

// idf is the inverse document frequency of BM25STD. Numbers, places and vectors have none.
func (s *Search) idf(n *node) float64 {
	switch {
	case n.Kind == query.All:
		return 1
	case n.Kind == query.Term && n.idf == 0:
		n.idf = math.Log(1 + (float64(s.ix.Docs.Len()-n.size)+0.5)/(float64(n.size)+0.5))
	}
	return n.idf
}

func (s *Search) bm25(n *node) float64 {
	f, length := n.frequency(), ratio(float64(s.doc.Length), s.averageLength())
	return s.idf(n) * f * (k1 + 1) / (f + float64(k1*(1-b+float64(b*length))))
}

// firstBM25 is the scorer that BM25STD replaced, which takes no account of a document's own length.
func (s *Search) firstBM25(n *node) float64 {
	return s.tfidf(n) / (n.frequency() + float64(k1*(1+s.averageLength())/2))
}

func (s *Search) hamming(payload string) float64 {
	if payload == "" || len(payload) != len(s.doc.Payload) || !s.budget.Read(len(payload)) {
		return 0
	}
	distance := 0
	for i := range len(payload) {
		distance += bits.OnesCount8(payload[i] ^ s.doc.Payload[i])
	}
	return 1 / float64(1+distance)
}
