package timeseries

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/timeseries/series"
	"kvplay/engine/reply"
)

const (
	labelsSyntax = " [WITHLABELS | SELECTED_LABELS label [label ...]]"
	filterSyntax = "filterExpr [filterExpr ...]"
	mrangeSyntax = spanSyntax + labelsSyntax + countSyntax + bucketSyntax + " [EXCLUDEEMPTY] FILTER " + filterSyntax +
		" [GROUPBY label REDUCE reducer]"
)

var labelCommands = []command.Spec{
	{Name: "TS.MGET", Arity: -3, Flags: reads, Run: mget, Since: "1.0.0",
		Syntax: "[LATEST]" + labelsSyntax + " FILTER " + filterSyntax, Summary: "Gives the newest sample of each time series whose labels match."},
	{Name: "TS.MRANGE", Arity: -4, Flags: reads, Run: mrange, Since: "1.0.0",
		Syntax: mrangeSyntax, Summary: "Reads a span of each time series whose labels match, and can merge them by a label."},
	{Name: "TS.MREVRANGE", Arity: -4, Flags: reads, Run: mrange, Since: "1.4.0",
		Syntax: mrangeSyntax, Summary: "Does what TS.MRANGE does, newest first."},
	{Name: "TS.QUERYINDEX", Arity: -2, Flags: reads | command.Unordered, Run: queryIndex, Since: "1.0.0",
		Syntax: filterSyntax, Summary: "Lists the keys of the time series whose labels match."},
	{Name: "TS.QUERYLABELS", Arity: -2, Flags: reads | command.Unordered, Run: queryLabels, Since: "8.10.0",
		Syntax: "<LABELS | VALUES label> [FILTER " + filterSyntax + "]", Summary: "Lists the label names in use, or the values of one label."},
}

// selection says which series a command is about, and which of their labels it shows.
type selection struct {
	filter    series.Filter
	allLabels bool
	shown     []string

	selects, filtered bool // SELECTED_LABELS and FILTER were given
	// expressions are all the words after FILTER: even an option there is taken for one.
	expressions []string
}

// listEnds are the keywords that end a list of labels.
var listEnds = strings.Fields("LATEST FILTER_BY_TS FILTER_BY_VALUE WITHLABELS SELECTED_LABELS COUNT ALIGN AGGREGATION FILTER GROUPBY EXCLUDEEMPTY")

func (p parser) selectionOption(o *selection, keyword string) {
	switch {
	case keyword == "WITHLABELS":
		o.allLabels = true
	case keyword == "SELECTED_LABELS":
		o.selects, o.shown = true, p.until(listEnds)
	case keyword == "FILTER" && !o.filtered:
		o.filtered, o.expressions = true, p.Rest
	}
}

func (p parser) checkShown(o *selection) {
	p.Check(!o.allLabels || !o.selects, tsdb+"cannot accept WITHLABELS and SELECT_LABELS together")
	p.Check(!o.selects || len(o.shown) > 0, tsdb+"SELECT_LABELS should have at least 1 parameter")
}

// matches returns the series that pass the filter, in the order of their keys.
func (o *selection) matches(k *series.Keyspace) (found []series.Keyed) {
	for key, s := range k.All() {
		labels := s.Settings().Labels
		if !k.Budget.Work(int64(len(o.filter)+len(o.shown)) * int64(1+len(labels))) {
			return nil
		}
		if o.filter.Matches(labels) {
			found = append(found, series.Keyed{Key: key, Series: s})
		}
	}
	if !k.Budget.Hold(int64(len(found)) * int64(len(o.shown))) {
		return nil
	}
	slices.SortFunc(found, func(a, b series.Keyed) int { return strings.Compare(a.Key, b.Key) })
	return found
}

// show picks the labels for the reply.
func (o *selection) show(labels series.Labels) (shown series.Labels) {
	if o.allLabels {
		return labels
	}
	for _, name := range o.shown {
		shown = append(shown, series.Label{Name: name, Value: labels.Get(name)})
	}
	return shown
}

func mget(c *command.Call) reply.Value {
	var o selection
	var latest bool
	p := parse(c, 0)
	for p.More() {
		keyword := p.Keyword()
		latest = latest || keyword == "LATEST"
		p.selectionOption(&o, keyword)
	}
	p.Check(o.filtered, command.ArityError(c.Spec))
	p.checkShown(&o)
	if o.filter = p.filter(o.expressions); p.Err != nil {
		return reply.Fail(p.Err)
	}
	k, out := keyspace(c), entries{protocol: c.Protocol}
	for _, s := range o.matches(k) {
		out.add(s.Key, labelsReply(c, o.show(s.Settings().Labels)), newest(c, k, s.Series, latest))
	}
	return within(k, out.reply())
}

func queryIndex(c *command.Call) reply.Value {
	p := parse(c, 0)
	o := selection{filter: p.filter(c.Args)}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	k := keyspace(c)
	var keys reply.Set
	for _, s := range o.matches(k) {
		keys = append(keys, reply.Bulk(s.Key))
	}
	return within(k, keys)
}

func queryLabels(c *command.Call) reply.Value {
	var o selection
	var name string
	p := parse(c, 0)
	values := p.choose(p.Next(), []string{"labels", "values"}, tsdb+"unknown subtype, must be one of LABELS|VALUES") == 1
	if values {
		p.need(1, command.ArityError(c.Spec))
		name = p.Next()
	}
	if p.More() {
		p.Check(p.Accept("FILTER"), tsdb+"unknown argument, expected FILTER")
		p.need(1, errNoFilter)
		o.filter = p.filter(p.Rest)
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	k := keyspace(c)
	var words []string
	for _, s := range o.matches(k) {
		for _, label := range s.Settings().Labels {
			if !values {
				words = append(words, label.Name)
			} else if label.Name == name {
				words = append(words, label.Value)
			}
		}
	}
	slices.Sort(words)
	return within(k, reply.Set(reply.Strings(slices.Compact(words))))
}
