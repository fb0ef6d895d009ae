package query

import (
	"errors"
	"math"
	"slices"
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/value"
)

// nearest reads =>[KNN k @field $vector ...], and the attributes after it.
func (p *parser) nearest(among *Node) *Node {
	n := p.node(Nearest)
	if among != nil && among.Kind != All {
		p.adopt(n, among)
	}
	p.advance()
	p.expect('[')
	if !p.sees("KNN") {
		p.syntaxError()
	}
	if p.advance(); p.kind != number && p.kind != paramName {
		p.syntaxError()
	}
	given := p.literal()
	count, ok := num.ParseInt(given)
	if n.Count = int(min(count, math.MaxInt32)); !ok || count < 0 {
		p.refuse("Invalid numeric value (" + given + ") for the number of neighbours")
	}
	p.vector(n, p.expect(fieldName))
	for p.kind == word {
		option := command.Upper(p.literal())
		if option == "AS" {
			option = "YIELD_DISTANCE_AS"
		}
		if !p.vectorOption(n, option, p.literal()) {
			p.refuse("Error parsing vector similarity parameters: Invalid option")
		}
	}
	p.expect(']')
	if p.accept(arrow) {
		p.attributes(n)
	}
	if n.Yield == "" && n.Field != nil {
		n.Yield = "__" + n.Field.Name + "_score"
	}
	return n
}

func (p *parser) vectorRange(name token) *Node {
	n := p.node(Near)
	p.advance()
	given := p.number()
	p.vector(n, name)
	p.expect(']')
	var ok bool
	if n.Reach, ok = given.number(); !ok {
		p.refuse("Invalid numeric value (" + given.text + ") for the radius")
	} else if n.Reach < 0 {
		p.refuse("Error parsing vector similarity query: negative radius (" + value.Format(n.Reach, 'g', 6) + ") given in a range query")
	}
	return n
}

// vector reads the parameter that holds the vector to look for.
func (p *parser) vector(n *Node, name token) {
	param := p.expect(paramName)
	n.Operands = &Operands{Param: param.text}
	blob := p.param(param)
	if n.Field = p.field(name, schema.Vector); n.Field != nil && p.Budget.Hold(4*len(blob)) {
		p.object(n.SetVector(blob))
	}
	p.fail(p.Budget.Err())
}

// SetVector gives a Near or a Nearest, which has its Field, the vector to look for.
func (n *Node) SetVector(blob string) error {
	if size := n.Field.Vectors.BlobSize(); len(blob) != size {
		return errors.New("Error parsing vector similarity query: query vector blob size (" + strconv.Itoa(len(blob)) +
			") does not match index's expected size (" + strconv.Itoa(size) + ").")
	}
	n.Vector = n.Field.Vectors.FromBlob(blob)
	return nil
}

// tunings trade exactness for speed on a server. Here search is always exact.
var tunings = []string{
	"EF_RUNTIME", "EPSILON", "BATCH_SIZE", "SHARD_K_RATIO", "SEARCH_WINDOW_SIZE", "SEARCH_BUFFER_CAPACITY",
}

// vectorOption applies an option, and reports whether there is one of that name.
func (p *parser) vectorOption(n *Node, option, given string) bool {
	switch {
	case option == "YIELD_DISTANCE_AS":
		if n.Yield != "" {
			p.refuse("Distance field was specified twice for vector query: " + n.Yield + " and " + given)
		} else if p.Schema.Field(given) != nil {
			p.refuse("Property `" + given + "` already exists in schema")
		}
		n.Yield = given
	case slices.Contains(tunings, option):
		if f, ok := num.ParseFloat(given); !ok || f <= 0 {
			p.refuse("Error parsing vector similarity parameters: Invalid value was given")
		}
	default:
		return option == "HYBRID_POLICY" || option == "USE_SEARCH_HISTORY"
	}
	return true
}
