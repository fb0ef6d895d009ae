package series

import (
	"errors"
	"iter"
	"slices"

	"kvplay/engine/store"
)

// Keyspace is a database for the length of one command. It does whatever involves
// more than one series. Nothing tells a rule that a key was renamed or deleted, so
// Keyspace finds that out when the rule is next used.
type Keyspace struct {
	DB     *store.DB
	Budget Budget
	// Compacted, if not nil, hears of each key that a rule writes to.
	Compacted func(key string)
	searched  bool
}

// All yields each series with its key, oldest first.
func (k *Keyspace) All() iter.Seq2[string, *Series] {
	return func(yield func(string, *Series) bool) {
		for _, key := range k.DB.Keys() {
			if s, ok := k.DB.Peek(key).(*Series); ok && !yield(key, s) {
				return
			}
		}
	}
}

// locate returns the series that a handle stands for, or nil if it has left the database.
func (k *Keyspace) locate(h *handle) *Series {
	if s, ok := k.DB.Peek(h.key).(*Series); ok && s.handle == h {
		return s
	}
	if k.searched {
		return nil
	}
	k.searched = true
	for key, s := range k.All() {
		if s.handle != nil {
			s.handle.key = key
		}
	}
	return k.locate(h)
}

// Rules returns the rules that compact a series, having dropped those without a destination.
func (k *Keyspace) Rules(s *Series) []*Rule {
	s.rules = slices.DeleteFunc(s.rules, func(r *Rule) bool {
		if dest := k.locate(r.dest); dest == nil || dest.origin != r {
			r.source = nil // for a destination that MOVE brings back
		}
		return r.source == nil
	})
	return s.rules
}

// Source returns the key of the series that s is a compaction of.
func (k *Keyspace) Source(s *Series) (key string, found bool) {
	if s.origin == nil || s.origin.source == nil || k.locate(s.origin.source) == nil {
		s.origin = nil
		return "", false
	}
	return s.origin.source.key, true
}

// The errors of Link and Unlink, in Redis's words.
var (
	ErrSameKey     = errors.New("ERR TSDB: the source key and destination key should be different")
	ErrSourceIsFed = errors.New("ERR TSDB: the source key already has a source rule")
	ErrDestFeeds   = errors.New("ERR TSDB: the destination key already has a dst rule")
	ErrDestIsFed   = errors.New("ERR TSDB: the destination key already has a src rule")
	ErrNoRule      = errors.New("ERR TSDB: compaction rule does not exist")
)

// Keyed is a series and its key.
type Keyed struct {
	Key string
	*Series
}

func (s Keyed) ensureHandle() *handle {
	if s.handle == nil {
		s.handle = new(handle)
	}
	s.handle.key = s.Key
	return s.handle
}

// Link makes a new rule compact source into dest. Rules do not chain.
func (k *Keyspace) Link(source, dest Keyed, r *Rule) error {
	k.Rules(source.Series)
	k.Rules(dest.Series)
	k.Source(source.Series)
	k.Source(dest.Series)
	return link(source, dest, r)
}

func link(source, dest Keyed, r *Rule) error {
	switch {
	case source.Series == dest.Series:
		return ErrSameKey
	case source.origin != nil:
		return ErrSourceIsFed
	case len(dest.rules) > 0:
		return ErrDestFeeds
	case dest.origin != nil:
		return ErrDestIsFed
	}
	r.source, r.dest = source.ensureHandle(), dest.ensureHandle()
	source.rules, dest.origin = append(source.rules, r), r
	source.Changed(0)
	dest.Changed(0)
	return nil
}

// Unlink removes the rule that compacts source into dest.
func (k *Keyspace) Unlink(source, dest *Series) error {
	if !slices.Contains(k.Rules(source), dest.origin) {
		return ErrNoRule
	}
	dest.origin = nil
	k.Rules(source)
	source.Changed(0)
	dest.Changed(0)
	return nil
}

// ruleSteps is the cost of visiting a rule, in samples read.
const ruleSteps = 128

// compact lets each rule of a series write to its destination.
func (k *Keyspace) compact(s *Series, write func(r *Rule, dest *Series)) {
	for _, r := range k.Rules(s) {
		k.Budget.Work(ruleSteps)
		dest, _ := store.Edit[Series](k.DB, r.dest.key)
		edits := dest.Edits()
		if write(r, dest); dest.Edits() != edits && k.Compacted != nil {
			k.Compacted(r.dest.key)
		}
	}
}

// repair brings the compactions of a series up to date; see Rule.repair.
func (k *Keyspace) repair(s *Series, from, to int64) {
	k.compact(s, func(r *Rule, dest *Series) { r.repair(newView(s, &k.Budget), dest, from, to) })
}

// Add writes a sample to a series and its compactions. It returns the sample's time,
// or that of the newest sample if this one only repeats it.
func (k *Keyspace) Add(s *Series, sample Sample, policy Policy) (time int64, err error) {
	last, found := s.Last()
	if _, isCompaction := k.Source(s); !isCompaction && s.settings.Policy == KeepLast && s.repeats(sample, policy) {
		return last.Time, nil
	}
	switch {
	case k.Budget.Err() != nil:
		return 0, k.Budget.Err()
	case !found || sample.Time > last.Time:
		s.put(sample)
		k.compact(s, func(r *Rule, dest *Series) { r.appended(dest, sample) })
		return sample.Time, nil
	case sample.Time < s.horizon():
		return 0, ErrTooOld
	}
	if sample.Value, err = s.merge(sample, policy); err != nil {
		return 0, err
	}
	s.put(sample)
	k.repair(s, sample.Time, sample.Time)
	return sample.Time, nil
}

// Delete removes the samples from one time to another, both included, and counts them.
// It refuses if retention has taken samples that a compaction would need again.
func (k *Keyspace) Delete(s *Series, from, to int64) (int, error) {
	for _, r := range k.Rules(s) {
		if max(0, r.Grid.start(from)) < s.horizon() {
			return 0, ErrDeleteBucket
		}
	}
	if from < s.horizon() {
		return 0, ErrDeleteOld
	}
	// Only the buckets that lose a sample are computed again.
	for first := range s.Between(from, to, false) {
		from = first.Time
		break
	}
	for last := range s.Between(from, to, true) {
		to = last.Time
		break
	}
	count := s.erase(from, to)
	if count > 0 {
		k.repair(s, from, to)
	}
	return count, nil
}

// Query answers q for one series. The answer is good only if Budget.Err is nil.
func (k *Keyspace) Query(s *Series, q *Query) Table {
	if k.Budget.Err() != nil {
		return Table{}
	}
	v := newView(s, &k.Budget)
	if _, isCompaction := k.Source(s); isCompaction && q.Latest {
		last, found := s.Last()
		v.open = s.origin.latest()
		v.open.found = v.open.found && (!found || v.open.Time > last.Time)
	}
	return q.run(v)
}
