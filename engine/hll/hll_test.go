package hll

import (
	"crypto/sha1"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

// The figures are a Redis server's, after PFADD of 0, 1, 2... and a PFCOUNT.
func TestCountsAndBytesAreAServers(t *testing.T) {
	s, added := Sketch(Empty), 0
	for _, want := range []struct {
		added int
		count int64
		size  int
		sha1  string
	}{
		{100, 100, 287, "bd7a67f7bb0d666dfbc43a5e6be0eece01238c3d"},
		{1600, 1611, 2926, "9fad45d3154ea56112237897db613286af77d5b0"},
		{1700, 1709, 12304, "9bd47144ab2ac05a9cc9829814f91429effeaab5"},
		{100000, 99565, 12304, "34aa9fd8ef04422ffc0020bcca95202aa1f3757a"},
	} {
		for ; added < want.added; added++ {
			s.Add(strconv.Itoa(added), 3000)
		}
		var r Registers
		r.Merge(s)
		s.Cache(r.Count())
		if sum := fmt.Sprintf("%x", sha1.Sum(s)); r.Count() != want.count || len(s) != want.size || sum != want.sha1 {
			t.Errorf("got the count %d in %d bytes with SHA-1 %s, want %+v", r.Count(), len(s), sum, want)
		}
	}
}

func TestASketchHoldsWhatPlainRegistersDo(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for round := range 60 {
		var model, got Registers
		s, spread := Sketch(Empty), 1<<(round%indexBits+1)
		for range 2500 {
			index, rank := registerCount-1-random.IntN(spread), byte(1+random.IntN(1+round%40))
			if changed, ok := s.raise(index, rank, 3000); !ok || changed != (rank > model[index]) {
				t.Fatalf("round %d: raising %d from %d to %d gave %v, %v", round, index, model[index], rank, changed, ok)
			}
			model[index] = max(model[index], rank)
		}
		if !s.Valid() || !got.Merge(s) || got != model {
			t.Fatalf("round %d: the registers differ", round)
		}
	}
}

func TestAddingNeitherMendsNorBreaksArbitraryRuns(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	whole := Sketch(Empty)
	for i := range 20 {
		whole.Add(strconv.Itoa(i), 3000)
	}
	for i := range 3000 {
		s := slices.Clone(whole[:len(whole)-random.IntN(2)])
		s[headerBytes+random.IntN(len(s)-headerBytes)] ^= 1 << random.IntN(8)
		before := new(Registers).Merge(s)
		if _, ok := s.Add(strconv.Itoa(i), 3000); before && !ok || new(Registers).Merge(s) != before {
			t.Fatalf("whole before: %v, added: %v, bytes now: %q", before, ok, s)
		}
	}
}
