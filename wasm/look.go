//go:build js && wasm

package main

import (
	"strconv"

	"kvplay/engine"
	"kvplay/engine/reply"
)

// look takes the list: database, from, count and the words. It answers in RESP3.
func look(r *request, w *response) error {
	items := r.list()
	var numbers [3]int
	for i := range numbers {
		var err error
		if numbers[i], err = strconv.Atoi(items[i]); err != nil {
			return err
		}
	}
	v := r.engine.Look(engine.Look{DB: numbers[0], From: numbers[1], Count: numbers[2], Words: items[3:]})
	w.buffer = reply.AppendRESP(w.buffer, v, 3)
	return nil
}
