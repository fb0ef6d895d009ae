package lua_test

import (
	"fmt"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/dump"
)

// codes returns libraries that each run the code as they load, and keep its local x.
func codes(count int, code string) (all []string) {
	for i := range count {
		all = append(all, fmt.Sprintf("#!lua name=l%04d\n%s\nredis.register_function('f%04d', function() return #x end)", i, code, i))
	}
	return all
}

func TestRestoredLibrariesShareTheLimits(t *testing.T) {
	for _, test := range []struct {
		maxMemory int64
		codes     []string
		want      string
	}{
		{0, codes(150, "local x = ('x'):rep(3e7)"), "(error) ERR Error registering functions: ERR the script's memory would exceed"},
		{0, codes(150, "local x for i = 1, 4 do x = #('x'):rep(3e7) end"), "(error) ERR loading all the libraries would take more"},
		{1 << 20, codes(100, "local x = {"+strings.Repeat("function() end, ", 50)+"}"), "(error) OOM"},
		{1 << 20, make([]string, 100_000), "(error) OOM"},
	} {
		c := engine.New(options(test.maxMemory)).Connect()
		c.Do("FUNCTION", "LOAD", "#!lua name=kept\nredis.register_function('kept', function() return 1 end)")
		before := text(c, "FUNCTION", "LIST")
		expect(t, c, test.want, "FUNCTION", "RESTORE", string(dump.EncodeLibraries(test.codes)), "FLUSH")
		expect(t, c, before, "FUNCTION", "LIST")
		expect(t, c, "(integer) 1", "FCALL", "kept", "0")
	}
}

func TestManySmallLibrariesRestore(t *testing.T) {
	e := engine.New(options(0))
	expect(t, e.Connect(), "OK", "FUNCTION", "RESTORE", string(dump.EncodeLibraries(codes(3000, "local x = 'abc'"))))
	expect(t, restored(t, e), "(integer) 3", "FCALL", "f2999", "0")
}

func TestASnapshotLeavesOutTheLibrariesThatDoNotFit(t *testing.T) {
	e := engine.New(options(0))
	e.Connect().Do("FUNCTION", "RESTORE", string(dump.EncodeLibraries(codes(20, "local x = ('x'):rep(3e0)"))))
	opened, err := engine.Restore(reworded(e.Snapshot(), "3e0", "3e7"), options(0))
	if err != nil {
		t.Fatal(err)
	}
	if left := opened.LeftOut(); len(left) != 14 || !strings.Contains(left[0].Reason, "limit of 192 MiB") {
		t.Errorf("left out %q", left)
	}
	expect(t, opened.Connect(), "(integer) 30000000", "FCALL", "f0005", "0")
}
