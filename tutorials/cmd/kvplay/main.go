// Command kvplay checks and builds Redis docs. It may import cli.
package main

import (
	"os"
	"runtime/debug"

	"kvplay/tutorials/cli"
)

func main() {
	// The command keeps little, so it need not collect often. More room than this costs more in fresh memory than it saves.
	debug.SetGCPercent(200)
	debug.SetMemoryLimit(1 << 30)
	h := host()
	h.Stdout, h.Stderr = os.Stdout, os.Stderr
	os.Exit(cli.Run(h))
}
