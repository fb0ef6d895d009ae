package command

import "math"

// Millis reads a timeout in milliseconds that can be added to now.
func (p *Parser) Millis(now int64) int64 {
	ms := p.IntAtLeast(math.MinInt64, "ERR timeout is not an integer or out of range")
	p.Check(ms >= 0, "ERR timeout is negative")
	p.Check(ms <= math.MaxInt64-now, "ERR timeout is out of range")
	return ms
}
