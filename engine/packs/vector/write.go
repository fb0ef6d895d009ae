package vector

import (
	"strconv"

	"kvplay/engine/command"
	"kvplay/engine/packs/internal/single"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const (
	errVector = reply.Error("ERR invalid vector specification")
	errEF     = reply.Error("ERR invalid EF")
	maxEF     = 1_000_000
)

// parseVector reads FP32 and a blob, or VALUES, a count and so many numbers.
func parseVector(p *command.Parser) (values []float32) {
	switch {
	case len(p.Rest) >= 2 && p.Accept("FP32"):
		blob := p.Next()
		if p.Check(len(blob)%4 == 0 && len(blob) <= 4*maxDim, errVector); p.Err != nil {
			return nil
		}
		values = make([]float32, len(blob)/4)
		data := []byte(blob)
		for i := range values {
			values[i] = single.At(data, i)
		}
	case len(p.Rest) >= 2 && p.Accept("VALUES"):
		count := p.IntAtLeast(1, errVector)
		p.Check(count <= maxDim && count <= int64(len(p.Rest)), errVector)
		for p.Err == nil && int64(len(values)) < count {
			values = append(values, float32(p.FloatOr(errVector)))
		}
	}
	p.Check(len(values) > 0 && single.Finite(single.Length(values)), errVector)
	return values
}

func intWithin(p *command.Parser, low, high int64, err reply.Error) int {
	n := p.IntAtLeast(low, err)
	p.Check(n <= high, err)
	return int(n)
}

func checkProjection(from, to int) error {
	switch {
	case to > from:
		return reply.Error("ERR REDUCE dimension must not exceed the vector's dimension")
	case int64(from)*int64(to) > maxProjection:
		return reply.Error("ERR the projection matrix is too large for the playground")
	}
	return nil
}

// accept turns a vector as a user gives it into one as the set stores it.
func (s shape) accept(values []float32) (embedding, error) {
	got := " - got " + strconv.Itoa(len(values))
	switch {
	case s.inputDim == 0 && len(values) != s.dim:
		return embedding{}, reply.Error("ERR Vector dimension mismatch" + got + " but set has " + strconv.Itoa(s.dim))
	case s.inputDim == 0:
	case len(values) != s.inputDim:
		return embedding{}, reply.Error("ERR Input dimension mismatch for projection" + got +
			" but projection expects " + strconv.Itoa(s.inputDim))
	default:
		if values = project(values, s.dim, s.seed); !single.Finite(single.Length(values)) {
			return embedding{}, errVector
		}
	}
	return s.embed(values), nil
}

// addition is the arguments of a VADD. A number that was not given is 0.
type addition struct {
	name, attributes               string
	values                         []float32
	quantization                   quantization
	reduce, links                  int
	hasQuantization, hasAttributes bool
}

func parseAddition(c *command.Call, p *command.Parser) (a addition) {
	if p.Accept("REDUCE") {
		a.reduce = intWithin(p, 1, maxDim, errVector)
	}
	a.values = parseVector(p)
	p.Check(p.More(), command.ArityError(c.Spec))
	for a.name = p.Next(); p.More(); {
		switch option := p.Keyword(); {
		case option == "CAS":
		case option == "Q8":
			a.quantization, a.hasQuantization = q8, true
		case option == "BIN":
			a.quantization, a.hasQuantization = binaryQuantization, true
		case option == "NOQUANT":
			a.quantization, a.hasQuantization = noQuantization, true
		case option == "EF" && p.More():
			intWithin(p, 1, maxEF, errEF)
		case option == "M" && p.More():
			a.links = intWithin(p, minLinks, maxLinks, "ERR invalid M")
		case option == "SETATTR" && p.More():
			a.attributes, a.hasAttributes = p.Next(), true
		default:
			p.Fail(reply.Error("ERR invalid option after element"))
		}
	}
	return a
}

// shapeFor checks the addition against a set's shape, or decides that of a new set.
func (a addition) shapeFor(c *command.Call, s *Set) (shape, error) {
	switch {
	case s.Empty():
		return a.newShape(c)
	case a.hasQuantization && a.quantization != s.quantization:
		return shape{}, reply.Error("ERR asked quantization mismatch with existing vector set")
	case a.links != 0 && a.links != s.links:
		return shape{}, reply.Error("ERR asked M value mismatch with existing vector set")
	case a.reduce != 0 && s.inputDim == 0:
		return shape{}, reply.Error("ERR cannot add projection to existing set without projection")
	case a.reduce != 0 && a.reduce != s.dim:
		return shape{}, reply.Error("ERR projection dimension mismatch")
	}
	return s.shape, nil
}

func (a addition) newShape(c *command.Call) (shape, error) {
	s := shape{format: format{a.quantization, len(a.values)}, links: a.links}
	if s.links == 0 {
		s.links = defaultLinks
	}
	if a.reduce != 0 {
		s.inputDim, s.dim, s.seed = s.dim, a.reduce, c.DB.Store.Random.Uint64()
	}
	return s, checkProjection(len(a.values), a.reduce)
}

func (a addition) apply(c *command.Call) (added bool, err error) {
	s, err := store.Ensure[Set](c.DB, c.Args[0])
	if err != nil {
		return false, err
	}
	shape, err := a.shapeFor(c, s)
	if err != nil {
		return false, err
	}
	vector, err := shape.accept(a.values)
	if err != nil {
		return false, err
	}
	if s.find(a.name) == nil {
		if err := c.Reserve(shape.elementBytes(a.name, a.attributes)); err != nil {
			return false, err
		}
	}
	s.shape = shape
	e, added := s.put(a.name, vector)
	if a.hasAttributes {
		s.setAttributes(e, a.attributes)
	}
	return added, nil
}

func vadd(c *command.Call) reply.Value {
	p := c.Parse(1)
	a := parseAddition(c, p)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	added, err := a.apply(c)
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Bool(added)
}

// editElement changes the element that the command names, and replies whether it was there.
func editElement(c *command.Call, change func(*Set, *element)) reply.Value {
	s, err := store.Edit[Set](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	if s == nil || s.find(c.Args[1]) == nil {
		return reply.Bool(false)
	}
	change(s, s.find(c.Args[1]))
	return reply.Bool(true)
}

func vrem(c *command.Call) reply.Value { return editElement(c, (*Set).remove) }

func vsetattr(c *command.Call) reply.Value {
	return editElement(c, func(s *Set, e *element) { s.setAttributes(e, c.Args[2]) })
}
