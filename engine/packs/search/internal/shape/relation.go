package shape

import (
	"iter"
	"math"
	"slices"

	"kvplay/engine/packs/search/internal/work"
)

// Relations are the ways in which one shape can lie to another.
var Relations = []string{"WITHIN", "CONTAINS", "INTERSECTS", "DISJOINT"}

// Lies reports whether s has one of the Relations to other.
func (s *Shape) Lies(relation string, other *Shape, onGlobe bool, budget *work.Budget) bool {
	if !budget.Spend(4 * (s.Points() + other.Points())) {
		return false
	}
	if onGlobe {
		s, other = flatten(s, other)
	}
	switch relation {
	case "WITHIN":
		return s.within(other, budget)
	case "CONTAINS":
		return other.within(s, budget)
	}
	apart := s.sidesOf(other, budget) == outside && other.sidesOf(s, budget) == outside
	return apart == (relation == "DISJOINT")
}

// side is a set of the places that points can have, for a shape.
type side uint8

const (
	outside side = 1 << iota
	border
	inside
)

// within lets a polygon touch the border from inside. A point on the border is not within.
func (s *Shape) within(other *Shape, budget *work.Budget) bool {
	sides := s.sidesOf(other, budget)
	if s.isPoint() {
		return sides == inside
	}
	return !other.isPoint() && sides&outside == 0 && other.sidesOf(s, budget)&inside == 0
}

// sidesOf returns the sides of other that the border of s is on.
func (s *Shape) sidesOf(other *Shape, budget *work.Budget) (sides side) {
	if s.isPoint() {
		return other.locate(s.rings[0][0])
	}
	cost := other.Points()
	for a, b := range s.edges() {
		// Between two cuts an edge stays on one side, so its middle speaks for it.
		cuts := other.cuts(a, b)
		if !budget.Spend(cost * len(cuts)) {
			break
		}
		for i := range len(cuts) - 1 {
			sides |= other.locate(between(a, b, cuts[i])) | other.locate(between(a, b, (cuts[i]+cuts[i+1])/2))
		}
	}
	return sides
}

func (s *Shape) edges() iter.Seq2[point, point] {
	return func(yield func(point, point) bool) {
		for _, ring := range s.rings {
			for i := range len(ring) - 1 {
				if !yield(ring[i], ring[i+1]) {
					return
				}
			}
		}
	}
}

// cuts returns how far from a to b the lines of the shape's edges are crossed, with 0 and 1, in order.
func (s *Shape) cuts(a, b point) []float64 {
	cuts := []float64{0, 1}
	for c, d := range s.edges() {
		if from, to := turn(c, d, a), turn(c, d, b); from*to < 0 && turn(a, b, c)*turn(a, b, d) <= 0 {
			cuts = append(cuts, from/(from-to))
		}
	}
	slices.Sort(cuts)
	return cuts
}

func (s *Shape) locate(p point) side {
	if s.isPoint() && s.rings[0][0] == p {
		return inside
	}
	place := outside
	for a, b := range s.edges() {
		if onEdge(a, b, p) {
			return border
		}
		if (a.y > p.y) != (b.y > p.y) && (turn(a, b, p) > 0) == (b.y > a.y) {
			place ^= inside | outside
		}
	}
	return place
}

// onEdge allows for the rounding of points that were computed.
func onEdge(a, b, p point) bool {
	slack := 1e-12 * (1 + math.Abs(p.x) + math.Abs(p.y))
	return p.x >= min(a.x, b.x)-slack && p.x <= max(a.x, b.x)+slack && p.y >= min(a.y, b.y)-slack && p.y <= max(a.y, b.y)+slack &&
		math.Abs(turn(a, b, p)) <= slack*(math.Abs(b.x-a.x)+math.Abs(b.y-a.y))
}

// turn is positive if p is left of the line from a to b.
func turn(a, b, p point) float64 { return float64((b.x-a.x)*(p.y-a.y)) - float64((b.y-a.y)*(p.x-a.x)) }

func between(a, b point, share float64) point {
	return point{a.x + (b.x-a.x)*share, a.y + (b.y-a.y)*share}
}
