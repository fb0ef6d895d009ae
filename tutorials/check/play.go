package check

import (
	"cmp"
	"slices"
	"sync"
	"time"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/example"
	"kvplay/engine/packs"
	"kvplay/tutorials/page"
)

var commands = sync.OnceValue(func() *command.Table { return engine.NewTable(packs.All()) })

// play counts and judges the blocks of a page, and returns its misses by line.
func (r *Report) play(p *page.Page) (misses []Miss) {
	// The clock is the real one, as in a console, because EXPIREAT depends on the date.
	options := engine.Options{Seed: 1, Now: time.Now().UnixMilli(), Packs: packs.All(), Table: commands()}
	outcomes := playExamples(p, options)
	for _, b := range p.Blocks {
		verdict := Block{File: p.Path, Line: b.Line, Status: StatusSkipped}
		switch outcome := outcomes[b]; {
		case b.Role == page.Skipped:
			r.Skipped++
			verdict.Reason = "it is marked skip"
		case b.Role == page.Plain && b.Kind == example.Refused:
			verdict.Reason = b.Reason
		case b.Role != page.Example:
			continue
		case outcome.Reason != "":
			verdict.Reason = outcome.Reason
		default:
			r.Examples++
			r.Commands += len(b.Commands())
			own := missesOf(b, outcome.Results)
			verdict.Status, verdict.Reason = statusOf(own, outcome.Results)
			misses = append(misses, own...)
		}
		r.Blocks = append(r.Blocks, verdict)
	}
	if p.Exercise != nil {
		r.Exercises++
		misses = append(misses, checkExercise(p.Exercise, options)...)
	}
	for i := range misses {
		misses[i].File = p.Path
	}
	slices.SortStableFunc(misses, func(a, b Miss) int { return cmp.Compare(a.Line, b.Line) })
	return misses
}

func playExamples(p *page.Page, options engine.Options) map[*page.Block]example.Outcome {
	outcomes := map[*page.Block]example.Outcome{}
	chain := example.NewPage(options)
	shared := map[string][]*page.Block{}
	for _, b := range p.Blocks {
		if b.Role == page.Example && b.DB != "" {
			shared[b.DB] = append(shared[b.DB], b)
		} else if b.Role == page.Example {
			outcomes[b] = chain.Play(b.Block)
		}
	}
	for _, blocks := range shared {
		var examples []example.Block
		for _, b := range blocks {
			examples = append(examples, b.Block)
		}
		for i, results := range example.PlayTogether(examples, options) {
			outcomes[blocks[i]] = example.Outcome{Results: results}
		}
	}
	return outcomes
}

// statusOf goes by a block's first fault, from which the others may follow.
func statusOf(misses []Miss, results []example.Result) (Status, string) {
	first := slices.IndexFunc(results, func(r example.Result) bool { return !r.Matches })
	switch {
	case first >= 0 && results[first].Unavailable:
		return StatusUnavailable, causes[Unavailable].reason
	case len(misses) > 0:
		return StatusMiss, causes[misses[0].Cause].reason
	}
	return StatusPass, ""
}
