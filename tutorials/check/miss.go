package check

import (
	"cmp"
	"regexp"
	"strings"

	"kvplay/engine/example"
	"kvplay/tutorials/page"
)

// Miss is a command that did not give its documented reply, or a fault in an exercise.
type Miss struct {
	File     string `json:"file"`
	Line     int    `json:"line"`
	Command  string `json:"command"`
	Expected string `json:"expected"`
	Actual   string `json:"actual"`
	Cause    Cause  `json:"cause"`
	Note     string `json:"note,omitempty"`
	Updated  bool   `json:"updated"`

	// replyLines are where Expected stands.
	replyLines []int
	// obstacle, if not "", says why Actual must not take its place.
	obstacle string
}

// Cause is what a miss comes from.
type Cause string

// The causes.
const (
	Wrong       Cause = "wrong"
	Unavailable Cause = "unavailable"
	MissingData Cause = "missing-data"
)

// causes has the words for each: as the reason of a block, and as a count in the summary.
var causes = map[Cause]struct{ reason, one, many string }{
	Wrong:       {"a reply differs", "wrong reply", "wrong replies"},
	Unavailable: {"a command is not available here", "command not available here", "commands not available here"},
	MissingData: {"it needs data that the page never made", "needs data that the page never made", "need data that the page never made"},
}

func missesOf(b *page.Block, results []example.Result) (misses []Miss) {
	derailed := false
	for i, result := range results {
		step := b.Steps[i]
		if !result.Matches && (b.Kind != example.Guess || step.Reply != "") {
			miss := missOf(step, result)
			if derailed {
				miss.obstacle = cmp.Or(miss.obstacle, "an earlier command of the block did not work")
			} else if b.Kind == example.Guess {
				miss.obstacle = cmp.Or(miss.obstacle, "the block is only a guess; give it prompts or the language redis")
			}
			misses = append(misses, miss)
		}
		errors, _ := example.Voids(result.Reply)
		derailed = derailed || errors > 0 && (!result.Matches || step.Loose) || !result.Matches && result.Unmade
	}
	return misses
}

func missOf(step example.Step, result example.Result) Miss {
	miss := Miss{
		Line: step.Line, Command: step.Command, Expected: step.Reply, Actual: result.Reply, Cause: Wrong, Note: result.Note,
		replyLines: step.ReplyLines, obstacle: obstacleTo(step, result),
	}
	switch {
	case result.Unavailable:
		miss.Cause, miss.Note = Unavailable, "Only a real server can answer this. Mark the block skip."
	case result.Waits:
		miss.Note = "It waits for another connection. Give that its own prompt, or both blocks the same db=NAME, or mark this one skip."
	case result.Unmade && result.Note == "":
		miss.Cause, miss.Note = MissingData, "The page never made the data that this uses. Add the commands that do, or mark the block skip."
	case strings.ContainsAny(step.Command+step.Reply, "“”‘’") && result.Note == "":
		miss.Note = "It has curly quotes, which redis-cli does not take as quotes."
	case step.Reply == "":
		miss.Note = strings.TrimSpace(result.Note + "\nIf this error is the point of the example, write it under the command.")
	}
	return miss
}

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
	case strings.ContainsAny(step.Command, "“”‘’"):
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
