package vector

import (
	"container/heap"

	"kvplay/engine/command"
	"kvplay/engine/packs/internal/single"
	"kvplay/engine/packs/vector/filter"
	"kvplay/engine/reply"
)

type candidate struct {
	*element
	distance float32
	age      int32 // breaks ties: the older element comes first
}

// score runs from 1 for the same direction to 0 for the opposite one.
func (c candidate) score() float64 { return 1 - float64(c.distance)/2 }

// ranking is a heap with the nearest candidate on top.
type ranking []candidate

func (r ranking) Len() int      { return len(r) }
func (r ranking) Swap(i, j int) { r[i], r[j] = r[j], r[i] }
func (r *ranking) Push(x any)   { *r = append(*r, x.(candidate)) }

func (r ranking) Less(i, j int) bool {
	return r[i].distance < r[j].distance || r[i].distance == r[j].distance && r[i].age < r[j].age
}

func (r *ranking) Pop() any {
	last := (*r)[len(*r)-1]
	*r = (*r)[:len(*r)-1]
	return last
}

// search is the options of a VSIM.
type search struct {
	count                      int64
	epsilon                    float64
	filter                     *filter.Filter
	except                     *element
	withScores, withAttributes bool
}

// nearest measures every element, but ranks and filters only as many as it must.
func (q search) nearest(s *Set, target embedding) (found []candidate, err error) {
	ranked := make(ranking, 0, s.Len())
	for _, slot := range s.elements.All() {
		e := *slot
		if d := s.distance(target, e.embedding); float64(d)/2 <= q.epsilon && e != q.except {
			ranked = append(ranked, candidate{e, d, int32(len(ranked))})
		}
	}
	for heap.Init(&ranked); len(ranked) > 0 && int64(len(found)) < q.count && err == nil; {
		next, passes := heap.Pop(&ranked).(candidate), true
		if q.filter != nil {
			passes, err = q.filter.Match(next.attributes)
		}
		if passes {
			found = append(found, next)
		}
	}
	return found, err
}

// list gives names alone, or else each with its details: a map in RESP3, and flat in RESP2.
func (q search) list(found []candidate, protocol int) reply.Value {
	var items reply.Array
	for _, c := range found {
		var details reply.Array
		if q.withScores {
			details = append(details, reply.Double(c.score()))
		}
		if q.withAttributes {
			details = append(details, attributesOf(c.element))
		}
		if len(details) > 1 && protocol == 3 {
			details = reply.Array{details}
		}
		items = append(append(items, reply.Bulk(c.name)), details...)
	}
	if q.withScores || q.withAttributes {
		return reply.Map(items)
	}
	return items
}

func parseSearch(p *command.Parser) search {
	q := search{count: 10, epsilon: 1}
	for p.More() {
		switch option := p.Keyword(); {
		case option == "WITHSCORES":
			q.withScores = true
		case option == "WITHATTRIBS":
			q.withAttributes = true
		case option == "TRUTH", option == "NOTHREAD":
		case option == "COUNT" && p.More():
			q.count = p.IntAtLeast(1, "ERR invalid COUNT")
		case option == "EPSILON" && p.More():
			const errEpsilon = "ERR invalid EPSILON"
			q.epsilon = p.FloatOr(errEpsilon)
			p.Check(q.epsilon > 0, errEpsilon)
		case option == "EF" && p.More():
			intWithin(p, 1, maxEF, errEF)
		case option == "FILTER-EF" && p.More():
			p.IntAtLeast(0, "ERR invalid FILTER-EF")
		case option == "FILTER" && p.More():
			q.filter, p.Err = filter.Compile(p.Next())
		default:
			p.Fail(reply.Error("ERR syntax error in VSIM command"))
		}
	}
	return q
}

// parseTarget reads what VSIM measures from.
func parseTarget(p *command.Parser, s *Set) (target embedding) {
	if p.Accept("ELE") {
		e := s.find(p.Next())
		if p.Check(e != nil, "ERR element not found in set"); e == nil {
			return target
		}
		// Redis's documented digits are those of the vector that VEMB gives, quantised anew.
		if values := s.values(e.embedding); single.Finite(single.Length(values)) {
			return s.embed(values)
		}
		return e.embedding
	}
	p.Check(command.Is(p.Rest[0], "FP32") || command.Is(p.Rest[0], "VALUES"), "ERR query type must be ELE, FP32 or VALUES")
	if values := parseVector(p); p.Err == nil {
		target, p.Err = s.accept(values)
	}
	return target
}

func vsim(c *command.Call, s *Set) reply.Value {
	if s.Empty() {
		return reply.Array{}
	}
	p := c.Parse(1)
	target, q := parseTarget(p, s), parseSearch(p)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	found, err := q.nearest(s, target)
	if err != nil {
		return reply.Fail(err)
	}
	return q.list(found, c.Protocol)
}

// vlinks gives one layer, with as many neighbours as the bottom layer of a graph has room for.
func vlinks(c *command.Call, s *Set) reply.Value {
	p := c.Parse(2)
	q := search{count: 2 * int64(s.links), epsilon: 1, except: s.find(c.Args[1]), withScores: p.Accept("WITHSCORES")}
	if p.End() != nil {
		return reply.Fail(p.Err)
	}
	if q.except == nil {
		return reply.Nil
	}
	found, _ := q.nearest(s, q.except.embedding) // Only a filter can fail.
	return reply.Array{q.list(found, c.Protocol)}
}
