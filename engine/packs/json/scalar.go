package json

import (
	"kvplay/engine/command"
	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
)

// replacing is the change that makes one scalar into another of the same size.
func replacing(old, with *jsonvalue.Value, answer reply.Value) change {
	return change{reply: answer, apply: func() int64 { return old.Replace(with) }}
}

func toggle(r *request) reply.Value {
	doc, path, matches := r.target(r.Args[1])
	return r.shape(path, r.edit(doc, matches, func(m jsonpath.Match) change {
		if m.Value.Kind() != jsonvalue.Boolean {
			return change{}
		}
		flipped := jsonvalue.NewBool(!m.Value.Bool())
		if path.Legacy {
			return replacing(m.Value, flipped, reply.Bulk(flipped.String()))
		}
		return replacing(m.Value, flipped, reply.Flag(flipped.Bool()))
	}), "not a bool")
}

func strAppend(r *request) reply.Value {
	pathText, text := legacyRoot, r.Args[1]
	if len(r.Args) > 2 {
		pathText, text = r.Args[1], r.Args[2]
	}
	doc, path, matches := r.target(pathText)
	suffix := r.operand(text)
	switch {
	case r.failed():
		return nil
	case suffix.Kind() != jsonvalue.String:
		return wrongKind(jsonvalue.String)
	case path.Legacy:
		matches = matches[:min(1, len(matches))]
	}
	return r.shape(path, r.edit(doc, matches, func(m jsonpath.Match) change {
		if m.Value.Kind() != jsonvalue.String {
			return change{}
		}
		total := m.Value.Len() + suffix.Len()
		r.check(total <= command.MaxValue, command.ErrStringTooLong)
		return change{reply: reply.Int(total), growth: int64(suffix.Len()),
			apply: func() int64 { return m.Value.AppendText(suffix.Text()) }}
	}), "not a string")
}
