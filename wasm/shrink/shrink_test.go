package main

import (
	"bytes"
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

const probeOutput = `index: runtime error: index out of range [3] with length 0
nil: runtime error: invalid memory address or nil pointer dereference
method on nil: true
through a wrapper: <nil>
too deep to recover: kept
in an iterator: 3
deep stack: 2002999
reflect: 1 2
goroutine: 5149
traceback: <nil>
wrong copies: 0
names: `

func output(t *testing.T, env []string, name string, args ...string) string {
	t.Helper()
	command := exec.Command(name, args...)
	command.Env = append(os.Environ(), env...)
	var stderr strings.Builder
	command.Stderr = &stderr
	out, err := command.Output()
	if err != nil {
		t.Fatalf("%s: %v\n%s%s", name, err, out, &stderr)
	}
	return strings.TrimSpace(string(out))
}

func runInNode(t *testing.T, wasm []byte) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "probe.wasm")
	if err := os.WriteFile(path, wasm, 0o644); err != nil {
		t.Fatal(err)
	}
	return output(t, nil, "node", filepath.Join(output(t, nil, "go", "env", "GOROOT"), "lib/wasm/wasm_exec_node.js"), path)
}

func TestProbe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "linked.wasm")
	output(t, []string{"GOOS=js", "GOARCH=wasm"}, "go", "build", "-trimpath", "-buildvcs=false", "-ldflags=-s -w", "-o", path, "./testdata/probe")
	linked, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if got := runInNode(t, linked); got != probeOutput+"true" {
		t.Fatalf("as linked, the probe printed:\n%s", got)
	}

	for _, c := range []struct{ name, from, to, warning, names string }{
		{"as linked", "", "", "", "false"},
		{"another release", knownRelease, "go9.99", "only the tables of", "true"},
		{"a second table", "too deep to recover:", headerMagic + " to recover:", "exactly one symbol table", "true"},
	} {
		t.Run(c.name, func(t *testing.T) {
			var warnings strings.Builder
			shrunk, err := shrink(bytes.ReplaceAll(linked, []byte(c.from), []byte(c.to)), &warnings)
			if err != nil {
				t.Fatal(err)
			}
			if got := warnings.String(); (got == "") != (c.warning == "") || !strings.Contains(got, c.warning) {
				t.Errorf("warnings: %q", got)
			}
			if got := runInNode(t, shrunk); got != strings.ReplaceAll(probeOutput, c.from, c.to)+c.names {
				t.Errorf("the probe printed:\n%s", got)
			}
		})
	}
}

func TestSimplify(t *testing.T) {
	const slot = "\x20\x01\xad\x42\x10\x7c\xa7" // the stack pointer plus 16
	for name, c := range map[string]struct{ code, want string }{
		"load":                {slot + "\x29\x03\x08", "\x20\x01\x29\x03\x18"},
		"store of a load":     {slot + slot + "\x29\x03\x00\x42\x01\x7c\x37\x03\x00", "\x20\x01\x20\x01\x29\x03\x10\x42\x01\x7c\x37\x03\x10"},
		"slot is the value":   {"\x41\x00" + slot + "\x36\x02\x00", ""},
		"store after a call":  {slot + "\x10\x07\x37\x03\x00", ""},
		"below the pointer":   {"\x20\x01\xad\x42\x78\x7c\xa7\x29\x03\x00", ""},
		"test of a test":      {"\x20\x02\x50\xad\x50\x45\x0d\x00", "\x20\x02\x50\x0d\x00"},
		"truth as a number":   {"\x20\x01\x45\x45\x21\x00", ""},
		"not less":            {"\x20\x02\x20\x03\x53\x45", "\x20\x02\x20\x03\x59"},
		"not less, of floats": {"\x20\x02\x20\x03\x63\x45", ""},
		"wide constant":       {"\x42\x80\x80\x80\x80\x08\xa7", ""},
	} {
		if got := string(slices.Concat(simplify(decode(reader(c.code)))...)); got != cmp.Or(c.want, c.code) {
			t.Errorf("%s: got % x", name, got)
		}
	}
}

func TestPCTablesKeepEveryValue(t *testing.T) {
	for _, table := range []pcTable{{noValue}, {0}, {noValue, noValue, 3, 0, 0, 900}, pcTable{0}.extended(64, 300)} {
		if got := decodePCTable(table.encode()); len(got) < len(table) || !slices.Equal(got[:len(table)], table) {
			t.Errorf("%v became %v", table, got)
		}
	}
}

func TestSegmentsKeepEveryByte(t *testing.T) {
	var mem memory
	for _, zeros := range []int{70, 1, minGap - 1, minGap, 20000} {
		mem = append(append(mem, make([]byte, zeros)...), 0xff)
	}
	data := mem.encode()
	if loaded, err := loadMemory(data); err != nil || !bytes.Equal(loaded, mem) || data[0] != 3 {
		t.Errorf("%d segments, error %v, same bytes: %v", data[0], err, bytes.Equal(loaded, mem))
	}
}

func TestWhatIsNotUnderstoodIsLeftAlone(t *testing.T) {
	strange := module{{codeSection, []byte("\x01\x03\x00\xfd\x0b")}, {dataSection, []byte("\x01\x01\x01x")}}.encode()
	var warnings strings.Builder
	if got, err := shrink(strange, &warnings); err != nil || !bytes.Equal(got, strange) || strings.Count(warnings.String(), "\n") != len(steps) {
		t.Errorf("got % x, error %v, warnings:\n%s", got, err, &warnings)
	}
	for _, file := range []string{"", "#!/bin/sh", string(strange[:len(strange)-1])} {
		if _, err := shrink([]byte(file), &warnings); err == nil {
			t.Errorf("%q was taken for a module", file)
		}
	}
}
