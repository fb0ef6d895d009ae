package server

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var configCommands = []command.Spec{
	{Name: "CONFIG GET", Arity: -3, Flags: command.AdminFlags | command.Varies | command.Unordered, Run: configGet, Since: "2.0.0",
		Syntax: "parameter [parameter ...]", Summary: "Reads the settings whose names match a pattern."},
	{Name: "CONFIG SET", Arity: -4, Flags: command.AdminFlags | command.Alters, Run: configSet, Secrets: configSecrets, Since: "2.0.0",
		Syntax: "parameter value [parameter value ...]", Summary: "Changes settings: all that are given, or none."},
	{Name: "CONFIG RESETSTAT", Arity: 2, Flags: command.AdminFlags | command.Alters, Run: resetStats, Since: "2.0.0",
		Summary: "Sets the counters of INFO back to zero."},
	command.HelpFor("CONFIG", "5.0.0"),
}

// maxSetting bounds a value, since settings are no part of the memory count.
const maxSetting = 64 << 10

func configGet(call *command.Call) reply.Value {
	settings := call.Server().Settings()
	var found reply.Map
	for _, setting := range settings.All() {
		for _, name := range [...]string{setting.Name, setting.Alias} {
			if name = asRequested(call, name, setting.Hidden); name == "" {
				continue
			}
			value := settings.Get(setting.Name)
			if setting.Show != nil {
				value = setting.Show(value)
			}
			found = append(found, reply.Bulk(name), reply.Bulk(value))
		}
	}
	return found
}

// asRequested returns the name if an argument matches it, or "". Redis repeats a plain name as it was spelled.
func asRequested(call *command.Call, name string, hidden bool) string {
	for _, pattern := range call.Args {
		switch isPattern := strings.ContainsAny(pattern, "[*?"); {
		case !isPattern && len(pattern) == len(name) && command.Lower(pattern) == name:
			return pattern
		case isPattern && !hidden && call.Glob.Match(command.Lower(pattern), name):
			return name
		}
	}
	return ""
}

func configSet(call *command.Call) reply.Value {
	if len(call.Args)%2 != 0 {
		return command.ErrSyntax
	}
	refuse := func(name, why string) reply.Value {
		return reply.Error("ERR CONFIG SET failed (possibly related to argument '" + name + "') - " + why)
	}
	settings := call.Server().Settings()
	var names, values []string
	for args := call.Args; len(args) > 0; args = args[2:] {
		switch setting := settings.Find(args[0]); {
		case setting == nil:
			return reply.Error("ERR Unknown option or number of arguments for CONFIG SET - '" + command.Quotable(args[0]) + "'")
		case setting.Protected:
			return refuse(args[0], "can't set protected config")
		case setting.Parse == nil:
			return refuse(args[0], "can't set immutable config")
		case slices.Contains(names, command.Lower(args[0])):
			return refuse(args[0], "duplicate parameter")
		}
		names, values = append(names, command.Lower(args[0])), append(values, args[1])
	}
	for i, name := range names {
		if len(values[i]) > maxSetting {
			return refuse(name, "argument exceeds the playground's limit of 64 KiB")
		}
		setting := settings.Find(name)
		value, err := setting.Parse(values[i], settings.Get(setting.Name))
		if err != nil {
			return refuse(name, err.Error())
		}
		if settings.LacksPack(setting, value) {
			return command.NeedsFullError(setting.Name)
		}
		values[i] = strings.Clone(value)
	}
	for i, name := range names {
		settings.Set(settings.Find(name), values[i])
	}
	return reply.OK
}

func resetStats(call *command.Call) reply.Value {
	s := call.Server()
	*s.Stats() = command.Stats{StartedAt: s.Stats().StartedAt}
	data := &s.Store().Stats
	*data = store.Stats{Changes: data.Changes, PeakMemory: data.PeakMemory} // Redis keeps these two.
	for _, state := range s.PackStates() {
		if keeper, ok := state.(command.StatsKeeper); ok {
			keeper.ResetStats()
		}
	}
	return reply.OK
}

func configSecrets(words []string) (at []int) {
	secret := []string{"requirepass", "masterauth", "masteruser", "tls-key-file-pass", "tls-client-key-file-pass"}
	for i := 2; i+1 < len(words); i += 2 {
		if slices.Contains(secret, command.Lower(words[i])) {
			at = append(at, i+1)
		}
	}
	return at
}
