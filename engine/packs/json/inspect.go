package json

import (
	"cmp"
	"math/bits"

	"kvplay/engine/command"
	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
)

// inspection is a command that says something about each match of one kind. With a
// JSONPath it answers for every match, with nil for another kind. With a legacy path it
// answers for the first.
type inspection struct {
	kind   jsonvalue.Kind
	answer func(v *jsonvalue.Value) reply.Value
	// optional makes a legacy path without a match give nil, not an error.
	optional bool
	// needsKey makes a missing key an error with a legacy path too.
	needsKey bool
	// noKey and otherKind replace the usual errors for a missing key, and for a legacy
	// path to another kind.
	noKey, otherKind reply.Error
}

func (r *request) inspect(in inspection) reply.Value {
	doc := r.open(r.Args[0])
	path := r.path(r.pathArg(1))
	if r.failed() || doc == nil {
		r.check(r.failed() || path.Legacy && !in.needsKey, cmp.Or(in.noKey, errNoKey))
		return reply.Nil
	}
	matches := r.matches(path, doc)
	switch {
	case !path.Legacy:
		return r.answerEach(matches, func(v *jsonvalue.Value) reply.Value {
			if v.Kind() != in.kind {
				return reply.Nil
			}
			return in.answer(v)
		})
	case len(matches) == 0 && in.optional:
		return reply.Nil
	case len(matches) == 0:
		return errNoPath
	case matches[0].Value.Kind() == in.kind:
		return in.answer(matches[0].Value)
	}
	return cmp.Or(in.otherKind, wrongKind(in.kind))
}

func (r *request) answerEach(matches []jsonpath.Match, answer func(*jsonvalue.Value) reply.Value) reply.Value {
	out := make(reply.Array, len(matches))
	for i := 0; i < len(out) && !r.failed(); i++ {
		out[i] = answer(matches[i].Value)
	}
	return out
}

func length(v *jsonvalue.Value) reply.Value { return reply.Int(v.Len()) }

func strLen(r *request) reply.Value {
	return r.inspect(inspection{kind: jsonvalue.String, answer: length})
}

func arrLen(r *request) reply.Value {
	return r.inspect(inspection{kind: jsonvalue.Array, answer: length, otherKind: missingPath("not an array")})
}

func objLen(r *request) reply.Value {
	return r.inspect(inspection{kind: jsonvalue.Object, answer: length, optional: true, noKey: missingPath("not an object")})
}

func objKeys(r *request) reply.Value {
	return r.inspect(inspection{kind: jsonvalue.Object, answer: r.keysOf, optional: true, otherKind: missingPath("not an object")})
}

func (r *request) keysOf(object *jsonvalue.Value) reply.Value {
	keys := make(reply.Array, 0, object.Len())
	for key := range object.Children() {
		r.replyWith(len(key))
		keys = append(keys, reply.Bulk(key))
	}
	return keys
}

// describe answers for the matches of any kind. With a legacy path that has none, it
// gives what orElse makes of the path.
func (r *request) describe(doc *Document, answer func(*jsonvalue.Value) reply.Value, orElse func(*jsonpath.Path) reply.Value) reply.Value {
	path := r.path(r.pathArg(1))
	if r.failed() {
		return nil
	}
	if doc == nil {
		return orElse(path)
	}
	switch matches := r.matches(path, doc); {
	case !path.Legacy:
		return r.answerEach(matches, answer)
	case len(matches) > 0:
		return answer(matches[0].Value)
	}
	return orElse(path)
}

func typeOf(r *request) reply.Value {
	names := r.describe(r.open(r.Args[0]),
		func(v *jsonvalue.Value) reply.Value { return reply.Bulk(v.TypeName()) },
		func(*jsonpath.Path) reply.Value { return reply.Nil })
	if r.Protocol == 3 {
		return reply.Array{names}
	}
	return names
}

func debugMemory(r *request) reply.Value {
	doc := r.open(r.Args[0])
	return r.describe(doc,
		func(v *jsonvalue.Value) reply.Value { return reply.Int(pointerBytes + r.serverBytes(v)) },
		func(path *jsonpath.Path) reply.Value {
			switch {
			case doc != nil:
				return errNoPath
			case path.Legacy:
				return reply.Int(0)
			}
			return reply.Array{}
		})
}

const pointerBytes = 8

// serverBytes models what Redis allocates behind the pointer to a value. Small integers
// and empty values are shared, and a container's capacity doubles from four.
func (r *request) serverBytes(v *jsonvalue.Value) int {
	const header, perMember = 16, 24
	switch {
	case !r.spend(1):
		return 0
	case v.Kind() == jsonvalue.Number:
		return header
	case v.Kind() == jsonvalue.Integer && (v.Int() < -128 || v.Int() > 383):
		return pointerBytes
	case !v.IsContainer() || v.Len() == 0:
		return v.Len()
	}
	capacity := max(4, 1<<bits.Len(uint(v.Len()-1)))
	bytes := header + capacity*pointerBytes
	if v.Kind() == jsonvalue.Object {
		bytes = header + capacity*perMember
	}
	for key, child := range v.Children() {
		bytes += len(key) + r.serverBytes(child)
	}
	return bytes
}

// debugOther answers for a subcommand that JSON.DEBUG does not have.
func debugOther(*command.Call) reply.Value {
	return reply.Error("ERR unknown subcommand - try `JSON.DEBUG HELP`")
}

func debugHelp(c *command.Call) reply.Value {
	var lines reply.Array
	for _, sub := range c.Spec.Parent.Subs {
		lines = append(lines, reply.Bulk(sub.Usage()[len(sub.Parent.Name)+1:]+" - "+sub.Summary))
	}
	return lines
}
