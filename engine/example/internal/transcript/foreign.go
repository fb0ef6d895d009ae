package transcript

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/internal/ascii"
)

// The words that start a request and a statement. Some start commands too.
var (
	HTTPMethods = []string{"GET", "POST", "PUT", "PATCH", "DELETE", "HEAD", "OPTIONS"}
	SQLVerbs    = []string{"SELECT", "INSERT", "UPDATE", "DELETE", "CREATE", "ALTER", "DROP", "GRANT", "SHOW", "USE", "EXEC", "BEGIN"}
)

// Parameters are what the syntax of most commands calls their first argument.
var Parameters = []string{"key", "source", "destination", "channel", "pattern", "message", "script", "index", "password", "username"}

// IsForeign reports whether a line is HTTP or SQL.
func IsForeign(line string) bool {
	words := wordsOf(line)
	if len(words) < 2 || words[1] == "" {
		return false
	}
	verb, object := command.Upper(words[0]), strings.Trim(words[1], `"'`)
	if slices.Contains(HTTPMethods, words[0]) && hasAnyPrefix(object, "/", "http://", "https://") {
		return true
	}
	return slices.Contains(SQLVerbs, verb) && (len(words) > 2 || !ascii.IsDigit(words[1][0]) || strings.HasSuffix(line, ";"))
}

// IsSyntax reports whether a line is a command's bare form, such as "HGET key field" or "MULTI".
func IsSyntax(line string) bool {
	words := wordsOf(line)
	spec := Lookup(words)
	if spec == nil || IsShellLine(line) || strings.ContainsAny(line, `0123456789"'`) {
		return false
	}
	return len(words) == spec.Words() || slices.Contains(Parameters, words[spec.Words()])
}
