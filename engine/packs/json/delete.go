package json

import (
	"slices"

	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
)

func del(r *request) reply.Value {
	key := r.Args[0]
	doc := r.open(key)
	path := r.path(r.pathArg(1))
	if doc == nil {
		return reply.Int(0)
	}
	matches := outermost(r.matches(path, doc))
	if len(matches) == 0 {
		return reply.Int(0)
	}
	if !path.IsRoot() {
		doc.Changed(remove(matches))
	}
	if path.IsRoot() || doc.Len() == 0 {
		r.DB.Delete(key)
	}
	r.Notify('d', "json.del", key)
	return reply.Int(len(matches))
}

// remove takes distinct matches, none inside another, out of their parents. Each array
// is closed up once, however many elements it loses.
func remove(matches []jsonpath.Match) (delta int64) {
	indexes := map[*jsonvalue.Value][]int{}
	for _, m := range matches {
		if m.Parent.Kind() == jsonvalue.Object {
			delta += m.Parent.Delete(m.Key)
		} else {
			indexes[m.Parent] = append(indexes[m.Parent], int(m.Index))
		}
	}
	for array, lost := range indexes {
		slices.Sort(lost)
		delta += array.Remove(lost...)
	}
	return delta
}

func clearValues(r *request) reply.Value {
	doc, _, matches := r.target(r.pathArg(1))
	count := 0
	for _, m := range outermost(matches) {
		if blank := cleared(m.Value); blank != nil {
			doc.Changed(m.Value.Replace(blank))
			count++
		}
	}
	return reply.Int(count)
}

// cleared returns what JSON.CLEAR makes of v, or nil if it leaves v alone.
func cleared(v *jsonvalue.Value) *jsonvalue.Value {
	switch {
	case v.IsNumeric() && v.Float() != 0:
		return jsonvalue.NewInt(0)
	case !v.IsContainer() || v.Len() == 0:
		return nil
	case v.Kind() == jsonvalue.Array:
		return jsonvalue.NewArray(nil)
	}
	return jsonvalue.NewObject()
}
