package store

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// seenFrom runs edit on the model as it looks from one end.
func seenFrom(end End, model []string, edit func([]string) []string) []string {
	if end == Left {
		return edit(model)
	}
	slices.Reverse(model)
	model = edit(model)
	slices.Reverse(model)
	return model
}

func TestListAgainstASlice(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	l, model := new(List), []string{}
	for step := range 8000 {
		element, end, count := strconv.Itoa(random.IntN(12)), End(random.IntN(2) == 0), random.IntN(4)
		index := random.IntN(len(model) + 1)
		switch action := random.IntN(200); {
		case action < 70:
			l.Push(end, element, "last")
			model = seenFrom(end, model, func(m []string) []string { return slices.Insert(m, 0, "last", element) })
		case action < 110:
			l.Insert(index, element)
			model = slices.Insert(model, index, element)
		case action < 140:
			model = seenFrom(end, model, func(m []string) []string {
				want := m[:min(count, len(m))]
				if got := l.Pop(end, int64(count)); !slices.Equal(got, want) {
					t.Fatalf("step %d: popped %v, want %v", step, got, want)
				}
				return m[len(want):]
			})
		case action < 170:
			l.Remove(element, end, int64(count))
			model = seenFrom(end, model, func(m []string) []string {
				return slices.DeleteFunc(m, func(e string) bool {
					if e == element {
						count--
					}
					return e == element && count >= 0
				})
			})
		case action == 170:
			l.Trim(index/2, index)
			model = model[index/2 : index]
		case index < len(model):
			l.Set(index, element)
			model[index] = element
		}
		if !slices.Equal(l.Members(), model) || len(l.ring) > max(8, 3*len(model)) {
			t.Fatalf("step %d: %v in %d slots, want %v", step, l.Members(), len(l.ring), model)
		}
	}
	if clone := New(0, 0).Clone(l).(*List); clone.Bytes() != l.Bytes() || clone.packed != l.packed {
		t.Errorf("the running counts are %d and %d, fresh ones %d and %d", l.Bytes(), l.packed, clone.Bytes(), clone.packed)
	}
}

func TestAListLeavesItsListpackAt8KiBAndReturnsAt4(t *testing.T) {
	l := new(List)
	for l.Encoding() == "listpack" {
		l.Push(Right, "abcdefgh") // ten bytes in a listpack
	}
	grown := l.Len()
	for l.Encoding() == "quicklist" {
		l.Pop(Left, 1)
	}
	if grown != 819 || l.Len() != 408 {
		t.Errorf("left at %d elements and returned at %d", grown, l.Len())
	}
}

func TestPackedString(t *testing.T) {
	for element, want := range map[string]int{
		"": 2, "127": 2, "128": 3, "-1": 3, "-4096": 3, "4096": 4, "32768": 5, "8388608": 6, "2147483648": 10, "007": 5,
		strings.Repeat("x", 63): 65, strings.Repeat("x", 64): 67, strings.Repeat("x", 126): 130,
		strings.Repeat("x", 4096): 4103, strings.Repeat("x", 16377): 16384, strings.Repeat("x", 20000): 20008,
	} {
		if got := packedString(element); got != want {
			t.Errorf("%.12q, of length %d, takes %d bytes, want %d", element, len(element), got, want)
		}
	}
}

func BenchmarkListAndHash(b *testing.B) {
	for _, size := range []int{10_000, 100_000} {
		l, h := new(List), new(Hash)
		for i := range size {
			l.Push(Right, strconv.Itoa(i))
			h.Set(strconv.Itoa(i), "value")
		}
		names := h.Members()
		run := func(name string, step func(i int)) {
			b.Run(name+"/"+strconv.Itoa(size), func(b *testing.B) {
				for i := 0; b.Loop(); i++ {
					step(i * 7 % size)
				}
			})
		}
		run("push and pop", func(int) { l.Push(Left, l.Pop(Right, 1)...) })
		run("index", func(i int) { names[0] = l.At(i) })
		run("set field", func(i int) { h.Set(names[i], "other") })
	}
}
