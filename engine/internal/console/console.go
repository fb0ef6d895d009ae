// Package console holds what only a console needs: HELP, notes for newcomers, which lines
// are worth undoing or need the full build, and looking at the data. No reply depends on it.
// It may import command, store, reply, cmdline, num, glob, dump and ascii.
package console

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/dump"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Engine is what a Console needs of the runtime.
type Engine interface {
	Store() *store.Store
	Table() *command.Table
	Hooks() *command.Hooks
	Settings() *command.Settings
	AllowedMemory() int64
	// Run calls a handler in RESP3, for no client and past every guard and listener.
	Run(spec *command.Spec, words []string, db *store.DB) reply.Value
}

// Console serves all the consoles of one engine.
type Console struct {
	engine Engine
	store  *store.Store
	table  *command.Table
	trail
}

// New returns the Console of an engine.
func New(e Engine) *Console {
	c := &Console{engine: e, store: e.Store(), table: e.Table()}
	c.following = e.Hooks().Listen(c.remember)
	return c
}

// Line is what the runtime found out about a typed line.
type Line struct {
	Text  string
	Words []string      // nil if it was not sent
	Spec  *command.Spec // as much as was recognised
	Err   error         // why it does not resolve
	DB    *store.DB     // the one that it ran in

	Output string // what redis-cli prints
	Failed bool
}

// MissingPack returns the error of a line that only the full build can answer. core says that
// the engine has no packs.
func (c *Console) MissingPack(l Line, core bool) error {
	switch {
	case l.Spec == nil:
	case l.Spec.Run == nil && l.Spec.Build() == "full":
		return l.Err
	case core && l.Err == nil && l.Spec.Name == "RESTORE" && dump.NeedsPack(c.store, []byte(l.Words[3])):
		return dump.ErrNeedsPack
	case core:
		for i, setting := range c.settingsIn(l) {
			if setting != nil && c.engine.Settings().LacksPack(setting, l.Words[3+2*i]) {
				return command.NeedsFullError(setting.Name)
			}
			if name := command.Lower(l.Words[2+2*i]); strings.HasPrefix(name, "search-") { // That pack lists its own.
				return command.NeedsFullError(name)
			}
		}
	}
	return nil
}

// settingsIn lists the settings that a CONFIG SET gives values to, with nil for an unknown one.
func (c *Console) settingsIn(l Line) (settings []*command.Setting) {
	for i := 2; l.Err == nil && l.Spec.Name == "CONFIG SET" && i+1 < len(l.Words); i += 2 {
		settings = append(settings, c.engine.Settings().Find(l.Words[i]))
	}
	return settings
}

// MayHaveAltered judges a line that has run by its command.
func (l Line) MayHaveAltered() bool {
	switch {
	case l.Err != nil:
		return false
	case l.Spec.Group == "scripting" && l.Spec.Parent == nil:
		return !l.Spec.Has(command.ReadOnly) // A script may write and then fail.
	}
	return !l.Failed && l.Spec.Has(command.Write|command.Alters)
}
