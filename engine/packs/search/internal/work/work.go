// Package work counts what one search command costs, so that no query runs for minutes or
// fills the memory. It imports nothing of kvplay.
package work

import "errors"

// The errors of a spent Budget.
var (
	ErrTooSlow  = errors.New("ERR the query would exceed the playground's limit of 50 million steps")
	ErrTooLarge = errors.New("ERR the query would hold more than the playground's limit of 128 MiB")
)

const (
	maxSteps = 50_000_000
	maxHeld  = 128 << 20
)

// MaxDepth is how deeply a query or an expression may nest.
const MaxDepth = 128

// Budget is what a command has used. A step is about one look at a document or a word.
// The zero value has used nothing.
type Budget struct {
	steps, held int64
	err         error
}

// Spend counts steps, and reports whether the command may go on.
func (b *Budget) Spend(steps int) bool {
	if b.steps += int64(steps); b.steps > maxSteps {
		b.Fail(ErrTooSlow)
	}
	return b.err == nil
}

// Read is Spend for going through so many bytes.
func (b *Budget) Read(bytes int) bool { return b.Spend(1 + bytes/16) }

// Hold counts bytes that the command keeps, and reports whether it may go on.
func (b *Budget) Hold(bytes int) bool {
	if b.held += int64(bytes); b.held > maxHeld {
		b.Fail(ErrTooLarge)
	}
	return b.err == nil
}

// Fail ends the command with err, unless that is nil or there is an earlier one.
func (b *Budget) Fail(err error) {
	if b.err == nil {
		b.err = err
	}
}

// Err is why the command must end, or nil.
func (b *Budget) Err() error { return b.err }
