package command

import (
	"math"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Parser reads arguments in turn. It keeps the first error and reads nothing after
// it, so a handler checks Err once, before it acts. A missing argument is a syntax error.
type Parser struct {
	Rest []string
	Err  error
}

// Parse returns a Parser over the arguments from the given index on.
func (c *Call) Parse(from int) *Parser { return &Parser{Rest: c.Args[from:]} }

// Fail records err, unless it is nil or there is an earlier one.
//
//go:noinline
func (p *Parser) Fail(err error) {
	if p.Err == nil {
		p.Err = err
	}
}

// Check fails with err unless ok.
//
//go:noinline
func (p *Parser) Check(ok bool, err reply.Error) {
	if !ok {
		p.Fail(err)
	}
}

// More reports whether there is an argument left to read.
func (p *Parser) More() bool { return p.Err == nil && len(p.Rest) > 0 }

// End fails if arguments are left, and returns Err.
//
//go:noinline
func (p *Parser) End() error {
	p.Check(len(p.Rest) == 0, ErrSyntax)
	return p.Err
}

// Next reads one argument.
//
//go:noinline
func (p *Parser) Next() string {
	if !p.More() {
		p.Fail(ErrSyntax)
		return ""
	}
	arg := p.Rest[0]
	p.Rest = p.Rest[1:]
	return arg
}

// Take reads count arguments.
func (p *Parser) Take(count int64) []string {
	if p.Check(count >= 0 && count <= int64(len(p.Rest)), ErrSyntax); p.Err != nil {
		return nil
	}
	args := p.Rest[:count]
	p.Rest = p.Rest[count:]
	return args
}

// Keyword reads one argument, in upper case.
func (p *Parser) Keyword() string { return Upper(p.Next()) }

// Accept reads the next argument only if it is the keyword, which is in upper case.
//
//go:noinline
func (p *Parser) Accept(keyword string) bool {
	found := p.More() && Is(p.Rest[0], keyword)
	if found {
		p.Rest = p.Rest[1:]
	}
	return found
}

// option reads the next argument only if it is the keyword and a value follows it.
func (p *Parser) option(keyword string) bool { return len(p.Rest) > 1 && p.Accept(keyword) }

// Seek moves to what follows a keyword's first place among the words, if it has one. That
// is how modules find their options: in a fixed order, and passing over unknown words.
func (p *Parser) Seek(words []string, keyword string) bool {
	for i, word := range words {
		if p.Err == nil && Is(word, keyword) {
			p.Rest = words[i+1:]
			return true
		}
	}
	return false
}

// Either reads one of two keywords, and reports whether it was the first.
func (p *Parser) Either(first, second string) bool {
	arg := p.Next()
	p.Check(Is(arg, first) || Is(arg, second), ErrSyntax)
	return Is(arg, first)
}

// Int reads an integer.
//
//go:noinline
func (p *Parser) Int() int64 { return p.IntAtLeast(math.MinInt64, ErrNotInt) }

// intOr reads an integer. Anything else fails with err.
func (p *Parser) intOr(err reply.Error) int64 { return p.IntAtLeast(math.MinInt64, err) }

// IntAtLeast reads an integer that is not below low. Anything else fails with err.
func (p *Parser) IntAtLeast(low int64, err reply.Error) int64 {
	n, ok := num.ParseInt(p.Next())
	p.Check(ok && n >= low, err)
	return n
}

// IntBetween reads an integer from low to high, with Redis's errors that name the bounds.
func (p *Parser) IntBetween(low, high int64) int64 {
	n := p.Int()
	if n < low || n > high {
		p.Fail(reply.Error("ERR value is out of range, value must between " + num.FormatInt(low) + " and " + num.FormatInt(high)))
	}
	return n
}

// Float reads a double that is not NaN.
func (p *Parser) Float() float64 { return p.FloatOr(ErrNotFloat) }

// FloatOr is Float with another error.
func (p *Parser) FloatOr(err reply.Error) float64 {
	f, ok := num.ParseFloat(p.Next())
	p.Check(ok, err)
	return f
}

// DB reads a database's number. It returns nil on failure.
func (p *Parser) DB(s *store.Store) *store.DB {
	index := p.IntBetween(math.MinInt32, math.MaxInt32)
	if p.Check(index >= 0 && index < store.Databases, ErrDBIndex); p.Err != nil {
		return nil
	}
	return &s.DBs[index]
}

const (
	errTimeoutNegative = reply.Error("ERR timeout is negative")
	errTimeoutRange    = reply.Error("ERR timeout is out of range")
)

// Timeout reads a blocking command's timeout in seconds, and returns a Wait's Deadline.
func (p *Parser) Timeout(now int64) int64 {
	seconds, ok := num.ParseExtended(p.Next())
	p.Check(ok, "ERR timeout is not a float or out of range")
	ms := math.Ceil(seconds.Float()*1000 - 1e-6) // A double's 0.07 × 1000 is a hair over 70.
	if ms == 0 && seconds.Float() > 0 {
		ms = 1
	}
	p.Check(ms >= 0, errTimeoutNegative)
	p.Check(ms < float64(math.MaxInt64-now), errTimeoutRange)
	if p.Err != nil || ms == 0 {
		return 0
	}
	return now + int64(ms)
}

// Millis reads a timeout in milliseconds that can be added to now.
func (p *Parser) Millis(now int64) int64 {
	ms := p.intOr("ERR timeout is not an integer or out of range")
	p.Check(ms >= 0, errTimeoutNegative)
	p.Check(ms <= math.MaxInt64-now, errTimeoutRange)
	return ms
}

// Span turns an inclusive range of indexes, where -1 is the last of length elements,
// into a half-open one within bounds. An empty range gives 0, 0.
func Span(start, stop int64, length int) (from, to int) {
	if start < 0 {
		start = max(0, start+int64(length))
	}
	if stop < 0 {
		stop += int64(length)
	}
	if stop = min(stop, int64(length)-1); start > stop {
		return 0, 0
	}
	return int(start), int(stop) + 1
}
