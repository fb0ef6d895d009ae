package engine

import (
	"slices"

	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/dump"
)

// NeedsFull reports whether Run would leave the line for the full build.
func (e *Engine) NeedsFull(text string) bool {
	if !e.core || len(text) > MaxLine {
		return false
	}
	line, err := cmdline.Parse(text)
	return err == nil && len(line.Args) > 0 && e.missingPack(line.Args) != nil
}

// missingPack returns the error of a command that only the full build can answer.
func (e *Engine) missingPack(words []string) error {
	spec, err := e.table.Resolve(words)
	switch {
	case spec == nil:
	case spec.Run == nil && spec.Build() == "full":
		return err
	case e.core && err == nil && spec.Name == "RESTORE":
		if dump.NeedsPack(e.store, []byte(words[3])) {
			return dump.ErrNeedsPack
		}
	}
	return nil
}

// settingCommands alter the server or a connection in a way that neither a key nor State shows.
var settingCommands = []string{
	"HELLO", "RESET", "QUIT", "CONFIG SET", "CLIENT SETNAME", "SCRIPT LOAD", "SCRIPT FLUSH",
	"HIMPORT PREPARE", "HIMPORT DISCARD", "HIMPORT DISCARDALL",
}

// mayHaveAltered judges the line that Run has just run.
func (e *Engine) mayHaveAltered(words []string, result Result) bool {
	spec, err := e.table.Resolve(words)
	if err != nil {
		return false
	}
	if spec.Group == "scripting" && spec.Parent == nil {
		return !spec.Has(command.ReadOnly) // A script may write and then fail.
	}
	return result.Kind != KindError && (spec.Has(command.Write) || slices.Contains(settingCommands, spec.Name))
}
