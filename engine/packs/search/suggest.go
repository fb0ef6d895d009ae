package search

import (
	"math"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/suggest"
	"kvplay/engine/packs/search/internal/work"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var suggestionCommands = []command.Spec{
	{Name: "FT.SUGADD", Arity: -1, Flags: grows, Keys: command.OneKey, Run: taking(3, 6, (*state).sugAdd), Since: "1.0.0",
		Syntax: "key text score [INCR] [PAYLOAD payload]", Summary: "Stores a text to suggest as people type, with its score."},
	{Name: "FT.SUGGET", Arity: -1, Flags: reads, Keys: command.OneKey, Run: taking(2, 9, (*state).sugGet), Since: "1.0.0",
		Syntax: "key prefix [FUZZY] [WITHSCORES] [WITHPAYLOADS] [MAX max]", Summary: "Lists the best suggestions that start with a prefix."},
	{Name: "FT.SUGDEL", Arity: -1, Flags: writes, Keys: command.OneKey, Run: taking(2, 2, (*state).sugDel), Since: "1.0.0",
		Syntax: "key text", Summary: "Removes a suggestion."},
	{Name: "FT.SUGLEN", Arity: -1, Flags: reads, Keys: command.OneKey, Run: taking(1, 1, (*state).sugLen), Since: "1.0.0",
		Syntax: "key", Summary: "Counts the suggestions in a key."},
}

func (*state) sugAdd(c *command.Call) (reply.Value, error) {
	var increment bool
	var payload string
	r := args.New(c.Args[3:])
	for r.More() {
		switch {
		case r.Accept("INCR"):
			increment = true
		case r.Accept("PAYLOAD"):
			r.Check(r.More(), "Invalid payload: Expected an argument, but none provided")
			payload = r.Next()
		default:
			r.Refuse("Unknown argument `" + r.Next() + "`")
		}
	}
	set, err := store.Ensure[suggest.Set](c.DB, c.Args[0])
	r.Fail(err)
	score, ok := num.ParseFloat(c.Args[2])
	if r.Check(ok, "ERR invalid score"); r.Err != nil {
		return nil, r.Err
	}
	e := set.Get(strings.Clone(c.Args[1]))
	if !increment {
		e.Score = 0
	}
	if e.Score += float32(score); math.IsNaN(float64(e.Score)) {
		return nil, reply.Error("ERR invalid score")
	}
	if payload != "" {
		e.Payload = strings.Clone(payload)
	}
	if e.Text != "" {
		set.Put(e)
	}
	return reply.Int(set.Len()), nil
}

func (*state) sugGet(c *command.Call) (reply.Value, error) {
	var fuzzy, withScores, withPayloads bool
	count := 5
	r := args.New(c.Args[2:])
	for r.More() {
		switch {
		case r.Accept("FUZZY"):
			fuzzy = true
		case r.Accept("WITHSCORES"):
			withScores = true
		case r.Accept("WITHPAYLOADS"):
			withPayloads = true
		case r.Accept("MAX"):
			count = r.Whole("MAX", 1)
		default:
			r.Refuse("Unrecognized argument: " + r.Next())
		}
	}
	set, err := store.Read[suggest.Set](c.DB, c.Args[0])
	if r.Fail(err); r.Err != nil {
		return nil, r.Err
	}
	var budget work.Budget
	out := reply.Array{}
	for _, e := range set.Complete(c.Args[1], fuzzy, count, &budget) {
		if out = append(out, reply.Bulk(e.Text)); withScores {
			out = append(out, reply.Double(e.Score))
		}
		if withPayloads {
			out = append(out, reply.Optional(e.Payload, e.Payload != ""))
		}
	}
	return out, budget.Err()
}

func (*state) sugDel(c *command.Call) (reply.Value, error) {
	set, err := store.Edit[suggest.Set](c.DB, c.Args[0])
	return reply.Flag(set != nil && set.Remove(c.Args[1])), err
}

func (*state) sugLen(c *command.Call) (reply.Value, error) {
	set, err := store.Read[suggest.Set](c.DB, c.Args[0])
	return reply.Int(set.Len()), err
}
