//go:build js && wasm

package main

import (
	"math"
	"unsafe"

	"kvplay/engine"
)

// A request's body is either one text or a list of blocks. A block is a 32-bit length and that many bytes.
type request struct {
	engineID int32
	clientID int64
	now      int64
	body     []byte // the input buffer, which the next request overwrites

	engine *hosted
	client *engine.Client
}

// list copies the blocks out of the body, each by itself, so that a stored one keeps no other alive.
func (r *request) list() []string {
	count := 0
	for rest := r.body; len(rest) > 0; count++ {
		_, rest = cutBlock(rest)
	}
	items := make([]string, count)
	rest := r.body
	for i := range items {
		var block []byte
		block, rest = cutBlock(rest)
		items[i] = string(block)
	}
	return items
}

// shortCommand is the size up to which a command's words share one allocation, as those of a short line do.
const shortCommand = 64

var spareWords [8]string

// words is list for a command. The result holds until the next request.
func (r *request) words() []string {
	if len(r.body) > shortCommand {
		return r.list()
	}
	words, text := spareWords[:0], string(r.body)
	for rest := r.body; len(rest) > 0; {
		var block []byte
		block, rest = cutBlock(rest)
		end := len(text) - len(rest)
		words = append(words, text[end-len(block):end])
	}
	return words
}

func cutBlock(b []byte) (block, rest []byte) {
	end := 4 + (int(b[0]) | int(b[1])<<8 | int(b[2])<<16 | int(b[3])<<24)
	return b[4:end], b[end:]
}

// A response is one text, raw bytes in buffer, or a run of fields: blocks, 64-bit floats and one-byte booleans.
// All numbers are little-endian.
type response struct {
	buffer []byte
	whole  string
}

func (w *response) reset() {
	w.buffer, w.whole = w.buffer[:0], ""
}

// setText makes text the whole response. The host reads it in place, with no copy.
func (w *response) setText(text string) {
	w.buffer, w.whole = w.buffer[:0], text
}

func (w *response) contents() []byte {
	if w.whole != "" {
		return unsafe.Slice(unsafe.StringData(w.whole), len(w.whole))
	}
	return w.buffer
}

func (w *response) text(s string) {
	w.littleEndian(uint64(len(s)), 4)
	w.buffer = append(w.buffer, s...)
}

func (w *response) bytes(b []byte) {
	w.littleEndian(uint64(len(b)), 4)
	w.buffer = append(w.buffer, b...)
}

func (w *response) number(n int64) {
	w.littleEndian(math.Float64bits(float64(n)), 8)
}

func (w *response) boolean(b bool) {
	if b {
		w.buffer = append(w.buffer, 1)
	} else {
		w.buffer = append(w.buffer, 0)
	}
}

// littleEndian stands in for encoding/binary, which imports reflect.
func (w *response) littleEndian(n uint64, size int) {
	for i := range size {
		w.buffer = append(w.buffer, byte(n>>(8*i)))
	}
}
