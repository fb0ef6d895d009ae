package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"strings"
)

// The runtime's symbol table serves two ends. The collector, stack growth and recover read frame sizes, pointer maps
// and defer records, which stay. Only tracebacks, profiles and the debugger read the rest.
//
// Before moving knownRelease on, compare the constants below with pcHeader and moduledata in runtime/symtab.go and
// _func in runtime/runtime2.go, and look at what the runtime does with funcname, PCDATA_* and FUNCDATA_*.
const (
	knownRelease = "go1.26"
	headerMagic  = "\xf1\xff\xff\xff\x00\x00\x01\x08"
)

// Offsets in pcHeader.
const (
	headerFuncCount = 8
	headerNames     = 32
	headerUnits     = 40
	headerPCTables  = 56
	headerFuncs     = 64
)

// Offsets in moduledata.
const (
	moduleBuckets  = 152
	moduleFuncData = 320
	moduleTableEnd = 328
)

// Offsets in _func, which is followed by its offsets of pc tables and then of func data.
const (
	funcName          = 4
	funcDeferReturn   = 12
	funcFrameSizes    = 16
	funcFiles         = 20
	funcLines         = 24
	funcPCTableCount  = 28
	funcUnit          = 32
	funcStartLine     = 36
	funcKind          = 40
	funcFlags         = 41
	funcFuncDataCount = 43
	funcSize          = 44

	kindWrapper  = 23
	flagAssembly = 4
)

// The kinds of pc table and of func data. All but the stack maps can go.
const (
	pcUnsafePoints = 0 // for preemption by signals, which WebAssembly lacks
	pcStackMaps    = 1
	pcInlining     = 2
	pcLiveArgs     = 3

	dataInlining = 3
	dataArgs     = 5
	dataLiveArgs = 6
	dataWrapped  = 7
)

const noFuncData = 1<<32 - 1

// symbols holds the addresses of the parts of the table, in their order in memory.
type symbols struct {
	mem                                              memory
	names, units, pcTables, index, funcData, buckets int
	funcs                                            []int
}

// editSymbols passes a module's table to edit, and stores it again.
func editSymbols(m module, edit func(*symbols) error) error {
	if !m.builtBy(knownRelease) {
		return errors.New("only the tables of " + knownRelease + " are known")
	}
	data := m.section(dataSection)
	mem, err := loadMemory(data.body)
	if err != nil {
		return err
	}
	s, err := findSymbols(mem)
	if err != nil {
		return err
	}
	err = edit(s)
	data.body = mem.encode()
	return err
}

func dropTracebackTables(m module) error {
	return editSymbols(m, func(s *symbols) error {
		s.dropNames()
		s.dropPositions()
		s.dropPCTables()
		s.dropFuncData()
		return s.dropBuckets()
	})
}

func findSymbols(mem memory) (*symbols, error) {
	header, ok := mem.findOnly([]byte(headerMagic))
	if !ok {
		return nil, errors.New("there is not exactly one symbol table")
	}
	part := func(field int) int { return header + mem.uint64(header+field) }
	s := &symbols{mem: mem, names: part(headerNames), units: part(headerUnits), pcTables: part(headerPCTables), index: part(headerFuncs)}

	// moduledata starts with the addresses of the header and of the names.
	le := binary.LittleEndian
	moduleData, ok := mem.findOnly(le.AppendUint64(le.AppendUint64(nil, uint64(header)), uint64(s.names)))
	if !ok {
		return nil, errors.New("there is not exactly one moduledata")
	}
	s.funcData, s.buckets = mem.uint64(moduleData+moduleFuncData), mem.uint64(moduleData+moduleBuckets)
	count := mem.uint64(header + headerFuncCount)
	if s.index >= s.funcData || s.funcData >= s.buckets || s.buckets+(count-1)*bucketsSize >= mem.uint64(moduleData+moduleTableEnd) {
		return nil, errors.New("the parts of the symbol table are not in the known order")
	}
	for i := range count {
		entry, f := mem.uint32(s.index+8*i), s.index+mem.uint32(s.index+8*i+4)
		if entry != mem.uint32(s.index)+i || mem.uint32(f) != entry || f >= s.funcData {
			return nil, errors.New("the index of functions does not match their records")
		}
		s.funcs = append(s.funcs, f)
	}
	return s, nil
}

// standIn returns a name that tells the runtime as much as it asks of the real one.
func standIn(name string) string {
	switch {
	case name == "reflect.makeFuncStub" || name == "reflect.methodValueCall": // their frames are scanned specially
		return name
	case strings.HasPrefix(name, "runtime."): // marks a goroutine as the system's
		return "runtime.(*_)._"
	}
	return "_.(*_)._" // the panic for a value method called on nil parses the name
}

func (s *symbols) dropNames() {
	table, offsets := []byte{0}, map[string]int{} // offset 0 stands for no name
	for _, f := range s.funcs {
		old, _, _ := bytes.Cut(s.mem[s.names+s.mem.uint32(f+funcName):], []byte{0})
		name := standIn(string(old))
		if offsets[name] == 0 {
			offsets[name] = len(table)
			table = append(append(table, name...), 0)
		}
		s.mem.setUint32(f+funcName, offsets[name])
	}
	clear(s.mem[s.names:s.units])
	copy(s.mem[s.names:s.units], table)
}

func (s *symbols) dropPositions() {
	clear(s.mem[s.units:s.pcTables]) // compilation units and file names
	for _, f := range s.funcs {
		s.mem.setUint32(f+funcUnit, 0)
		s.mem.setUint32(f+funcStartLine, 0)
	}
}

// needsInlining is true of wrappers: recover skips their frames, but must count the calls that are inlined in them.
func (s *symbols) needsInlining(f int) bool { return s.mem[f+funcKind] == kindWrapper }

func (s *symbols) dropPCTables() {
	tables := s.readPCTables()
	for _, f := range s.funcs {
		tables[f+funcFiles], tables[f+funcLines] = nil, nil
		for kind := range s.mem.uint32(f + funcPCTableCount) {
			if kind == pcUnsafePoints || kind == pcLiveArgs || kind == pcInlining && !s.needsInlining(f) {
				tables[f+funcSize+4*kind] = nil
			}
		}
	}
	s.writePCTables(tables)
}

func (s *symbols) dropFuncData() {
	var refs []reference
	for _, f := range s.funcs {
		first := f + funcSize + 4*s.mem.uint32(f+funcPCTableCount)
		for kind := range int(s.mem[f+funcFuncDataCount]) {
			drop := kind == dataArgs || kind == dataLiveArgs || kind == dataWrapped || kind == dataInlining && !s.needsInlining(f)
			refs = append(refs, reference{first + 4*kind, !drop})
		}
	}
	pool{start: s.funcData, end: s.buckets, none: noFuncData, align: 4}.repack(s.mem, refs)
}

// bucketsSize is what each function takes of the table that maps an address to it: 16 buckets of 20 bytes.
const bucketsSize = 16 * 20

// dropBuckets thins that table. In WebAssembly findfunc reads only the number at the start of a function's buckets,
// and walks up the index from there. So a lower number is right too, and repeated ones compress.
func (s *symbols) dropBuckets() error {
	const stride = 8
	for i := range len(s.funcs) - 1 {
		at := s.buckets + i*bucketsSize
		if s.mem.uint32(at) != i {
			return errors.New("the buckets are not laid out as known")
		}
		clear(s.mem[at : at+bucketsSize])
		s.mem.setUint32(at, i-i%stride)
	}
	return nil
}
