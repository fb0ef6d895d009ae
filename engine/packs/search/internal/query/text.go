package query

import (
	"strings"

	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/words"
)

const noEmpty = "Use `INDEXEMPTY` in field creation in order to index and query for empty strings"

func (p *parser) seesPlainWord() bool {
	return (p.kind == word || p.kind == number) && !p.starBefore && !p.starAfter
}

func (p *parser) textNode(kind Kind, text string) *Node {
	n := p.node(kind)
	n.Text = text
	return n
}

// term reads one word, and gives nil for a stop word.
func (p *parser) term() *Node {
	text := words.Fold(p.literal())
	if p.Stops.Has(text) {
		return nil
	}
	return p.textNode(Term, text)
}

// pattern reads a word that a * touches, or a wildcard pattern.
func (p *parser) pattern(fold func(string) string) *Node {
	switch t := p.token; {
	case t.kind == pattern:
		if p.advance(); len(t.text) > 1 && t.text[0] == '$' {
			t.text = p.param(token{text: t.text[1:]})
		}
		return p.textNode(Wildcard, fold(t.text))
	case t.starBefore && t.starAfter:
		return p.textNode(Infix, fold(p.literal()))
	case t.starBefore:
		return p.textNode(Suffix, fold(p.literal()))
	}
	return p.textNode(Prefix, fold(p.literal()))
}

func (p *parser) fuzzy() *Node {
	const maxEdits = 3
	n := p.node(Fuzzy)
	for n.Count < maxEdits && p.accept('%') {
		n.Count++
	}
	n.Text = words.Fold(p.literal())
	for range n.Count {
		p.expect('%')
	}
	return n
}

func (p *parser) phrase(text string) *Node {
	if text == "" {
		if !p.fields.Meets(p.Schema.Texts(func(f *schema.Field) bool { return f.IndexEmpty })) {
			p.refuse(noEmpty)
		}
		return p.exact([]*Node{p.textNode(Term, "")})
	}
	var terms []*Node
	for w := range p.Stops.Split(text) {
		if terms = append(terms, p.textNode(Term, w.Text)); p.err != nil {
			break
		}
	}
	return p.exact(terms)
}

// firstPhrase reads a phrase of dialect 1, which cannot hold a stop word.
func (p *parser) firstPhrase() *Node {
	var terms []*Node
	for p.advance(); terms == nil && p.err == nil || p.seesPlainWord(); {
		if p.Stops.Has(words.Normal(p.token.text)) {
			p.syntaxError()
		}
		terms = append(terms, p.term())
	}
	p.expect('"')
	return p.exact(terms)
}

func (p *parser) exact(terms []*Node) *Node {
	switch {
	case len(terms) == 0 || p.err != nil:
		return nil
	case len(terms) == 1 && (!p.modern || terms[0].Text == ""):
		terms[0].Verbatim = true
		return terms[0]
	}
	return p.node(Exact, terms...)
}

// tags reads {a | b c | d*}.
func (p *parser) tags(name token) *Node {
	n := p.node(Tags)
	n.Field = p.field(name, schema.Tag)
	fold := words.Fold
	if n.Field != nil {
		fold = n.Field.Fold
	}
	for p.advance(); n.Children == nil || p.accept('|'); {
		tag := p.tag(fold)
		if tag.Text == "" && n.Field != nil && !n.Field.IndexEmpty {
			p.refuse(noEmpty)
		}
		p.adopt(n, tag)
	}
	p.expect('}')
	return n
}

// tag joins the words of one tag with single spaces. In dialect 1, none of several may be a stop word.
func (p *parser) tag(fold func(string) string) *Node {
	if p.kind == pattern || p.starBefore || p.starAfter {
		return p.pattern(fold)
	}
	list := []string{p.literal()}
	for p.seesPlainWord() || p.seesParam() {
		if !p.modern && (p.Stops.Has(words.Fold(list[0])) || p.Stops.Has(words.Normal(p.token.text))) {
			p.syntaxError()
		}
		list = append(list, p.literal())
	}
	return p.textNode(Term, fold(strings.Join(list, " ")))
}
