package query

import (
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
)

// Expander adds to each term the others that should find the same documents.
type Expander struct {
	Schema   *schema.Schema
	Language *words.Language
	// Groups lists the groups of synonyms that a word is in.
	Groups func(word string) []string
	Budget *work.Budget

	stemmed, phonetic schema.Mask
}

// Expand turns each term that is not quoted into a union with its synonyms, sound and stem.
func (e Expander) Expand(root *Node) {
	e.stemmed = e.Schema.Texts(func(f *schema.Field) bool { return !f.NoStem })
	e.phonetic = e.Schema.Texts(func(f *schema.Field) bool { return f.Phonetic })
	e.expand(root, false)
}

func (e *Expander) expand(n *Node, unsounded bool) {
	if n == nil || n.Verbatim || n.Kind == Exact || n.Kind == Tags {
		return
	}
	unsounded = n.Unsounded || unsounded && !n.Sounded
	for _, child := range n.Children {
		e.expand(child, unsounded)
	}
	if n.Kind != Term {
		return
	}
	original := *n
	union := []*Node{&original}
	add := func(text string, fields schema.Mask) {
		if e.Budget.Hold(nodeBytes / 4) {
			union = append(union, &Node{Kind: Term, Text: text, Fields: fields, Attributes: plain, Expanded: true})
		}
	}
	for _, group := range e.Groups(n.Text) {
		add(words.SynonymMark+group, n.Fields)
	}
	if !unsounded && n.Fields.Meets(e.phonetic) && len(n.Text) >= words.MinSounded {
		add(words.SoundMark+words.Sound(n.Text), n.Fields)
	}
	fields := n.Fields
	if fields != schema.AllFields {
		fields = fields.And(e.stemmed)
	}
	if fields != (schema.Mask{}) {
		stem := e.Language.Stem(n.Text)
		if add(words.StemMark+stem, fields); stem != n.Text {
			add(stem, fields)
		}
	}
	if len(union) > 1 {
		original.Attributes = plain
		n.Kind, n.Children = Or, union
	}
}
