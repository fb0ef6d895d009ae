package shape

import "math"

// On the globe an edge is part of a great circle. Seen from the globe's centre, on a plane
// that touches it, each such edge is straight: so the rules of the plane serve for both.

type direction [3]float64

func directionOf(p point) direction {
	sinLon, cosLon := math.Sincos(p.x * math.Pi / 180)
	sinLat, cosLat := math.Sincos(p.y * math.Pi / 180)
	return direction{cosLat * cosLon, cosLat * sinLon, sinLat}
}

func (d direction) dot(o direction) float64 { return d[0]*o[0] + d[1]*o[1] + d[2]*o[2] }

// middle returns the place that the corners of a shape's outline surround.
func (s *Shape) middle() point {
	var sum direction
	for _, p := range s.rings[0][:max(1, len(s.rings[0])-1)] {
		for i, part := range directionOf(p) {
			sum[i] += part
		}
	}
	return point{math.Atan2(sum[1], sum[0]) * 180 / math.Pi, math.Atan2(sum[2], math.Hypot(sum[0], sum[1])) * 180 / math.Pi}
}

// projected returns the shape on the plane that touches the globe at a place, or nil if
// part of it is on the far half.
func (s *Shape) projected(at point) *Shape {
	up, east, north := directionOf(at), directionOf(point{at.x + 90, 0}), directionOf(point{at.x, at.y + 90})
	flat := &Shape{make([][]point, len(s.rings))}
	for i, ring := range s.rings {
		for _, p := range ring {
			d := directionOf(p)
			height := d.dot(up)
			if height < 1e-3 {
				return nil
			}
			flat.rings[i] = append(flat.rings[i], point{d.dot(east) / height, d.dot(north) / height})
		}
	}
	return flat
}

// flatten puts two shapes on one plane. If no half of the globe around either holds both,
// they stay as they are: longitudes and latitudes on a flat map.
func flatten(a, b *Shape) (*Shape, *Shape) {
	for _, at := range [...]point{a.middle(), b.middle()} {
		if flatA, flatB := a.projected(at), b.projected(at); flatA != nil && flatB != nil {
			return flatA, flatB
		}
	}
	return a, b
}
