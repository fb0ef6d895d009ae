package firstrelease

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// The release counted so much for a word besides its text, and let a script pass maxmemory by this part of it.
const (
	wordBytes       = 48
	scriptOverdraft = 16
)

// withinMemory holds a command to maxmemory, which the release did not lift for a transaction or a script.
func withinMemory(call *command.Call, run command.Handler) reply.Value {
	if !call.Spec.Has(command.DenyOOM) {
		return run(call)
	}
	data, limit := call.DB.Store, call.Server().AllowedMemory()
	if call.Origin == command.InScript {
		limit += limit / scriptOverdraft
	}
	lifted := data.MaxMemory
	data.MaxMemory = min(limit, lifted)
	defer func() { data.MaxMemory = lifted }()
	room := data.MaxMemory - data.Used()
	for _, word := range call.Words {
		room -= wordBytes + int64(len(word))
	}
	if room < 0 {
		return command.ErrOOM
	}
	return run(call)
}
