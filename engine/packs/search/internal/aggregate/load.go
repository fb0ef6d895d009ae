package aggregate

import (
	"errors"
	"iter"
	"slices"

	"kvplay/engine/packs/search/internal/source"
	"kvplay/engine/packs/search/internal/value"
)

// loading is a LOAD step.
type loading struct {
	all    bool
	fields []loaded
}

type loaded struct{ identifier, name string }

// load fills one place of a row from its document.
type load struct {
	source.Property
	place int
}

func (l loading) bind(p *pipeline) string {
	if p.grouped {
		p.Budget.Fail(errors.New("LOAD cannot be applied after projectors or reducers"))
	}
	s := p.Index.Schema
	for _, f := range l.fields {
		if at := slices.Index(p.hidden, f.name); at >= 0 && f.name == f.identifier {
			p.hidden = slices.Delete(p.hidden, at, at+1)
		} else if p.Budget.Hold(64 * (4 + len(f.identifier))) {
			p.want(f.name, source.Find(s, f.identifier))
		}
	}
	if l.all {
		p.loadAll()
	}
	return "Loader"
}

func (p *pipeline) loadAll() {
	p.loadsAll = true
	names := p.columns
	p.each(func(r *row) bool {
		p.Index.Open(r.doc).Whole(p.Index.Schema, p.AllMatches, p.Budget, func(name string, v value.Value) { r.set(names.place(name), v) })
		return true
	})
}

// want has a property loaded before the next stage, and returns its place.
func (p *pipeline) want(name string, property source.Property) int {
	property.AllMatches = p.AllMatches
	p.wanted = append(p.wanted, load{property, p.place(name)})
	return p.place(name)
}

// loaded returns the rows so far, with the properties that are wanted.
func (p *pipeline) loaded() iter.Seq[*row] {
	if wanted := p.wanted; wanted != nil {
		p.wanted = nil
		p.each(func(r *row) bool {
			from := p.Index.Open(r.doc)
			for _, l := range wanted {
				r.values[l.place] = l.Read(from, p.Budget)
			}
			return true
		})
	}
	return p.rows
}
