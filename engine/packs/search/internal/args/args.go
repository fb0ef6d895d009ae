// Package args reads the arguments of search commands, whose errors name the option that
// is at fault. It may import command, reply and num.
package args

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// What can be wrong with an argument.
const (
	missing     = "Expected an argument, but none provided"
	Unconverted = "Could not convert argument to expected type"
	OutOfBounds = "Value is outside acceptable bounds"
)

// Reader is a command.Parser with the errors of search. Each method takes the name by
// which its errors call the option.
type Reader struct{ command.Parser }

// New returns a Reader over words.
func New(words []string) *Reader { return &Reader{command.Parser{Rest: words}} }

// Refuse fails with the text.
func (r *Reader) Refuse(text string) { r.Fail(reply.Error(text)) }

// Bad fails with what is wrong with an option's arguments.
func (r *Reader) Bad(option, fault string) { r.Refuse("Bad arguments for " + option + ": " + fault) }

// Text reads one argument.
func (r *Reader) Text(option string) string {
	if len(r.Rest) == 0 {
		r.Bad(option, missing)
	}
	return r.Next()
}

// Number reads a double.
func (r *Reader) Number(option string) float64 {
	f, ok := num.ParseFloat(r.Text(option))
	if !ok {
		r.Bad(option, Unconverted)
	}
	return f
}

// Whole reads an integer from low up. One too large for 32 bits gives their largest.
func (r *Reader) Whole(option string, low int) int {
	n, ok := num.ParseInt(r.Text(option))
	if !ok {
		r.Bad(option, Unconverted)
	} else if n < int64(low) {
		r.Bad(option, OutOfBounds)
	}
	return int(max(min(n, math.MaxInt32), int64(low)))
}

// List reads a count, and that many arguments.
func (r *Reader) List(option string) []string {
	count := r.Whole(option, 0)
	if count > len(r.Rest) {
		r.Bad(option, missing)
	}
	return r.Take(int64(count))
}

// Within reads a List, and hands it to read as a Reader whose error becomes this one's.
func (r *Reader) Within(option string, read func(list *Reader)) {
	if list := New(r.List(option)); r.Err == nil {
		read(list)
		r.Fail(list.Err)
	}
}

// Limit reads the offset and the count that follow LIMIT.
func (r *Reader) Limit() (offset, count int) {
	r.Check(len(r.Rest) >= 2, "LIMIT requires two arguments")
	both := New(r.Take(2))
	offset, count = both.Whole("", 0), both.Whole("", 0)
	r.Check(both.Err == nil, "LIMIT needs two numeric arguments")
	r.Check(count > 0 || offset == 0, "The `offset` of the LIMIT must be 0 when `num` is 0")
	return offset, count
}

// Descending reads ASC or DESC, if one is next.
func (r *Reader) Descending() bool { return !r.Accept("ASC") && r.Accept("DESC") }

// Unknown fails for the next argument, which is one of so many.
func (r *Reader) Unknown(of int, option string) {
	if r.More() {
		r.Refuse("Unknown argument `" + r.Rest[0] + "` at position " + num.FormatInt(int64(of-len(r.Rest))) + " for " + option)
	}
}
