package example

import (
	"strings"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/example/internal/compare"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// ruleOf says how to compare a command's reply, whatever ran before it. It is called before the command is sent.
func (s *Session) ruleOf(client *engine.Client, c call) compare.Rule {
	spec := c.spec
	switch {
	// These replies are exact but for IDs and timestamps.
	case spec == nil, c.is("XADD", "XCLAIM", "XAUTOCLAIM", "TS.ADD", "TS.MADD", "TS.INCRBY", "TS.DECRBY"),
		c.is("XPENDING") && len(c.Args) == 3:
		return compare.Rule{}
	case strings.HasSuffix(spec.Name, "EXPIRETIME"):
		return compare.Rule{Mode: compare.AsDeadline}
	case c.is("FT.AGGREGATE") && c.has("GROUPBY") && !c.has("SORTBY"):
		return compare.Rule{Mode: compare.InAnyOrder, Counts: true}
	case c.is("FT.SEARCH", "FT.AGGREGATE"):
		return compare.Rule{Counts: true}
	case c.Scan:
		return compare.Rule{Mode: compare.InAnyOrder}
	case c.is("SCAN", "SSCAN", "HSCAN", "ZSCAN"):
		return compare.Rule{Mode: compare.AsScan, Scan: scanOf(client, c)}
	case spec.Has(command.Varies) && (spec.Keys.First == 0 && !c.is("TIME") || spec.Parent != nil):
		return compare.Rule{Mode: compare.ByKind} // It describes the server, and servers differ in what they list.
	case spec.Has(command.Varies):
		return compare.Rule{Mode: compare.ByShape}
	case c.is("HGETALL", "CONFIG GET"):
		return compare.Rule{Mode: compare.PairsInAnyOrder}
	case spec.Has(command.Unordered):
		return compare.Rule{Mode: compare.InAnyOrder}
	}
	return compare.Rule{}
}

func scanOf(client *engine.Client, c call) compare.Scan {
	cursor, how := 2, compare.Scan{Step: 1}
	if c.is("SCAN") {
		cursor = 1
	} else if c.is("HSCAN", "ZSCAN") {
		how.Step = 2
	}
	var whole []byte
	for i, word := range c.Args {
		if i == cursor {
			how.FromStart, word = word == "0", "0"
		} else if i > cursor && command.Is(word, "NOVALUES") {
			how.Step = 1
		}
		whole = append(reply.AppendQuoted(whole, word), ' ')
	}
	if state := client.State(); !state.InMulti && !state.Blocked && c.DB == "" {
		how.All = client.Exec(string(whole) + "COUNT 1000000000")
	}
	return how
}

// inContext fits the rule of a command that has just been sent to what ran before it.
func (s *Session) inContext(how compare.Rule, client *engine.Client, c call, answer engine.Result) compare.Rule {
	if c.spec == nil {
		if answer.Kind == engine.KindHelp {
			return compare.Rule{Mode: compare.ByKind}
		}
		return compare.Rule{}
	}
	if s.touchesChance(c) && !c.is("SCARD", "TYPE") {
		how.Mode = compare.ByShape
		if c.spec.Keys.Last != 1 { // Even the size of an intersection is open.
			how.Mode = compare.ByKind
		}
	}
	state, id := client.State(), client.ID()
	how.Listens = (state.Subscribed || state.Monitoring) && answer.Kind != engine.KindError
	switch {
	case !state.InMulti:
		if c.is("EXEC") {
			how.Items = s.queued[id]
		}
		delete(s.queued, id)
	case answer.Text == "QUEUED":
		s.queued[id] = append(s.queued[id], how)
		return compare.Rule{}
	}
	return how
}

func (s *Session) noteTimes(words []string) {
	for _, word := range words {
		if n, ok := num.ParseInt(word); ok && n >= s.began/1000 {
			s.stated = append(s.stated, n)
		}
	}
}
