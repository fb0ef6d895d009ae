// Command shrink rewrites a module from Go's linker into a smaller and quicker one that behaves the same, except that
// a crash's traceback names no function or line. It runs on the build machine and imports only the standard library.
//
//	go run ./wasm/shrink IN.wasm OUT.wasm
//
// Each step checks what it assumes about the linker's output. If a check fails, the step is left out with a warning.
package main

import (
	"fmt"
	"io"
	"os"
	"slices"
)

func main() {
	if len(os.Args) != 3 {
		fmt.Fprintln(os.Stderr, "usage: shrink IN.wasm OUT.wasm")
		os.Exit(2)
	}
	if err := shrinkFile(os.Args[1], os.Args[2]); err != nil {
		fmt.Fprintln(os.Stderr, "shrink:", err)
		os.Exit(1)
	}
}

func shrinkFile(from, to string) error {
	linked, err := os.ReadFile(from)
	if err != nil {
		return err
	}
	shrunk, err := shrink(linked, os.Stderr)
	if err != nil {
		return fmt.Errorf("%s: %w", from, err)
	}
	return os.WriteFile(to, shrunk, 0o644)
}

// A step replaces the contents of sections, and does not write into the old ones.
var steps = []struct {
	name string
	run  func(module) error
}{
	{"unroll small copies", unrollCopies},
	{"simplify instructions", simplifyCode},
	{"shorten calls", shortenCalls},
	{"drop traceback tables", dropTracebackTables},
	{"rebuild branches and loops", rebuildFlow},
	{"merge data segments", mergeSegments},
}

func shrink(linked []byte, warnings io.Writer) ([]byte, error) {
	var m module
	if err := attempt(func() error { return m.parse(linked) }); err != nil {
		return nil, err
	}
	for _, step := range steps {
		changed := slices.Clone(m)
		if err := attempt(func() error { return step.run(changed) }); err != nil {
			fmt.Fprintf(warnings, "shrink: did not %s: %v\n", step.name, err)
		} else {
			m = changed
		}
	}
	return m.encode(), nil
}

// attempt turns a read out of bounds into an error, so that the parsers need not check each offset.
func attempt(parse func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("unexpected layout: %v", cause)
		}
	}()
	return parse()
}
