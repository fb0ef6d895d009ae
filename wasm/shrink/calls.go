package main

import "slices"

// Go keeps a stack of its own in memory, with the pointer in global 0 and a copy in local 1. A call pushes a return
// address there. The callee answers 1 if the goroutine was switched out, and then each caller returns 1 in its turn.
var (
	getSP    = instruction{opLocalGet, 1}
	setSP    = pattern{{opLocalTee, 1}, {opGlobalSet, 0}}
	reloadSP = pattern{{opGlobalGet, 0}, {opLocalSet, 1}}

	pushAddress = slices.Concat(pattern{getSP, {opI32Const, 8}, {opI32Sub}}, setSP, pattern{getSP, {opI64Const}, {opI64Store, 3, 0}})
	afterCall   = slices.Concat(reloadSP, pattern{{opBrIf}})

	// Only two calls are made under a condition, and neither returns: to grow the stack, and to panic at a nil pointer.
	finalCall = slices.Concat(pattern{{opIf, emptyType}}, pushAddress, pattern{{opI32Const, 0}, {opCall}}, afterCall, pattern{{opEnd}})
	// What shortenCalls makes of one.
	helperCall = pattern{{opIf, emptyType}, {opI64Const}, {opCall}, {opReturn}, {opEnd}}

	// Where a function goes when its callee answers 1.
	unwindExit = pattern{{opUnreachable}, {opEnd}, {opI32Const, 1}, {opEnd}}
	unwindIf   = pattern{{opIf, emptyType}, {opI32Const, 1}, {opReturn}, {opEnd}}
)

// Indexes in pushAddress, finalCall and helperCall.
const (
	pushedAddress = 6
	finalAddress  = 1 + pushedAddress
	finalCallee   = 10
	helperAddress = 1
)

// shortenCalls makes calls look alike, so that they compress. A branch to the exit, whose depth differs each time,
// becomes a return. A call that never returns goes through a helper that pushes the address.
func shortenCalls(m module) error {
	var callees []int
	first := m.nextFunction()
	m.rewriteCode(func(code []instruction) (out []instruction) {
		if !unwindExit.ends(code) {
			return code
		}
		targets := labels(code)
		exit := targets[len(code)-len(unwindExit)+1][0]
		for i := 0; i < len(code); {
			switch rest := code[i:]; {
			case finalCall.starts(rest):
				callee := rest[finalCallee].operand()
				if !slices.Contains(callees, callee) {
					callees = append(callees, callee)
				}
				helper := newInstruction(opCall, first+slices.Index(callees, callee))
				out = append(out, rest[0], rest[finalAddress], helper, instruction{opReturn}, instruction{opEnd})
				i += len(finalCall)
			case afterCall.starts(rest) && targets[i+len(reloadSP)][0] == exit:
				out = append(append(out, unwindIf...), reloadSP...)
				i += len(afterCall)
			default:
				out = append(out, rest[0])
				i++
			}
		}
		return out
	})
	var bodies [][]byte
	for _, callee := range callees {
		bodies = append(bodies, slices.Concat(
			[]byte{opGlobalGet, 0, opI32Const, 8, opI32Sub, opGlobalSet, 0},
			[]byte{opGlobalGet, 0, opLocalGet, 0, opI64Store, 3, 0},
			[]byte{opI32Const, 0}, newInstruction(opCall, callee),
			slices.Concat(unwindIf...), []byte{opUnreachable},
		))
	}
	m.addFunctions([]byte{typeFunc, 1, typeI64, 1, typeI32}, bodies)
	return nil
}
