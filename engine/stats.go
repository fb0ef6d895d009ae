package engine

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// countCall counts a command that has run. One that blocks is counted once, as it starts.
func (e *Engine) countCall(call *command.Call) {
	counts := e.stats.Of(call.Spec)
	if call.Origin != command.Woken {
		e.stats.Commands++
		counts.Calls++
	}
	if err, failed := call.Reply.(reply.Error); failed {
		counts.Failed++
		e.countError(err, call.Origin)
	}
}

func (e *Engine) countRefusal(spec *command.Spec, err error, origin command.Origin) {
	if _, held := err.(command.Hold); held { //nolint:errorlint // never wrapped
		return
	}
	refusal := reply.Error(err.Error())
	if spec != nil && spec.Name == "EXEC" {
		refusal = execAborted(err)
	}
	e.countError(refusal, origin)
	if spec != nil {
		counts := e.stats.Of(spec)
		counts.Rejected++
		if origin == command.Woken && counts.Calls > 0 {
			counts.Calls-- // It was counted as it blocked, and will not run after all.
		}
	}
}

// countError does not count an error again when it ends the script that was given it.
func (e *Engine) countError(err reply.Error, origin command.Origin) {
	if e.scriptError == "" || !strings.HasPrefix(string(err), string(e.scriptError)+" script: ") {
		e.stats.CountError(err)
	}
	e.scriptError = ""
	if origin == command.InScript {
		e.scriptError = err
	}
}
