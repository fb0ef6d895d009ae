package main

import "slices"

// WebAssembly has no goto, so Go compiles a function as a loop around a switch:
//
//	loop
//	  block block block
//	    local.get 0, br_table 0 1 2
//	  end  (first stretch of code)
//	  end  (second)
//	  end  (third)
//	end
//
// Local 0 is the place to go to. A call passes 0 for it, and each jump sets it and goes round the loop. The scheduler
// passes the place in a return address, to resume a goroutine in the middle of a function.

const placeLocal = 0

// maxPlaces keeps every place, with as many again for side doors, below the numbers of functions, which start at 4096.
// An indirect call leaves one of those in the local, and no switch may take it for a place.
const maxPlaces = 2048

// These stand for jumps while a function is taken apart. The operand is the number of a stretch.
const (
	opGoto   = 0xf0
	opGotoIf = 0xf1
)

var (
	placeSwitch = pattern{{opLocalGet, placeLocal}, {opBrTable}}
	placeJump   = pattern{{opI32Const}, {opLocalSet, placeLocal}, {opBr}}
	jumpIf      = pattern{{opIf, emptyType}, {opGoto}, {opEnd}}
	// An indirect call keeps the callee's number in the local for a moment.
	scratchUse = pattern{{opLocalSet, placeLocal}, {opI32Const}, {opLocalGet, placeLocal}}
)

// A flow is a function taken apart.
type flow struct {
	head      []instruction   // what runs first, whatever the place
	stretches [][]instruction // none runs on into the next
	entries   []int           // for each place that the function may be entered at, its stretch
}

// readFlow fails for a function that has no switch, or that uses it in another way than Go's compiler does.
func readFlow(code []instruction) (f flow, ok bool) {
	at := slices.IndexFunc(code, func(in instruction) bool { return in.op() == opBrTable })
	if at < 0 || !placeSwitch.ends(code[:at+1]) || len(code[at].depths()) > maxPlaces {
		return f, false
	}
	start := slices.IndexFunc(code, instruction.opens)
	f = flow{head: code[:start], entries: code[at].depths()}
	targets := labels(code)
	lastBlock := slices.Min(targets[at])
	var stretch []instruction
	for i := at + 2; ; i++ {
		in := code[i]
		switch isOuter := len(targets[i]) > 0 && targets[i][0] < at; {
		case in.op() == opBrTable, in.is(opLocalGet, placeLocal) && !scratchUse.ends(code[:i+1]):
			return f, false
		case !isOuter:
			stretch = append(stretch, in)
		case in.op() == opEnd && targets[i][0] >= lastBlock:
			f.addStretch(stretch, newInstruction(opGoto, len(f.stretches)+1))
			stretch = nil
		case in.op() == opEnd:
			f.addStretch(stretch, instruction{opUnreachable})
			return f, true
		case placeJump.ends(code[:i+1]) && code[targets[i][0]].op() == opLoop:
			stretch = append(stretch[:len(stretch)-2], newInstruction(opGoto, f.entries[code[i-2].operand()]))
		default:
			return f, false
		}
		if n := len(stretch); jumpIf.ends(stretch) {
			stretch = append(stretch[:n-len(jumpIf)], newInstruction(opGotoIf, stretch[n-2].operand()))
		}
	}
}

// addStretch ends a stretch with otherwise, unless it leaves by itself.
func (f *flow) addStretch(stretch []instruction, otherwise instruction) {
	if n := len(stretch); n == 0 || !slices.Contains([]byte{opGoto, opReturn, opUnreachable}, stretch[n-1].op()) {
		stretch = append(stretch, otherwise)
	}
	f.stretches = append(f.stretches, stretch)
}

func (in instruction) isJump() bool { return in.op() == opGoto || in.op() == opGotoIf }

// wholeFunction is the label of a function's body. Any other block's is the index of the instruction that opens it.
const wholeFunction = -1

// labels returns, for each instruction, the blocks that it may branch to, or the one that it ends.
func labels(code []instruction) [][]int {
	found := make([][]int, len(code))
	open := []int{wholeFunction}
	for i, in := range code {
		for _, depth := range in.depths() {
			found[i] = append(found[i], open[len(open)-1-depth])
		}
		if last := len(open) - 1; in.op() == opEnd {
			found[i], open = []int{open[last]}, open[:last]
		} else if in.opens() {
			open = append(open, i)
		}
	}
	return found
}
