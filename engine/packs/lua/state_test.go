package lua_test

import (
	"bytes"
	"slices"
	"testing"

	"kvplay/engine"
	"kvplay/engine/store"
)

// reworded replaces text in a snapshot by text as long, and mends the checksum.
func reworded(snapshot []byte, from, to string) []byte {
	w := store.Writer{Data: bytes.ReplaceAll(snapshot[:len(snapshot)-8], []byte(from), []byte(to))}
	w.Fixed(store.Checksum(w.Data))
	return w.Data
}

func TestCodeThatNoLongerLoadsIsLeftOutAndReported(t *testing.T) {
	e := engine.New(options(0))
	c := e.Connect()
	c.Do("SET", "keep", "x")
	c.Do("SCRIPT", "LOAD", "return 1+1")
	c.Do("EVAL", "return 'good'", "0")
	c.Do("FUNCTION", "LOAD", "#!lua name=old\nredis.register_function('f', function() return 1+1 end)")
	c.Do("FUNCTION", "LOAD", "#!lua name=fine\nredis.register_function('g', function() return 7 end)")

	opened, err := engine.Restore(reworded(e.Snapshot(), "1+1", "1+;"), options(0))
	if err != nil {
		t.Fatal(err)
	}
	want := []store.Omission{
		{Kind: "script", Name: "8363ca5afaf04c9a2db2598b3df5e5b43e0ddd52", Code: "return 1+;",
			Reason: "ERR Error compiling script (new function): user_script:1: unexpected symbol near ';'"},
		{Kind: "library", Name: "old", Code: "#!lua name=old\nredis.register_function('f', function() return 1+; end)",
			Reason: "ERR Error compiling function: user_function:2: unexpected symbol near ';'"},
	}
	if got := opened.LeftOut(); !slices.Equal(got, want) {
		t.Errorf("left out %q, want %q", got, want)
	}
	c = opened.Connect()
	expect(t, c, `"x"`, "GET", "keep")
	expect(t, c, `"good"`, "EVALSHA", "3aa5eb40cb7427ec49ee16ab13c1dcd51e1ab1e1", "0")
	expect(t, c, "(integer) 7", "FCALL", "g", "0")
	expect(t, c, "(error) ERR Function not found", "FCALL", "f", "0")

	if again, err := engine.Restore(opened.Snapshot(), options(0)); err != nil || len(again.LeftOut()) > 0 {
		t.Errorf("the next snapshot is not whole: %v", err)
	}
}
