package example

import "slices"

// likeliest picks the history to try first for a block that has no replies to decide by.
func (p *Page) likeliest(b *pageBlock) history {
	commands := b.Commands()
	if len(commands) < 2 {
		return p.head
	}
	// A page that sets up the same data a second time is starting over.
	for _, index := range p.head {
		if earlier := p.blocks[index].Commands(); len(earlier) > 0 && earlier[0].Command == commands[0].Command && b.opensWithWrite() {
			return nil
		}
	}
	if sure := p.headWithout((*pageBlock).isGuess); b.Kind == Sure && b.opensWithWrite() && !p.shares(sure, b.names) && p.shares(p.head, b.names) {
		return sure
	}
	return p.head
}

// headWithout is the history so far, less the blocks that pass a test.
func (p *Page) headWithout(test func(*pageBlock) bool) history {
	return slices.DeleteFunc(slices.Clone(p.head), func(i int) bool { return test(&p.blocks[i]) })
}

// isGuess is true of what may be a mere sketch, whose data the page does not count on.
func (b *pageBlock) isGuess() bool { return b.Kind == Guess }

// changesConnection is true of a block that shows another user or protocol. Pages go on without saying that they are back.
func (b *pageBlock) changesConnection() bool {
	return slices.ContainsFunc(b.calls, func(c call) bool { return c.is("AUTH", "HELLO") })
}

// mostRevisited bounds the histories that are played again for one block.
const mostRevisited = 3

// alternatives lists the other histories that are worth trying, the likeliest first.
func (p *Page) alternatives(b *pageBlock, tried history) (others []history) {
	offer := func(h history) {
		if !slices.Equal(h, tried) && !slices.ContainsFunc(others, func(other history) bool { return slices.Equal(h, other) }) {
			others = append(others, h)
		}
	}
	offer(p.head)
	offer(p.headWithout((*pageBlock).isGuess))
	offer(p.headWithout((*pageBlock).changesConnection))
	offer(nil)
	// A block with no replies could not show that it was meant to start over.
	revisited := 0
	for at, index := range slices.Backward(p.head) {
		if revisited < mostRevisited && !p.blocks[index].documented && p.shares(p.head[at:at+1], b.names) {
			offer(p.head[at:])
			revisited++
		}
	}
	revisited = 0
	for _, h := range slices.Backward(p.aside) {
		if revisited < mostRevisited && p.shares(h, b.names) {
			offer(h)
			revisited++
		}
	}
	offer(p.whole)
	return others
}

// shares reports whether a history uses any of the keys.
func (p *Page) shares(h history, names []string) bool {
	return slices.ContainsFunc(h, func(i int) bool {
		return slices.ContainsFunc(p.blocks[i].names, func(name string) bool { return slices.Contains(names, name) })
	})
}

// holds reports whether a step went as its page means it to. With no reply to go by, it should find its data.
func holds(b *pageBlock, results []Result, i int) bool {
	return results[i].Matches && (b.Steps[i].Reply != "" || !results[i].Unmade || b.calls[i].deletes())
}

// settled reports whether no other start could do better.
func settled(b *pageBlock, results []Result) bool {
	for i := range results {
		if !holds(b, results, i) && !results[i].Unavailable {
			return false
		}
	}
	return true
}

// improves goes reply by reply, which keeps one stale reply from changing where a whole block starts.
func improves(b *pageBlock, next, best []Result) (gains bool) {
	for i := range next {
		if holds(b, best, i) && !holds(b, next, i) {
			return false
		}
		gains = gains || holds(b, next, i) && !holds(b, best, i)
	}
	return gains
}
