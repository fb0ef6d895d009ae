package search

import (
	"slices"

	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/highlight"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/match"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/source"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/store"
)

// content is what RETURN, HIGHLIGHT and SUMMARIZE ask of each document.
type content struct {
	chosen   bool // by RETURN
	returned []named
	// styles are those of the fields that FIELDS named. The others have style.
	styles store.Dict[*highlight.Style]
	style  highlight.Style
}

type named struct{ identifier, name string }

func (c *content) parseContent(r *args.Reader, s *schema.Schema) bool {
	switch {
	case r.Accept("RETURN"):
		c.chosen = true
		r.Within("RETURN", c.parseReturn)
		return true
	case r.Accept("HIGHLIGHT"):
		c.parseHighlight(r)
	case r.Accept("SUMMARIZE"):
		c.parseSummarize(r)
	default:
		return false
	}
	r.Check(!s.Has("NOHL") && !s.Has("NOOFFSETS"), "Cannot use highlight/summarize because NOOFSETS was specified at index level")
	return true
}

func (c *content) parseReturn(r *args.Reader) {
	for r.More() {
		field := named{identifier: r.Next()}
		if field.name = field.identifier; r.Accept("AS") {
			r.Check(r.More(), "RETURN path AS name - must be accompanied with NAME")
			field.name = r.Next()
		}
		c.returned = append(c.returned, field)
	}
}

// styling reads FIELDS and then the options, and applies those to the styles of the fields.
func (c *content) styling(r *args.Reader, option string, read func(r *args.Reader), apply func(*highlight.Style)) {
	own := args.New(r.Rest)
	var fields []string
	if own.Accept("FIELDS") {
		fields = own.List(option)
	}
	read(own)
	if r.Rest = own.Rest; own.Err != nil {
		r.Refuse("Bad arguments for " + option)
	}
	if len(fields) == 0 {
		apply(&c.style)
	}
	for _, name := range fields {
		style, added := c.styles.Put(name)
		if added {
			*style = new(highlight.Style)
		}
		apply(*style)
	}
}

func (c *content) parseHighlight(r *args.Reader) {
	opening, closing := "<b>", "</b>"
	c.styling(r, "HIGHLIGHT", func(r *args.Reader) {
		if r.Accept("TAGS") {
			opening, closing = r.Next(), r.Next()
		}
	}, func(s *highlight.Style) { s.Highlight, s.Open, s.Close = true, opening, closing })
}

func (c *content) parseSummarize(r *args.Reader) {
	passages, length, separator := 3, 20, "... "
	c.styling(r, "SUMMARIZE", func(r *args.Reader) {
		for {
			switch {
			case r.Accept("FRAGS"):
				passages = r.Whole("FRAGS", 0)
			case r.Accept("LEN"):
				length = r.Whole("LEN", 0)
			case r.Accept("SEPARATOR"):
				separator = r.Next()
			default:
				return
			}
		}
	}, func(s *highlight.Style) {
		s.Summarize, s.Passages, s.Length, s.Separator = true, passages, length, separator
	})
}

// styleOf joins a field's own style with that of all fields.
func (c *content) styleOf(name string) highlight.Style {
	place := c.styles.Get(name)
	if place == nil {
		return c.style
	}
	style, all := **place, c.style
	if !style.Highlight {
		style.Highlight, style.Open, style.Close = all.Highlight, all.Open, all.Close
	}
	if !style.Summarize {
		style.Summarize, style.Passages, style.Length, style.Separator = all.Summarize, all.Passages, all.Length, all.Separator
	}
	return style
}

// column is a property that is asked for by name: a distance if yield is not -1.
type column struct {
	named
	source.Property
	yield int
}

// columns are in a server's order: distances, the field of SORTBY, fields with a style of their own, and the rest.
func (s *searchRequest) columns() (columns []column) {
	first := slices.Clone(s.search.Yields)
	if s.sorted {
		first = append(first, s.sortBy)
	}
	var wanted store.Dict[*named]
	want := func(field named) {
		if place, added := wanted.Put(field.name); added {
			*place = &field
		}
	}
	if s.chosen {
		first = append(first, s.styles.Keys()...)
		for _, field := range s.returned {
			want(field)
		}
	} else {
		for _, name := range first {
			want(named{name, name})
		}
	}
	for _, name := range append(first, wanted.Keys()...) {
		if field, found := wanted.Delete(name); found && s.budget.Hold(64*(4+len(field.identifier))) && s.budget.Spend(len(s.search.Yields)) {
			c := column{*field, source.Find(s.Schema, field.identifier), slices.Index(s.search.Yields, field.identifier)}
			c.AllMatches = s.allMatches()
			columns = append(columns, c)
		}
	}
	return columns
}

// record returns the content of the current document.
func (s *searchRequest) record(doc *index.Doc, columns []column) value.Value {
	var items []value.Value
	add := func(field named, v value.Value) {
		if v.Kind != value.Missing && s.budget.Hold(64+v.Bytes()) {
			items = append(items, value.OfText(field.name), s.styled(doc, field.identifier, v))
		}
	}
	from := s.Open(doc)
	for _, c := range columns {
		if c.yield >= 0 {
			add(c.named, s.distance(c.yield))
		} else {
			add(c.named, c.Read(from, &s.budget))
		}
	}
	if !s.chosen {
		from.Whole(s.Schema, s.allMatches(), &s.budget, func(name string, v value.Value) {
			if s.budget.Spend(len(columns)) && !slices.ContainsFunc(columns, func(c column) bool { return c.name == name }) {
				add(named{name, name}, v)
			}
		})
	}
	return value.OfItems(value.Record, items)
}

// styled highlights and summarizes the value of a TEXT field.
func (s *searchRequest) styled(doc *index.Doc, name string, v value.Value) value.Value {
	style := s.styleOf(name)
	if !style.Highlight && !style.Summarize || v.Kind != value.String {
		return v
	}
	f := s.Schema.Field(name)
	if f == nil || f.Type != schema.Text || doc.Part(f) == nil || !s.budget.Spend(len(v.Text())/4) {
		return v
	}
	found := map[uint32]*match.Hit{}
	for _, h := range s.search.Hits() {
		for _, position := range h.Positions {
			if s.budget.Spend(4) && found[position] == nil {
				found[position] = &h
			}
		}
	}
	var finds []highlight.Found
	position := doc.Part(f).First
	for word := range s.Schema.Stops.Split(v.Text()) {
		if h := found[position]; h != nil && s.budget.Hold(128) {
			finds = append(finds, highlight.Found{Word: word, Number: int(position), Term: h.Term, Worth: h.Rarity})
		}
		position++
	}
	return value.OfText(style.Apply(v.Text(), finds, &s.budget))
}
