package match

import (
	"strconv"
	"strings"

	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/reply"
)

func twoPlaces(f float64) string { return value.Format(f, 'f', 2) }

// Explain tells how the current document came by its score, for EXPLAINSCORE.
func (s *Search) Explain(how Scoring, score float64) reply.Value {
	document := "document score " + twoPlaces(s.doc.Score)
	var head, name string
	var leaf func(*node) float64
	switch {
	case strings.HasPrefix(how.Scorer, "BM25STD"):
		name, leaf = "BM25", s.bm25
	case how.Scorer == "BM25":
		name, leaf, head = "BM25", s.firstBM25, " / slop "+value.Of(s.spread()).Text()
	case strings.HasPrefix(how.Scorer, "TFIDF"):
		norm := s.doc.Peak
		if how.Scorer != "TFIDF" {
			norm = s.doc.Length
		}
		name, leaf, head = "TFIDF", s.tfidf, " / norm "+strconv.Itoa(int(norm))+" / slop "+value.Of(s.spread()).Text()
	default:
		return reply.Status(how.Scorer + " " + twoPlaces(score))
	}
	head = "Final " + name + " : words " + name + " " + twoPlaces(s.sum(s.root, leaf)) + " * " + document + head
	return reply.Array{reply.Status(head), reply.Array{s.explain(s.root, how.Scorer, name, leaf)}}
}

func (s *Search) explain(n *node, scorer, name string, leaf func(*node) float64) reply.Value {
	score, weight := s.sum(n, leaf), "Weight "+twoPlaces(n.Weight)
	if !s.budget.Hold(256) {
		return reply.Nil
	}
	if n.children == nil {
		if !strings.HasPrefix(scorer, "BM25STD") {
			return reply.Status("(" + name + " " + twoPlaces(score) + " = " + weight + " * TF " + value.Of(n.frequency()).Text() +
				" * IDF " + twoPlaces(s.rarity(n)) + ")")
		}
		f := "F " + twoPlaces(n.frequency())
		return reply.Status(oneLine(n.Text) + ": (" + twoPlaces(score) + " = " + weight + " * IDF " + twoPlaces(s.idf(n)) + " * (" + f +
			" * (k1 1.2 + 1)) / (" + f + " + k1 1.2 * (1 - b 0.75 + b 0.75 * Doc Len " + strconv.Itoa(int(s.doc.Length)) +
			" / Average Doc Len " + twoPlaces(s.averageLength()) + ")))")
	}
	parts := reply.Array{}
	for _, child := range n.children {
		if child.found {
			parts = append(parts, s.explain(child, scorer, name, leaf))
		}
	}
	return reply.Array{reply.Status("(" + weight + " * children " + name + " " + twoPlaces(ratio(score, n.Weight)) + ")"), parts}
}

// oneLine makes a term fit to be a simple string.
func oneLine(term string) string { return strings.Join(strings.Fields(term), " ") }

var profileTypes = [...]string{
	query.Term: "TEXT", query.Prefix: "PREFIX", query.Suffix: "SUFFIX", query.Infix: "INFIX", query.Wildcard: "WILDCARD",
	query.Fuzzy: "FUZZY", query.Exact: "INTERSECT", query.And: "INTERSECT", query.Or: "UNION", query.Not: "NOT",
	query.Optional: "OPTIONAL", query.All: "WILDCARD", query.Tags: "TAG", query.Range: "NUMERIC", query.Radius: "GEO",
	query.Shape: "GEO-SHAPE", query.Missing: "MISSING", query.Near: "METRIC - VECTOR DISTANCE", query.Nearest: "VECTOR",
	query.Keys: "ID-LIST",
}

// Profile describes the parts of the query and how many documents each found, for FT.PROFILE.
// With limited, the terms that a pattern stands for are only counted.
func (s *Search) Profile(limited bool) reply.Value { return s.root.profile(limited) }

func (n *node) profile(limited bool) reply.Value {
	var out reply.Map
	add := func(name string, v reply.Value) { out = append(out, reply.Status(name), v) }
	var children reply.Array
	for _, child := range n.children {
		if child.size > 0 {
			children = append(children, child.profile(limited))
		}
	}
	isPattern := n.Kind > query.Term && n.Kind <= query.Fuzzy
	isUnion := isPattern || n.Kind == query.Or || n.Kind == query.Tags
	switch {
	case n.size == 0:
		add("Type", reply.Status("EMPTY"))
	case isUnion && len(children) == 1:
		return children[0]
	case isUnion:
		add("Type", reply.Status("UNION"))
		add("Query type", reply.Status(profileTypes[n.Kind]))
	case n.Kind == query.Term && n.Field != nil:
		add("Type", reply.Status("TAG"))
	default:
		add("Type", reply.Status(profileTypes[n.Kind]))
	}
	if n.Kind == query.Term {
		add("Term", reply.Status(oneLine(n.Text)))
	}
	add("Time", reply.Double(0))
	add("Counter", reply.Int(n.finds))
	switch {
	case children == nil:
		add("Size", reply.Int(n.size))
	case limited && isPattern:
		add("Child iterators", reply.Status("The number of iterators in the union is "+strconv.Itoa(len(children))))
	default:
		add("Child iterators", children)
	}
	return out
}
