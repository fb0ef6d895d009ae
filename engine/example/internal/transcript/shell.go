package transcript

import (
	"slices"
	"strings"

	"kvplay/engine/cmdline"
)

// IsShellLine reports whether a line, after its prompt, calls redis-cli.
func IsShellLine(line string) bool {
	program, _, _ := strings.Cut(line, " ")
	return cmdline.IsProgram(program)
}

// hasCommand is false of a shell line that only opens redis-cli.
func hasCommand(line string) bool {
	parsed, err := cmdline.Parse(line)
	if err == nil {
		return len(parsed.Args) > 0
	}
	// An option that a tab does not have: the line counts if it names a command all the same.
	return slices.ContainsFunc(scan(line, 0).words, func(w word) bool { return Find(w.text) != nil && !strings.Contains(line, "--cluster") })
}

// cutPipeline drops what a shell would not pass to redis-cli, and says whether the shell has a hand in the reply.
func cutPipeline(line string) (command string, cut bool) {
	if !IsShellLine(line) {
		return line, false
	}
	for _, w := range scan(line, 0).words {
		redirects := hasAnyPrefix(w.text, ">", "2>", "&>") || w.text[0] == '<' && angleEnd(line[w.start:]) == 0
		if redirects || hasAnyPrefix(w.text, "|", "&", ";") {
			return trimEnd(line[:w.start]), true
		}
	}
	return line, strings.Contains(line, "$(") || strings.Contains(line, "`")
}
