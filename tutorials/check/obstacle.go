package check

import (
	"regexp"
	"strings"

	"kvplay/engine/example"
)

// obstacleTo says why a computed reply would make a page worse, or returns "".
func obstacleTo(step example.Step, result example.Result) string {
	oldErrors, oldNothings := example.Voids(step.Reply)
	errors, nothings := example.Voids(result.Reply)
	// A list that has an error or a nil in it is a value all the same.
	collapses := strings.Contains(step.Reply, "\n") && !strings.Contains(result.Reply, "\n")
	if collapses {
		oldErrors, oldNothings = 0, 0
	}
	switch {
	case step.Reply == "":
		return "the page shows no reply"
	case result.Unavailable || result.Stamped || strings.Contains(result.Reply, "kvplay") || result.Varies && errors == 0:
		return "another server would not say the same"
	case result.Waits || result.Reply == "":
		return "there is no reply to write"
	case errors > oldErrors || result.Reply == "Invalid argument(s)":
		return "it would put an error in the place of a value"
	case nothings > oldNothings || collapses && result.Reply == "1) (integer) 0": // That is a search with no results.
		return "it would put a nil or an empty list in the place of a value"
	case result.Unmade:
		return "the reply is one for missing data"
	case strings.ContainsAny(step.Command, curlyQuotes):
		return "the command is at fault"
	}
	lines := strings.Split(step.Reply, "\n")
	for _, line := range lines {
		// One word may be a raw value. More may as well be prose.
		if line = strings.TrimSpace(line); !example.IsPrinted(line) && (len(lines) > 1 || !isOneWord(line)) {
			return "a line under the command may not be a reply"
		}
		if oldErrors == 0 && wordsAfterString.MatchString(strings.TrimSuffix(line, example.RemarkOn(line))) {
			return "the words after the reply would be lost; put # before them"
		}
	}
	return ""
}

var wordsAfterString = regexp.MustCompile(`".*"\s+[^"]+$`)

func isOneWord(line string) bool {
	return !strings.ContainsFunc(line, func(r rune) bool { return r == ' ' || r > '~' }) && !strings.HasSuffix(line, ".")
}
