package store

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Databases is how many databases a Store has.
const Databases = 16

// Store is all the data of one engine, with its clock and random source.
type Store struct {
	DBs    [Databases]DB
	Random *rand.Rand
	// MaxMemory is the limit on Used, in bytes. The Store counts; commands enforce.
	MaxMemory  int64
	Stats      Stats
	Thresholds Thresholds
	Eviction   Eviction
	// NoTouch keeps a look-up from counting as a use of the key.
	NoTouch bool
	// LeftOut is what the snapshot held that could not be brought back. A pack adds to it as it decodes.
	LeftOut []Omission

	now      int64
	source   rand.PCG
	decoders []Decoder
	changes  []Change
	due      int64 // nothing expires before this
	used     int64
	turn     uint32 // the last one that a key was given
}

// Stats are the counters that INFO reports.
type Stats struct {
	Hits, Misses, ExpiredKeys, ExpiredFields, EvictedKeys int64
	Changes                                               int64 // keys that commands changed, once for each command
	PeakMemory                                            int64 // the most that Used has been after a change
}

// New returns an empty Store whose clock reads now, in Unix ms.
func New(seed uint64, now int64) *Store {
	s := &Store{now: now, due: math.MaxInt64, decoders: slices.Clone(coreDecoders)}
	s.Thresholds, s.Eviction = defaultThresholds, Eviction{Samples: 5, LogFactor: 10, DecayMinutes: 1}
	s.source.Seed(seed, 0x6b76706c6179)
	s.Random = rand.New(&s.source)
	for i := range s.DBs {
		s.DBs[i].Store, s.DBs[i].Index = s, i
	}
	return s
}

// Register makes more types readable by DecodeValue.
func (s *Store) Register(decoders []Decoder) { s.decoders = append(s.decoders, decoders...) }

// Knows reports whether DecodeValue can read the type of that name.
func (s *Store) Knows(typeName string) bool {
	return slices.ContainsFunc(s.decoders, func(d Decoder) bool { return d.Type == typeName })
}

// Now is the time in Unix ms. It stands still during a command.
func (s *Store) Now() int64 { return s.now }

// Used estimates the heap that the data takes, as of the last Settle.
func (s *Store) Used() int64 { return s.used }

// Peak is the most that Used has been.
func (s *Store) Peak() int64 { return max(s.Stats.PeakMemory, s.used) }

// Charge adds to Used the memory that is held outside keys, such as scripts.
func (s *Store) Charge(delta int64) { s.used += delta }

// Swap exchanges the contents of two databases.
func (s *Store) Swap(a, b *DB) {
	if a == b {
		return
	}
	a.contents, b.contents = b.contents, a.contents
	s.changes = append(s.changes, Change{Kind: Replaced, Swapped: true, DB: a}, Change{Kind: Replaced, Swapped: true, DB: b})
}
