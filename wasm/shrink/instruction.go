package main

import (
	"bytes"
	"fmt"
	"slices"
)

const (
	opUnreachable  = 0x00
	opNop          = 0x01
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opElse         = 0x05
	opEnd          = 0x0b
	opBr           = 0x0c
	opBrIf         = 0x0d
	opBrTable      = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opDrop         = 0x1a
	opSelect       = 0x1b
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opLocalTee     = 0x22
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opFirstAccess  = 0x28 // loads and stores
	opFirstStore   = 0x36
	opI64Store     = 0x37
	opLastAccess   = 0x3e
	opMemorySize   = 0x3f
	opI32Const     = 0x41
	opI64Const     = 0x42
	opF32Const     = 0x43
	opF64Const     = 0x44
	opI32IsZero    = 0x45
	opI32Below     = 0x49 // unsigned
	opI64IsZero    = 0x50
	opI32Add       = 0x6a
	opI32Sub       = 0x6b
	opI64Add       = 0x7c
	opI32Wrap      = 0xa7
	opI64Extend    = 0xad // unsigned
	opLastNumeric  = 0xc4
	opExtended     = 0xfc

	emptyType = 0x40
	typeFunc  = 0x60
	typeI64   = 0x7e
	typeI32   = 0x7f
)

// instruction is an opcode with its operands, as encoded.
type instruction []byte

func (in instruction) op() byte { return in[0] }

func (in instruction) operand() int {
	r := reader(in[1:])
	return r.number()
}

func (in instruction) is(op byte, operand int) bool { return in.op() == op && in.operand() == operand }

func newInstruction(op byte, operand int) instruction { return appendNumber([]byte{op}, operand) }

func newConstant(op byte, value int) instruction { return appendSigned([]byte{op}, value) }

// isSmall reports whether a constant is the same number in 32 bits as in 64, and not negative.
func (in instruction) isSmall() bool {
	return len(in) <= 6 && in[len(in)-1]&0x40 == 0 && in.operand() < 1<<31
}

func (in instruction) opens() bool { return in.op() >= opBlock && in.op() <= opIf }

// depths returns the operands of a branch: how many open blocks lie between it and each block that it may go to.
func (in instruction) depths() []int {
	switch r := reader(in[1:]); in.op() {
	case opBr, opBrIf:
		return []int{r.number()}
	case opBrTable:
		depths := make([]int, r.number()+1)
		for i := range depths {
			depths[i] = r.number()
		}
		return depths
	}
	return nil
}

// newSwitch returns a br_table. The last depth is for any number past the others.
func newSwitch(depths []int) instruction {
	in := newInstruction(opBrTable, len(depths)-1)
	for _, depth := range depths {
		in = appendNumber(in, depth)
	}
	return in
}

// A pattern is a run of instructions. One that lacks its operands stands for any with that opcode.
type pattern []instruction

func (p pattern) starts(code []instruction) bool {
	return len(code) >= len(p) && slices.EqualFunc(code[:len(p)], p, func(in, want instruction) bool {
		return in.op() == want.op() && bytes.HasPrefix(in, want)
	})
}

func (p pattern) ends(code []instruction) bool {
	return len(code) >= len(p) && p.starts(code[len(code)-len(p):])
}

// decode splits a function's code. It knows the instructions that Go emits, and panics at any other.
func decode(code reader) []instruction {
	var list []instruction
	for len(code) > 0 {
		start := code
		code.skipOperands(code.byte())
		list = append(list, instruction(start[:len(start)-len(code)]))
	}
	return list
}

func (r *reader) skipOperands(op byte) {
	numbers := 0
	switch {
	case op >= opBlock && op <= opIf, op == opBr, op == opBrIf, op == opCall,
		op >= opLocalGet && op <= opGlobalSet, op >= opMemorySize && op <= opI64Const:
		numbers = 1
	case op == opCallIndirect, op >= opFirstAccess && op <= opLastAccess:
		numbers = 2
	case op == opBrTable:
		numbers = r.number() + 1
	case op == opF32Const:
		r.take(4)
	case op == opF64Const:
		r.take(8)
	case op == opExtended:
		// Eight saturating conversions, memory.init, data.drop, memory.copy and memory.fill.
		numbers = []int{8: 2, 9: 1, 10: 2, 11: 1}[r.number()]
	case op > opF64Const && op <= opLastNumeric:
	case op == opUnreachable, op == opNop, op == opElse, op == opEnd, op == opReturn, op == opDrop, op == opSelect:
	default:
		panic(fmt.Sprintf("opcode %#x", op))
	}
	for range numbers {
		r.number()
	}
}
