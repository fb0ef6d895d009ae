package cmdline_test

import (
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/cmdline"
)

func TestALineOfTinyArgumentsIsRefusedUnsplit(t *testing.T) {
	for _, start := range []string{"RPUSH k", "redis-cli RPUSH k"} {
		for _, word := range []string{" a", ` ""`, ` '\n'`, " abcd"} {
			c := engine.New(engine.Options{}).Connect()
			line := start + strings.Repeat(word, (engine.MaxLine-len(start))/len(word))
			c.Exec("MULTI")
			var got string
			allocations := testing.AllocsPerRun(1, func() { got = c.Exec(line) })
			if !strings.Contains(got, "128 MiB in all") || allocations > 100 {
				t.Errorf("%.20s… gave %s after %v allocations", line, got, allocations)
			}
			if got := c.Exec("EXEC"); !strings.Contains(got, "EXECABORT") {
				t.Errorf("EXEC after %.20s… gave %s", line, got)
			}
		}
	}
}

func TestALongLineWithinTheLimitIsSplit(t *testing.T) {
	const most = cmdline.MaxWeight / (cmdline.WordBytes + 1)
	spaced := strings.Repeat("a ", most+1)
	for line, want := range map[string]int{
		strings.Repeat("a  ", most): most,
		`a "\" ` + spaced + `"`:     2,
		`redis-cli a # ` + spaced:   1,
		`a '\' ` + spaced + `'`:     2,
	} {
		if got, err := cmdline.Parse(line); err != nil || len(got.Args) != want || got.Args[0] != "a" {
			t.Errorf("%.20s… gave %d words, %v; want %d", line, len(got.Args), err, want)
		}
	}
}
