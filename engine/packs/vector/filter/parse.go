package filter

import (
	"errors"
	"strconv"
	"strings"

	"kvplay/engine/internal/ascii"
)

const (
	// MaxDepth is how deep parentheses, signs and powers may nest.
	MaxDepth = 128
	// MaxLength is the most bytes that an expression may take.
	MaxLength = 1 << 20
)

// The ways in which an expression can be too much.
var (
	ErrTooDeep = errors.New("ERR FILTER expression is nested too deeply")
	ErrTooLong = errors.New("ERR FILTER expression is too long")
)

// infixes has each spelling before any that it starts with. Higher ranks bind tighter.
var infixes = []struct {
	text string
	op   operator
	rank int
}{
	{"or", or, 1}, {"||", or, 1}, {"and", and, 2}, {"&&", and, 2},
	{"==", equal, 3}, {"!=", unequal, 3}, {"<=", atMost, 3}, {">=", atLeast, 3}, {"<", less, 3}, {">", greater, 3}, {"in", in, 3},
	{"+", add, 4}, {"-", subtract, 4}, {"**", power, 6}, {"*", multiply, 5}, {"/", divide, 5}, {"%", remainder, 5},
}

const prefixRank = 7

// parser writes a program in postfix order, so that running it needs no recursion.
type parser struct {
	rest    string
	program []step
	depth   int
	err     error
}

// Compile reads an expression. Its errors are ready to be replies.
func Compile(source string) (*Filter, error) {
	if len(source) > MaxLength {
		return nil, ErrTooLong
	}
	p := parser{rest: source}
	p.expression(0)
	p.skipSpace()
	if p.require(p.rest == ""); p.err != nil {
		return nil, p.err
	}
	return &Filter{program: p.program, budget: maxWork}, nil
}

func (p *parser) require(ok bool) {
	if !ok && p.err == nil {
		near := strings.NewReplacer("\r", " ", "\n", " ").Replace(p.rest[:min(len(p.rest), 128)])
		p.err = errors.New("ERR syntax error in FILTER expression near: " + near)
	}
}

func (p *parser) skipSpace() { p.rest = strings.TrimLeft(p.rest, " \t\r\n") }

func startsName(b byte) bool { return ascii.IsLetter(b) || b == '_' || b >= 0x80 }

// accept reads a symbol, or a whole word.
func (p *parser) accept(token string) bool {
	p.skipSpace()
	rest, found := strings.CutPrefix(p.rest, token)
	if !found || p.err != nil || startsName(token[0]) && rest != "" && startsName(rest[0]) {
		return false
	}
	p.rest = rest
	return true
}

// expression reads an operand, and the operators after it that have at least the rank.
func (p *parser) expression(rank int) {
	if p.depth++; p.depth > MaxDepth+1 && p.err == nil {
		p.err = ErrTooDeep
	}
	p.operand()
	for p.infix(rank) {
	}
	p.depth--
}

func (p *parser) infix(rank int) bool {
	for _, infix := range infixes {
		if infix.rank < rank || !p.accept(infix.text) {
			continue
		}
		if infix.op == power { // It alone groups from the right.
			p.expression(infix.rank)
		} else {
			p.expression(infix.rank + 1)
		}
		p.program = append(p.program, step{op: infix.op})
		return true
	}
	return false
}

func (p *parser) operand() {
	switch {
	case p.accept("("):
		p.expression(0)
		p.require(p.accept(")"))
	case p.accept("!"), p.accept("not"):
		p.expression(prefixRank)
		p.program = append(p.program, step{op: not})
	case p.accept("-"):
		p.expression(prefixRank)
		p.program = append(p.program, step{op: negate})
	case p.accept("["):
		p.program = append(p.program, step{push, p.list()})
	case len(p.rest) > 1 && !ascii.IsDigit(p.rest[1]) && p.accept("."):
		name := p.take(func(i int) bool { return startsName(p.rest[i]) || ascii.IsDigit(p.rest[i]) || p.rest[i] == '-' })
		p.require(name != "")
		p.program = append(p.program, step{load, value{text: name}})
	default:
		p.program = append(p.program, step{push, p.scalar()})
	}
}

// take reads bytes for as long as their positions pass the test.
func (p *parser) take(test func(i int) bool) string {
	end := 0
	for end < len(p.rest) && test(end) {
		end++
	}
	taken := p.rest[:end]
	p.rest = p.rest[end:]
	return taken
}

func (p *parser) list() value {
	v := value{kind: list}
	for p.err == nil && !p.accept("]") {
		p.require(len(v.items) == 0 || p.accept(","))
		v.items = append(v.items, p.scalar())
	}
	return v
}

func (p *parser) scalar() value {
	switch {
	case p.accept("true"):
		return boolean(true)
	case p.accept("false"):
		return boolean(false)
	case p.accept("null"):
		return value{kind: null}
	case p.accept(`"`):
		return p.quoted('"')
	case p.accept("'"):
		return p.quoted('\'')
	}
	start := p.rest
	n, err := strconv.ParseFloat(p.take(func(i int) bool {
		b := p.rest[i]
		return ascii.IsDigit(b) || b == '.' || b|0x20 == 'e' || (b == '-' || b == '+') && (i == 0 || p.rest[i-1]|0x20 == 'e')
	}), 64)
	if err != nil {
		p.rest = start
	}
	p.require(err == nil)
	return numeric(n)
}

// quoted reads a string after its opening quote.
func (p *parser) quoted(quote byte) value {
	var out []byte
	for i := 0; i < len(p.rest); i++ {
		b := p.rest[i]
		if b == quote {
			p.rest = p.rest[i+1:]
			return value{kind: text, text: string(out)}
		}
		if b == '\\' && i+1 < len(p.rest) {
			i++
			b = p.rest[i]
			if at := strings.IndexByte("nrt", b); at >= 0 {
				b = "\n\r\t"[at]
			}
		}
		out = append(out, b)
	}
	p.require(false)
	return value{}
}
