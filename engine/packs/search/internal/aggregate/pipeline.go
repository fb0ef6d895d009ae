package aggregate

import (
	"errors"
	"iter"
	"math/rand/v2"
	"slices"

	"kvplay/engine/packs/search/internal/expr"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/source"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/work"
)

// Input is what a Plan runs on.
type Input struct {
	Index *index.Index
	// Names are the properties that each document starts with, and Docs yields their values.
	Names []string
	Docs  iter.Seq2[*index.Doc, []value.Value]
	// Hidden are those of the Names that a result leaves out, unless they are loaded.
	Hidden []string
	// Terms lists the terms of the query that a document has.
	Terms func(*index.Doc) []string

	Params     map[string]string
	AllMatches bool // see source.Property
	Random     *rand.Rand
	Budget     *work.Budget
	// Passed is told, at the end, how many rows came out of each stage.
	Passed func(stage string, rows int)
}

// Result is one row that came out.
type Result struct {
	Record value.Value
	// Counted is the count of results as it stood then. A server sends that for the first row:
	// so it is 1 unless a step had to see all rows, or skipped some.
	Counted int
}

type row struct {
	doc    *index.Doc // nil for a group
	values []value.Value
}

func (r *row) set(place int, v value.Value) {
	for len(r.values) <= place {
		r.values = append(r.values, value.Value{})
	}
	r.values[place] = v
}

func (r *row) bytes() int { return value.OfItems(value.List, r.values).Bytes() }

// columns are the names of the properties, from one GROUPBY to the next.
type columns struct {
	names  []string
	places map[string]int
	hidden []string
}

func newColumns() *columns { return &columns{places: map[string]int{}} }

// place returns where a property is in a row, and adds it if it is new.
func (c *columns) place(name string) int {
	place, known := c.places[name]
	if !known {
		place = len(c.names)
		c.names, c.places[name] = append(c.names, name), place
	}
	return place
}

// record returns the properties that a row has.
func (c *columns) record(r *row) value.Value {
	items := make([]value.Value, 0, 2*len(r.values))
	for place, v := range r.values {
		if v.Kind != value.Missing && !slices.Contains(c.hidden, c.names[place]) {
			items = append(items, value.OfText(c.names[place]), v)
		}
	}
	return value.OfItems(value.Record, items)
}

// pipeline is the stages that have been bound so far. A stage may reuse the row that it yields.
type pipeline struct {
	Input
	*columns
	rows    iter.Seq[*row]
	counted int

	grouped, loadsAll bool
	// wanted are the loads that the next stage starts with.
	wanted []load
}

// Run returns the rows that come out, and the final count of results. Its errors go to the Budget.
func (p *Plan) Run(in Input) (results []Result, counted int) { return start(in).run(p) }

// start returns the pipeline whose rows are the documents.
func start(in Input) *pipeline {
	first := newColumns()
	first.hidden = slices.Clone(in.Hidden)
	p := &pipeline{Input: in, columns: first}
	for _, name := range in.Names {
		p.place(name)
	}
	p.rows = func(yield func(*row) bool) {
		var r row
		for doc, values := range in.Docs {
			p.counted++
			r = row{doc, append(r.values[:0], values...)}
			r.values = append(r.values, make([]value.Value, len(first.names)-len(values))...)
			if !in.Budget.Spend(1+len(r.values)/4) || !yield(&r) {
				return
			}
		}
	}
	return p
}

func (p *pipeline) run(plan *Plan) (results []Result, counted int) {
	stages, passed := []string{"Index"}, make([]int, 1+len(plan.steps))
	p.tally(&passed[0])
	for i, s := range plan.steps {
		stages = append(stages, s.bind(p))
		p.tally(&passed[1+i])
	}
	if p.Budget.Err() != nil {
		return nil, 0
	}
	for r := range p.rows {
		if record := p.record(r); !plan.CountOnly && p.Budget.Hold(record.Bytes()) {
			results = append(results, Result{record, p.counted})
		}
	}
	for i, stage := range stages {
		p.Passed(stage, passed[i])
	}
	return results, p.counted
}

func (p *pipeline) tally(rows *int) {
	p.each(func(*row) bool {
		*rows++
		return true
	})
}

// each adds a stage that changes a row, and says whether to keep it.
func (p *pipeline) each(change func(r *row) bool) {
	rows := p.loaded()
	p.rows = func(yield func(*row) bool) {
		for r := range rows {
			if keep := change(r); p.Budget.Err() != nil || keep && !yield(r) {
				return
			}
		}
	}
}

// find returns the place of a property. A field of the schema is loaded for the asking if it
// is SORTABLE, or if the step is one that loads.
func (p *pipeline) find(name string, loads bool) (place int, found bool) {
	if place, found = p.places[name]; found || p.grouped {
		return place, found
	}
	s := p.Index.Schema
	switch f := s.Field(name); {
	case p.loadsAll:
		return p.want(name, source.Find(s, name)), true
	case f != nil && (f.Sortable || loads):
		return p.want(name, source.ForSorting(s, f)), true
	}
	return 0, false
}

// need is find with the error for a property that is not found.
func (p *pipeline) need(name, before, after string) int {
	place, found := p.find(name, true)
	if !found {
		p.Budget.Fail(errors.New(before + "`" + name + "`" + after))
	}
	return place
}

// parse binds an expression, and returns the function that evaluates it.
func (p *pipeline) parse(text string) func(r *row) value.Value {
	p.Budget.Hold(32 * len(text))
	e, err := expr.Parse(text, expr.Scope{Params: p.Params, Place: func(name string) (int, error) {
		place, found := p.find(name, false)
		if !found {
			return 0, errors.New("Property `" + name + "` not loaded nor in pipeline")
		}
		return place, nil
	}})
	p.Budget.Fail(err)
	var doc *index.Doc
	on := &expr.Row{Budget: p.Budget}
	if !p.grouped && p.Terms != nil {
		on.Terms = func() []string { return p.Terms(doc) }
	}
	return func(r *row) value.Value {
		doc, on.Values = r.doc, r.values
		return e.Eval(on)
	}
}

type applying struct{ text, name string }

func (a applying) bind(p *pipeline) string {
	evaluate := p.parse(a.text)
	place := p.place(a.name)
	p.each(func(r *row) bool {
		r.values[place] = evaluate(r)
		return p.Budget.Spend(r.values[place].Bytes() / 8)
	})
	return "Projector"
}

type filtering string

func (f filtering) bind(p *pipeline) string {
	evaluate := p.parse(string(f))
	p.each(func(r *row) bool { return evaluate(r).True() })
	return "Filter"
}
