package check

import (
	"slices"

	"kvplay/engine"
	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/example"
	"kvplay/tutorials/page"
)

// checkExercise shows that doing nothing fails, and that the solution passes.
func checkExercise(x *page.Exercise, options engine.Options) []Miss {
	e := engine.New(options)
	session, reader, judge := example.NewSession(e), e.Connect(), e.Connect()
	play := func(b *page.Block) []Miss { return missesOf(b, session.PlayOn(reader, b.Steps)) }

	misses := play(x.Setup)
	if writers := writingProbes(x, e); len(writers) > 0 {
		return append(misses, writers...)
	}
	if len(unmet(x.Aims, judge)) == 0 {
		misses = append(misses, Miss{Line: x.Setup.Line, Command: "exercise", Cause: Wrong, Note: "Every goal holds before the reader has done anything."})
	}
	misses = append(misses, play(x.Solution)...)
	return slices.Concat(misses, unmet(x.Aims, judge), halfDone(x, options))
}

// halfDone plays the solution a line at a time, and reports the first that fails an "at once" goal.
func halfDone(x *page.Exercise, options engine.Options) []Miss {
	at := slices.IndexFunc(x.Aims, func(aim page.Aim) bool { return aim.AtOnce })
	if at < 0 {
		return nil
	}
	e := engine.New(options)
	session, reader, judge := example.NewSession(e), e.Connect(), e.Connect()
	isMet := func(aim page.Aim) bool { return len(unmet([]page.Aim{aim}, judge)) == 0 }
	isHalfDone := func() bool { return slices.ContainsFunc(x.Aims[:at], isMet) && len(unmet(x.Aims[:at], judge)) > 0 }
	note := "This leaves only some of the goals met that must be met at once: " + x.Aims[at].Label

	if session.PlayOn(reader, x.Setup.Steps); isHalfDone() {
		return []Miss{{Line: x.Setup.Line, Command: "exercise", Cause: Wrong, Note: note}}
	}
	for _, step := range x.Solution.Steps {
		if session.PlayOn(reader, []example.Step{step}); isHalfDone() {
			return []Miss{{Line: step.Line, Command: step.Command, Cause: Wrong, Note: note}}
		}
	}
	return nil
}

func unmet(aims []page.Aim, judge *engine.Client) (misses []Miss) {
	for _, aim := range aims {
		for _, probe := range aim.Probes {
			if reply := judge.Exec(probe.Command); !probe.Holds(reply) {
				misses = append(misses, Miss{
					Line: probe.Line, Command: probe.Command, Expected: probe.Reply, Actual: reply, Cause: Wrong,
					Note: "The solution does not reach the goal: " + aim.Label,
				})
			}
		}
	}
	return misses
}

func writingProbes(x *page.Exercise, e *engine.Engine) (misses []Miss) {
	for _, aim := range x.Aims {
		for _, probe := range aim.Probes {
			line, _ := cmdline.Parse(probe.Command) // A line that cannot be read shows up as a goal not reached.
			if spec := e.Resolve(line.Args); spec != nil && spec.Has(command.Write|command.Blocking) {
				misses = append(misses, Miss{
					Line: probe.Line, Command: probe.Command, Cause: Wrong,
					Note: "Goals are tested after every line that the reader types, so they may not write or block.",
				})
			}
		}
	}
	return misses
}
