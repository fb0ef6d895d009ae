package page

import (
	"os"
	"slices"
	"strings"
	"syscall/js"
)

// Package os takes six calls of Node, each with a callback, to read a file, and one more for each name in a folder.
// These take one. If that fails they ask os after all, for an error in its words.

func readFile(path string) ([]byte, error) {
	bytes, ok := callNode("readFileSync", path)
	if !ok {
		return os.ReadFile(path)
	}
	data := make([]byte, bytes.Length())
	js.CopyBytesToGo(data, bytes)
	return data, nil
}

func readFolder(path string) ([]entry, error) {
	found, ok := callNode("readdirSync", path, map[string]any{"withFileTypes": true})
	if !ok {
		return listFolder(path)
	}
	entries := make([]entry, found.Length())
	for i := range entries {
		e := found.Index(i)
		entries[i] = entry{e.Get("name").String(), e.Call("isDirectory").Bool()}
	}
	slices.SortFunc(entries, func(a, b entry) int { return strings.Compare(a.name, b.name) })
	return entries, nil
}

// callNode calls a function of node:fs, and reports whether it returned.
func callNode(name string, args ...any) (result js.Value, ok bool) {
	defer func() { _ = recover() }() // Call panics with what JavaScript throws.
	return js.Global().Get("fs").Call(name, args...), true
}
