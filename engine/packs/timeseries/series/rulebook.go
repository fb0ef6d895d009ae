package series

import "kvplay/engine/store"

// Rulebook puts the compaction rules of a store in its snapshots. They are no part of
// a series' own bytes, since COPY and RESTORE make a series without rules.
type Rulebook struct{ Store *store.Store }

type placedRule struct {
	db int
	*Rule
}

func (b Rulebook) rules() (all []placedRule) {
	for db := range b.Store.DBs {
		k := Keyspace{DB: &b.Store.DBs[db]}
		for key, s := range k.All() {
			for _, r := range k.Rules(s) {
				r.source.key = key
				all = append(all, placedRule{db, r})
			}
		}
	}
	return all
}

// Empty reports whether there is no rule.
func (b Rulebook) Empty() bool { return len(b.rules()) == 0 }

// The flags of a stored rule.
const (
	hasBefore = 1 << iota
	plainSums // see convertSums
)

// numbers lists the fields of a rule that are written as they are.
func (r *Rule) numbers() ([]*int64, []*float64) {
	t := &r.tally
	return []*int64{&r.Grid.Duration, &r.Grid.Align, &r.start, &r.before.Time, &t.count, &t.nans, &t.first.Time, &t.last.Time},
		[]*float64{&r.before.Value, &t.first.Value, &t.last.Value, &t.sum, &t.min, &t.max, &t.mean, &t.squares, &t.area}
}

// Encode writes each rule with its open bucket.
func (b Rulebook) Encode(w *store.Writer) {
	rules := b.rules()
	w.Count(len(rules))
	for _, r := range rules {
		w.Uint(uint64(r.db))
		w.String(r.source.key)
		w.String(r.dest.key)
		w.Uint(uint64(r.Aggregator))
		flags := uint64(plainSums)
		if r.before.found {
			flags |= hasBefore
		}
		w.Uint(flags)
		ints, floats := r.numbers()
		for _, n := range ints {
			w.Int(*n)
		}
		for _, f := range floats {
			w.Float(*f)
		}
	}
}

// DecodeFrom reads what Encode wrote, into a store that already has its keys.
func (b Rulebook) DecodeFrom(r *store.Reader) {
	for range r.Each() {
		db := &b.Store.DBs[r.Below(store.Databases)]
		source, dest := decodeEnd(r, db), decodeEnd(r, db)
		if rule := decodeRule(r); r.Err == nil {
			last, _ := source.Last()
			r.Require(!rule.started() || rule.start == rule.Grid.start(last.Time))
			r.Require(link(source, dest, rule) == nil)
		}
	}
}

func decodeEnd(r *store.Reader, db *store.DB) Keyed {
	key := r.String()
	s, found := db.Peek(key).(*Series)
	r.Require(found)
	return Keyed{key, s}
}

func decodeRule(r *store.Reader) *Rule {
	rule := &Rule{Aggregator: Aggregator(r.Below(len(AggregatorNames)))}
	flags := r.Below(2 * plainSums)
	rule.before.found = flags&hasBefore != 0
	ints, floats := rule.numbers()
	for _, n := range ints {
		*n = r.Int()
		r.Require(*n >= 0 || n == &rule.start)
	}
	for _, f := range floats {
		*f = r.Float()
	}
	if r.Require(rule.Grid.Duration > 0) && flags&plainSums == 0 && rule.tally.count > 0 {
		rule.convertSums()
	}
	return rule
}

// convertSums upgrades an open bucket that was stored without plainSums. There, mean and squares
// are sums over the distances from the first value, and the area begins at the first sample.
func (r *Rule) convertSums() {
	t, f := &r.tally, r.frame(neighbor{})
	n, first, distances := float64(t.count), t.first.Value, t.mean
	t.mean = first + distances/n
	t.squares += float64(2*first*distances) + float64(n*first*first)
	t.area += trapezoid(f.left(t.first), t.first)
}
