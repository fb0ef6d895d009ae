package main

import (
	"encoding/binary"
	"maps"
	"slices"
)

// A pcTable gives a value, such as the size of the frame, for each place in a function.
type pcTable []int

// noValue is what the runtime takes a missing table to say, and what the first value of one is counted from.
const noValue = -1

func (t pcTable) at(place int) int {
	if t == nil {
		return noValue
	}
	return t[min(place, len(t)-1)]
}

func (t pcTable) extended(value, count int) pcTable {
	return append(t, slices.Repeat([]int{value}, count)...)
}

// A table is stored as pairs: a change of value and the number of places that then have it. A change of 0 ends it.
func decodePCTable(r reader) (t pcTable) {
	for value := noValue; ; {
		change, size := binary.Varint(r)
		if r.take(size); change == 0 && t != nil {
			return t
		}
		value += int(change)
		t = t.extended(value, r.number())
	}
}

func (t pcTable) encode() (encoded []byte) {
	// The last run is made longer than it is, so that functions of different lengths can share a table.
	const longRun = 127
	for value, rest := noValue, t; len(rest) > 0; {
		encoded = binary.AppendVarint(encoded, int64(rest[0]-value))
		value = rest[0]
		run := slices.IndexFunc(rest, func(v int) bool { return v != value })
		if run < 0 {
			return append(appendNumber(encoded, max(len(rest), longRun)), 0)
		}
		encoded, rest = appendNumber(encoded, run), rest[run:]
	}
	return nil
}

// pcTableFields returns the addresses of the fields of a function's record that point to pc tables.
func (s *symbols) pcTableFields(f int) []int {
	fields := []int{f + funcFrameSizes, f + funcFiles, f + funcLines}
	for kind := range s.mem.uint32(f + funcPCTableCount) {
		fields = append(fields, f+funcSize+4*kind)
	}
	return fields
}

// readPCTables returns every table, by the address of the field that points to it.
func (s *symbols) readPCTables() map[int]pcTable {
	tables := map[int]pcTable{}
	for _, f := range s.funcs {
		for _, field := range s.pcTableFields(f) {
			if offset := s.mem.uint32(field); offset != 0 {
				tables[field] = decodePCTable(reader(s.mem[s.pcTables+offset : s.index]))
			}
		}
	}
	return tables
}

// writePCTables replaces all tables. It panics if they take more room than the linker's did.
func (s *symbols) writePCTables(tables map[int]pcTable) {
	packed, offsets := []byte{0}, map[string]int{"": 0} // offset 0 stands for no table
	for _, field := range slices.Sorted(maps.Keys(tables)) {
		encoded := string(tables[field].encode())
		if _, known := offsets[encoded]; !known {
			offsets[encoded] = len(packed)
			packed = append(packed, encoded...)
		}
		s.mem.setUint32(field, offsets[encoded])
	}
	room := s.mem[s.pcTables:s.index:s.index]
	clear(room)
	copy(room[:len(packed)], packed)
}
