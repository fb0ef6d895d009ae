package query

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/schema"
)

// attributes reads {$name: value; ...}, for a node that is nil if it was a stop word.
func (p *parser) attributes(n *Node) {
	if n == nil {
		n = New(Term)
	}
	p.expect('{')
	for more := true; more && p.kind == paramName; more = p.accept(';') {
		name := p.advance().text
		p.expect(':')
		p.attribute(n, name, p.literal())
	}
	p.expect('}')
}

func (p *parser) attribute(n *Node, name, given string) {
	yes := command.Is(given, "TRUE") || given == "1"
	ok := yes || command.Is(given, "FALSE") || given == "0"
	switch option := command.Upper(name); option {
	case "WEIGHT":
		n.Weight, ok = num.ParseFloat(given)
		ok = ok && n.Weight >= 0
	case "SLOP":
		slop, isInt := num.ParseInt(given)
		n.Slop, ok = int(min(slop, math.MaxInt32)), isInt && slop >= -1
	case "INORDER":
		n.InOrder = yes
	case "PHONETIC":
		n.Sounded, n.Unsounded = yes, !yes
		if !n.Fields.Meets(p.Schema.Texts(func(f *schema.Field) bool { return f.Phonetic })) {
			p.refuse("field does not support phonetics")
		}
	default:
		if ok = true; n.Kind != Near && n.Kind != Nearest || !p.vectorOption(n, option, given) {
			p.refuse("Invalid attribute " + name)
		}
	}
	if !ok {
		p.refuse("Invalid value (" + given + ") for `" + name + "`")
	}
}
