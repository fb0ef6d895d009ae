//go:build js && wasm

package main

import "kvplay/wasm/internal/firstrelease"

// firstRules holds, by engine, what was worked out for its first line from the first release.
var firstRules = map[int32]*firstrelease.Rules{}

// runAsFirstRelease is run, for a line that the first release stored.
func runAsFirstRelease(r request, w *response) error {
	if firstRules[r.engineID] == nil {
		firstRules[r.engineID] = firstrelease.For(r.engine)
	}
	return answer(firstRules[r.engineID].Run(r.client, string(r.body)), r, w)
}
