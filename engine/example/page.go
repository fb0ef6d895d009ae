package example

import (
	"slices"

	"kvplay/engine"
	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/example/internal/transcript"
)

// Page plays blocks in their order, and decides where each starts.
//
// A block starts from a history: earlier blocks, played in order on an empty engine. The
// first choice is the history that the block before leaves. Another takes its place if it
// gains a documented reply and loses none.
type Page struct {
	options engine.Options
	blocks  []pageBlock
	head    history
	// set aside are the histories that a block has turned away from, oldest first. A later one may go back.
	aside []history
	// whole has every block that a later one has not started over on, for one that needs data from several histories.
	whole history
	// live has played head. It is nil if it has since played something else.
	live *stage
}

// history has indexes of Page.blocks.
type history []int

type pageBlock struct {
	Block
	calls []call
	names []string // of the keys and indexes that it uses
	// documented says that it shows a reply.
	documented bool
}

// stage is an engine with the connection that blocks share.
type stage struct {
	session *Session
	client  *engine.Client
}

// Outcome is what came of a Block.
type Outcome struct {
	Results []Result // one for each step
	// After lists the earlier blocks that it starts from, by the order in which Play was given them.
	After []int
	// Reason, if not "", says why the block has turned out to be no example. Later blocks do not start from it.
	Reason string
}

// attempt is a block played after one history.
type attempt struct {
	Outcome
	*stage
}

// NewPage returns a page whose engines have those options.
func NewPage(o engine.Options) *Page { return &Page{options: o} }

// Play runs the page's next block.
func (p *Page) Play(block Block) Outcome {
	b := p.add(block)
	first := p.head
	if b.Start == Fresh {
		first, p.aside, p.whole = nil, nil, nil
	} else if b.Start == Auto && !b.documented {
		first = p.likeliest(b)
	}
	best := p.try(first, b)
	if b.Start == Auto && !settled(b, best.Results) {
		for _, other := range p.alternatives(b, first) {
			if next := p.try(other, b); improves(b, next.Results, best.Results) {
				best = next
			}
			if settled(b, best.Results) {
				break
			}
		}
	}
	if b.Kind == Guess {
		best.Reason = doubt(b, best)
	} else if len(b.Steps) == 1 && !b.documented && !best.Results[0].Matches && b.calls[0].keys != nil && transcript.IsSyntax(b.Steps[0].Command) {
		best.Reason = reasonPlaceholder
	}
	continues := slices.Equal(best.After, p.head)
	switch {
	case best.Reason == "":
		if !continues && b.Start != Fresh {
			p.aside = append(p.aside, p.head)
			p.whole = slices.DeleteFunc(slices.Clone(p.whole), func(i int) bool {
				return !slices.Contains(best.After, i) && p.shares(history{i}, b.names)
			})
		}
		p.whole = append(p.whole, len(p.blocks)-1)
		p.head, p.live = append(slices.Clone(best.After), len(p.blocks)-1), best.stage
	case continues && !b.mayAlter():
		p.live = best.stage
	}
	return best.Outcome
}

// Needed returns the earlier blocks that the last one starts from, by their indexes.
func Needed(blocks []Block, o engine.Options) []int {
	first := 0
	for i, b := range blocks {
		if b.Start == Fresh {
			first = i
		}
	}
	if first >= len(blocks)-1 {
		return nil
	}
	page, outcome := NewPage(o), Outcome{}
	for _, b := range blocks[first:] {
		outcome = page.Play(b)
	}
	needed := make([]int, len(outcome.After))
	for i, index := range outcome.After {
		needed[i] = first + index
	}
	return needed
}

func (p *Page) add(block Block) *pageBlock {
	b := pageBlock{Block: block}
	for _, step := range block.Steps {
		line, _ := cmdline.Parse(step.Command) // A line that cannot be read names nothing.
		c := callOf(line, nil)
		b.calls, b.names = append(b.calls, c), append(b.names, c.names()...)
		b.documented = b.documented || step.Reply != ""
	}
	p.blocks = append(p.blocks, b)
	return &p.blocks[len(p.blocks)-1]
}

func (p *Page) try(after history, b *pageBlock) attempt {
	s := p.live
	if s != nil && slices.Equal(after, p.head) {
		p.live = nil
	} else {
		e := engine.New(p.options)
		s = &stage{NewSession(e), e.Connect()}
		for _, index := range after {
			s.session.Play(s.client, p.blocks[index].Steps)
		}
	}
	return attempt{Outcome{Results: s.session.Play(s.client, b.Steps), After: after}, s}
}

func (b *pageBlock) opensWithWrite() bool {
	at := slices.IndexFunc(b.calls, func(c call) bool { return c.spec != nil })
	return at >= 0 && b.calls[at].spec.Has(command.DenyOOM)
}

func (b *pageBlock) mayAlter() bool {
	return slices.ContainsFunc(b.calls, func(c call) bool { return c.spec != nil && !c.spec.Has(command.ReadOnly) })
}

// doubt says why a guess that has been played is no example after all, or returns "".
func doubt(b *pageBlock, a attempt) string {
	unmade, differs, failed := false, false, false
	for i, result := range a.Results {
		hasReply := b.Steps[i].Reply != ""
		unmade = unmade || result.Unmade
		differs = differs || hasReply && !result.Matches
		failed = failed || !hasReply && !result.Matches && !result.Unavailable
	}
	switch {
	case unmade && !a.session.anyIs(b.names, made) && (differs || !b.documented):
		return "it only reads what the page never made"
	case failed && !differs:
		return "it gives an error that the page does not show"
	}
	return ""
}
