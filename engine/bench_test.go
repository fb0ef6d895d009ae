package engine_test

import (
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
)

// BenchmarkCommands shows what dispatch costs, with every pack's hooks in place and unused.
// `make profile` records it for the compiler.
func BenchmarkCommands(b *testing.B) {
	e := engine.New(engine.Options{Packs: packs.All()})
	c := e.Connect()
	for _, form := range []string{"set key:# value:#", "get key:#", "sadd set member:#"} {
		lines, words := make([][]byte, 1000), make([][]string, 1000)
		for i := range lines {
			line := strings.ReplaceAll(form, "#", strconv.Itoa(i))
			lines[i], words[i] = []byte(line), strings.Fields(line)
		}
		var out []byte
		b.Run(words[0][0]+"/line", func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				out = c.AppendExec(out[:0], string(lines[i%len(lines)]))
			}
		})
		b.Run(words[0][0]+"/words", func(b *testing.B) {
			for i := 0; b.Loop(); i++ {
				out = c.RESP(out[:0], words[i%len(words)])
			}
		})
	}
}
