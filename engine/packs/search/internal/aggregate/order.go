package aggregate

import (
	"cmp"
	"math"
	"slices"

	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/work"
)

// ordering is a SORTBY, a LIMIT or both.
type ordering struct {
	keys          []sortKey
	offset, count int // a count of 0 was not given
}

// sortedByDefault is how many rows a SORTBY gives with neither MAX nor LIMIT.
const sortedByDefault = 10

func (o *ordering) bind(p *pipeline) string {
	stage, count := "Pager/Limiter", cmp.Or(o.count, math.MaxInt32)
	if o.keys != nil {
		stage, count = "Sorter", cmp.Or(o.count, sortedByDefault)
		p.sort(o.keys, o.offset+count)
	}
	rows := p.loaded()
	p.rows = func(yield func(*row) bool) {
		seen := 0
		for r := range rows {
			if seen++; seen > o.offset && (!yield(r) || seen-o.offset == count) {
				return
			}
		}
	}
	return stage
}

func (p *pipeline) placeKeys(keys []sortKey) {
	for i := range keys {
		keys[i].place = p.need(keys[i].name, "Property ", " not loaded nor in schema")
	}
}

func (p *pipeline) sort(keys []sortKey, count int) {
	p.placeKeys(keys)
	rows := p.loaded()
	p.rows = func(yield func(*row) bool) {
		best := value.Best[row]{Limit: count, Compare: byKeys(keys, p.Budget)}
		for r := range rows {
			if best.Offer(r) && p.Budget.Hold(r.bytes()) {
				r.values = slices.Clone(r.values) // The old ones are now the copy's.
			}
		}
		for _, r := range best.Items() {
			if p.Budget.Err() != nil || !yield(r) {
				return
			}
		}
	}
}

// byKeys leaves documents that tie in the order of indexing, which the last key's DESC reverses.
func byKeys(keys []sortKey, budget *work.Budget) func(a, b *row) int {
	return func(a, b *row) int {
		for _, key := range keys {
			if !budget.Read(a.values[key.place].Bytes()) {
				return 0
			}
			if order := value.Order(a.values[key.place], b.values[key.place], key.descending); order != 0 {
				return order
			}
		}
		switch {
		case a.doc == nil || len(keys) == 0:
			return 0
		case keys[len(keys)-1].descending:
			return cmp.Compare(b.doc.ID, a.doc.ID)
		}
		return cmp.Compare(a.doc.ID, b.doc.ID)
	}
}
