package transcript

import (
	"slices"
	"strings"
	"sync"

	"kvplay/engine"
	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/internal/ascii"
)

// ShellWords are the commands whose names, in lower case, are more likely a shell's.
var ShellWords = []string{
	"command", "copy", "dump", "echo", "eval", "exec", "function", "info", "module", "move", "ping", "rename", "reset",
	"script", "shutdown", "sort", "sync", "time", "touch", "type", "unlink", "wait", "watch",
}

// table has every command and container that any build knows of.
var table = sync.OnceValue(func() *command.Table { return engine.NewTable(nil) })

// Lookup returns the command or container that words name, whether or not they are right for it, or nil.
func Lookup(words []string) *command.Spec {
	if len(words) == 0 {
		return nil
	}
	return table().Named(words)
}

// Find returns the command or container that a line names, or nil.
func Find(line string) *command.Spec { return Lookup(wordsOf(line)) }

// nameOf returns the name of a line's command in capitals, whether or not it is known.
func nameOf(line string) string {
	words := wordsOf(line)
	if spec := Lookup(words); spec != nil {
		return spec.Name
	}
	if len(words) == 0 {
		return ""
	}
	return command.Upper(words[0])
}

// wordsOf returns the words of a line's command as they are written: with their quotes, and without a repeat count.
func wordsOf(line string) []string {
	if line = trimStart(line); IsShellLine(line) {
		parsed, _ := cmdline.Parse(line) // A line that cannot be read has no words.
		return parsed.Args
	}
	found := scan(line, 0).words
	words := make([]string, len(found))
	for i, w := range found {
		words[i] = w.text
	}
	if len(words) > 1 && strings.Trim(words[0], "0123456789") == "" {
		return words[1:]
	}
	return words
}

// readsAsCommand tells "SET a 1" and "set a 1" from the prose "Set a key" and a program's "keys = 1".
func readsAsCommand(line string) bool {
	words := wordsOf(line)
	return Lookup(words) != nil && (len(words) == 1 || words[1] != "=") && (words[0] == command.Upper(words[0]) || words[0] == command.Lower(words[0]))
}

// IsUpper reports whether a line's first word is in capitals.
func IsUpper(line string) bool {
	name, _, _ := strings.Cut(line, " ")
	return name == command.Upper(name) && name != command.Lower(name)
}

func fitsArity(line string) bool {
	words := wordsOf(line)
	spec := Lookup(words)
	return spec != nil && spec.Takes(len(words))
}

// isKeywordOf reports whether a word is one of a command's options.
func isKeywordOf(spec *command.Spec, word string) bool {
	isBreak := func(r rune) bool { return strings.ContainsRune(" []<>()|", r) }
	return word != "" && ascii.IsLetter(word[0]) && slices.Contains(strings.FieldsFunc(spec.Syntax, isBreak), command.Upper(word))
}

// IsShellsToo reports whether a line may as well be a shell's own.
func IsShellsToo(line string) bool {
	name, rest, _ := strings.Cut(line, " ")
	return slices.Contains(ShellWords, name) || name == "set" && hasAnyPrefix(rest, "-", "+")
}
