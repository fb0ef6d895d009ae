//go:build js && wasm

package main

import (
	"slices"
	"strconv"

	"kvplay/engine"
)

// What must exist for an operation to run. An engine that it needs is given the request's time first.
const (
	needsNothing = iota
	needsEngine
	needsClient
)

// operations is indexed by the numbers of Op in web/src/runtime/runtime.ts. A new one goes at the end of both.
var operations = [...]struct {
	needs int
	run   func(*request, *response) error
}{
	0:  {needsNothing, open},
	1:  {needsEngine, closeEngine},
	2:  {needsEngine, connect},
	3:  {needsEngine, disconnect},
	4:  {needsClient, exec},
	5:  {needsClient, resp},
	6:  {needsClient, run},
	7:  {needsClient, state},
	8:  {needsClient, interrupt},
	9:  {needsEngine, tick},
	10: {needsEngine, messages},
	11: {needsEngine, snapshot},
	12: {needsEngine, checkpoint},
	13: {needsNothing, commands},
	14: {needsNothing, neededBlocks},
	15: {needsEngine, look},
	16: {needsEngine, needsFull},
	17: {needsEngine, leftOut},
	18: {needsClient, runAsFirstRelease},
	19: {needsEngine, readClock},
	20: {needsNothing, readChain},
	21: {needsClient, playBlocks},
	22: {needsClient, runStep},
	23: {needsEngine, accept},
	24: {needsEngine, feed},
	25: {needsEngine, closeSocket},
}

// open takes the list: seed, memory limit and, optionally, a snapshot.
func open(r *request, w *response) error {
	seedText, rest := cutBlock(r.body)
	limitText, rest := cutBlock(rest)
	seed, err := strconv.ParseInt(string(seedText), 10, 64)
	if err != nil {
		return err
	}
	maxMemory, err := strconv.ParseInt(string(limitText), 10, 64)
	if err != nil {
		return err
	}
	o := options(uint64(seed), r.now)
	o.MaxMemory = maxMemory
	var opened *engine.Engine
	if len(rest) == 0 {
		opened = engine.New(o)
	} else {
		saved, _ := cutBlock(rest) // It is read in place, since there may be no room for a copy.
		if opened, err = engine.Restore(saved, o); err != nil {
			return err
		}
	}
	w.number(int64(len(engines)))
	engines = append(engines, &hosted{Engine: opened})
	return nil
}

func leftOut(r *request, w *response) error {
	for _, omission := range r.engine.LeftOut() {
		w.text(omission.Kind)
		w.text(omission.Name)
		w.text(omission.Reason)
		w.text(omission.Code)
	}
	return nil
}

func closeEngine(r *request, _ *response) error {
	engines[r.engineID] = nil
	return nil
}

func connect(r *request, w *response) error {
	w.number(r.engine.Connect().ID())
	return nil
}

// disconnect accepts a client that is already gone, as after CLIENT KILL.
func disconnect(r *request, _ *response) error {
	if client := r.engine.Client(r.clientID); client != nil {
		client.Close()
	}
	return nil
}

func exec(r *request, w *response) error {
	w.buffer = r.client.AppendExec(w.buffer, string(r.body))
	return nil
}

func resp(r *request, w *response) error {
	w.buffer = r.client.RESP(w.buffer, r.words())
	return nil
}

func run(r *request, w *response) error {
	return answer(r.client.Run(string(r.body)), r, w)
}

// runAsFirstRelease is run, for a line that the first release stored.
func runAsFirstRelease(r *request, w *response) error {
	return answer(r.engine.rules().Run(r.client, string(r.body)), r, w)
}

func answer(result engine.Result, r *request, w *response) error {
	w.text(result.Text)
	w.text(result.Note)
	w.text(result.Fix)
	w.boolean(result.NeedsOtherClient)
	w.text(result.Kind)
	w.boolean(result.NeedsFull)
	w.boolean(result.Alters)
	return state(r, w)
}

// needsFull takes a list of lines.
func needsFull(r *request, w *response) error {
	w.boolean(slices.ContainsFunc(r.list(), r.engine.NeedsFull))
	return nil
}

func state(r *request, w *response) error {
	s := r.client.State()
	w.number(int64(s.DB))
	w.boolean(s.InMulti)
	w.boolean(s.Blocked)
	w.boolean(s.Subscribed)
	w.boolean(s.Monitoring)
	return nil
}

func interrupt(r *request, w *response) error {
	r.client.Interrupt()
	return state(r, w)
}

// tick adds nothing to what every operation on an engine does: set the time and fill in the header.
func tick(*request, *response) error { return nil }

func readClock(r *request, w *response) error {
	w.number(r.engine.Now())
	return nil
}

func messages(r *request, w *response) error {
	for _, message := range r.engine.Messages() {
		w.number(message.Client)
		w.text(message.Text)
		w.bytes(message.RESP)
		w.boolean(message.IsError)
	}
	return nil
}

func snapshot(r *request, w *response) error {
	w.buffer = r.engine.Snapshot()
	return nil
}

func checkpoint(r *request, w *response) error {
	w.buffer = r.engine.Checkpoint()
	return nil
}

func commands(_ *request, w *response) error {
	for _, spec := range table().All() {
		w.text(spec.Name)
		w.text(spec.Group)
		w.text(spec.Syntax)
		w.text(spec.Summary)
		w.text(spec.Since)
		w.text(spec.Build())
	}
	return nil
}
