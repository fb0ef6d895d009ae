package search

import (
	"errors"
	"math"
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/match"
)

// option is a setting of search. CONFIG knows it by its Name, and FT.CONFIG by its older one.
type option struct {
	older string
	command.Setting
	help string
}

func settable(older, name, initial string, rule command.Rule, help string) option {
	return option{older, command.Setting{Name: "search-" + name, Default: initial, Parse: rule}, help}
}

func inert(older, name, initial string, rule command.Rule) option {
	o := settable(older, name, initial, rule, "Kept and reported, with no effect here")
	o.Inert = true
	return o
}

const unlimited = "unlimited"

var (
	positive    = command.Between(1, math.MaxInt64)
	notNegative = command.Between(0, math.MaxInt64)

	defaultDialect = settable("DEFAULT_DIALECT", "default-dialect", "1", command.Between(1, lastDialect), "The dialect of a query that names none")
	defaultScorer  = settable("DEFAULT_SCORER", "default-scorer", match.Scorers[0], scorerName, "The scorer of a query that names none")
	minPrefix      = settable("MINPREFIX", "min-prefix", "2", positive, "The bytes that a prefix, a suffix or an infix needs")
	minStem        = settable("MINSTEMLEN", "min-stem-len", "4", command.Between(2, math.MaxUint32), "The bytes that a word needs to be stemmed, in new indexes")
	maxExpansions  = settable("MAXPREFIXEXPANSIONS", "max-prefix-expansions", "200", positive, "How many terms one pattern may stand for")
	maxResults     = settable("MAXSEARCHRESULTS", "max-search-results", "1000000", countOrUnlimited, "The largest LIMIT of FT.SEARCH")
	maxRows        = settable("MAXAGGREGATERESULTS", "max-aggregate-results", unlimited, countOrUnlimited, "The largest LIMIT of FT.AGGREGATE")
	maxIdle        = settable("CURSOR_MAX_IDLE", "cursor-max-idle", "300000", positive, "The milliseconds after which an unread cursor goes")
	tanhFactor     = settable("BM25STD_TANH_FACTOR", "bm25std-tanh-factor", "4", command.Between(1, 10000), "What BM25STD.TANH divides a score by")
)

// active are the options that queries read.
var active = []*option{
	&defaultDialect, &defaultScorer, &minPrefix, &minStem, &maxExpansions, &maxResults, &maxRows, &maxIdle, &tanhFactor,
}

// reported are the others. Those without a rule are fixed.
var reported = []option{
	settable("MULTI_TEXT_SLOP", "multi-text-slop", "100", nil, "The positions between two strings of one JSON field"),
	settable("INDEX_CURSOR_LIMIT", "index-cursor-limit", "128", nil, "How many cursors an index may have"),
	inert("MIN_PHONETIC_TERM_LEN", "min-phonetic-term-len", "3", positive),
	inert("TIMEOUT", "timeout", "500", notNegative),
	inert("ON_TIMEOUT", "on-timeout", "return", command.OneOf("return", "fail")),
	inert("WORKERS", "workers", "0", command.Between(0, 16)),
	inert("MIN_OPERATION_WORKERS", "min-operation-workers", "4", command.Between(0, 16)),
	inert("GCSCANSIZE", "gc-scan-size", "100", positive),
	inert("FORK_GC_RUN_INTERVAL", "fork-gc-run-interval", "30", positive),
	inert("FORK_GC_RETRY_INTERVAL", "fork-gc-retry-interval", "5", positive),
	inert("FORK_GC_CLEAN_THRESHOLD", "fork-gc-clean-threshold", "100", notNegative),
	inert("UNION_ITERATOR_HEAP", "union-iterator-heap", "20", positive),
	inert("VSS_MAX_RESIZE", "vss-max-resize", "0", notNegative),
	inert("MAXDOCTABLESIZE", "max-doctablesize", "1000000", nil),
	inert("NOGC", "no-gc", "false", nil),
	inert("PARTIAL_INDEXED_DOCS", "partial-indexed-docs", "false", nil),
}

func allOptions() []*option {
	all := slices.Clone(active)
	for i := range reported {
		all = append(all, &reported[i])
	}
	return all
}

func scorerName(value, _ string) (string, error) {
	if value = command.Upper(value); !slices.Contains(match.Scorers, value) {
		return "", errors.New("argument(s) must be one of the following: " + strings.Join(match.Scorers, ", "))
	}
	return value, nil
}

func countOrUnlimited(value, current string) (string, error) {
	if value == "-1" || value == unlimited {
		return unlimited, nil
	}
	return notNegative(value, current)
}

// settings are the values of the active options, where they are not the default.
type settings map[*option]string

// followSettings adds the options to an engine's table, and keeps their values at hand.
func followSettings(table *command.Settings) settings {
	values := settings{}
	for _, o := range allOptions() {
		table.Add(o.Setting)
	}
	for _, o := range active {
		table.Watch(o.Name, func(value string) { values[o] = value })
	}
	return values
}

func (s settings) text(o *option) string {
	if value, set := s[o]; set {
		return value
	}
	return o.Default
}

func (s settings) number(o *option) int {
	n, ok := num.ParseInt(s.text(o))
	if !ok {
		return math.MaxInt32
	}
	return int(min(n, math.MaxInt32-1))
}
