//go:build js && wasm

package main

import (
	"strconv"

	"kvplay/engine/example"
)

// The lists that these operations take and give are described in web/src/runtime/examples.ts.

// items hands out a request's list. Past its end, or for what is no number, it gives zeros.
type items []string

func (l *items) text() (s string) {
	if len(*l) > 0 {
		s, *l = (*l)[0], (*l)[1:]
	}
	return s
}

func (l *items) number() int {
	n, _ := strconv.Atoi(l.text())
	return n
}

func (l *items) step() example.Step {
	return example.Step{Text: l.text(), Command: l.text(), Reply: l.text(), Client: l.number(), Loose: l.number() != 0}
}

func (l *items) blocks() (blocks []example.Block) {
	for len(*l) > 0 {
		b := example.Block{Start: example.Start(l.number())}
		if l.number() != 0 {
			b.Kind = example.Guess
		}
		for range l.number() {
			b.Steps = append(b.Steps, l.step())
		}
		blocks = append(blocks, b)
	}
	return blocks
}

func readChain(r *request, w *response) error {
	list := items(r.list())
	at, prompt := list.number(), list.text()
	var sources []example.Source
	for len(list) > 0 {
		sources = append(sources, example.Source{
			Text: list.text(), Language: list.text(), Start: example.Start(list.number()),
			Chosen: list.number() != 0, Apart: list.number() != 0, Prompt: prompt,
		})
	}
	for _, b := range example.Chain(sources, at) {
		w.number(int64(b.Start))
		w.boolean(b.Kind == example.Guess)
		w.number(int64(len(b.Steps)))
		for _, step := range b.Steps {
			w.text(step.Prompt)
			w.text(step.Text)
			w.text(step.Command)
			w.text(step.Reply)
			w.number(int64(step.Client))
			w.boolean(step.Loose)
			w.boolean(step.Open)
		}
	}
	return nil
}

func neededBlocks(r *request, w *response) error {
	list := items(r.list())
	for _, index := range example.Needed(list.blocks(), options(0, r.now)) {
		w.number(int64(index))
	}
	return nil
}

func playBlocks(r *request, _ *response) error {
	list := items(r.list())
	for _, b := range list.blocks() {
		r.engine.session().Play(r.client, b.Steps)
	}
	return nil
}

func runStep(r *request, w *response) error {
	list := items(r.list())
	result, line := r.engine.session().Run(r.client, list.step())
	w.text(line)
	return answer(result, r, w)
}
