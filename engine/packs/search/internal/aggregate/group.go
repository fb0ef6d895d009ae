package aggregate

import (
	"errors"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/value"
)

// grouping is a GROUPBY step.
type grouping struct {
	keys       []string
	reductions []reduction
}

type reduction struct {
	function, name string
	args           []string
}

func parseGroup(r *args.Reader) (g grouping) {
	for _, key := range r.List("GROUPBY") {
		if !strings.HasPrefix(key, "@") {
			r.Bad("GROUPBY", "Unknown property `"+key+"`. Did you mean `@"+key+"`?")
		}
		g.keys = append(g.keys, bare(key))
	}
	for r.Accept("REDUCE") {
		function := r.Text("REDUCE")
		list := r.List(function)
		names := make([]string, len(list))
		for i, arg := range list {
			names[i] = bare(arg)
		}
		generated := "__generated_alias" + command.Lower(function+strings.Join(names, ","))
		g.reductions = append(g.reductions, reduction{function, parseAlias(r, generated), list})
	}
	return g
}

type group struct {
	keys     []value.Value
	reducers []reducer
}

// grouper is a GROUPBY that is being run.
type grouper struct {
	*pipeline
	places []int
	makers []func() reducer

	groups []*group // in the order in which they were first seen
	byKey  map[string]*group
	keys   []value.Value
	key    []byte
}

func (g grouping) bind(p *pipeline) string {
	gr := &grouper{pipeline: p, byKey: map[string]*group{}, keys: make([]value.Value, len(g.keys))}
	after := newColumns()
	add := func(name string) {
		if _, taken := after.places[name]; taken {
			p.Budget.Fail(errors.New("Property `" + name + "` specified more than once"))
		}
		after.place(name)
	}
	for _, key := range g.keys {
		gr.places = append(gr.places, p.need(key, "No such property ", ""))
		add(key)
	}
	for _, r := range g.reductions {
		gr.makers = append(gr.makers, p.reducer(r))
		add(r.name)
	}
	rows := p.loaded()
	p.columns, p.grouped = after, true
	p.rows = func(yield func(*row) bool) {
		for r := range rows {
			gr.distribute(r)
		}
		p.counted = len(gr.groups)
		for _, each := range gr.groups {
			values := make([]value.Value, len(after.names))
			copy(values, each.keys)
			for i, r := range each.reducers {
				values[len(each.keys)+i] = r.result()
			}
			if !p.Budget.Spend(len(values)) || !yield(&row{values: values}) {
				return
			}
		}
	}
	return "Grouper"
}

// distribute adds a row to its group. A key that is a list puts it in a group for each element.
func (g *grouper) distribute(r *row) {
	for combination := 0; g.Budget.Spend(1 + len(g.makers)); combination++ {
		rest := combination
		g.key = g.key[:0]
		for i, place := range g.places {
			v := r.values[place]
			if items := v.Items(); v.Kind == value.List && len(items) > 0 {
				v, rest = items[rest%len(items)], rest/len(items)
			} else if v.Kind == value.List || v.Absent() {
				v = value.Nil
			}
			if !g.Budget.Spend(v.Bytes() / 16) {
				return
			}
			g.keys[i], g.key = v, v.AppendKey(g.key)
		}
		if rest > 0 {
			return
		}
		for _, reducer := range g.current().reducers {
			reducer.add(r)
		}
	}
}

func (g *grouper) current() *group {
	found := g.byKey[string(g.key)]
	if found == nil {
		found = &group{keys: append([]value.Value(nil), g.keys...)}
		for _, maker := range g.makers {
			found.reducers = append(found.reducers, maker())
		}
		g.byKey[string(g.key)], g.groups = found, append(g.groups, found)
		g.Budget.Hold(128 + 2*len(g.key) + 40*len(g.keys) + 128*len(g.makers))
	}
	return found
}
