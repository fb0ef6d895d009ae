package geo

import "math"

const (
	earthRadius = 6372797.560856 // metres
	degree      = float64(math.Pi) / 180
)

// Unit returns the metres in a unit of length, whose name is in upper case.
func Unit(name string) (metres float64, known bool) {
	switch name {
	case "KM":
		return 1000, true
	case "FT":
		return 0.3048, true
	case "MI":
		return 1609.34, true
	}
	return 1, name == "M"
}

func radians(degrees float64) float64 { return float64(degrees * degree) }

// Distance returns the metres between two points on a sphere, to about 15 digits.
func Distance(a, b Point) float64 { return haversine(a, b, math.Sin, math.Cos, math.Asin) }

// FullDistance is a slower Distance for a result that shows all its digits. Go's sines
// are often one bit away from the nearest double, and those of a server's C library rarely.
func FullDistance(a, b Point) float64 { return haversine(a, b, nearestSin, nearestCos, nearestAsin) }

func haversine(a, b Point, sin, cos, asin func(float64) float64) float64 {
	v := sin((radians(b.Lon) - radians(a.Lon)) / 2)
	if v == 0 {
		return meridianDistance(a, b)
	}
	latA, latB := radians(a.Lat), radians(b.Lat)
	u := sin((latB - latA) / 2)
	square := float64(u*u) + float64(cos(latA)*cos(latB)*v*v)
	return 2 * earthRadius * asin(math.Sqrt(min(square, 1)))
}

func meridianDistance(a, b Point) float64 {
	return earthRadius * math.Abs(radians(b.Lat)-radians(a.Lat))
}
