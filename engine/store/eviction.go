package store

import "math"

// Rank is the order in which keys are evicted.
type Rank uint8

// The ranks.
const (
	NoEviction Rank = iota
	LeastRecent
	LeastFrequent
	AtRandom
	SoonestToExpire
)

// Eviction says which keys go when memory is short.
type Eviction struct {
	Rank     Rank
	Volatile bool  // only keys with a deadline may go
	Samples  int64 // how many keys of a large database are compared, beyond fewKeys
	// LogFactor slows the rise of a key's frequency, which falls by one for every
	// DecayMinutes without a use, or never if that is 0.
	LogFactor, DecayMinutes int64
	// PausedUntil is a time, in Unix ms, before which no key goes.
	PausedUntil int64
}

const (
	// newFrequency gives a new key time to be used before it is the least frequent.
	newFrequency = 5
	// fewKeys are all compared. It stands for the good candidates that Redis remembers between evictions.
	fewKeys = 16
)

// usage is what eviction knows of a key.
type usage struct {
	usedAt    uint32 // Unix seconds
	turn      uint32 // orders the uses within a second, under LeastRecent and LeastFrequent
	frequency uint8  // logarithmic, under LeastFrequent
}

func (s *Store) clockSeconds() uint32 { return uint32(s.now / 1000) }

func (s *Store) idleSeconds(u *usage) int64 { return max(0, int64(int32(s.clockSeconds()-u.usedAt))) }

func (s *Store) frequency(u *usage) int64 {
	if s.Eviction.DecayMinutes == 0 {
		return int64(u.frequency)
	}
	return max(0, int64(u.frequency)-s.idleSeconds(u)/60/s.Eviction.DecayMinutes)
}

// touch counts a use of a key that was there already.
func (s *Store) touch(u *usage) {
	if s.NoTouch {
		return
	}
	if s.Eviction.Rank == LeastFrequent {
		n := s.frequency(u)
		if n < math.MaxUint8 && s.Random.Uint64N(uint64(max(0, n-newFrequency)*s.Eviction.LogFactor+1)) == 0 {
			n++
		}
		u.frequency = uint8(n)
	}
	s.stamp(u)
}

func (s *Store) stamp(u *usage) {
	u.usedAt = s.clockSeconds()
	if s.Eviction.RanksByUse() {
		s.turn++
		u.turn = s.turn
	}
}

// RanksByUse reports whether the policy is an LRU or an LFU one.
func (e *Eviction) RanksByUse() bool { return e.Rank == LeastRecent || e.Rank == LeastFrequent }

// IdleSeconds is how long ago a key that exists was last read or written.
func (db *DB) IdleSeconds(key string) int64 { return db.Store.idleSeconds(&db.keys.Get(key).usage) }

// SetIdleSeconds backdates the last use of a key that exists.
func (db *DB) SetIdleSeconds(key string, seconds int64) {
	db.keys.Get(key).usedAt = db.Store.clockSeconds() - uint32(min(seconds, math.MaxInt32))
}

// Frequency is the logarithmic count of the uses of a key that exists.
func (db *DB) Frequency(key string) int64 { return db.Store.frequency(&db.keys.Get(key).usage) }

// SetFrequency replaces that count with one up to 255.
func (db *DB) SetFrequency(key string, n int64) { db.keys.Get(key).frequency = uint8(n) }

// Evict removes keys until Used is at most limit, or no key may go. Each removal is
// settled and reported before the next.
func (s *Store) Evict(limit int64, report func([]Change)) {
	for s.used > limit && s.Eviction.Rank != NoEviction && s.now >= s.Eviction.PausedUntil {
		db, key := s.victim()
		if db == nil {
			return
		}
		s.Stats.EvictedKeys++
		db.record(Evicted, key, db.remove(key))
		s.Settle(report)
	}
}

func (s *Store) victim() (owner *DB, victim string) {
	var lowest uint64
	for i := range s.DBs {
		db := &s.DBs[i]
		for _, key := range db.candidates() {
			if worth := s.worth(db.keys.Get(key)); owner == nil || worth < lowest {
				owner, victim, lowest = db, key, worth
			}
		}
	}
	return owner, victim
}

// worth is lowest for the key that should go first.
func (s *Store) worth(e *entry) uint64 {
	switch s.Eviction.Rank {
	case LeastRecent:
		return uint64(math.MaxInt32-s.idleSeconds(&e.usage))<<32 | uint64(e.turn)
	case LeastFrequent:
		return uint64(s.frequency(&e.usage))<<32 | uint64(e.turn)
	case SoonestToExpire:
		return uint64(e.expireAt)
	}
	return s.Random.Uint64()
}

// candidates lists the keys that may go, or a sample of them if there are many.
func (db *DB) candidates() []string {
	policy, random := db.Store.Eviction, db.Store.Random
	count := db.Len()
	if policy.Volatile {
		count = db.Expiring()
	}
	keys := make([]string, min(count, fewKeys+int(policy.Samples)))
	all := len(keys) == count
	if all && !policy.Volatile {
		return db.Keys()
	}
	for i := range keys {
		switch {
		case !policy.Volatile:
			keys[i] = db.RandomKey()
		case all || policy.Rank == SoonestToExpire:
			keys[i] = db.deadlines.at(i)
		default:
			keys[i] = db.deadlines.at(random.IntN(count))
		}
	}
	return keys
}

// EncodeUsage writes what eviction keeps beyond Encode's bytes.
func (s *Store) EncodeUsage(w *Writer) {
	w.Int(s.Stats.EvictedKeys)
	w.Int(s.Stats.Changes)
	w.Int(s.Stats.PeakMemory)
	w.Uint(uint64(s.turn))
	s.eachRanked(func(u *usage) { w.Uint(uint64(u.turn)<<8 | uint64(u.frequency)) })
}

// DecodeUsage reads what EncodeUsage wrote, after DecodeFrom.
func (s *Store) DecodeUsage(r *Reader) {
	s.Stats.EvictedKeys, s.Stats.Changes, s.Stats.PeakMemory, s.turn = r.Int(), r.Int(), r.Int(), uint32(r.Uint())
	s.eachRanked(func(u *usage) {
		packed := r.Uint()
		u.turn, u.frequency = uint32(packed>>8), uint8(packed)
	})
}

// eachRanked visits every key, unless none was ever used under a policy that ranks by use.
func (s *Store) eachRanked(visit func(*usage)) {
	for i := 0; i < Databases && s.turn != 0; i++ {
		for _, e := range s.DBs[i].keys.All() {
			visit(&e.usage)
		}
	}
}
