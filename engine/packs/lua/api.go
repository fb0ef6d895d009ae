package lua

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/internal/sha"
	"kvplay/engine/packs/lua/vm"
	"kvplay/engine/reply"
)

// The version of Redis whose scripts these are.
const (
	redisVersion       = "7.4.1"
	redisVersionNumber = 7<<16 | 4<<8 | 1
)

// debuggerAPI is what only EVAL has. None of it does anything outside a debugging session.
var debuggerAPI = vm.Natives{
	{"breakpoint", func(t *vm.Thread) int { return t.Return(vm.Bool(false)) }},
	{"debug", func(*vm.Thread) int { return 0 }},
	{"replicate_commands", func(t *vm.Thread) int { return t.Return(vm.Bool(true)) }},
}

// api returns the redis table.
func (box *sandbox) api(t *vm.Thread, more vm.Natives) *vm.Table {
	api := commonAPI(t, slices.Concat(more, vm.Natives{
		{"call", box.call}, {"pcall", box.pcall}, {"setresp", box.setresp}, {"acl_check_cmd", box.aclCheck},
		{"error_reply", errorReply}, {"status_reply", statusReply}, {"sha1hex", sha1hex}, {"set_repl", setRepl},
	}))
	for i, name := range []string{"REPL_NONE", "REPL_AOF", "REPL_REPLICA", "REPL_ALL"} {
		t.Override(api, name, vm.Number(i))
	}
	t.Override(api, "REPL_SLAVE", api.RawGetString("REPL_REPLICA"))
	return api
}

// loadAPI returns the redis table of a library that is loading.
func (box *sandbox) loadAPI(t *vm.Thread) *vm.Table {
	return t.FreezeGlobals(commonAPI(t, vm.Natives{{"register_function", box.register}}))
}

var logLevels = []string{"LOG_DEBUG", "LOG_VERBOSE", "LOG_NOTICE", "LOG_WARNING"}

func commonAPI(t *vm.Thread, natives vm.Natives) *vm.Table {
	api := t.Library(natives)
	t.Override(api, "log", t.NewFunction(log))
	for i, name := range logLevels {
		t.Override(api, name, vm.Number(i))
	}
	t.Override(api, "REDIS_VERSION", vm.String(redisVersion))
	t.Override(api, "REDIS_VERSION_NUM", vm.Number(redisVersionNumber))
	return api
}

// raise throws an error as a table, which is how an error reply travels in Lua.
func raise(t *vm.Thread, message string) { t.Throw(wrapped(t, "err", t.NewString("ERR "+message))) }

func (box *sandbox) call(t *vm.Thread) int {
	result := box.running.send(t)
	value := fromReply(t, result, box.running.protocol)
	if _, failed := result.(reply.Error); failed {
		t.Throw(value)
	}
	return t.Return(value)
}

func (box *sandbox) pcall(t *vm.Thread) int {
	return t.Return(fromReply(t, box.running.send(t), box.running.protocol))
}

// commandWords reads a native's arguments as a command.
func commandWords(t *vm.Thread) ([]string, error) {
	if t.Count() == 0 {
		return nil, reply.Error("ERR Please specify at least one argument for this redis lib call")
	}
	words := make([]string, t.Count())
	for i := range words {
		switch arg := t.Arg(i + 1).(type) {
		case vm.String:
			words[i] = string(arg)
		case vm.Number:
			words[i] = num.FormatFloat(float64(arg))
		default:
			return nil, reply.Error("ERR Lua redis lib command arguments must be strings or integers")
		}
		t.Spend(wordSteps + len(words[i])/wordBytesPerStep)
	}
	return words, nil
}

// send runs the command in a native's arguments.
func (r *run) send(t *vm.Thread) reply.Value {
	words, err := commandWords(t)
	if err != nil {
		return reply.Fail(err)
	}
	spec, err := r.resolve(words)
	if err != nil {
		t.Spend(dispatchSteps)
		return reply.Fail(err)
	}
	data := r.call.DB.Store
	t.Spend(commandSteps(spec, words, &data.DBs[r.client.Selected()]))
	before := data.Used()
	// A script that has declared its writes, or has begun them, is not stopped half way.
	result := r.client.Run(spec, words, r.protocol, r.wrote || r.flags&undeclared == 0)
	r.wrote = r.wrote || spec.Has(command.Write) && result != reply.Value(command.ErrOOM)
	t.Spend(int(max(0, data.Used()-before) / growthPerStep))
	if result == reply.Value(command.ErrReplyTooLarge) {
		t.Spend(vm.MaxSteps / 4)
	}
	return result
}

func (r *run) resolve(words []string) (*command.Spec, error) {
	spec, err := r.client.Resolve(words)
	switch {
	case isUnknown(spec, words):
		return nil, reply.Error("ERR Unknown Redis command called from script")
	case err != nil && err == error(command.ArityError(spec)): //nolint:errorlint // never wrapped
		return nil, reply.Error("ERR Wrong number of args calling Redis command from script")
	case spec.Has(command.NoScript):
		return nil, reply.Error("ERR This Redis command is not allowed from script")
	case err != nil:
		return nil, err
	case r.readOnly() && spec.Has(command.Write|command.MayReplicate):
		return nil, reply.Error("ERR Write commands are not allowed from read-only scripts.")
	}
	return spec, nil
}

func (r *run) readOnly() bool { return r.flags&noWrites != 0 || r.call.Spec.Has(command.ReadOnly) }

func isUnknown(spec *command.Spec, words []string) bool {
	return spec == nil || len(spec.Subs) > 0 && len(words) > 1
}

func (box *sandbox) aclCheck(t *vm.Thread) int {
	words, err := commandWords(t)
	if err != nil {
		t.Throw(fromReply(t, reply.Fail(err), 2))
	}
	spec, _ := box.running.client.Resolve(words)
	if isUnknown(spec, words) {
		raise(t, "Invalid command passed to redis.acl_check_cmd()")
	}
	t.Spend(dispatchSteps)
	return t.Return(vm.Bool(box.running.call.Permits(spec, words) == nil))
}

func (box *sandbox) setresp(t *vm.Thread) int {
	if t.Count() != 1 {
		raise(t, "redis.setresp() requires one argument.")
	}
	protocol := looseInt(t, 1)
	if protocol != 2 && protocol != 3 {
		raise(t, "RESP version must be 2 or 3.")
	}
	box.running.protocol = int(protocol)
	return 0
}

// looseInt reads an argument as a whole number, or as 0 if it is no number.
func looseInt(t *vm.Thread, n int) int64 {
	f, _ := t.ToNumber(t.Arg(n))
	return vm.ToInteger(f)
}

func errorReply(t *vm.Thread) int {
	return textReply(t, "err", func(text string) string {
		if text = strings.TrimPrefix(num.BeforeNUL(text), "-"); !strings.Contains(text, " ") {
			text = "ERR " + text
		}
		return strings.TrimRight(text, "\r\n")
	})
}

func statusReply(t *vm.Thread) int {
	return textReply(t, "ok", func(text string) string { return text })
}

func textReply(t *vm.Thread, field string, tidy func(string) string) int {
	text, ok := t.Arg(1).(vm.String)
	if !ok || t.Count() != 1 {
		return t.Return(wrapped(t, "err", vm.String("ERR wrong number or type of arguments")))
	}
	t.Spend(len(text) / 16)
	return t.Return(wrapped(t, field, t.NewString(tidy(string(text)))))
}

func sha1hex(t *vm.Thread) int {
	if t.Count() != 1 {
		raise(t, "wrong number of arguments")
	}
	text, _ := t.ToString(t.Arg(1))
	t.Spend(30 + len(text)/3)
	return t.Return(t.NewString(sha.Hex1(text)))
}

// setRepl only checks its argument: there are no replicas.
func setRepl(t *vm.Thread) int {
	if t.Count() != 1 {
		raise(t, "redis.set_repl() requires one argument.")
	}
	if looseInt(t, 1)&^3 != 0 {
		raise(t, "Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.")
	}
	return 0
}

// log only checks its arguments: there is no log file.
func log(t *vm.Thread) int {
	if t.Count() < 2 {
		raise(t, "redis.log() requires two arguments or more.")
	}
	if _, ok := t.ToNumber(t.Arg(1)); !ok {
		raise(t, "First argument must be a number (log level).")
	}
	if level := looseInt(t, 1); level < 0 || level >= int64(len(logLevels)) {
		raise(t, "Invalid debug level.")
	}
	return 0
}
