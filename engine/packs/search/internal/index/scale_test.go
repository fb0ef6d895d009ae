package index

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAnEstimateIsAtMostTwiceTheCount(t *testing.T) {
	random, s := rand.New(rand.NewPCG(1, 2)), newScale()
	for id := range int64(500) {
		in := Interval{Low: float64(random.IntN(120) - 10)}
		in.High = in.Low + float64(random.IntN(1+random.IntN(100))-1)
		if count, got := len(slices.Collect(s.Within(in))), s.Estimate(in); got < count || got > 2*count {
			t.Fatalf("%v holds %d numbers, and is estimated at %d", in, count, got)
		}
		s.add(float64(random.IntN(100)), &Doc{ID: id})
	}
}
