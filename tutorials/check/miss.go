package check

import (
	"cmp"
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

const curlyQuotes = "“”‘’"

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
	case strings.ContainsAny(step.Command+step.Reply, curlyQuotes) && result.Note == "":
		miss.Note = "It has curly quotes, which redis-cli does not take as quotes."
	case step.Reply == "":
		miss.Note = strings.TrimSpace(result.Note + "\nIf this error is the point of the example, write it under the command.")
	}
	return miss
}
