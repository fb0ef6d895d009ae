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
// Each jump is "i32.const N, local.set 0, br (the loop)". A jump forwards need not go round: the block that ends at
// its target is still open, so it can branch straight there. That takes fewer bytes, and spares an indirect jump.

// placeLocal is the local that the switch reads.
const placeLocal = 0

func shortenJumps(code []instruction) []instruction {
	at := slices.IndexFunc(code, func(in instruction) bool { return in.op() == opBrTable })
	if at < 1 || !code[at-1].is(opLocalGet, placeLocal) || readsPlace(code[at:]) {
		return code
	}
	// open counts the switch's blocks that have not ended, and nested those that the code has opened inside them.
	open, nested := 0, 0
	for at-2-open >= 0 && code[at-2-open].is(opBlock, emptyType) {
		open++
	}
	if loop := at - 2 - open; loop < 0 || !code[loop].is(opLoop, emptyType) {
		return code
	}
	blocks, targets := open, code[at].depths()

	out := slices.Clone(code[:at+1])
	for i, in := range code[at+1:] {
		if open == 0 {
			return append(out, code[at+1+i:]...)
		}
		switch op := in.op(); {
		case in.opens():
			nested++
		case op == opEnd && nested == 0:
			open--
		case op == opEnd:
			nested--
			if n := len(out); out[n-2].is(opIf, emptyType) && out[n-1].op() == opBr && out[n-1].operand() > 0 {
				out, in = out[:n-2], newInstruction(opBrIf, out[n-1].operand()-1)
			}
		case in.is(opBr, nested+open):
			n, ended := len(out), blocks-open
			if place := out[n-2]; place.op() == opI32Const && out[n-1].is(opLocalSet, placeLocal) {
				if target := targets[place.operand()]; target >= ended {
					out, in = out[:n-2], newInstruction(opBr, nested+target-ended)
				}
			}
		}
		out = append(out, in)
	}
	return code
}

// readsPlace reports whether code depends on the value that a jump leaves in placeLocal. An indirect call does not:
// it uses that local for scratch, and sets it two instructions before.
func readsPlace(code []instruction) bool {
	for i, in := range code {
		if in.is(opLocalGet, placeLocal) && (i < 2 || !code[i-2].is(opLocalSet, placeLocal) || code[i-1].op() != opI32Const) {
			return true
		}
	}
	return false
}
