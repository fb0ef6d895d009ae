package main

import "slices"

// Go copies and clears even a few bytes with memory.copy and memory.fill, for which V8 calls out to C. Plain loads and
// stores are several times quicker. So those instructions become calls of helpers, added after the module's functions.

const (
	memoryCopy = "\xfc\x0a\x00\x00"
	memoryFill = "\xfc\x0b\x00"
	// maxUnrolled is the fixed size, in bytes, beyond which the instructions are left as they are.
	maxUnrolled = 192
)

// A helper stands for memory.copy, or for a memory.fill with zeros, and takes the same three operands.
type helper struct {
	instruction string
	size        int // 0 if it is known only at run time
}

// A helper's parameters.
const (
	paramTo = iota
	paramFrom
	paramSize
)

func unrollCopies(m module) error {
	var helpers []helper
	first := m.nextFunction()
	m.rewriteCode(func(code []instruction) []instruction {
		for i := range code {
			if h, ok := helperFor(code[:i+1]); ok {
				if !slices.Contains(helpers, h) {
					helpers = append(helpers, h)
				}
				code[i] = newInstruction(opCall, first+slices.Index(helpers, h))
			}
		}
		return code
	})
	var bodies [][]byte
	for _, h := range helpers {
		bodies = append(bodies, h.code())
	}
	m.addFunctions([]byte{typeFunc, 3, typeI32, typeI32, typeI32, 0}, bodies)
	return nil
}

// helperFor returns what can replace the last instruction of code.
func helperFor(code []instruction) (h helper, ok bool) {
	n := len(code)
	if h.instruction = string(code[n-1]); h.instruction != memoryCopy && h.instruction != memoryFill {
		return h, false
	}
	var second instruction // the end of the second operand
	switch {
	case code[n-2].op() == opI32Const:
		h.size, second = code[n-2].operand(), code[n-3]
		if h.size < 8 || h.size > maxUnrolled {
			return h, false
		}
	case code[n-2].op() == opI32Wrap && code[n-3].op() == opLocalGet:
		second = code[n-4]
	default:
		return h, false
	}
	return h, h.instruction == memoryCopy || second.is(opI32Const, 0)
}

func (h helper) code() (code []byte) {
	if h.size > 0 {
		return h.move(append(words(h.size, false), word{8, h.size - 8, false})[:(h.size+7)/8])
	}
	// A size from span up to twice that is covered by span bytes from each end.
	for _, span := range []byte{8, 16, 4, 2, 1, 32} {
		code = append(code, opLocalGet, paramSize, opI32Const, span, opI32Sub, opI32Const, span, opI32Below, opIf, emptyType)
		code = append(code, h.move(append(words(int(span), false), words(int(span), true)...))...)
		code = append(code, opReturn, opEnd)
	}
	code = append(code, opLocalGet, paramTo, opLocalGet, paramFrom, opLocalGet, paramSize)
	return append(code, h.instruction...)
}

// A word is what one load or store reaches.
type word struct {
	width, offset int
	fromEnd       bool
}

// words returns the whole words in size bytes.
func words(size int, fromEnd bool) (list []word) {
	width := min(size, 8)
	for offset := 0; offset+width <= size; offset += width {
		list = append(list, word{width, offset, fromEnd})
	}
	return list
}

// The i64 loads and stores, by width.
var (
	loadOps  = [...]byte{1: 0x31, 2: 0x33, 4: 0x35, 8: 0x29}
	storeOps = [...]byte{1: 0x3c, 2: 0x3d, 4: 0x3e, 8: 0x37}
)

// move loads every word before it stores any, since the two ranges may overlap.
func (h helper) move(list []word) []byte {
	var loads, stores []byte
	for _, w := range list {
		if loads = append(loads, w.address(paramTo)...); h.instruction == memoryCopy {
			loads = slices.Concat(loads, w.address(paramFrom), w.access(loadOps[w.width]))
		} else {
			loads = append(loads, opI64Const, 0)
		}
		stores = append(w.access(storeOps[w.width]), stores...)
	}
	return append(loads, stores...)
}

func (w word) address(base byte) []byte {
	if !w.fromEnd {
		return []byte{opLocalGet, base}
	}
	return []byte{opLocalGet, base, opLocalGet, paramSize, opI32Add, opI32Const, byte(w.offset + w.width), opI32Sub}
}

func (w word) access(op byte) []byte {
	const anyAlignment = 0
	if w.fromEnd {
		return []byte{op, anyAlignment, 0}
	}
	return appendNumber([]byte{op, anyAlignment}, w.offset)
}
