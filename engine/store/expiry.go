package store

import "math"

// Timeline orders names by deadline. The zero value is empty.
//
// It shares its tree type with sorted sets, which keeps the download small. A double
// holds every millisecond of the next 280,000 years exactly.
type Timeline struct{ order ranking }

// Len counts the names.
func (t *Timeline) Len() int { return t.order.len() }

// Move changes a name's deadline, where 0 stands for none.
func (t *Timeline) Move(name string, from, to int64) {
	if from != 0 {
		t.order.remove(Scored{name, float64(from)})
	}
	if to != 0 {
		t.order.add(Scored{name, float64(to)})
	}
}

// First returns the name that is due first and its deadline, or 0 if there is none.
func (t *Timeline) First() (name string, at int64) {
	if t.Len() == 0 {
		return "", 0
	}
	first, _ := t.order.tree.Min()
	return first.Member, int64(min(first.Score, 1<<62))
}

// at returns the name with that place in the order.
func (t *Timeline) at(index int) string {
	item, _ := t.order.tree.GetAt(index)
	return item.Member
}

// ExpireAt returns the key's deadline in Unix ms, or 0 if it has none or is missing.
func (db *DB) ExpireAt(key string) int64 {
	if e := db.keys.Get(key); e != nil {
		return e.expireAt
	}
	return 0
}

// Expire gives a key, if it exists, a deadline in Unix ms. One that has passed deletes it.
func (db *DB) Expire(key string, at int64) {
	if at <= db.Store.now {
		db.Delete(key)
	} else if e := db.keys.Get(key); e != nil {
		db.schedule(key, e, at)
		db.record(Scheduled, key, e.value)
	}
}

// Persist removes the key's deadline and reports whether it had one.
func (db *DB) Persist(key string) bool {
	e := db.keys.Get(key)
	if e == nil || e.expireAt == 0 {
		return false
	}
	db.schedule(key, e, 0)
	db.record(Persisted, key, e.value)
	return true
}

func (db *DB) schedule(key string, e *entry, at int64) {
	if at != 0 {
		key = db.keys.own(key)
	}
	db.deadlines.Move(key, e.expireAt, at)
	e.expireAt = at
	db.Store.wakeBy(at)
}

func (db *DB) scheduleParts(key string, at int64) {
	from := db.partsDue[key]
	if from == at {
		return
	}
	key = db.keys.own(key)
	db.perishing.Move(key, from, at)
	if at == 0 {
		delete(db.partsDue, key)
		return
	}
	if db.partsDue == nil {
		db.partsDue = map[string]int64{}
	}
	db.partsDue[key] = at
	db.Store.wakeBy(at)
}

func (s *Store) wakeBy(at int64) {
	if at != 0 {
		s.due = min(s.due, at)
	}
}

// NextExpiry returns a time before which nothing expires: math.MaxInt64 for never.
func (s *Store) NextExpiry() int64 { return s.due }

// SetTime moves the clock forward to now, and removes what is due in order of
// deadline. Each removal is settled and reported before the next.
func (s *Store) SetTime(now int64, report func([]Change)) {
	for s.due <= now {
		db, key, whole := s.findDue()
		if s.due > now || db == nil {
			break
		}
		s.now = max(s.now, s.due)
		if whole {
			s.Stats.ExpiredKeys++
			db.record(Expired, key, db.remove(key))
		} else {
			db.expireParts(key)
		}
		s.Settle(report)
	}
	s.now = max(s.now, now)
}

// findDue sets s.due to the earliest deadline, and says whose it is.
func (s *Store) findDue() (owner *DB, key string, whole bool) {
	s.due = math.MaxInt64
	for i := range s.DBs {
		db := &s.DBs[i]
		if name, at := db.deadlines.First(); at != 0 && at < s.due {
			s.due, owner, key, whole = at, db, name, true
		}
		if name, at := db.perishing.First(); at != 0 && at < s.due {
			s.due, owner, key, whole = at, db, name, false
		}
	}
	return owner, key, whole
}

func (db *DB) expireParts(key string) {
	v := db.Peek(key)
	before := v.Len()
	v.(Perishable).Expire(db.Store.now)
	db.Store.Stats.ExpiredFields += int64(before - v.Len())
	db.record(PartsExpired, key, v)
}
