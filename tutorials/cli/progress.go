package cli

import (
	"fmt"
	"io"
	"time"
)

// progressDelay keeps a short run quiet.
var progressDelay = 300 * time.Millisecond

const (
	progressInterval = 100 * time.Millisecond
	eraseLine        = "\r\x1b[K"
)

// progress keeps one line of a terminal up to date.
type progress struct {
	out   io.Writer
	next  time.Time // when to write again
	shown bool
}

func (p *progress) show(done, all int) {
	if now := time.Now(); !now.Before(p.next) {
		fmt.Fprintf(p.out, "%sChecking page %d of %d", eraseLine, done+1, all)
		p.next, p.shown = now.Add(progressInterval), true
	}
}

func (p *progress) erase() {
	if p.shown {
		fmt.Fprint(p.out, eraseLine)
	}
}
