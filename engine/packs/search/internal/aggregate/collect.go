package aggregate

import (
	"math"
	"slices"

	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/value"
)

// collection is what REDUCE COLLECT asks for: the rows of a group themselves.
type collection struct {
	*pipeline
	from          *columns
	places        []int // nil for all
	distinct      bool
	keys          []sortKey
	offset, count int
}

func (p *pipeline) collect(r *args.Reader) func() reducer {
	c := &collection{pipeline: p, from: p.columns, count: math.MaxInt32}
	r.Check(r.Accept("FIELDS"), "Bad arguments for COLLECT: FIELDS must come first")
	if !r.Accept("*") {
		for _, name := range r.List("FIELDS") {
			if name != "*" {
				c.places = append(c.places, p.need(bare(name), "Property ", " not present in document or pipeline"))
			}
		}
	}
	c.distinct = r.Accept("DISTINCT")
	if r.Accept("SORTBY") {
		c.keys = parseSortKeys(r, false)
		p.placeKeys(c.keys)
	}
	if r.Accept("LIMIT") {
		c.offset, c.count = r.Limit()
	}
	return func() reducer {
		var rows []*row
		return reducer{func(r *row) {
			if p.Budget.Hold(r.bytes()) {
				rows = append(rows, &row{r.doc, slices.Clone(r.values)})
			}
		}, func() value.Value { return c.list(rows) }}
	}
}

func (c *collection) list(rows []*row) value.Value {
	slices.SortStableFunc(rows, byKeys(c.keys, c.Budget))
	var records []value.Value
	known := seen{}
	for _, r := range rows {
		if record := c.project(r); c.Budget.Hold(record.Bytes()) && (!c.distinct || c.isNew(known, record)) {
			records = append(records, record)
		}
	}
	records = records[min(c.offset, len(records)):]
	return value.OfItems(value.List, records[:min(c.count, len(records))])
}

func (c *collection) project(r *row) value.Value {
	if c.places == nil {
		return c.from.record(r)
	}
	var items []value.Value
	for _, place := range c.places {
		if v := r.values[place]; v.Kind != value.Missing && c.Budget.Read(v.Bytes()) {
			items = append(items, value.OfText(c.from.names[place]), v)
		}
	}
	return value.OfItems(value.Record, items)
}
