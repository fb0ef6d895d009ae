package example

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/example/internal/printed"
	"kvplay/engine/example/internal/transcript"
)

// What a reader of Markdown needs to know of a line, before there is a block.

// PromptOf returns the prompt that starts a line, or "".
func PromptOf(line string) string { return transcript.PromptOf(line) }

// NamesServer reports whether a prompt is surely that of redis-cli.
func NamesServer(prompt string) bool { return transcript.NamesServer(prompt) }

// IsComment reports whether a line is a comment.
func IsComment(line string) bool { return transcript.IsComment(line) }

// LooksLikeReply tells a reply from prose.
func LooksLikeReply(line string) bool { return transcript.LooksLikeReply(line) }

// What a writer of replies needs to know.

// IsPrinted reports whether a line is surely what redis-cli prints: a list's item or a whole value.
func IsPrinted(line string) bool { return transcript.IsPrinted(line) }

// RemarkOn returns what an author has written after the value on a reply's line, with the space before it.
func RemarkOn(line string) string {
	value := printed.Unnumbered(strings.TrimSpace(line))
	return value[len(printed.CutRemark(value)):]
}

// Voids counts the errors in a reply, and its nils and empty lists.
func Voids(reply string) (errors, nothings int) {
	for _, leaf := range printed.Parse(reply).Leaves(nil) {
		switch printed.TypeOf(leaf) {
		case "error":
			errors++
		case "nil", printed.Empty:
			nothings++
		}
	}
	return errors, nothings
}

// What a page needs to know before the engine has loaded.

// Vocabulary returns the lists of words that blocks are judged by, each under its name.
func Vocabulary() map[string][]string {
	return map[string][]string{
		"REDIS_LANGUAGES": RedisLanguages, "PLAIN_LANGUAGES": PlainLanguages, "OTHER_PROGRAMS": transcript.OtherPrograms,
		"SHELL_WORDS": transcript.ShellWords, "HTTP_METHODS": transcript.HTTPMethods, "SQL_VERBS": transcript.SQLVerbs,
		"PARAMETERS": transcript.Parameters,
	}
}

// OnlyReads reports whether a command has nothing to show until another has made its key or index.
func OnlyReads(spec *command.Spec) bool {
	hasKeys := spec.Keys.First > 0 || spec.Keys.Movable() && spec.Group != "scripting"
	return hasKeys && spec.Has(command.ReadOnly|command.Write) && !spec.Has(command.DenyOOM) || spec.Name == "SORT" ||
		usesIndex(spec) && spec.Name != "FT.CREATE"
}
