package main

import (
	"maps"
	"slices"
)

// A part is one stretch, or a loop of them. Among parts that stand side by side, every jump goes forwards, or to the
// start of a loop that holds them.
type part struct {
	first int    // the stretch at which it is entered
	body  []part // nil unless it is a loop
}

func (p part) stretches() []int {
	if p.body == nil {
		return []int{p.first}
	}
	var all []int
	for _, inner := range p.body {
		all = append(all, inner.stretches()...)
	}
	return all
}

func (p part) holds(stretch int) bool {
	return p.first == stretch || slices.ContainsFunc(p.body, func(inner part) bool { return inner.holds(stretch) })
}

// A graph has the jumps from each stretch, and to it.
type graph struct {
	from, to  [][]int
	sideDoors set
}

// set holds stretches.
type set map[int]bool

func (s set) sorted() []int { return slices.Sorted(maps.Keys(s)) }

// findLoops orders a function's stretches. It also returns those in the middle of a loop that are jumped to from outside it.
func (f flow) findLoops() (parts []part, sideDoors []int) {
	g := graph{from: make([][]int, len(f.stretches)), to: make([][]int, len(f.stretches)), sideDoors: set{}}
	all := set{}
	for i, stretch := range f.stretches {
		all[i] = true
		for _, in := range stretch {
			if in.isJump() {
				g.from[i], g.to[in.operand()] = append(g.from[i], in.operand()), append(g.to[in.operand()], i)
			}
		}
	}
	parts = g.order(reach(f.entries, g.from, all), 0)
	if len(g.to[0]) > 0 { // The whole function is a loop.
		parts = []part{{body: parts}}
	}
	return parts, g.sideDoors.sorted()
}

// reach returns the stretches within a set that the edges lead to from any of starts, with those.
func reach(starts []int, edges [][]int, within set) set {
	found := set{}
	for todo := slices.Clone(starts); len(todo) > 0; todo = todo[1:] {
		if at := todo[0]; within[at] && !found[at] {
			found[at], todo = true, append(todo, edges[at]...)
		}
	}
	return found
}

// order puts first before the other members, and keeps those in the compiler's order as far as it can.
func (g graph) order(members set, first int) []part {
	left := maps.Clone(members)
	delete(left, first)
	parts := []part{{first: first}}
	var place func(int)
	place = func(stretch int) {
		if !left[stretch] {
			return
		}
		loop := reach(g.from[stretch], g.from, reach([]int{stretch}, g.to, left))
		own := append(loop.sorted(), stretch)
		for _, member := range own {
			delete(left, member)
		}
		// A loop starts where the earliest jump enters it.
		p, earliest, doors := part{first: stretch}, len(g.to), set{}
		for _, member := range own {
			for _, source := range g.to[member] {
				if !members[source] || loop[source] {
					continue
				}
				place(source)
				doors[member] = true
				if source < earliest {
					p.first, earliest = member, source
				}
			}
		}
		if len(loop) > 0 {
			delete(doors, p.first)
			maps.Copy(g.sideDoors, doors)
			p.body = g.order(loop, p.first)
		}
		parts = append(parts, p)
	}
	for _, stretch := range left.sorted() {
		place(stretch)
	}
	return parts
}
