// Command kvplay checks and builds Redis docs. It may import cli.
package main

import (
	"os"
	"runtime/debug"

	"kvplay/tutorials/cli"
)

func main() {
	// The command is soon over and keeps little, so it may as well collect seldom.
	debug.SetGCPercent(800)
	debug.SetMemoryLimit(1 << 30)
	h := host()
	h.Stdout, h.Stderr = os.Stdout, os.Stderr
	os.Exit(cli.Run(h))
}
