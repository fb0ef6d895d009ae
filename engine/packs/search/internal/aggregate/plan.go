// Package aggregate reads and runs the steps of FT.AGGREGATE: LOAD, APPLY, FILTER, GROUPBY,
// SORTBY and LIMIT. It may import args, expr, index, schema, source, value, work, command and reply.
package aggregate

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/args"
)

// Plan is the steps of an aggregation, as they were given. The zero value has none.
type Plan struct {
	steps []step
	// order is the step that SORTBY and LIMIT share, until the next GROUPBY.
	order *ordering
	// CountOnly is set by LIMIT 0 0.
	CountOnly bool
	// BareNames lets SORTBY name a property without its @.
	BareNames bool
}

// step is bound to the properties before it, and adds its stage to the pipeline.
type step interface {
	// bind returns the name by which FT.PROFILE knows the stage.
	bind(p *pipeline) string
}

const (
	// maxSteps bounds the stack, through which each row passes.
	maxSteps = 128
	// MaxDepth is how deeply a result can nest: each step can wrap a value in a list of records.
	MaxDepth = 2*maxSteps + 2
)

// Parse reads a step if one is next, and reports whether it did.
func (p *Plan) Parse(r *args.Reader) bool {
	switch {
	case r.Accept("LOAD"):
		p.steps = append(p.steps, parseLoad(r))
	case r.Accept("APPLY"):
		a := applying{text: r.Text("APPLY/FILTER")}
		a.name = parseAlias(r, a.text)
		p.steps = append(p.steps, a)
	case r.Accept("FILTER"):
		p.steps = append(p.steps, filtering(r.Text("APPLY/FILTER")))
	case r.Accept("GROUPBY"):
		p.steps, p.order = append(p.steps, parseGroup(r)), nil
	case r.Accept("SORTBY"):
		o := p.ordering()
		r.Check(o.keys == nil, "Multiple SORTBY steps are not allowed. Sort multiple fields in a single step")
		if o.keys = parseSortKeys(r, p.BareNames); r.Accept("MAX") {
			o.count = r.Whole("MAX", 0)
		}
	case r.Accept("LIMIT"):
		o := p.ordering()
		o.offset, o.count = r.Limit()
		p.CountOnly = o.count == 0
	default:
		return false
	}
	r.Check(len(p.steps) <= maxSteps, "ERR the aggregation would exceed the playground's limit of 128 steps")
	return true
}

func (p *Plan) ordering() *ordering {
	if p.order == nil {
		p.order = new(ordering)
		p.steps = append(p.steps, p.order)
	}
	return p.order
}

// Limit is the count of the latest LIMIT or MAX, or 0.
func (p *Plan) Limit() int {
	if p.order == nil {
		return 0
	}
	return p.order.count
}

// LimitByDefault ends the plan with a LIMIT of so many rows, unless it has its own.
func (p *Plan) LimitByDefault(count int) {
	if o := p.ordering(); o.count == 0 {
		o.count = count
	}
}

// Loads reports whether there is a LOAD.
func (p *Plan) Loads() bool {
	for _, s := range p.steps {
		if _, is := s.(loading); is {
			return true
		}
	}
	return false
}

func parseAlias(r *args.Reader, otherwise string) string {
	if !r.Accept("AS") {
		return otherwise
	}
	r.Check(r.More(), "AS needs argument")
	return r.Next()
}

func bare(property string) string { return strings.TrimPrefix(property, "@") }

func parseLoad(r *args.Reader) (l loading) {
	if l.all = r.Accept("*"); l.all {
		return l
	}
	r.Within("LOAD", func(list *args.Reader) {
		for list.More() {
			identifier := bare(list.Next())
			list.Check(len(list.Rest) != 1 || !command.Is(list.Rest[0], "AS"), "LOAD path AS name - must be accompanied with NAME")
			l.fields = append(l.fields, loaded{identifier, parseAlias(list, identifier)})
		}
	})
	return l
}

type sortKey struct {
	name       string
	descending bool
	place      int
}

func parseSortKeys(r *args.Reader, bareNames bool) (keys []sortKey) {
	const maxKeys = 8
	r.Within("SORTBY", func(list *args.Reader) {
		for list.More() {
			name := list.Next()
			if !bareNames && !strings.HasPrefix(name, "@") {
				list.Refuse("MISSING ASC or DESC after sort field (" + name + ")")
			}
			keys = append(keys, sortKey{name: bare(name), descending: list.Descending()})
		}
		list.Check(len(keys) <= maxKeys, "Cannot sort by more than 8 fields")
	})
	return keys
}
