package main

import (
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
)

const preamble = "\x00asm\x01\x00\x00\x00"

const (
	customSection   = 0
	typeSection     = 1
	importSection   = 2
	functionSection = 3
	codeSection     = 10
	dataSection     = 11
)

type section struct {
	id   byte
	body []byte
}

type module []section

func (m *module) parse(file []byte) error {
	rest, ok := bytes.CutPrefix(file, []byte(preamble))
	if !ok {
		return errors.New("not a WebAssembly module")
	}
	for r := reader(rest); len(r) > 0; {
		*m = append(*m, section{id: r.byte(), body: r.block()})
	}
	return nil
}

// section panics if there is none with that id.
func (m module) section(id byte) *section {
	return &m[slices.IndexFunc(m, func(s section) bool { return s.id == id })]
}

// count returns the number of entries in a section.
func (m module) count(id byte) int {
	r := reader(m.section(id).body)
	return r.number()
}

// add puts an entry at the end of a section.
func (m module) add(id byte, entry []byte) {
	s := m.section(id)
	r := reader(s.body)
	count := appendNumber(nil, r.number()+1)
	s.body = slices.Concat(count, r, entry)
}

// addFunctions appends functions of one type that have no locals. The first gets the number that nextFunction gave.
func (m module) addFunctions(signature []byte, bodies [][]byte) {
	const noLocals = 0
	index := m.count(typeSection)
	m.add(typeSection, signature)
	for _, body := range bodies {
		m.add(functionSection, appendNumber(nil, index))
		m.add(codeSection, appendBlock(nil, slices.Concat([]byte{noLocals}, body, []byte{opEnd})))
	}
}

func (m module) nextFunction() int { return m.countImports() + m.count(functionSection) }

// countImports counts the imported functions, which are numbered before the module's own. Go imports nothing else.
func (m module) countImports() int {
	r := reader(m.section(importSection).body)
	count := r.number()
	for range count {
		if _, _, kind, _ := r.block(), r.block(), r.byte(), r.number(); kind != 0 {
			panic("an import is not a function")
		}
	}
	return count
}

// rewriteCode passes the instructions of each function through rewrite.
func (m module) rewriteCode(rewrite func([]instruction) []instruction) {
	s := m.section(codeSection)
	r := reader(s.body)
	count := r.number()
	s.body = appendNumber(nil, count)
	for range count {
		body := r.block()
		code := reader(body)
		for range code.number() { // the locals
			code.number()
			code.byte()
		}
		locals := body[:len(body)-len(code)]
		s.body = appendBlock(s.body, slices.Concat(locals, slices.Concat(rewrite(decode(code))...)))
	}
}

func (m module) encode() []byte {
	file := []byte(preamble)
	for _, s := range m {
		file = appendBlock(append(file, s.id), s.body)
	}
	return file
}

// builtBy reports whether the module's "producers" section names a release of Go, such as "go1.26".
func (m module) builtBy(release string) bool {
	for _, s := range m {
		if r := reader(s.body); s.id == customSection && string(r.block()) == "producers" {
			return bytes.Contains(r, []byte(release))
		}
	}
	return false
}

// reader is what remains to be read. Its methods panic at the end of it.
type reader []byte

func (r *reader) take(n int) []byte {
	taken := (*r)[:n:len(*r)]
	*r = (*r)[n:]
	return taken
}

func (r *reader) byte() byte { return r.take(1)[0] }

// block reads a length and that many bytes.
func (r *reader) block() []byte { return r.take(r.number()) }

// number reads an unsigned LEB128. It also serves for a signed one that is not negative, or whose value is not needed.
func (r *reader) number() int {
	n := 0
	for shift := 0; ; shift += 7 {
		b := r.byte()
		if n |= int(b&0x7f) << shift; b < 0x80 {
			return n
		}
	}
}

func appendNumber(dst []byte, n int) []byte { return binary.AppendUvarint(dst, uint64(n)) }

// appendSigned writes a signed LEB128 that is not negative.
func appendSigned(dst []byte, n int) []byte {
	for ; n >= 0x40; n >>= 7 {
		dst = append(dst, byte(n)|0x80)
	}
	return append(dst, byte(n))
}

func appendBlock(dst, block []byte) []byte { return append(appendNumber(dst, len(block)), block...) }
