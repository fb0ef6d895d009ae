package main

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestReadFlow(t *testing.T) {
	const (
		head = "\x03\x40\x02\x40\x02\x40\x02\x40\x20\x00\x0e\x02\x00\x01\x02\x0b" // a loop around a switch of three
		tail = "\x0b\x41\x00\x21\x00\x0c\x01\x0b\x0b\x00\x0b"                     // the second stretch jumps back to the first
	)
	for name, c := range map[string]struct{ code, want string }{
		"runs on":          {"\x01", "\x01\xf0\x01"},
		"jump":             {"\x41\x02\x21\x00\x0c\x02", "\xf0\x02"},
		"conditional":      {"\x04\x40\x41\x02\x21\x00\x0c\x03\x0b", "\xf1\x02\xf0\x01"},
		"after other work": {"\x04\x40\x01\x41\x00\x21\x00\x0c\x03\x0b", "\x04\x40\x01\xf0\x00\x0b\xf0\x01"},
		"place is read":    {"\x20\x00\x1a", ""},
		"past the switch":  {"\x0c\x01", ""},
	} {
		var got string
		if f, ok := readFlow(decode(reader(head + c.code + tail))); ok {
			got = string(slices.Concat(f.stretches[0]...))
		}
		if got != c.want {
			t.Errorf("%s: got % x", name, got)
		}
	}
}

// In these tests a call notes its operand, a global is a toss of a coin, and a run ends after so many calls.
const mostCalls = 200

// randomFlow jumps anywhere, so its loops nest, overlap and have side doors.
func randomFlow(random *rand.Rand) flow {
	f, count := flow{entries: []int{0}}, 1+random.IntN(14)
	for i := range count {
		stretch := []instruction{newInstruction(opCall, i)}
		if random.IntN(5) == 0 { // as an indirect call does
			stretch = append(stretch, newConstant(opI32Const, 2*maxPlaces), instruction{opLocalSet, placeLocal})
		}
		for range random.IntN(3) {
			stretch = append(stretch, instruction{opGlobalGet, 0}, newInstruction(opGotoIf, random.IntN(count)))
		}
		ends := []instruction{{opReturn}, newInstruction(opGoto, random.IntN(count)), newInstruction(opGoto, (i+1)%count)}
		f.stretches = append(f.stretches, append(stretch, ends[min(random.IntN(6), 2)]))
		if random.IntN(3) == 0 {
			f.entries = append(f.entries, i)
		}
	}
	return f
}

func (f flow) follow(place int, coin *rand.Rand) (calls []int) {
	for code := f.stretches[f.entries[place]]; code[0].op() != opReturn && len(calls) < mostCalls; {
		in := code[0]
		code = code[1:]
		if in.op() == opCall {
			calls = append(calls, in.operand())
		} else if in.op() == opGoto || in.op() == opGotoIf && coin.IntN(3)/2 == 1 {
			code = f.stretches[in.operand()]
		}
	}
	return calls
}

// interpret runs the instructions that write gives for a randomFlow.
func interpret(code []instruction, place int, coin *rand.Rand) (calls []int) {
	targets, ends := labels(code), map[int]int{}
	for i, in := range code {
		if in.op() == opEnd {
			ends[targets[i][0]] = i
		}
	}
	var stack []int
	pop := func() (top int) {
		top, stack = stack[len(stack)-1], stack[:len(stack)-1]
		return top
	}
	branch := func(label int) int {
		if code[label].op() == opLoop {
			return label
		}
		return ends[label]
	}
	for at := 0; code[at].op() != opReturn && len(calls) < mostCalls; at++ {
		switch in := code[at]; in.op() {
		case opUnreachable:
			return nil
		case opCall:
			calls = append(calls, in.operand())
		case opGlobalGet:
			stack = append(stack, coin.IntN(3)/2)
		case opI32Const:
			stack = append(stack, in.operand())
		case opLocalGet:
			stack = append(stack, place)
		case opLocalSet:
			place = pop()
		case opI32IsZero:
			isZero := 1 - min(pop(), 1)
			stack = append(stack, isZero)
		case opIf:
			if pop() == 0 {
				at = ends[at]
			}
		case opBr, opBrIf:
			if in.op() == opBr || pop() != 0 {
				at = branch(targets[at][0])
			}
		case opBrTable:
			at = branch(targets[at][min(pop(), len(targets[at])-1)])
		}
	}
	return calls
}

func TestWrittenCodeGoesTheSameWayFromEveryPlace(t *testing.T) {
	withSideDoors := 0
	for seed := range uint64(5000) {
		f := randomFlow(rand.New(rand.NewPCG(seed, 0)))
		if _, doors := f.findLoops(); len(doors) > 0 {
			withSideDoors++
		}
		code := f.write()
		for place := range f.entries {
			coin := func() *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }
			if got, want := interpret(code, place, coin()), f.follow(place, coin()); !slices.Equal(got, want) {
				t.Fatalf("seed %d, from place %d: went through %v, not %v", seed, place, got, want)
			}
		}
	}
	if withSideDoors < 1000 {
		t.Errorf("only %d functions had a side door", withSideDoors)
	}
}
