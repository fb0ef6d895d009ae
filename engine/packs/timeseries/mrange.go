package timeseries

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/timeseries/series"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// multiRange is one run of TS.MRANGE or TS.MREVRANGE.
type multiRange struct {
	selection
	query        *series.Query
	excludeEmpty bool
	grouped      bool
	grouping     []string // the words after GROUPBY
	groupBy      string
	reducer      series.Aggregator

	c   *command.Call
	k   *series.Keyspace
	out entries
}

// multiOption takes note of an option. Its errors come after those of the range, in readSelection.
func (p parser) multiOption(m *multiRange, keyword string) {
	switch keyword {
	case "EXCLUDEEMPTY":
		m.excludeEmpty = true
	case "GROUPBY":
		m.grouped, m.grouping = true, p.Rest
		p.Take(int64(min(len(p.Rest), groupingWords)))
	default:
		p.selectionOption(&m.selection, keyword)
	}
}

// groupingWords follow GROUPBY, and end the command.
const groupingWords = 3

func (p parser) readSelection(m *multiRange) {
	p.Check(m.filtered, tsdb+"missing FILTER argument")
	p.checkShown(&m.selection)
	if m.grouped {
		end := len(m.expressions) - len(m.grouping) - 1
		p.Check(end >= 0, tsdb+"GROUPBY should always come after filter")
		m.expressions = m.expressions[:max(0, end)]
	}
	p.Check(len(m.expressions) > 0, errNoFilter)
	if m.filter = p.filter(m.expressions); !m.grouped {
		return
	}
	p.Check(!m.excludeEmpty, tsdb+"EXCLUDEEMPTY is not allowed with GROUPBY")
	p.Check(len(m.grouping) == groupingWords && command.Is(m.grouping[1], "REDUCE"), command.ArityError(m.c.Spec))
	if p.Err == nil {
		const errReducer = tsdb + "Invalid reducer type"
		m.groupBy, m.reducer = m.grouping[0], series.Aggregator(p.choose(m.grouping[2], series.AggregatorNames, errReducer))
		p.Check(m.reducer.Reduces(), errReducer)
		p.Check(len(m.query.Aggregators) <= 1, tsdb+"GROUPBY is not allowed when multiple aggregators are specified")
	}
}

func mrange(c *command.Call) reply.Value {
	m := &multiRange{c: c, k: keyspace(c), out: entries{protocol: c.Protocol}}
	p := parse(c, 0)
	m.query = &p.query(c, 1, func(keyword string) { p.multiOption(m, keyword) }).Query
	if p.readSelection(m); p.Err != nil {
		return reply.Fail(p.Err)
	}
	if found := m.matches(m.k); m.grouped {
		m.listGroups(found)
	} else {
		m.listSeries(found)
	}
	return within(m.k, m.out.reply())
}

// note is a map with one list, which RESP3 puts between the labels and the samples.
func note(name string, items []string) reply.Value {
	return reply.Map{reply.Bulk(name), reply.Strings(items)}
}

func (m *multiRange) add(name string, labels series.Labels, table series.Table, notes ...reply.Value) {
	if m.k.Budget.Err() != nil || m.excludeEmpty && len(table.Times) == 0 {
		return
	}
	values := []reply.Value{labelsReply(m.c, labels)}
	if m.c.Protocol == 3 {
		values = append(values, notes...)
	}
	m.out.add(name, append(values, rowReplies(m.c, table))...)
}

func (m *multiRange) listSeries(found []series.Keyed) {
	var names []string
	for _, a := range m.query.Aggregators {
		names = append(names, a.String())
	}
	aggregators := note("aggregators", names)
	for _, s := range found {
		m.add(s.Key, m.show(s.Settings().Labels), m.k.Query(s.Series, m.query), aggregators)
	}
}

// listGroups merges the series that share a value of the label, and leaves out those without it.
func (m *multiRange) listGroups(found []series.Keyed) {
	var groups store.Dict[[]series.Keyed]
	for _, s := range found {
		if value := s.Settings().Labels.Get(m.groupBy); value != "" {
			members, _ := groups.Put(value)
			*members = append(*members, s)
		}
	}
	values := groups.Keys()
	slices.Sort(values)
	for _, value := range values {
		members := *groups.Get(value)
		keys, tables := make([]string, len(members)), make([]series.Table, len(members))
		for i, s := range members {
			keys[i], tables[i] = s.Key, m.k.Query(s.Series, m.query)
		}
		m.add(m.groupBy+"="+value, m.groupLabels(value, keys), m.query.Reduce(tables, m.reducer),
			note("reducers", []string{m.reducer.String()}), note("sources", keys))
	}
}

// groupLabels gives a group its own labels. Those of its members are not among them.
func (m *multiRange) groupLabels(value string, keys []string) series.Labels {
	own := series.Labels{{Name: m.groupBy, Value: value}}
	if m.c.Protocol != 3 {
		own = append(own, series.Label{Name: "__reducer__", Value: m.reducer.String()},
			series.Label{Name: "__source__", Value: strings.Join(keys, ",")})
	}
	return m.show(own)
}
