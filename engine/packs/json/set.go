package json

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
)

var floatFormats = map[string]jsonvalue.FloatFormat{
	"FP16": jsonvalue.FP16, "BF16": jsonvalue.BF16, "FP32": jsonvalue.FP32, "FP64": jsonvalue.FP64,
}

// assignment is the key, path and value of JSON.SET, JSON.MSET or JSON.MERGE.
type assignment struct {
	key   string
	doc   *Document // nil if the key did not exist when the command began
	path  *jsonpath.Path
	value *jsonvalue.Value
	// onlyNew and onlyExisting are NX and XX.
	onlyNew, onlyExisting bool
}

func (r *request) assignment(args []string) assignment {
	return assignment{key: args[0], doc: r.open(args[0]), value: r.value(args[0], args[2]), path: r.path(args[1])}
}

func set(r *request) reply.Value {
	var nx, xx bool
	var format string
	p := r.Parse(3)
	for p.More() {
		switch word := p.Keyword(); {
		case (word == "NX" || word == "XX") && !nx && !xx:
			nx, xx = word == "NX", word == "XX"
		case word == "FPHA" && format == "":
			r.check(p.More(), command.ArityError(r.Spec))
			format = p.Keyword()
			_, known := floatFormats[format]
			p.Check(known, "ERR invalid FPHA type")
		default:
			p.Fail(command.ErrSyntax)
		}
	}
	r.fail(p.Err)
	a := r.assignment(r.Args)
	a.onlyNew, a.onlyExisting = nx, xx
	if format != "" && !r.failed() {
		r.check(a.value.Narrow(floatFormats[format]), reply.Error("value out of range for "+format))
	}
	return r.assign(a)
}

func mset(r *request) reply.Value {
	if len(r.Args)%3 != 0 {
		return command.ArityError(r.Spec)
	}
	var all []assignment
	for i := 0; i < len(r.Args) && !r.failed(); i += 3 {
		all = append(all, r.assignment(r.Args[i:]))
	}
	return r.assign(all...)
}

func merge(r *request) reply.Value {
	a := r.assignment(r.Args)
	var matches []jsonpath.Match
	if a.doc != nil {
		matches = r.matches(a.path, a.doc)
	}
	if len(matches) == 0 {
		return r.assign(a)
	}
	bytes, depth := a.value.Bytes(), a.value.Depth()
	r.edit(a.doc, matches, func(m jsonpath.Match) change {
		r.fits(depth, m.Depth)
		return change{growth: bytes, apply: func() int64 { return m.Value.Merge(a.value) }}
	})
	return reply.OK
}

// batch makes assignments in turn, so that each sees those before it, and can take them
// all back. The keyspace hears of them only at commit.
type batch struct {
	*request
	drafts map[string]*draft
	order  []*draft
	growth int64
	undo   []func()
}

// draft is a document that a batch has opened, and how much it has grown since.
type draft struct {
	*Document
	key    string
	isNew  bool
	growth int64
}

// assign makes all the assignments or, if one cannot be made, none.
func (r *request) assign(all ...assignment) reply.Value {
	b := batch{request: r, drafts: map[string]*draft{}}
	for _, a := range all {
		if r.failed() || !b.assign(a) {
			for _, undo := range slices.Backward(b.undo) {
				undo()
			}
			return reply.Nil
		}
	}
	for _, d := range b.order {
		if d.Changed(d.growth); d.isNew {
			r.DB.Put(d.key, d.Document)
		}
	}
	return reply.OK
}

// assign reports whether it made the assignment.
func (b *batch) assign(a assignment) bool {
	if a.doc == nil {
		// The new document is a null that the value then replaces.
		return !a.onlyExisting && b.check(a.path.IsRoot(), errNotAtRoot) && b.replace(b.draft(a), nil, a.value)
	}
	matches := b.matches(a.path, a.doc)
	switch {
	case len(matches) > 0:
		return !a.onlyNew && b.replace(b.draft(a), outermost(matches), a.value)
	case a.onlyExisting || !b.check(a.path.IsStatic(), reply.Error("Err wrong static path")):
		return false
	}
	return b.addMember(b.draft(a), a.path, a.value)
}

func (b *batch) draft(a assignment) *draft {
	d := b.drafts[a.key]
	if d == nil {
		d = &draft{Document: a.doc, key: a.key, isNew: a.doc == nil}
		if d.isNew {
			d.Document = newDocument(new(jsonvalue.Value))
			b.growth += d.Bytes() + int64(len(a.key))
		}
		b.drafts[a.key], b.order = d, append(b.order, d)
	}
	return d
}

// grow checks that there is room for the batch so far and so many bytes more.
func (b *batch) grow(d *draft, bytes int64) bool {
	d.growth += bytes
	b.growth += bytes
	b.fail(b.Reserve(b.growth))
	return b.check(d.growth <= 0 || d.Bytes()+d.growth <= maxDocumentBytes, errTooLarge)
}

// replace puts the value at each match, or at the root if matches is nil.
func (b *batch) replace(d *draft, matches []jsonpath.Match, value *jsonvalue.Value) bool {
	if matches == nil {
		matches = []jsonpath.Match{{Value: d.root}}
	}
	bytes, depth := value.Bytes(), value.Depth()
	growth := bytes * int64(len(matches))
	for _, m := range matches {
		b.fits(depth, m.Depth)
		growth -= m.Value.Bytes()
	}
	b.budget.Allow(max(0, growth))
	// Copies count as work too: what they replace is kept until the batch ends.
	if !b.grow(d, growth) || !b.spend(bytes*int64(len(matches)-1)/8) {
		return false
	}
	for i, m := range matches {
		other := value
		if i < len(matches)-1 {
			other = value.Clone()
		}
		place := m.Value
		place.Swap(other)
		b.undo = append(b.undo, func() { place.Swap(other) })
	}
	return true
}

// addMember creates the last step of a static path, if its parent is an object.
func (b *batch) addMember(d *draft, path *jsonpath.Path, value *jsonvalue.Value) bool {
	parentPath, key, isMember := path.Split()
	b.check(isMember, reply.Error("ERR array index out of range"))
	parents := b.matches(parentPath, d.Document)
	if len(parents) == 0 || parents[0].Value.Kind() != jsonvalue.Object {
		return false
	}
	if !b.fits(value.Depth(), parents[0].Depth+1) || !b.grow(d, jsonvalue.MemberBytes(key)+value.Bytes()) {
		return false
	}
	object := parents[0].Value
	object.Add(key, value)
	b.undo = append(b.undo, func() { object.Delete(key) })
	return true
}
