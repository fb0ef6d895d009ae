package query

import (
	"errors"
	"math"
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/geo"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/shape"
	"kvplay/engine/packs/search/internal/value"
)

// operand is a number of a filter, as it was written or given as a parameter.
type operand struct {
	text          string
	open, negated bool
}

func (o operand) number() (float64, bool) {
	f, ok := num.ParseFloat(o.text)
	if o.negated {
		f = -f
	}
	return f, ok
}

func (p *parser) seesNumber() bool {
	return p.kind == number || p.kind == '(' || p.kind == '-' || p.seesParam()
}

func (p *parser) number() (o operand) {
	o.open = p.accept('(')
	o.negated = p.accept('-')
	if p.kind != number && !p.seesParam() {
		p.syntaxError()
	}
	o.text = p.literal()
	return o
}

// filter takes a node that was made outside the parser.
func (p *parser) filter(n *Node, err error) *Node {
	p.object(err)
	filter := p.node(n.Kind)
	filter.Field, filter.Operands = n.Field, n.Operands
	return filter
}

// brackets reads what follows @field:[ . The kind of filter shows in what is inside.
func (p *parser) brackets(name token) *Node {
	p.advance()
	switch {
	case p.modern && p.sees("VECTOR_RANGE"):
		return p.vectorRange(name)
	case p.modern && p.kind == word && p.peek().kind == paramName:
		return p.shape(name)
	}
	numbers := []operand{p.number()}
	for len(numbers) < 3 && p.seesNumber() {
		numbers = append(numbers, p.number())
	}
	if len(numbers) == 3 {
		unit := p.literal()
		p.expect(']')
		return p.filter(newRadius(p.field(name, schema.Geo), numbers, unit))
	}
	if len(numbers) == 1 && (!p.modern || numbers[0].open) {
		p.syntaxError()
	}
	p.expect(']')
	return p.filter(newRange(p.field(name, schema.Numeric), numbers[0], numbers[len(numbers)-1]))
}

func (p *parser) comparison(name token) *Node {
	operator := p.advance().text
	low := p.number()
	low.open = len(operator) == 1
	high := low
	switch operator[0] {
	case '<':
		low = operand{text: "-inf"}
	case '>':
		high = operand{text: "inf"}
	}
	n := p.filter(newRange(p.field(name, schema.Numeric), low, high))
	if operator == "!=" {
		return p.node(Not, n)
	}
	return n
}

// NewRange returns the filter of FILTER field low high.
func NewRange(f *schema.Field, low, high string) (*Node, error) {
	return newRange(f, operand{text: low}, operand{text: high})
}

func newRange(f *schema.Field, low, high operand) (*Node, error) {
	n := New(Range)
	n.Field, n.Operands = f, new(Operands)
	var ok bool
	if n.Low, ok = low.bound(); !ok {
		return n, errors.New("Bad lower range: " + low.text)
	}
	if n.High, ok = high.bound(); !ok {
		return n, errors.New("Bad upper range: " + high.text)
	}
	if f != nil && n.Low.Number > n.High.Number {
		return n, errors.New("Invalid numeric range (min > max): @" + f.Name + ":[" + fixed(n.Low.Number) + " " + fixed(n.High.Number) + "]")
	}
	return n, nil
}

func (o operand) bound() (Bound, bool) {
	if len(o.text) > 1 && o.text[0] == '(' {
		o.text, o.open = o.text[1:], true
	}
	f, ok := o.number()
	return Bound{f, o.open}, ok
}

func fixed(f float64) string { return value.Format(f, 'f', 6) }

// NewRadius returns the filter of GEOFILTER field lon lat radius unit.
func NewRadius(f *schema.Field, lon, lat, radius, unit string) (*Node, error) {
	return newRadius(f, []operand{{text: lon}, {text: lat}, {text: radius}}, unit)
}

func newRadius(f *schema.Field, operands []operand, unit string) (*Node, error) {
	n := New(Radius)
	n.Field, n.Operands = f, &Operands{Unit: command.Lower(unit)}
	var numbers [3]float64
	for i, o := range operands {
		var ok bool
		if numbers[i], ok = o.number(); !ok {
			return n, errors.New("Invalid numeric value (" + o.text + ") in a geo filter")
		}
	}
	metres, known := geo.Unit(command.Upper(unit))
	n.Area = geo.Area{Centre: geo.Point{Lon: numbers[0], Lat: numbers[1]}, HalfWidth: numbers[2], HalfHeight: numbers[2], Unit: metres}
	switch {
	case !known:
		return n, errors.New("Invalid GeoFilter unit")
	case math.Abs(numbers[0]) > 180 || math.Abs(numbers[1]) > 90:
		return n, errors.New("Invalid GeoFilter lat/lon")
	case numbers[2] <= 0:
		return n, errors.New("Invalid GeoFilter radius")
	}
	return n, nil
}

func (p *parser) shape(name token) *Node {
	n := p.node(Shape)
	n.Operands = &Operands{Relation: command.Upper(p.token.text)}
	if !slices.Contains(shape.Relations, n.Relation) {
		p.syntaxError()
	}
	p.advance()
	n.Text = p.literal()
	p.expect(']')
	n.Field = p.field(name, schema.Shape)
	if p.Budget.Hold(6 * len(n.Text)) {
		var err error
		if n.Shape, err = shape.Parse(n.Text); err != nil {
			p.refuse("Error querying geoshape index: " + err.Error())
		}
	}
	p.fail(p.Budget.Err())
	return n
}

func (p *parser) missing() *Node {
	p.advance()
	p.expect('(')
	name := p.expect(fieldName)
	p.expect(')')
	n := p.node(Missing)
	if n.Field = p.field(name, ""); n.Field != nil && !n.Field.IndexMissing {
		p.refuse("'ismissing' requires field '" + n.Field.Name + "' to be defined with 'INDEXMISSING'")
	}
	return n
}
