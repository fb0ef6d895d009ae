package main

import "slices"

// Go's compiler holds every value in 64 bits, and leaves conversions and tests that undo each other.

var (
	stackAddress = pattern{getSP, {opI64Extend}, {opI64Const}, {opI64Add}, {opI32Wrap}}
	addToSP      = slices.Concat(pattern{getSP, {opI32Const}, {opI32Add}}, setSP)
	popAndReturn = slices.Concat(addToSP, addToSP, pattern{{opI32Const, 0}, {opReturn}})
)

// opposites pairs the comparisons of 64-bit integers: == and !=, then < and >=, and > and <=, signed and unsigned.
var opposites = map[byte]byte{
	0x51: 0x52, 0x53: 0x59, 0x54: 0x5a, 0x55: 0x57, 0x56: 0x58,
	0x52: 0x51, 0x59: 0x53, 0x5a: 0x54, 0x57: 0x55, 0x58: 0x56,
}

func simplifyCode(m module) error {
	m.rewriteCode(simplify)
	return nil
}

func simplify(code []instruction) []instruction {
	out := make([]instruction, 0, len(code))
	for _, in := range code {
		out = simplifyEnd(append(out, in))
	}
	return out
}

// simplifyEnd rewrites the last instructions of code, in place.
func simplifyEnd(code []instruction) []instruction {
	n := len(code)
	switch last := code[n-1]; {
	case last.op() == opNop:
		return code[:n-1]
	case last.op() >= opFirstAccess && last.op() <= opLastAccess:
		return foldOffset(code)
	case pattern{{opI64Extend}, {opI32Wrap}}.ends(code):
		return code[:n-2]
	case pattern{{opI64Extend}, {opI64IsZero}}.ends(code):
		return simplifyEnd(append(code[:n-2], instruction{opI32IsZero}))
	case pattern{{opI64Const}, {opI32Wrap}}.ends(code) && code[n-2].isSmall():
		return append(code[:n-2], newConstant(opI32Const, code[n-2].operand()))
	case last.op() == opI32IsZero && opposites[code[n-2].op()] != 0:
		return append(code[:n-2], instruction{opposites[code[n-2].op()]})
	case (last.op() == opBrIf || last.op() == opIf) && pattern{{opI32IsZero}, {opI32IsZero}}.ends(code[:n-1]):
		return simplifyEnd(append(code[:n-3], last))
	case popAndReturn.ends(code):
		start := n - len(popAndReturn)
		if frame, address := code[start+1], code[start+len(addToSP)+1]; frame.isSmall() && address.isSmall() {
			both := newConstant(opI32Const, frame.operand()+address.operand())
			return append(code[:start], getSP, both, instruction{opI32Add}, instruction{opGlobalSet, 0}, code[n-2], last)
		}
	}
	return code
}

// foldOffset takes a load or store at a sum of the stack pointer and a constant, and makes the constant its offset.
func foldOffset(code []instruction) []instruction {
	access, addressEnd := code[len(code)-1], len(code)-1
	if access.op() >= opFirstStore {
		addressEnd = startOfValue(code[:addressEnd])
	}
	start := addressEnd - len(stackAddress)
	if !stackAddress.ends(code[:addressEnd]) || !code[start+2].isSmall() {
		return code
	}
	r := reader(access[1:])
	alignment, offset := r.number(), r.number()
	code[len(code)-1] = appendNumber(newInstruction(access.op(), alignment), offset+code[start+2].operand())
	return slices.Delete(code, start+1, addressEnd)
}

// startOfValue returns the index at which code starts to compute the value that it ends with, or 0 if that is not plain.
func startOfValue(code []instruction) int {
	wanted := 1
	for i, in := range slices.Backward(code) {
		taken, ok := valuesTaken(in.op())
		if !ok {
			break
		}
		if wanted += taken - 1; wanted == 0 {
			return i
		}
	}
	return 0
}

// valuesTaken knows the instructions that give one value and do not branch.
func valuesTaken(op byte) (count int, ok bool) {
	within := func(first, last byte) bool { return op >= first && op <= last }
	switch {
	case op == opLocalGet, op == opGlobalGet, within(opI32Const, opF64Const):
		return 0, true
	case op == opLocalTee, within(opFirstAccess, opFirstStore-1), op == opI32IsZero, op == opI64IsZero,
		within(0x67, 0x69), within(0x79, 0x7b), // counts of bits
		within(0x8b, 0x91), within(0x99, 0x9f), // signs, roundings and roots of floats
		within(opI32Wrap, opLastNumeric): // conversions
		return 1, true
	case within(opI32IsZero, opLastNumeric):
		return 2, true
	case op == opSelect:
		return 3, true
	}
	return 0, false
}
