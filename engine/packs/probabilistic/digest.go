package probabilistic

import (
	"math"

	"kvplay/engine/command"
	"kvplay/engine/packs/probabilistic/sketch"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var digestCommands = []command.Spec{
	{Name: "TDIGEST.ADD", Arity: -3, Flags: grows, Keys: command.OneKey, Run: digestAdd, Since: "2.4.0",
		Syntax: "key value [value ...]", Summary: "Shows observations to a t-digest."},
	{Name: "TDIGEST.BYRANK", Arity: -3, Flags: reads, Keys: command.OneKey, Run: digestByRank, Since: "2.4.0",
		Syntax: "key rank [rank ...]", Summary: "Estimates the observation at each rank, from the least up."},
	{Name: "TDIGEST.BYREVRANK", Arity: -3, Flags: reads, Keys: command.OneKey, Run: digestByRank, Since: "2.4.0",
		Syntax: "key reverse_rank [reverse_rank ...]", Summary: "Estimates the observation at each rank, from the greatest down."},
	{Name: "TDIGEST.CDF", Arity: -3, Flags: reads, Keys: command.OneKey, Run: digestCDF, Since: "2.4.0",
		Syntax: "key value [value ...]", Summary: "Estimates what share of the observations lies below each value."},
	{Name: "TDIGEST.CREATE", Arity: -2, Flags: grows, Keys: command.OneKey, Run: digestCreate, Since: "2.4.0",
		Syntax: "key [COMPRESSION compression]", Summary: "Makes a t-digest, which estimates percentiles in little memory."},
	{Name: "TDIGEST.INFO", Arity: 2, Flags: reads, Keys: command.OneKey, Run: digestInfo, Since: "2.4.0",
		Syntax: "key", Summary: "Shows a t-digest's size and how much of it is merged."},
	{Name: "TDIGEST.MAX", Arity: 2, Flags: reads | command.Fast, Keys: command.OneKey, Run: digestExtreme, Since: "2.4.0",
		Syntax: "key", Summary: "Gives the greatest observation, exactly."},
	{Name: "TDIGEST.MERGE", Arity: -4, Flags: grows, Keys: mergeKeys, LaterUse: command.Reads, Run: digestMerge, Since: "2.4.0",
		Syntax:  "destination-key numkeys source-key [source-key ...] [COMPRESSION compression] [OVERRIDE]",
		Summary: "Adds to a t-digest all that others have seen."},
	{Name: "TDIGEST.MIN", Arity: 2, Flags: reads | command.Fast, Keys: command.OneKey, Run: digestExtreme, Since: "2.4.0",
		Syntax: "key", Summary: "Gives the least observation, exactly."},
	{Name: "TDIGEST.QUANTILE", Arity: -3, Flags: reads, Keys: command.OneKey, Run: digestQuantile, Since: "2.4.0",
		Syntax: "key quantile [quantile ...]", Summary: "Estimates the value below which each share of the observations lies."},
	{Name: "TDIGEST.RANK", Arity: -3, Flags: reads, Keys: command.OneKey, Run: digestRank, Since: "2.4.0",
		Syntax: "key value [value ...]", Summary: "Estimates how many observations lie below each value."},
	{Name: "TDIGEST.RESET", Arity: 2, Flags: command.Write | command.Module | command.Fast, Keys: command.OneKey, Run: digestReset,
		Since: "2.4.0", Syntax: "key", Summary: "Empties a t-digest and keeps its compression."},
	{Name: "TDIGEST.REVRANK", Arity: -3, Flags: reads, Keys: command.OneKey, Run: digestRank, Since: "2.4.0",
		Syntax: "key value [value ...]", Summary: "Estimates how many observations lie above each value."},
	{Name: "TDIGEST.TRIMMED_MEAN", Arity: 4, Flags: reads, Keys: command.OneKey, Run: digestTrimmedMean, Since: "2.4.0",
		Syntax: "key low_cut_quantile high_cut_quantile", Summary: "Estimates the mean of the observations between two quantiles."},
}

const (
	digestError      = "ERR T-Digest: "
	errNoDigest      = reply.Error(digestError + "key does not exist")
	errDigestKeyword = reply.Error(digestError + "wrong keyword")
)

var digestErrors = wording{{sketch.ErrOverflow, digestError + "overflow detected"}}

func parseCompression(p *command.Parser) int64 {
	return intIn(p, 1, math.MaxInt64, digestError+"error parsing compression parameter",
		digestError+"compression parameter needs to be a positive integer")
}

func digestCreate(c *command.Call) reply.Value {
	if len(c.Args) != 1 && len(c.Args) != 3 {
		return command.ArityError(c.Spec)
	}
	p, compression := c.Parse(1), int64(100)
	if vacant(c, p, new(sketch.Digest), digestError+"key already exists"); p.More() {
		p.Check(p.Accept("COMPRESSION"), errDigestKeyword)
		compression = parseCompression(p)
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	d, err := sketch.NewDigest(compression, room(c))
	return create(c, d, err)
}

func digestReset(c *command.Call) reply.Value {
	p := c.Parse(1)
	d := open(p, store.Edit[sketch.Digest], c.DB, c.Args[0], errNoDigest)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	d.Reset()
	return reply.OK
}

// numbers reads all that is left with read.
func numbers(p *command.Parser, read func(*command.Parser) float64) (values []float64) {
	for p.More() {
		values = append(values, read(p))
	}
	return values
}

func digestAdd(c *command.Call) reply.Value {
	p := c.Parse(1)
	d := open(p, store.Edit[sketch.Digest], c.DB, c.Args[0], errNoDigest)
	values := numbers(p, func(p *command.Parser) float64 {
		value := p.FloatOr(digestError + "error parsing val parameter")
		p.Check(!math.IsInf(value, 0), digestError+"val parameter needs to be a finite number")
		return value
	})
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	if err := d.Add(values, room(c)); err != nil {
		return reply.Fail(digestErrors.of(err))
	}
	return reply.OK
}

// parseMerge reads what follows TDIGEST.MERGE's destination. compression is 0 unless given.
func parseMerge(c *command.Call, p *command.Parser) (keys []string, compression int64, override bool) {
	count := intIn(p, 1, math.MaxInt64, digestError+"error parsing numkeys", digestError+"numkeys needs to be a positive integer")
	p.Check(count <= int64(len(p.Rest)), command.ArityError(c.Spec))
	keys = p.Take(count)
	options := p.Rest
	if p.Seek(options, "COMPRESSION") {
		p.Check(p.More(), command.ArityError(c.Spec))
		compression = parseCompression(p)
	}
	override = p.Seek(options, "OVERRIDE")
	p.Check(len(options) == 0 || compression > 0 || override, errDigestKeyword)
	return keys, compression, override
}

func digestMerge(c *command.Call) reply.Value {
	p := c.Parse(1)
	old, err := store.Edit[sketch.Digest](c.DB, c.Args[0])
	p.Fail(err)
	keys, compression, override := parseMerge(c, p)
	var sources []*sketch.Digest
	if old != nil && !override {
		if sources = append(sources, old); compression == 0 {
			compression = old.Compression()
		}
	}
	for _, key := range keys {
		sources = append(sources, open(p, store.Find[sketch.Digest], c.DB, key, errNoDigest))
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	if sketch.MergeCost(sources) > maxCost {
		return errTooSlow
	}
	merged, err := sketch.MergeDigests(sources, compression, room(c))
	if err != nil {
		return reply.Fail(digestErrors.of(err))
	}
	c.DB.Replace(c.Args[0], merged)
	return reply.OK
}
