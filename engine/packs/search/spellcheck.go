package search

import (
	"cmp"
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/reply"
)

// spellcheck is one FT.SPELLCHECK.
type spellcheck struct {
	*request
	edits              int
	included, excluded []*dictionary
}

// correction is a word, and the share of the documents that have it.
type correction struct {
	word  string
	share float64
}

func (s *state) spellcheck(e *entry, c *command.Call) (reply.Value, error) {
	q := &spellcheck{request: s.newRequest(e, c), edits: 1}
	if err := q.parse(c.Args[1:], q.parseOwn); err != nil {
		return nil, err
	}
	root, err := q.read(q.text)
	if err != nil {
		return nil, err
	}
	terms := []reply.Value{}
	root.Walk(func(n *query.Node) {
		if n.Kind != query.Term || !q.lacks(n.Text) {
			return
		}
		if corrections := correctionsReply(c.Protocol, q.corrections(n)); c.Protocol == 3 {
			terms = append(terms, reply.Bulk(n.Text), corrections)
		} else {
			terms = append(terms, reply.Array{reply.Status("TERM"), reply.Bulk(n.Text), corrections})
		}
	})
	if c.Protocol == 3 {
		return reply.Map{reply.Status("results"), reply.Map(terms)}, q.budget.Err()
	}
	return reply.Array(terms), q.budget.Err()
}

func (q *spellcheck) parseOwn(r *args.Reader) bool {
	switch {
	case r.Accept("DISTANCE"):
		r.Check(r.More(), "DISTANCE arg is given but no DISTANCE comes after")
		edits, ok := num.ParseInt(r.Next())
		r.Check(ok && edits >= 1 && edits <= 4, "bad distance given, distance must be a natural number between 1 to 4")
		q.edits = int(edits)
	case r.Accept("TERMS"):
		r.Check(len(r.Rest) >= 2, "TERM arg is given but no TERM params comes after")
		into := &q.included
		if !r.Accept("INCLUDE") {
			into = &q.excluded
			r.Check(r.Accept("EXCLUDE"), "bad format, exclude/include operation was not given")
		}
		name := r.Next()
		if d := q.state.dictionaries.Get(name); d != nil {
			*into = append(*into, *d)
		} else {
			r.Refuse("Dict does not exist: " + name)
		}
	default:
		return false
	}
	return true
}

// lacks reports whether a word is neither in the index nor excused by a dictionary.
func (q *spellcheck) lacks(word string) bool {
	return q.Terms.Get(word) == nil && q.budget.Spend(len(q.excluded)) &&
		!slices.ContainsFunc(q.excluded, func(d *dictionary) bool { return d.Get(word) != nil })
}

func (q *spellcheck) corrections(term *query.Node) (found []correction) {
	speller := words.NewSpeller(term.Text, q.edits, &q.budget)
	share := func(list *index.List) float64 {
		docs := 0
		for p := range list.All() {
			if p.Fields.Meets(term.Fields) {
				docs++
			}
		}
		q.budget.Spend(list.Len())
		return float64(docs) / float64(max(1, q.Docs.Len()))
	}
	for list := range q.Terms.From("") {
		if speller.Near(list.Term) && !words.IsDerived(list.Term) && q.budget.Hold(128) {
			if c := (correction{list.Term, share(list)}); c.share > 0 {
				found = append(found, c)
			}
		} else if q.budget.Err() != nil {
			return nil
		}
	}
	for _, d := range q.included {
		for word := range d.All() {
			if speller.Near(words.Fold(word)) && q.budget.Hold(128) {
				found = append(found, correction{word, share(q.Terms.Get(word))})
			} else if q.budget.Err() != nil {
				return nil
			}
		}
	}
	slices.SortFunc(found, func(a, b correction) int { return cmp.Or(cmp.Compare(b.share, a.share), cmp.Compare(a.word, b.word)) })
	return slices.Compact(found)
}

func correctionsReply(protocol int, corrections []correction) reply.Value {
	out := make(reply.Array, len(corrections))
	for i, c := range corrections {
		if protocol == 3 {
			out[i] = reply.Map{reply.Bulk(c.word), reply.Double(c.share)}
		} else {
			out[i] = reply.Array{reply.Double(c.share), reply.Bulk(c.word)}
		}
	}
	return out
}
