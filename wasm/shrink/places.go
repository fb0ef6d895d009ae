package main

import "slices"

// A return address is a function's number and, in the low 16 bits, a place in it. Go also spends places on jumps,
// inlined calls and checks for nil, so that a function could be entered almost anywhere. With one place for each call,
// the switches are short, and most loops need none.

const placeBits = 16

// rebuildFlow gives each function real branches and loops, and its calls the places 1, 2, 3…
func rebuildFlow(m module) error {
	return editSymbols(m, func(s *symbols) error {
		tables := s.readPCTables()
		rest := s.funcs
		m.rewriteCode(func(code []instruction) []instruction {
			if len(rest) == 0 { // a helper of an earlier step
				return code
			}
			record := rest[0]
			rest = rest[1:]
			f, ok := readFlow(code)
			if !ok {
				return code
			}
			s.renumber(&f, record, tables)
			return f.write()
		})
		s.writePCTables(tables)
		return nil
	})
}

// renumber changes a function's places if it safely can, and its tables with them.
func (s *symbols) renumber(f *flow, record int, tables map[int]pcTable) {
	sizesField, mapsField := record+funcFrameSizes, record+funcSize+4*pcStackMaps
	// Only the code, the frame sizes and the stack maps may know of the places.
	for _, field := range s.pcTableFields(record) {
		if tables[field] != nil && field != sizesField && field != mapsField {
			return
		}
	}
	sizes := tables[sizesField]
	if s.mem[record+funcFlags]&flagAssembly != 0 || s.mem.uint32(record+funcDeferReturn) != 0 || sizes == nil {
		return
	}
	calls, nilChecks, ok := f.findAddresses(s.mem.uint32(record))
	size := slices.Max(sizes)
	hasOtherSize := func(address *instruction) bool { return sizes.at(placeOf(*address)) != size }
	if !ok || sizes[0] != 0 || slices.ContainsFunc(slices.Concat(calls, nilChecks), hasOtherSize) {
		return
	}

	entries := []int{0}
	var stackMaps pcTable
	for _, address := range calls {
		// The runtime looks up the place before a return address.
		stackMaps = append(stackMaps, tables[mapsField].at(placeOf(*address)-1))
		entries = append(entries, f.entries[placeOf(*address)])
		setPlace(address, len(entries)-1)
	}
	// A frame that met a nil pointer is never resumed or scanned, so its place need only give the size of the frame.
	for _, address := range nilChecks {
		setPlace(address, 1)
	}
	f.entries = entries
	tables[sizesField] = pcTable{0}.extended(size, len(entries))
	if s.mem.uint32(record+funcPCTableCount) > pcStackMaps {
		tables[mapsField] = stackMaps
	}
}

// findAddresses returns the constants that are return addresses. It fails if a call would not resume at the next stretch.
func (f flow) findAddresses(function int) (calls, nilChecks []*instruction, ok bool) {
	for i, stretch := range f.stretches {
		for at := range stretch {
			switch rest := stretch[at:]; {
			case helperCall.starts(rest) && placeOf(rest[helperAddress]) != 0: // The stack is grown from place 0.
				nilChecks = append(nilChecks, &rest[helperAddress])
			case pushAddress.starts(rest):
				address := &rest[pushedAddress]
				if address.operand()>>placeBits != function || f.entries[placeOf(*address)] != i+1 {
					return nil, nil, false
				}
				calls = append(calls, address)
			}
		}
	}
	return calls, nilChecks, true
}

func placeOf(address instruction) int { return address.operand() & (1<<placeBits - 1) }

func setPlace(address *instruction, place int) {
	*address = newConstant(opI64Const, address.operand()-placeOf(*address)+place)
}
