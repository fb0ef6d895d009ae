package json

import (
	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
)

// editArrays runs plan on each array that the second argument matches.
func (r *request) editArrays(plan planner) reply.Value {
	doc, path, matches := r.target(r.pathArg(1))
	return r.shape(path, r.edit(doc, matches, func(m jsonpath.Match) change {
		if m.Value.Kind() != jsonvalue.Array {
			return change{}
		}
		return plan(m)
	}), "not an array")
}

// nearest returns the element closest to an index, in an array that has one.
func nearest(index int64, length int) int {
	return int(max(0, min(jsonpath.Position(index, length), int64(length)-1)))
}

func arrAppend(r *request) reply.Value {
	return r.insert(r.Args[2:], func(length int) int64 { return int64(length) })
}

func arrInsert(r *request) reply.Value {
	index := r.integer(2, 0)
	return r.insert(r.Args[3:], func(length int) int64 { return jsonpath.Position(index, length) })
}

// insert puts the values into each matched array, at the index that where picks.
func (r *request) insert(texts []string, where func(length int) int64) reply.Value {
	items, depth := make([]*jsonvalue.Value, len(texts)), 0
	for i, text := range texts {
		if items[i] = r.value(r.Args[0], text); r.failed() {
			return nil
		}
		depth = max(depth, items[i].Depth())
	}
	bytes := jsonvalue.TotalBytes(items)
	return r.editArrays(func(m jsonpath.Match) change {
		length := m.Value.Len()
		at := where(length)
		r.check(at >= 0 && at <= int64(length), reply.Error("ERR index out of bounds"))
		r.fits(depth, m.Depth+1)
		return change{reply: reply.Int(length + len(items)), growth: bytes,
			apply: func() int64 { return m.Value.Insert(int(at), jsonvalue.CloneAll(items)) }}
	})
}

func arrPop(r *request) reply.Value {
	index := int64(-1) // also for an index that is no number
	if len(r.Args) > 2 {
		if n, ok := num.ParseInt(r.Args[2]); ok {
			index = n
		}
	}
	return r.editArrays(func(m jsonpath.Match) change {
		items := m.Value.Items()
		if len(items) == 0 {
			return change{reply: reply.Nil}
		}
		at := nearest(index, len(items))
		return change{reply: r.print(items[at], jsonvalue.Layout{}), apply: func() int64 { return m.Value.Remove(at) }}
	})
}

func arrTrim(r *request) reply.Value {
	start, stop := r.integer(2, 0), r.integer(3, 0)
	return r.editArrays(func(m jsonpath.Match) change {
		length := m.Value.Len()
		from, to := command.Span(start, int64(nearest(stop, length)), length)
		return change{reply: reply.Int(to - from), apply: func() int64 { return m.Value.Trim(from, to) }}
	})
}

func arrIndex(r *request) reply.Value {
	wanted := r.operand(r.Args[2])
	start, stop := r.integer(3, 0), r.integer(4, 0)
	r.check(len(r.Args) <= 5, command.ArityError(r.Spec))
	comparer := jsonvalue.Comparer{Budget: &r.budget}
	return r.inspect(inspection{kind: jsonvalue.Array, noKey: errNoPath, needsKey: true, answer: func(array *jsonvalue.Value) reply.Value {
		items := array.Items()
		end := int64(len(items))
		if stop != 0 {
			end = min(end, jsonpath.Position(stop, len(items)))
		}
		for i := nearest(start, len(items)); int64(i) < end; i++ {
			if comparer.Equal(items[i], wanted) || !r.spend(1) {
				return reply.Int(i)
			}
		}
		return reply.Int(-1)
	}})
}
