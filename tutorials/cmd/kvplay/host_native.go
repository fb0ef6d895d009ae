//go:build !js

package main

import (
	"os"

	"kvplay/tutorials/cli"
)

// host suits `go run` at the root of a checkout.
func host() cli.Host {
	info, err := os.Stderr.Stat()
	return cli.Host{
		Args: os.Args[1:], Version: "development", Dist: "dist",
		IsTerminal: err == nil && info.Mode()&os.ModeCharDevice != 0, InActions: os.Getenv("GITHUB_ACTIONS") == "true",
	}
}
