// Package shape reads points and polygons from well-known text, and tells how two of them
// lie to each other, on a plane or on the globe. It may import num and work.
package shape

import (
	"errors"
	"math"
	"strings"

	"kvplay/engine/num"
)

type point struct{ x, y float64 }

// Shape is a point or a polygon.
type Shape struct {
	// rings are a polygon's outline and then its holes, each ending where it starts.
	// A point is one ring of one point.
	rings [][]point
}

// The errors of Parse.
var (
	ErrText    = errors.New("Invalid WKT: expected POINT(x y) or POLYGON((x y, ...))")
	ErrInvalid = errors.New("invalid geometry")
)

// Parse reads POINT(x y) or POLYGON((x y, ...), ...).
func Parse(text string) (*Shape, error) {
	kind, body, _ := strings.Cut(text, "(")
	body, closed := strings.CutSuffix(strings.TrimSpace(body), ")")
	if !closed {
		return nil, ErrText
	}
	switch strings.ToUpper(strings.TrimSpace(kind)) {
	case "POINT":
		p, err := parsePoint(body)
		return &Shape{[][]point{{p}}}, err
	case "POLYGON":
		return parsePolygon(body)
	}
	return nil, ErrText
}

func parsePolygon(body string) (*Shape, error) {
	s := new(Shape)
	for more := true; more; body, more = strings.CutPrefix(strings.TrimSpace(body), ",") {
		inside, opened := strings.CutPrefix(strings.TrimSpace(body), "(")
		list, rest, closed := strings.Cut(inside, ")")
		if !opened || !closed {
			return nil, ErrText
		}
		ring, err := parseRing(list)
		if err != nil {
			return nil, err
		}
		s.rings, body = append(s.rings, ring), rest
	}
	if body != "" {
		return nil, ErrText
	}
	return s, nil
}

func parseRing(list string) (ring []point, err error) {
	for text := range strings.SplitSeq(list, ",") {
		p, err := parsePoint(text)
		if err != nil {
			return nil, err
		}
		ring = append(ring, p)
	}
	if ring[0] != ring[len(ring)-1] {
		ring = append(ring, ring[0])
	}
	if len(ring) < 4 {
		return nil, ErrInvalid
	}
	return ring, nil
}

func parsePoint(text string) (point, error) {
	first, second, _ := strings.Cut(strings.TrimSpace(text), " ")
	x, hasX := num.ParseFloat(first)
	y, hasY := num.ParseFloat(strings.TrimSpace(second))
	if !hasX || !hasY || math.IsInf(x, 0) || math.IsInf(y, 0) {
		return point{}, ErrText
	}
	return point{x, y}, nil
}

func (s *Shape) isPoint() bool { return len(s.rings[0]) == 1 }

// Points counts the corners.
func (s *Shape) Points() (count int) {
	for _, ring := range s.rings {
		count += len(ring)
	}
	return count
}
