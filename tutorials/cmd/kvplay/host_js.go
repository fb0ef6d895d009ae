package main

import (
	"syscall/js"

	"kvplay/tutorials/cli"
)

// host reads what dist/cli.js has set. Go's loader has room for only a few kilobytes of arguments.
func host() cli.Host {
	call := js.Global().Get("kvplayCall")
	h := cli.Host{Version: call.Get("version").String(), Dist: call.Get("dist").String()}
	h.IsTerminal, h.InActions = call.Get("isTerminal").Bool(), call.Get("inActions").Bool()
	for i := range call.Get("args").Length() {
		h.Args = append(h.Args, call.Get("args").Index(i).String())
	}
	return h
}
