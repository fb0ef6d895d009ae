package main

import (
	"maps"
	"slices"
)

// A return address is a function's number and, in the low 16 bits, a place in it. The switch at the top of the function
// takes a place to the code that follows the call. Go also spends places on inlined calls and checks for nil, which
// only tracebacks tell apart, so each switch is an irregular list. With one place for each block that is branched to,
// every switch reads 0, 1, 2…, which compresses to almost nothing.

const placeBits = 16

var (
	placeSwitch = pattern{{opLocalGet, placeLocal}, {opBrTable}}
	placeJump   = pattern{{opI32Const}, {opLocalSet, placeLocal}, {opBr}}
)

func renumberPlaces(m module) error {
	return editSymbols(m, func(s *symbols) error {
		tables := s.readPCTables()
		rest := s.funcs
		m.rewriteCode(func(code []instruction) []instruction {
			if len(rest) == 0 { // a helper of an earlier step
				return code
			}
			f := rest[0]
			if rest = rest[1:]; !s.canRenumber(f, tables) {
				return code
			}
			p, ok := findPlaces(code, s.mem.uint32(f))
			sizes := tables[f+funcFrameSizes]
			if !ok || !p.hasOneFrameSize(sizes) {
				return code
			}
			tables[f+funcFrameSizes] = pcTable{0}.extended(slices.Max(sizes), len(p.blocks))
			if field := f + funcSize + 4*pcStackMaps; s.mem.uint32(f+funcPCTableCount) > pcStackMaps {
				tables[field] = p.stackMaps(tables[field])
			}
			return p.renumber()
		})
		s.writePCTables(tables)
		return nil
	})
}

func (t pcTable) extended(value, count int) pcTable {
	return append(t, slices.Repeat([]int{value}, count)...)
}

// canRenumber reports whether only a function's code, its frame sizes and its stack maps know its places.
func (s *symbols) canRenumber(f int, tables map[int]pcTable) bool {
	for _, field := range s.pcTableFields(f) {
		if tables[field] != nil && field != f+funcFrameSizes && field != f+funcSize+4*pcStackMaps {
			return false
		}
	}
	return s.mem[f+funcFlags]&flagAssembly == 0 && s.mem.uint32(f+funcDeferReturn) == 0 && tables[f+funcFrameSizes] != nil
}

// places is what one function does with them. Its lists of constants hold indexes into code.
type places struct {
	code     []instruction
	switchAt int
	old      []int // for each old place, the label of the block at whose end it lies
	blocks   []int // the same for each new place

	returns, jumps, nilChecks []int
}

// findPlaces fails if the code uses a place in a way that it does not know.
func findPlaces(code []instruction, function int) (p places, ok bool) {
	at := slices.IndexFunc(code, func(in instruction) bool { return in.op() == opBrTable })
	if at < 0 || !placeSwitch.ends(code[:at+1]) || readsPlace(code[at:]) {
		return p, false
	}
	targets := labels(code)
	p = places{code: code, switchAt: at, old: targets[at]}
	used := map[int]bool{p.old[0]: true}
	for i := at + 1; i < len(code); i++ {
		switch op := code[i].op(); {
		case finalCall.starts(code[i:]):
			if placeOf(code[i+finalAddress]) != 0 { // the stack is grown from place 0
				p.nilChecks = append(p.nilChecks, i+finalAddress)
			}
			i += len(finalCall) - 1
		case pushAddress.starts(code[i:]):
			address := code[i+pushedAddress]
			end := i + slices.IndexFunc(code[i:], func(in instruction) bool { return in.op() == opEnd })
			if address.operand()>>placeBits != function || targets[end][0] != p.old[placeOf(address)] {
				return p, false
			}
			p.returns, used[targets[end][0]] = append(p.returns, i+pushedAddress), true
		case op == opBrTable:
			return p, false
		case op != opBr && op != opBrIf:
		case slices.Contains(p.old, targets[i][0]):
			used[targets[i][0]] = true
		case targets[i][0] < at && code[targets[i][0]].op() == opLoop:
			if !placeJump.ends(code[:i+1]) {
				return p, false
			}
			p.jumps, used[p.old[placeOf(code[i-2])]] = append(p.jumps, i-2), true
		}
	}
	p.blocks = slices.Sorted(maps.Keys(used))
	slices.Reverse(p.blocks) // The innermost block ends first.
	return p, true
}

func placeOf(constant instruction) int { return constant.operand() & (1<<placeBits - 1) }

func (p places) newPlace(constant int) int {
	return slices.Index(p.blocks, p.old[placeOf(p.code[constant])])
}

// hasOneFrameSize reports whether the frame is empty at the entry, and the same size at every call.
func (p places) hasOneFrameSize(sizes pcTable) bool {
	size := slices.Max(sizes)
	return sizes[0] == 0 && !slices.ContainsFunc(slices.Concat(p.returns, p.nilChecks), func(i int) bool {
		return sizes.at(placeOf(p.code[i])) != size
	})
}

// stackMaps renumbers that table. The runtime looks up the place before a return address.
func (p places) stackMaps(old pcTable) (t pcTable) {
	for _, i := range p.returns {
		t = t.extended(old.at(placeOf(p.code[i])-1), p.newPlace(i)-len(t))
	}
	return t
}

func (p places) renumber() []instruction {
	code := slices.Clone(p.code)
	move := func(i, place int) {
		code[i] = newConstant(code[i].op(), code[i].operand()-placeOf(code[i])+place)
	}
	for _, i := range slices.Concat(p.returns, p.jumps) {
		move(i, p.newPlace(i))
	}
	// A frame that met a nil pointer is never resumed or scanned, so its place need only give the size of the frame.
	for _, i := range p.nilChecks {
		move(i, 1)
	}
	if len(p.blocks) == 1 {
		return slices.Delete(code, p.switchAt+1-len(placeSwitch), p.switchAt+1)
	}
	depths := make([]int, len(p.blocks))
	for place, label := range p.blocks {
		depths[place] = p.blocks[0] - label
	}
	code[p.switchAt] = newBranch(opBrTable, depths)
	// Nearly every entry is a call, which need not go through the table.
	return slices.Insert(code, p.switchAt+1-len(placeSwitch), placeSwitch[0], instruction{opI32IsZero}, newInstruction(opBrIf, 0))
}
