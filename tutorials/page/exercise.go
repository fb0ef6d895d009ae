package page

import (
	"regexp"
	"slices"
	"strconv"
	"strings"

	"kvplay/engine/example"
)

// Exercise is a task that is judged by the data it leaves.
type Exercise struct {
	Setup, Hint, Solution *Block
	Aims                  []Aim
}

// Aim is one thing that must hold, in words and as commands with the replies they must give.
type Aim struct {
	Label  string
	Probes []Probe
	// AtOnce, in place of probes, asks that no line leave some of the aims before it met and others not.
	AtOnce bool
}

// Probe is a command that reads the data. The page's script gets it as JSON.
type Probe struct {
	Line    int    `json:"-"`
	Command string `json:"command"`
	Reply   string `json:"reply"`
	// Range, if set, holds the least and the greatest integer that will do, in place of Reply.
	Range []int64 `json:"range,omitempty"`
}

// Holds reports whether a reply is the one wanted. web/src/course/goal.ts does the same.
func (p Probe) Holds(reply string) bool {
	if p.Range == nil {
		return reply == p.Reply
	}
	n, err := strconv.ParseInt(strings.TrimPrefix(reply, "(integer) "), 10, 64)
	return err == nil && n >= p.Range[0] && n <= p.Range[1]
}

func findExercise(blocks []*Block) (*Exercise, error) {
	parts := map[Role]*Block{}
	line := 0
	for _, b := range blocks {
		if b.Role == Plain || b.Role == Example || b.Role == Skipped {
			continue
		}
		if parts[b.Role] != nil {
			return nil, errorAt(b.Line, "a second %s block; a page has one exercise", b.Role)
		}
		parts[b.Role], line = b, b.Line
	}
	if parts[Setup] == nil && parts[Goal] == nil {
		// Pages that know nothing of exercises use these words too.
		if hint := parts[Hint]; hint != nil {
			hint.Role = Plain
		}
		if solution := parts[Solution]; solution != nil {
			solution.Role = Example
		}
		return nil, nil
	}
	for _, role := range []Role{Setup, Goal, Hint, Solution} {
		if parts[role] == nil {
			return nil, errorAt(line, "the exercise has no %s block", role)
		}
	}
	aims, err := readAims(parts[Goal])
	return &Exercise{Setup: parts[Setup], Hint: parts[Hint], Solution: parts[Solution], Aims: aims}, err
}

var integerRange = regexp.MustCompile(`^\(integer\) (-?\d{1,15})\.\.(-?\d{1,15})$`)

func readAims(goal *Block) ([]Aim, error) {
	var aims []Aim
	for _, step := range goal.Steps {
		if step.Command == "" {
			return nil, errorAt(step.Line, "%q is not a goal, a command or a reply", step.Text)
		}
		if example.IsComment(step.Command) {
			aims = append(aims, Aim{Label: strings.TrimLeft(step.Command, "#/ ")})
			continue
		}
		if len(aims) == 0 || step.Reply == "" {
			return nil, errorAt(step.Line, "a goal is a # comment that says it in words, then commands with their replies")
		}
		probe := Probe{Line: step.Line, Command: step.Command, Reply: step.Reply}
		if m := integerRange.FindStringSubmatch(step.Reply); m != nil {
			low, _ := strconv.ParseInt(m[1], 10, 64) // The pattern admits only what fits.
			high, _ := strconv.ParseInt(m[2], 10, 64)
			probe.Range = []int64{low, high}
		}
		last := &aims[len(aims)-1]
		last.Probes = append(last.Probes, probe)
	}
	if len(aims) == 0 {
		return nil, errorAt(goal.Line, "the goal block is empty")
	}
	for i, aim := range aims {
		if len(aim.Probes) > 0 {
			continue
		}
		label, atOnce := strings.CutPrefix(aim.Label, "at once: ")
		if !atOnce {
			return nil, errorAt(goal.Line, "the goal %q has no command to test it", aim.Label)
		}
		if i < 2 || slices.ContainsFunc(aims[:i], func(a Aim) bool { return a.AtOnce }) {
			return nil, errorAt(goal.Line, `an exercise may have one "at once" goal, after two or more others`)
		}
		aims[i] = Aim{Label: label, AtOnce: true}
	}
	return aims, nil
}
