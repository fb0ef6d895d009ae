package engine_test

import (
	"strconv"
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
)

// BenchmarkSet shows what dispatch costs, with every pack's hooks in place and unused.
func BenchmarkSet(b *testing.B) {
	c := engine.New(engine.Options{Packs: packs.All()}).Connect()
	lines := make([]string, 1000)
	for i := range lines {
		lines[i] = "SET key:" + strconv.Itoa(i) + " value"
	}
	var out []byte
	for i := 0; b.Loop(); i++ {
		out = c.AppendExec(out[:0], lines[i%len(lines)])
	}
}
