// Package query reads the query language of FT.SEARCH, in all its dialects, into a tree,
// adds the stems and synonyms of its terms, and prints it. It may import schema, words,
// shape, embedding, value, work, command, geo and num.
package query

import (
	"math"

	"kvplay/engine/geo"
	"kvplay/engine/packs/search/internal/embedding"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/shape"
)

// Kind is what a Node asks for.
type Kind uint8

// The kinds. Those from Term to Fuzzy have a Text, and stand for tags when they are the Children of Tags.
const (
	Term     Kind = iota // hello
	Prefix               // hel*
	Suffix               // *llo
	Infix                // *ell*
	Wildcard             // w'h?l*'
	Fuzzy                // %helo%
	Exact                // "a b"
	And                  // a b
	Or                   // a|b
	Not                  // -a
	Optional             // ~a
	All                  // *
	Tags                 // @f:{a|b}
	Range                // @f:[1 2]
	Radius               // @f:[13 52 5 km]
	Shape                // @f:[WITHIN $shape]
	Missing              // ismissing(@f)
	Near                 // @f:[VECTOR_RANGE 1 $v]
	Nearest              // a=>[KNN 1 @f $v], whose child, if it has one, limits the choice
	Keys                 // INKEYS
)

// Node is a part of a query. A nil Node, which a query of stop words gives, matches nothing.
type Node struct {
	Kind     Kind
	Children []*Node
	Text     string
	// Fields are where words may be found. Field is that of any other kind, and nil if
	// dialect 1 let an unknown one pass.
	Fields schema.Mask
	Field  *schema.Field
	Attributes
	// Expanded marks a stem or a synonym. Verbatim marks a term that gets none.
	Expanded, Verbatim bool
	// Count is the edits of Fuzzy, and the documents of Nearest.
	Count int
	*Operands
	height int
}

// Attributes are what =>{...} sets.
type Attributes struct {
	Weight  float64
	Slop    int // -1 for any
	InOrder bool
	// Sounded and Unsounded are $phonetic as true and as false.
	Sounded, Unsounded bool
}

var plain = Attributes{Weight: 1, Slop: -1}

// Operands are the arguments of the kinds from Range on.
type Operands struct {
	Low, High Bound

	Area geo.Area
	Unit string

	Relation string
	Shape    *shape.Shape

	Vector embedding.Vector
	Reach  float64 // of Near
	// Param names the parameter that holds the vector, and Yield the property for the distance.
	Param, Yield string

	Keys []string
}

// Bound is one end of a Range.
type Bound struct {
	Number float64
	Open   bool
}

// Closed returns the number nearest to the bound that is in the range, which lies towards inside.
func (b Bound) Closed(inside float64) float64 {
	if b.Open {
		return math.Nextafter(b.Number, inside)
	}
	return b.Number
}

// New returns a Node with no attributes that looks in all fields.
func New(kind Kind, children ...*Node) *Node {
	return &Node{Kind: kind, Children: children, Fields: schema.AllFields, Attributes: plain}
}

// Restricted returns the query that also asks for filter. It limits the choice of Nearest.
func (n *Node) Restricted(filter *Node) *Node {
	switch {
	case n == nil || filter == nil:
		return nil
	case n.Kind == Nearest && n.Children == nil:
		n.Children = []*Node{filter}
	case n.Kind == Nearest:
		n.Children[0] = n.Children[0].Restricted(filter)
	case n.Kind == And && n.Attributes == plain:
		n.Children = append(n.Children, filter)
	default:
		return New(And, filter, n)
	}
	return n
}

// Walk visits the node and all below it but tags, in the order of the query.
func (n *Node) Walk(visit func(*Node)) {
	if n != nil && n.Kind != Tags {
		visit(n)
		for _, child := range n.Children {
			child.Walk(visit)
		}
	}
}
