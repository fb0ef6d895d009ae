//go:build js && wasm

// Command wasm is the bridge between the engine and JavaScript, and nothing else. It offers a global exec function
// through syscall/js, and exported functions over shared buffers for web/src/runtime. It may import the engine and its
// packs, but nothing that adds to the download, such as fmt, time or encoding/json.
package main

import (
	"syscall/js"

	"kvplay/engine"
)

// The engine behind the global exec. It is made on first use, so hosts that only call the exports do not pay for it.
var (
	globalEngine *engine.Engine
	globalClient *engine.Client
	globalClock  clock
)

// clock runs on when the system's is set back, which an engine's time cannot be.
type clock struct{ last, lead int64 }

func (c *clock) at(system int64) int64 {
	// A step forward that makes up most of the lead is the system's clock being put right.
	if step := system - c.last; step < 0 || step > c.lead/2 {
		c.lead = max(0, c.lead-step)
	}
	c.last = system
	return system + c.lead
}

func main() {
	js.Global().Set("exec", js.FuncOf(globalExec))
	select {}
}

func globalExec(_ js.Value, args []js.Value) any {
	if len(args) == 0 || !isString(args[0]) {
		return "(error) ERR exec takes a command line as a string"
	}
	now := globalClock.at(int64(js.Global().Get("Date").Call("now").Float()))
	if globalEngine == nil {
		seed := uint64(js.Global().Get("Math").Call("random").Float() * (1 << 53))
		globalEngine = engine.New(options(seed, now))
		globalClient = globalEngine.Connect()
	}
	globalEngine.SetTime(now)
	text := globalClient.Exec(args[0].String())
	globalEngine.Messages() // exec has no way to deliver them, and they must not pile up
	return text
}

func isString(v js.Value) bool {
	// Type panics on a BigInt, which syscall/js does not know.
	defer func() { _ = recover() }()
	return v.Type() == js.TypeString
}
