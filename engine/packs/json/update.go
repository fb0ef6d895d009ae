package json

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
)

// change is what a command will do to one match. Every change of a command is planned
// before any is applied, so an error leaves the document as it was.
type change struct {
	reply  reply.Value
	growth int64 // at most
	// apply returns the change of size. It is nil if there is nothing to do.
	apply func() int64
	depth int32
}

// planner returns the change for a match. It has no reply if the match is of another kind.
type planner func(m jsonpath.Match) change

// target returns the document that the first argument names, which must exist, and the
// path's matches in it. They are good only if the request has not failed.
func (r *request) target(pathText string) (*Document, *jsonpath.Path, []jsonpath.Match) {
	doc := r.open(r.Args[0])
	r.check(doc != nil, errNoKey)
	path := r.path(pathText)
	return doc, path, r.matches(path, doc)
}

// edit changes each match, and returns the reply for each: Go's nil for one of another
// kind. A value that was matched several times is changed once.
func (r *request) edit(doc *Document, matches []jsonpath.Match, plan planner) []reply.Value {
	replies := make([]reply.Value, len(matches))
	first := make(map[*jsonvalue.Value]int, len(matches))
	var changes []change
	var growth int64
	for i := 0; i < len(matches) && !r.failed(); i++ {
		if earlier, seen := first[matches[i].Value]; seen {
			replies[i] = replies[earlier]
			r.replyWith(int(reply.Size(replies[i])))
			continue
		}
		c := plan(matches[i])
		first[matches[i].Value], replies[i], c.depth = i, c.reply, matches[i].Depth
		if growth += c.growth; c.apply != nil {
			changes = append(changes, c)
		}
	}
	room := r.Room
	for i := 0; i < len(replies) && !r.failed(); i++ {
		r.check(room.Take(replies[i]), command.ErrReplyTooLarge)
		room.Used += reply.ElementSize
	}
	if r.failed() || !r.reserve(doc, growth) {
		return nil
	}
	// Inner values go first, while they are still part of the document and of its size.
	slices.SortStableFunc(changes, func(a, b change) int { return int(b.depth - a.depth) })
	for _, c := range changes {
		doc.Changed(c.apply())
	}
	return replies
}

// shape turns edit's replies into the command's. A JSONPath gives them all. A legacy path
// gives the last, or an error that ends in otherKind.
func (r *request) shape(path *jsonpath.Path, replies []reply.Value, otherKind reply.Error) reply.Value {
	switch {
	case r.failed():
		return nil
	case !path.Legacy:
		return nilForOthers(replies)
	}
	for _, v := range slices.Backward(replies) {
		if v != nil {
			return v
		}
	}
	return missingPath(otherKind)
}

func nilForOthers(replies []reply.Value) reply.Array {
	for i, v := range replies {
		if v == nil {
			replies[i] = reply.Nil
		}
	}
	return replies
}

// fits checks that a value of some depth may lie within so many containers.
func (r *request) fits(depth int, within int32) bool {
	return r.check(depth+int(within) <= jsonvalue.MaxDepth, errTooDeep)
}

// outermost drops the matches that repeat another or lie inside one. It takes no longer
// than to visit the matched values.
func outermost(matches []jsonpath.Match) []jsonpath.Match {
	if len(matches) < 2 {
		return matches
	}
	slices.SortStableFunc(matches, func(a, b jsonpath.Match) int { return int(a.Depth - b.Depth) })
	pending := make(map[*jsonvalue.Value]bool, len(matches))
	for _, m := range matches {
		pending[m.Value] = true
	}
	var cover func(v *jsonvalue.Value, levels int32)
	cover = func(v *jsonvalue.Value, levels int32) {
		if delete(pending, v); levels > 0 {
			for _, child := range v.Children() {
				cover(child, levels-1)
			}
		}
	}
	deepest, kept := matches[len(matches)-1].Depth, matches[:0]
	for _, m := range matches {
		if pending[m.Value] {
			cover(m.Value, deepest-m.Depth)
			kept = append(kept, m)
		}
	}
	return kept
}
