package command

import (
	"strings"

	"kvplay/engine/bitmap"
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const bitfieldStepSyntax = "GET encoding offset | [OVERFLOW <WRAP | SAT | FAIL>] <SET encoding offset value | INCRBY encoding offset increment>"

var bitfieldCommands = []Spec{
	{Name: "BITFIELD", Arity: -2, Flags: Write | DenyOOM, Keys: OneKey, Use: Exchanges, UseIn: bitfieldUse, Run: bitfield, Event: "setbit", Since: "3.2.0",
		Syntax:  "key [" + bitfieldStepSyntax + " [" + bitfieldStepSyntax + " ...]]",
		Summary: "Reads, writes and adds to integers of any width that are packed in a string."},
	{Name: "BITFIELD_RO", Arity: -2, Flags: ReadOnly | Fast, Keys: OneKey, Run: bitfield, Since: "6.0.0",
		Syntax: "key [GET encoding offset [GET encoding offset ...]]", Summary: "Reads integers that are packed in a string."},
}

// bitfieldUse needs to write unless every step is a GET.
func bitfieldUse(words []string) KeyFlags {
	for i := 2; i < len(words); i += 2 {
		if Is(words[i], "GET") && i+2 < len(words) {
			i++
		} else if !Is(words[i], "OVERFLOW") || i+1 == len(words) {
			return Exchanges
		}
	}
	return Reads
}

// fieldStep is one GET, SET or INCRBY of a BITFIELD.
type fieldStep struct {
	bitmap.Field
	action   string
	operand  int64
	overflow string
}

func parseField(p *Parser) bitmap.Field {
	encoding := p.Next()
	digits, signed := strings.CutPrefix(encoding, "i")
	if !signed {
		digits = strings.TrimPrefix(encoding, "u")
	}
	width, _ := num.ParseInt(digits)
	p.Check(digits != encoding && width >= 1 && (width < 64 || width == 64 && signed),
		"ERR Invalid bitfield type. Use something like i16 u8. Note that u64 is not supported but i64 is.")
	unit := int64(1)
	offset, inFields := strings.CutPrefix(p.Next(), "#")
	if inFields {
		unit = width
	}
	return bitmap.Field{Offset: bitOffset(p, offset, unit), Width: width, Signed: signed}
}

// parseFieldSteps also returns how many bytes the writes reach, which is 0 if there are none.
func parseFieldSteps(p *Parser) (steps []fieldStep, size int64) {
	overflow := "WRAP"
	for p.More() {
		switch action := p.Keyword(); {
		case action == "OVERFLOW":
			overflow = p.Keyword()
			p.Check(overflow == "WRAP" || overflow == "SAT" || overflow == "FAIL", "ERR Invalid OVERFLOW type specified")
		case action == "GET" && len(p.Rest) >= 2:
			steps = append(steps, fieldStep{Field: parseField(p), action: action})
		case (action == "SET" || action == "INCRBY") && len(p.Rest) >= 3:
			step := fieldStep{parseField(p), action, p.Int(), overflow}
			steps, size = append(steps, step), max(size, step.End())
		default:
			p.Fail(ErrSyntax)
		}
	}
	return steps, size
}

func bitfield(c *Call) reply.Value {
	p := c.Parse(1)
	steps, size := parseFieldSteps(p)
	if p.Check(size == 0 || c.Spec.Has(Write), "ERR BITFIELD_RO only supports the GET subcommand"); p.Err != nil {
		return reply.Fail(p.Err)
	}
	var s *store.String
	var err error
	if size == 0 {
		s, err = store.Read[store.String](c.DB, c.Args[0])
	} else {
		s, err = c.padString(c.Args[0], size)
	}
	if err != nil {
		return reply.Fail(err)
	}
	results := make(reply.Array, len(steps))
	for i, step := range steps {
		results[i] = step.run(s)
	}
	return results
}

func (step fieldStep) run(s *store.String) reply.Value {
	old := step.Get(s.View())
	if step.action == "GET" {
		return reply.Int(old)
	}
	outcome := step.Fit(step.operand)
	if step.action == "INCRBY" {
		outcome = step.Add(old, step.operand)
	}
	value := outcome.Wrapped
	if step.overflow == "SAT" {
		value = outcome.Saturated
	} else if step.overflow == "FAIL" && outcome.Overflowed {
		return reply.Nil
	}
	if value != old {
		step.Set(s.Mutable(0), value)
	}
	if step.action == "SET" {
		return reply.Int(old)
	}
	return reply.Int(value)
}
