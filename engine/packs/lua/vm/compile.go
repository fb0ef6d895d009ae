package vm

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	lua "github.com/yuin/gopher-lua"

	"kvplay/engine/packs/lua/syntax"
)

// Script is compiled code.
type Script struct {
	source string // "@user_script", or a chunk's name
	main   *lua.FunctionProto
	sites  []syntax.Site
	bytes  int
	hidden bool // errors treat it as native code
}

// workPerStep turns a syntax.Chunk's Work into steps.
const workPerStep = 8

// Compile compiles code. source names it as Lua does: "@name", "=name" or the code itself.
func Compile(code, source string) (*Script, error) {
	script, _, err := CompileCounted(code, source)
	return script, err
}

// Load is Compile from within a script, which pays for it.
func (t *Thread) Load(code, source string) (*Script, error) {
	t.Spend(len(code))
	script, steps, err := CompileCounted(code, source)
	t.Spend(int(steps))
	if err == nil {
		t.Allocate(script.bytes)
	}
	return script, err
}

// CompileCounted is Compile, and says how many steps that was worth.
func CompileCounted(code, source string) (script *Script, steps int64, err error) {
	chunk, err := syntax.Parse(code)
	steps = int64(500 + chunk.Work/workPerStep)
	if err != nil {
		return nil, steps, errors.New(shortSource(source, 80) + ":" + err.Error())
	}
	s := &Script{source: source, sites: chunk.Sites, bytes: 2*len(code) + 96*len(chunk.Sites)}
	if s.main, err = lua.Compile(chunk.Body, ""); err != nil {
		// The parser has refused all but what takes too many registers or too long a jump.
		line := 1
		if fault, ok := err.(*lua.CompileError); ok { //nolint:errorlint // never wrapped
			line = s.sites[fault.Line].Line
		}
		return nil, steps, errors.New(shortSource(source, 80) + ":" + strconv.Itoa(line) + ": function or expression too complex")
	}
	s.prepare(s.main, &UserData{Value: s})
	return s, steps, nil
}

// Bytes estimates the memory that the script takes.
func (s *Script) Bytes() int64 { return int64(s.bytes) }

// Bind returns the script as a function that sees those globals.
func (s *Script) Bind(globals *Table) *Function { return &Function{Env: globals, Proto: s.main} }

// prepare readies a function for the hook. Its code becomes two copies: the first, which
// the interpreter runs, has NOP for what the hook carries out; the second is as compiled.
// Its last constant leads back to the Script.
func (s *Script) prepare(proto *lua.FunctionProto, self *UserData) {
	numberBatches(proto.Code)
	size := len(proto.Code)
	proto.Code = slices.Concat(proto.Code, proto.Code)
	proto.DbgSourcePositions = slices.Clone(proto.DbgSourcePositions)
	for pc := range size {
		if isOurs(instruction(proto.Code[pc]).op()) {
			proto.Code[pc] = uint32(lua.OP_NOP) << 26
		}
		if sites := proto.DbgSourcePositions; sites[pc] == 0 && pc > 0 {
			sites[pc] = sites[pc-1]
		}
	}
	proto.Constants = slices.Concat(proto.Constants, []Value{self})
	proto.DbgCalls, proto.DbgLocals = nil, nil
	s.bytes += 1024 + 16*size + 48*len(proto.Constants)
	for _, inner := range proto.FunctionPrototypes {
		s.prepare(inner, self)
	}
}

// numberBatches corrects which batch of a constructor's items each SETLIST stores. The
// compiler miscounts for a call that follows a full batch, and from batch 512 on.
func numberBatches(code []uint32) {
	var batches [256]uint32 // by the register of the table
	for pc := 0; pc < len(code); pc++ {
		switch i := instruction(code[pc]); i.op() {
		case lua.OP_NEWTABLE:
			batches[i.a()] = 0
		case lua.OP_SETLIST:
			if batches[i.a()]++; i.c() == 0 {
				pc++
				code[pc] = batches[i.a()]
			} else {
				code[pc] = code[pc]&^(0x1ff<<9) | min(batches[i.a()], 0x1ff)<<9
			}
		}
	}
}

func scriptOf(f *Function) *Script {
	return f.Proto.Constants[len(f.Proto.Constants)-1].(*UserData).Value.(*Script)
}

// shortSource names a chunk in an error message, within about so many bytes.
func shortSource(source string, room int) string {
	if source != "" && (source[0] == '@' || source[0] == '=') {
		return source[1:min(len(source), room)]
	}
	end := min(len(source), room-len(` [string "..."] `)-1)
	if at := strings.IndexAny(source[:end], "\r\n"); at >= 0 {
		end = at
	}
	if end < len(source) {
		return `[string "` + source[:end] + `..."]`
	}
	return `[string "` + source + `"]`
}
