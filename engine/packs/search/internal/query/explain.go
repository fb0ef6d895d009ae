package query

import (
	"strconv"
	"strings"

	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/work"
)

// Explain prints a query as FT.EXPLAIN does, with a line for each node.
func Explain(root *Node, s *schema.Schema, budget *work.Budget) string {
	if root == nil {
		return "<empty>\n"
	}
	e := explainer{schema: s, budget: budget}
	e.print(root, "")
	return e.String()
}

type explainer struct {
	strings.Builder
	schema *schema.Schema
	budget *work.Budget
}

var openings = [...]string{Exact: "EXACT {", And: "INTERSECT {", Or: "UNION {", Not: "NOT{", Optional: "OPTIONAL{", Nearest: "VECTOR {"}

func (e *explainer) line(text string) {
	if e.budget.Hold(2 * len(text)) {
		e.WriteString(text + "\n")
	}
}

func (e *explainer) print(n *Node, indent string) {
	start := indent + e.scope(n)
	if n.Children == nil {
		e.line(start + leaf(n) + attributesText(n.Attributes))
		return
	}
	if n.Kind == Tags {
		e.line(start + "TAG:@" + fieldOf(n) + " {")
	} else {
		e.line(start + openings[n.Kind])
	}
	for _, child := range n.Children {
		e.print(child, indent+"  ")
	}
	closing := "}"
	if n.Kind == Nearest {
		closing += " => {" + vectorText(n) + "}"
	}
	e.line(indent + closing + attributesText(n.Attributes))
}

func (e *explainer) scope(n *Node) string {
	if n.Fields == schema.AllFields || n.Kind == Range || n.Kind == Radius || !e.budget.Spend(len(e.schema.Fields)) {
		return ""
	}
	var names []string
	for _, f := range e.schema.Fields {
		if n.Fields.Meets(f.Mask) {
			names = append(names, f.Name)
		}
	}
	if names == nil {
		return "@NULL:"
	}
	return "@" + strings.Join(names, "|") + ":"
}

func fieldOf(n *Node) string {
	if n.Field == nil {
		return "NULL"
	}
	return n.Field.Name
}

func leaf(n *Node) string {
	switch n.Kind {
	case Prefix:
		return "PREFIX{" + n.Text + "*}"
	case Suffix:
		return "SUFFIX{*" + n.Text + "}"
	case Infix:
		return "INFIX{*" + n.Text + "*}"
	case Wildcard:
		return "WILDCARD{" + n.Text + "}"
	case Fuzzy:
		return "FUZZY{" + n.Text + "}"
	case All:
		return "<WILDCARD>"
	case Range:
		return "NUMERIC {" + fixed(n.Low.Number) + n.Low.sign() + "@" + fieldOf(n) + n.High.sign() + fixed(n.High.Number) + "}"
	case Radius:
		centre := fixed(n.Area.Centre.Lon) + "," + fixed(n.Area.Centre.Lat)
		return "GEO " + fieldOf(n) + ":{" + centre + " --> " + fixed(n.Area.HalfWidth) + " " + n.Unit + "}"
	case Shape:
		return "GEOSHAPE{" + n.Relation + " " + n.Text + "}"
	case Missing:
		return "ISMISSING{" + fieldOf(n) + "}"
	case Near, Nearest:
		return "VECTOR {" + vectorText(n) + "}"
	case Keys:
		return "IDS {" + strings.Join(n.Keys, ",") + "}"
	}
	switch {
	case n.Expanded:
		return n.Text + "(expanded)"
	case n.Text == "":
		return `""`
	}
	return n.Text
}

func (b Bound) sign() string {
	if b.Open {
		return " < "
	}
	return " <= "
}

func vectorText(n *Node) string {
	text := "K=" + strconv.Itoa(n.Count) + " nearest vectors to"
	if n.Kind == Near {
		text = "Vectors that are within " + value.Format(n.Reach, 'g', 6) + " distance radius from"
	}
	if text += " `$" + n.Param + "` in vector index associated with field @" + fieldOf(n); n.Yield != "" {
		text += ", yields distance as `" + n.Yield + "`"
	}
	return text
}

func attributesText(a Attributes) (text string) {
	if a.Weight != 1 {
		text += " $weight: " + value.Format(a.Weight, 'g', 6) + ";"
	}
	if a.Slop >= 0 {
		text += " $slop: " + strconv.Itoa(a.Slop) + ";"
	}
	if a.Slop >= 0 || a.InOrder {
		text += " $inorder: " + strconv.FormatBool(a.InOrder) + ";"
	}
	if text == "" {
		return ""
	}
	return " => {" + text + " }"
}
