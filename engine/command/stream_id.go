package command

import (
	"math"
	"strconv"
	"strings"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const errStreamID = reply.Error("ERR Invalid stream ID specified as stream command argument")

// parseIDPart reads half an ID as leniently as Redis: C's strtoull, but no plain negative integer.
func parseIDPart(text string) (uint64, bool) {
	if n, isInt := num.ParseInt(text); isInt {
		return uint64(n), n >= 0
	}
	text, negative := strings.CutPrefix(strings.TrimLeft(text, " \t\n\v\f\r"), "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	n, err := strconv.ParseUint(text, 10, 64)
	if negative {
		n = -n
	}
	return n, err == nil
}

// parseStreamID reads "ms-seq", or "ms" with the given seq.
func parseStreamID(arg string, seq uint64) (id store.StreamID, ok bool) {
	const maxLength = 127
	first, second, hasSeq := strings.Cut(num.BeforeNUL(arg), "-")
	ms, ok := parseIDPart(first)
	if ok && hasSeq {
		seq, ok = parseIDPart(second)
	}
	return store.StreamID{Ms: ms, Seq: seq}, ok && len(arg) <= maxLength
}

func (p *Parser) streamIDFrom(arg string, seq uint64) store.StreamID {
	id, ok := parseStreamID(arg, seq)
	p.Check(ok, errStreamID)
	return id
}

func (p *Parser) streamID() store.StreamID { return p.streamIDFrom(p.Next(), 0) }

func (p *Parser) streamIDsFrom(args []string) []store.StreamID {
	ids := make([]store.StreamID, len(args))
	for i, arg := range args {
		ids[i] = p.streamIDFrom(arg, 0)
	}
	return ids
}

// streamBoundFrom is streamIDFrom, and also takes - and +.
func (p *Parser) streamBoundFrom(arg string, seq uint64) store.StreamID {
	switch num.BeforeNUL(arg) {
	case "-":
		return store.MinStreamID
	case "+":
		return store.MaxStreamID
	}
	return p.streamIDFrom(arg, seq)
}

// rangeStart returns the lowest ID in a range that starts at arg, which ( may exclude.
func (p *Parser) rangeStart(arg string) store.StreamID {
	if !strings.HasPrefix(arg, "(") {
		return p.streamBoundFrom(arg, 0)
	}
	id := p.streamIDFrom(arg[1:], 0)
	p.Check(id != store.MaxStreamID, "ERR invalid start ID for the interval")
	return id.Next()
}

// rangeEnd returns the highest ID in a range that ends at arg.
func (p *Parser) rangeEnd(arg string) store.StreamID {
	if !strings.HasPrefix(arg, "(") {
		return p.streamBoundFrom(arg, math.MaxUint64)
	}
	id := p.streamIDFrom(arg[1:], math.MaxUint64)
	p.Check(id != store.MinStreamID, "ERR invalid end ID for the interval")
	return id.Previous()
}

// idsClause reads what follows the keyword in IDS numids id [id ...].
func (p *Parser) idsClause() []string {
	count := p.IntAtLeast(1, "ERR Number of IDs must be a positive integer")
	p.Check(count <= int64(len(p.Rest)), "ERR The `numids` parameter must match the number of arguments")
	return p.Take(count)
}

func idReply(id store.StreamID) reply.Value { return reply.Bulk(id.String()) }

// entryReply shows an entry, or with nil fields one that was deleted.
func entryReply(id store.StreamID, fields []string) reply.Array {
	if fields == nil {
		return reply.Array{idReply(id), reply.NilArray}
	}
	return reply.Array{idReply(id), reply.Strings(fields)}
}
