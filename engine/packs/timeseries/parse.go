package timeseries

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/timeseries/series"
	"kvplay/engine/reply"
)

// parser adds the arguments of time series to command.Parser. As on a server, an
// unknown word among the options is passed over.
type parser struct{ *command.Parser }

func parse(c *command.Call, from int) parser { return parser{c.Parse(from)} }

// need fails with err unless so many arguments are left.
func (p parser) need(count int, err reply.Error) { p.Check(len(p.Rest) >= count, err) }

// integer reads any integer. Its absence also fails with err.
func (p parser) integer(err reply.Error) int64 {
	p.need(1, err)
	return p.IntAtLeast(math.MinInt64, err)
}

// natural reads an integer that is not negative. Its absence also fails with err.
func (p parser) natural(err reply.Error) int64 {
	p.need(1, err)
	return p.IntAtLeast(0, err)
}

// choose returns the place of a word, in any case, among lower-case names.
func (p parser) choose(word string, names []string, err reply.Error) int {
	at := slices.Index(names, command.Lower(word))
	p.Check(at >= 0, err)
	return max(at, 0)
}

// until reads the arguments before the next of the keywords.
func (p parser) until(keywords []string) []string {
	end := slices.IndexFunc(p.Rest, func(word string) bool { return slices.Contains(keywords, command.Upper(word)) })
	if end < 0 {
		end = len(p.Rest)
	}
	return p.Take(int64(end))
}

// timestamp reads a sample's time, where * is now.
func (p parser) timestamp(now int64) int64 {
	if p.Accept("*") {
		return now
	}
	time := p.integer(tsdb + "invalid timestamp")
	p.Check(time >= 0, tsdb+"invalid timestamp, must be a nonnegative integer")
	return time
}

// span reads the two ends of a range of time.
func (p parser) span() (from, to int64) {
	if !p.Accept("-") {
		from = p.natural(tsdb + "wrong fromTimestamp")
	}
	if to = math.MaxInt64; !p.Accept("+") {
		to = p.natural(tsdb + "wrong toTimestamp")
	}
	return from, to
}

// sample reads a time and a value. A server looks at the value first.
func (p parser) sample(now int64) series.Sample {
	value, ok := parseValue(p.Rest[1])
	p.Check(ok, tsdb+"invalid value")
	time := p.timestamp(now)
	p.Next()
	return series.Sample{Time: time, Value: value}
}

// parseValue reads NaN, or a number as JSON spells it.
func parseValue(text string) (float64, bool) {
	const digits = "0123456789"
	unsigned := strings.TrimPrefix(text, "-")
	if command.Is(unsigned, "NAN") {
		return math.NaN(), true
	}
	rest := strings.TrimLeft(unsigned, digits)
	whole := len(unsigned) - len(rest)
	ok := whole == 1 || whole > 1 && unsigned[0] != '0'
	if fraction, found := strings.CutPrefix(rest, "."); found {
		rest = strings.TrimLeft(fraction, digits)
		ok = ok && len(rest) < len(fraction)
	}
	value, err := strconv.ParseFloat(text, 64)
	return value, ok && err == nil && strings.Trim(rest, "eE+-"+digits) == ""
}

func (p parser) policy() series.Policy {
	p.need(1, tsdb+"Couldn't parse DUPLICATE_POLICY")
	return series.Policy(p.choose(p.Next(), series.PolicyNames, tsdb+"Unknown DUPLICATE_POLICY"))
}

const errAggregation = reply.Error(tsdb + "Couldn't parse AGGREGATION")

func (p parser) aggregator(name string) series.Aggregator {
	return series.Aggregator(p.choose(name, series.AggregatorNames, tsdb+"Unknown aggregation type"))
}

func (p parser) bucketDuration() int64 {
	duration := p.integer(errAggregation)
	p.Check(duration > 0, tsdb+"bucketDuration must be greater than zero")
	return duration
}

var defaultSettings = series.Settings{ChunkSize: series.DefaultChunkSize}

// settings reads into o the options among the words, in the order in which a server checks them.
func (p parser) settings(words []string, o series.Settings) series.Settings {
	if p.Seek(words, "LABELS") {
		o.Labels = p.labels()
	}
	if p.Seek(words, "RETENTION") {
		const errRetention = "Couldn't parse RETENTION"
		o.Retention = p.integer(tsdb + errRetention)
		p.Check(o.Retention >= 0, uncoded+errRetention)
	}
	if p.Seek(words, "CHUNK_SIZE") {
		o.ChunkSize = p.integer(tsdb + "Couldn't parse CHUNK_SIZE")
		p.Check(series.ValidChunkSize(o.ChunkSize), tsdb+"CHUNK_SIZE value must be a multiple of 8 in the range [48 .. 1048576]")
	}
	if p.Seek(words, "ENCODING") {
		const errEncoding = tsdb + "unknown ENCODING parameter"
		p.need(1, errEncoding)
		o.Uncompressed = p.choose(p.Next(), encodingNames, errEncoding) == 1
	} else if p.Seek(words, "UNCOMPRESSED") {
		o.Uncompressed = true
	}
	if p.Seek(words, "DUPLICATE_POLICY") {
		o.Policy = p.policy()
	}
	if p.Seek(words, "IGNORE") {
		const errIgnore = tsdb + "Couldn't parse IGNORE"
		p.need(2, errIgnore)
		o.IgnoreTime, o.IgnoreValue = p.integer(errIgnore), p.FloatOr(errIgnore)
		p.Check(o.IgnoreTime >= 0 && o.IgnoreValue >= 0, tsdb+"IGNORE arguments cannot be negative")
	}
	return o
}

var encodingNames = []string{"compressed", "uncompressed"}

// labels takes all that is left: an option that follows LABELS is a label too.
func (p parser) labels() series.Labels {
	labels := make(series.Labels, len(p.Rest)/2)
	for i := range labels {
		labels[i] = series.Label{Name: p.Rest[2*i], Value: p.Rest[2*i+1]}
		p.Check(labels[i].Valid(), tsdb+"Couldn't parse LABELS")
	}
	return labels
}

const errNoFilter = reply.Error(tsdb + "missing labels for filter argument")

func (p parser) filter(expressions []string) (filter series.Filter) {
	for _, text := range expressions {
		condition, ok := series.ParseCondition(text)
		p.Check(ok, tsdb+"failed parsing labels")
		filter = append(filter, condition)
	}
	p.Check(slices.ContainsFunc(filter, series.Condition.Selects), tsdb+"please provide at least one matcher")
	return filter
}

// times reads as many timestamps as follow, and sorts them.
func (p parser) times() (times []int64) {
	for p.More() {
		time, ok := num.ParseInt(p.Rest[0])
		if !ok || time < 0 {
			break
		}
		times = append(times, time)
		p.Next()
	}
	p.Check(times != nil, tsdb+"FILTER_BY_TS one or more arguments are missing")
	slices.Sort(times)
	return times
}
