package check

import (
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
	if len(unmet(x, judge)) == 0 {
		misses = append(misses, Miss{Line: x.Setup.Line, Command: "exercise", Cause: Wrong, Note: "Every goal holds before the reader has done anything."})
	}
	misses = append(misses, play(x.Solution)...)
	return append(misses, unmet(x, judge)...)
}

func unmet(x *page.Exercise, judge *engine.Client) (misses []Miss) {
	for _, aim := range x.Aims {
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
