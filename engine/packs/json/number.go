package json

import (
	"strings"

	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
)

// calculation is one run of JSON.NUMINCRBY or its kind.
type calculation struct {
	*request
	operator byte
	by       *jsonvalue.Value
	packings map[*jsonvalue.Value]packing
}

// packing says how Redis keeps a container. It packs an array of numbers, and counts in
// it by other rules.
type packing uint8

const (
	unpacked packing = iota + 1
	floats
	integers
)

// calculator makes the handler that applies an operator to each matched number.
func calculator(operator byte) handler {
	return func(r *request) reply.Value {
		doc, path, matches := r.target(r.Args[1])
		c := calculation{r, operator, r.operand(r.Args[2]), map[*jsonvalue.Value]packing{}}
		r.check(r.failed() || c.by.IsNumeric(), reply.Error("bad input number"))
		replies := r.edit(doc, matches, c.plan)
		switch {
		case r.failed():
			return nil
		case r.Protocol == 3:
			return nilForOthers(replies)
		case path.Legacy:
			return r.shape(path, replies, "does not contains a number")
		}
		return asJSONArray(replies)
	}
}

func (c calculation) plan(m jsonpath.Match) change {
	if !m.Value.IsNumeric() {
		return change{}
	}
	result, err := c.result(m)
	switch {
	case err != nil:
		c.fail(reply.Error("ERR " + err.Error()))
		return change{}
	case c.Protocol == 3:
		return replacing(m.Value, result, c.asReply(result))
	}
	return replacing(m.Value, result, c.print(result, jsonvalue.Layout{}))
}

func (c calculation) result(m jsonpath.Match) (*jsonvalue.Value, error) {
	result, err := jsonvalue.Calculate(m.Value, c.operator, c.by)
	whole := m.Value.IsWhole() && c.by.IsWhole()
	switch {
	case err == nil && result.IsWhole() == whole: // The usual case need not look at the siblings.
	case whole && c.packing(m.Parent) == integers:
		return jsonvalue.CalculateWhole(m.Value, c.operator, c.by)
	case err != nil && c.packing(m.Parent) != unpacked:
		return nil, jsonvalue.ErrOverflow
	}
	return result, err
}

func (c calculation) packing(parent *jsonvalue.Value) packing {
	if parent == nil || parent.Kind() != jsonvalue.Array {
		return unpacked
	}
	if c.packings[parent] == 0 {
		p := integers
		for _, item := range parent.Items() {
			if !item.IsNumeric() {
				p = unpacked
			} else if !item.IsWhole() {
				p = min(p, floats)
			}
		}
		c.packings[parent] = p
	}
	return c.packings[parent]
}

// asJSONArray joins replies that are JSON texts, with null for a missing one.
func asJSONArray(replies []reply.Value) reply.Value {
	texts := make([]string, len(replies))
	for i, v := range replies {
		texts[i] = "null"
		if text, ok := v.(reply.Bulk); ok {
			texts[i] = string(text)
		}
	}
	return reply.Bulk("[" + strings.Join(texts, ",") + "]")
}
