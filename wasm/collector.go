//go:build js && wasm

package main

import "runtime"

var calls uint

// letCollectorWork yields now and then. Nothing preempts in WebAssembly, so the collector's own goroutine would never
// run: each cycle would drag on to the last moment, and slow every write of a pointer meanwhile.
func letCollectorWork() {
	if calls++; calls%128 == 0 {
		runtime.Gosched()
	}
}

// collectIfHuge frees a buffer that was let go at once, so that the next can take its place.
// The collector would wait for the heap to double, and a module has only 4 GiB.
func collectIfHuge(size int) {
	if size > 384<<20 {
		runtime.GC()
	}
}
