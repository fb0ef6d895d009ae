package json

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
)

func get(r *request) reply.Value {
	layout, texts := r.getOptions()
	doc := r.open(r.Args[0])
	if doc == nil {
		return reply.Nil
	}
	paths, legacy := make([]*jsonpath.Path, len(texts)), true
	for i, text := range texts {
		path, err := r.tryPath(text)
		if !r.check(err == nil || len(texts) > 1, err) {
			return nil
		}
		// One of several that does not parse is left out, and still sets the reply's form.
		paths[i] = path
		legacy = legacy && (err == nil && path.Legacy || err != nil && !strings.HasPrefix(text, "$"))
	}
	// Redis leaves the order of the paths open. Here JSONPaths come before legacy ones.
	byPath := jsonvalue.NewObject()
	for _, older := range [...]bool{false, true} {
		for i, path := range paths {
			if path == nil || path.Legacy != older {
				continue
			}
			v := r.selected(path, doc, legacy)
			if v == nil {
				return errNoPath
			}
			byPath.Put(texts[i], v)
		}
	}
	if len(paths) == 1 {
		return r.print(byPath.Member(texts[0]), layout)
	}
	return r.print(byPath, layout)
}

// getOptions separates JSON.GET's paths from its options, which may come anywhere.
func (r *request) getOptions() (layout jsonvalue.Layout, paths []string) {
	p := r.Parse(1)
	for p.More() {
		switch {
		case p.Accept("INDENT"):
			layout.Indent = p.Next()
		case p.Accept("NEWLINE"):
			layout.Newline = p.Next()
		case p.Accept("SPACE"):
			layout.Space = p.Next()
		case p.Accept("NOESCAPE"): // Older clients send it, and Redis ignores it.
		default:
			paths = append(paths, p.Next())
		}
	}
	if r.check(p.Err == nil, command.ArityError(r.Spec)); paths == nil {
		paths = []string{legacyRoot}
	}
	return layout, paths
}

// selected returns an array of the path's values or, in the legacy form, the first or nil.
func (r *request) selected(path *jsonpath.Path, doc *Document, legacy bool) *jsonvalue.Value {
	values, err := path.Values(doc.root, &r.budget)
	switch {
	case !r.check(err == nil, err):
		return nil
	case !legacy:
		return jsonvalue.NewArray(values)
	case len(values) == 0:
		return nil
	}
	return values[0]
}

func mget(r *request) reply.Value {
	keys := r.Args[:len(r.Args)-1]
	path, _ := r.tryPath(r.Args[len(keys)])
	out := make(reply.Array, len(keys))
	for i := 0; i < len(keys) && !r.failed(); i++ {
		out[i] = reply.Nil
		if doc, isJSON := r.DB.Get(keys[i]).(*Document); isJSON && path != nil {
			r.budget.Allow(doc.Bytes())
			if v := r.selected(path, doc, path.Legacy); v != nil {
				out[i] = r.print(v, jsonvalue.Layout{})
			}
		}
	}
	return out
}

func resp(r *request) reply.Value {
	doc := r.open(r.Args[0])
	path := r.anyPath(r.pathArg(1))
	if doc == nil || r.failed() {
		return reply.Nil
	}
	v := r.selected(path, doc, path.Legacy)
	switch {
	case v == nil:
		return errNoPath
	case path.Legacy:
		return r.asReply(v)
	}
	return r.withChildren(reply.Array{}, v)
}

func (r *request) asReply(v *jsonvalue.Value) reply.Value {
	r.replyWith(len(v.Text()))
	switch v.Kind() {
	case jsonvalue.Boolean:
		return reply.Status(v.String())
	case jsonvalue.Integer:
		return reply.Int(v.Int())
	case jsonvalue.Number:
		return reply.Double(v.Float())
	case jsonvalue.String:
		return reply.Bulk(v.Text())
	case jsonvalue.Array:
		return r.withChildren(reply.Array{reply.Status("[")}, v)
	case jsonvalue.Object:
		return r.withChildren(reply.Array{reply.Status("{")}, v)
	}
	return reply.Nil
}

func (r *request) withChildren(out reply.Array, v *jsonvalue.Value) reply.Array {
	for key, child := range v.Children() {
		if v.Kind() == jsonvalue.Object && r.replyWith(len(key)) {
			out = append(out, reply.Bulk(key))
		}
		if r.failed() {
			break
		}
		out = append(out, r.asReply(child))
	}
	return out
}
