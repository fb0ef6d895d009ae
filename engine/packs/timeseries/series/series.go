// Package series holds the time series type: its samples, labels, aggregation and
// compaction rules. It knows no command and no reply, and may import store.
package series

import (
	"errors"
	"math"

	"kvplay/engine/store"
)

// TypeName is what TYPE calls a time series.
const TypeName = "TSDB-TYPE"

// Policy says what becomes of a sample whose time is taken.
type Policy uint8

// The policies, in the order of PolicyNames.
const (
	Block Policy = iota
	KeepFirst
	KeepLast
	KeepMin
	KeepMax
	KeepSum
)

// PolicyNames are in lower case.
var PolicyNames = []string{"block", "first", "last", "min", "max", "sum"}

// DefaultChunkSize is the ChunkSize of a series that was given none.
const DefaultChunkSize = 4096

// ValidChunkSize reports whether a series may have the size.
func ValidChunkSize(size int64) bool { return size >= 48 && size <= 1<<20 && size%8 == 0 }

// Settings are all that a series has besides samples and rules.
type Settings struct {
	// Retention is how much older than the newest sample another may be; 0 for any age.
	Retention int64
	// ChunkSize and Uncompressed are only reported: they do not change how samples are kept.
	ChunkSize    int64
	Uncompressed bool
	Policy       Policy
	// IgnoreTime and IgnoreValue say how close to the newest sample a repeat of it is.
	IgnoreTime  int64
	IgnoreValue float64
	Labels      Labels
}

const (
	// SampleBytes is the heap for one sample, with its share of a block's spare room.
	SampleBytes = 24
	// fixedBytes stands for the struct, and for the one rule that may lead to it.
	fixedBytes = 160
	labelBytes = 32
)

// Bytes estimates the heap of a series with these settings and no samples.
func (o *Settings) Bytes() int64 {
	bytes := int64(fixedBytes)
	for _, label := range o.Labels {
		bytes += labelBytes + store.StringBytes(label.Name) + store.StringBytes(label.Value)
	}
	return bytes
}

// Series is a time series. Unlike a collection, it stays when it has no samples.
type Series struct {
	store.Meter
	samples
	settings      Settings
	settingsBytes int64

	handle *handle
	rules  []*Rule // those that compact this series
	origin *Rule   // the one that fills it
}

// New returns a series without samples.
func New(settings Settings) *Series {
	s := new(Series)
	s.Configure(settings)
	return s
}

// Type implements store.Value.
func (s *Series) Type() string { return TypeName }

// Encoding implements store.Value.
func (s *Series) Encoding() string { return "raw" }

// Len counts the samples.
func (s *Series) Len() int { return s.count }

// Empty implements store.Value.
func (s *Series) Empty() bool { return false }

// Bytes implements store.Value.
func (s *Series) Bytes() int64 { return s.Meter.Bytes() + s.settingsBytes + int64(s.count)*SampleBytes }

// Settings returns the settings. Their labels must not be changed in place.
func (s *Series) Settings() Settings { return s.settings }

// Configure replaces the settings, and drops the samples that they no longer retain.
func (s *Series) Configure(settings Settings) {
	s.settings, s.settingsBytes = settings, settings.Bytes()
	s.edited()
}

func (s *Series) edited() {
	s.dropBefore(s.horizon())
	s.Changed(0)
}

// horizon is the earliest time that is retained.
func (s *Series) horizon() int64 {
	if last, _ := s.Last(); s.settings.Retention > 0 {
		return max(0, last.Time-s.settings.Retention)
	}
	return 0
}

func (s *Series) put(sample Sample) {
	s.set(sample)
	s.edited()
}

func (s *Series) erase(from, to int64) (count int) {
	before := s.count
	if s.remove(from, to); s.count < before {
		s.Changed(0)
	}
	return before - s.count
}

// The errors of writes, in Redis's words.
var (
	ErrTooOld       = errors.New("ERR TSDB: Timestamp is older than retention")
	ErrDuplicate    = errors.New("ERR TSDB: Error at upsert, update is not supported when DUPLICATE_POLICY is set to BLOCK mode")
	ErrDuplicateNaN = errors.New("ERR TSDB: Error at upsert, update is not supported when either current or new value is NaN and DUPLICATE_POLICY is MAX/MIN/SUM")
	ErrDeleteOld    = errors.New("ERR TSDB: Can't delete an event which is older than retention time")
	ErrDeleteBucket = errors.New("ERR TSDB: When a series has compactions, deleting samples or compaction buckets beyond the series retention period is not possible")
)

// repeats reports whether the sample is so like the newest one that IGNORE drops it.
func (s *Series) repeats(sample Sample, policy Policy) bool {
	last, found := s.Last()
	return found && policy == KeepLast && sample.Time >= last.Time &&
		sample.Time-last.Time <= s.settings.IgnoreTime && math.Abs(sample.Value-last.Value) <= s.settings.IgnoreValue
}

// merge returns the value to store for a sample whose time may be taken.
func (s *Series) merge(sample Sample, policy Policy) (float64, error) {
	for old := range s.Between(sample.Time, sample.Time, false) {
		switch {
		case policy == Block:
			return 0, ErrDuplicate
		case policy == KeepFirst:
			return old.Value, nil
		case policy == KeepLast:
		case old.usable() != sample.usable():
			return 0, ErrDuplicateNaN
		case policy == KeepMin:
			return min(old.Value, sample.Value), nil
		case policy == KeepMax:
			return max(old.Value, sample.Value), nil
		default:
			return old.Value + sample.Value, nil
		}
	}
	return sample.Value, nil
}

// Encode implements store.Value. It leaves rules out, as a copy of a series has none;
// Rulebook puts them in snapshots.
func (s *Series) Encode(w *store.Writer) {
	o := &s.settings
	w.Int(o.Retention)
	w.Int(o.ChunkSize)
	w.Bool(o.Uncompressed)
	w.Uint(uint64(o.Policy))
	w.Int(o.IgnoreTime)
	w.Float(o.IgnoreValue)
	w.Count(len(o.Labels))
	for _, label := range o.Labels {
		w.String(label.Name)
		w.String(label.Value)
	}
	w.Count(s.count)
	var previous int64
	for sample := range s.Between(0, math.MaxInt64, false) {
		w.Int(sample.Time - previous)
		w.Float(sample.Value)
		previous = sample.Time
	}
}

// Decode reads what Encode wrote.
func Decode(r *store.Reader) store.Value {
	o := Settings{
		Retention: r.Int(), ChunkSize: r.Int(), Uncompressed: r.Bool(), Policy: Policy(r.Below(len(PolicyNames))),
		IgnoreTime: r.Int(), IgnoreValue: r.Float(),
	}
	r.Require(o.Retention >= 0 && ValidChunkSize(o.ChunkSize) && o.IgnoreTime >= 0 && o.IgnoreValue >= 0)
	for range r.EachOf(labelBytes) {
		label := Label{r.String(), r.String()}
		r.Require(label.Valid())
		o.Labels = append(o.Labels, label)
	}
	s := New(o)
	var time int64
	for i := range r.EachOf(SampleBytes) {
		step := r.Int()
		if time += step; r.Require(time >= 0 && (step > 0 || i == 0)) {
			s.push(Sample{time, r.Float()})
		}
	}
	first, _ := s.First()
	r.Require(first.Time >= s.horizon())
	return s
}
