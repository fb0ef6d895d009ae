package jsonvalue

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"
)

func TestTheLastMemberFillsAGap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	object, want := NewObject(), []string{}
	for step := range 8000 {
		key := strconv.Itoa(random.IntN(60))
		at, growing := slices.Index(want, key), step/500%2 == 0
		if found := object.Member(key); (found != nil) != (at >= 0) || found != nil && found.Text() != key {
			t.Fatalf("step %d: member %s is %v", step, key, found)
		}
		if (random.IntN(20) > 0) == growing {
			if object.Put(key, NewString(key)); at < 0 {
				want = append(want, key)
			}
		} else if object.Delete(key); at >= 0 {
			want[at] = want[len(want)-1]
			want = want[:len(want)-1]
		}
		var got []string
		for key := range object.Children() {
			got = append(got, key)
		}
		if !slices.Equal(got, want) {
			t.Fatalf("step %d: got %v, want %v", step, got, want)
		}
	}
}
