package store

// Change is something that happened to a key since the last Settle. A key that is renamed
// or moved is Deleted in one place and Created in another, with the same Value.
type Change struct {
	Kind ChangeKind
	// Swapped tells a database that was Replaced by SWAPDB from one that was flushed.
	Swapped bool
	edits   uint32 // of Value, when it was opened
	DB      *DB
	Key     string
	Value   Value
	entry   *entry // the key's, if known. Any later change may move it
}

// ChangeKind says what happened.
type ChangeKind uint8

// The kinds from Created on are modifications: they break a WATCH.
const (
	none         ChangeKind = iota
	Missed                  // read, and not found
	Opened                  // opened for editing, with no edit that counts
	Replaced                // the whole database was flushed or swapped; there is no Key
	Created                 // written, and new
	Written                 // written in place or overwritten
	Emptied                 // dropped for having no elements left; follows its Written
	Deleted                 // removed by a command
	Expired                 // removed by the clock
	PartsExpired            // lost parts to the clock
	Scheduled               // given a deadline
	Persisted               // relieved of its deadline
	Evicted                 // removed to make room
)

// Modifies reports whether the key itself changed.
func (k ChangeKind) Modifies() bool { return k >= Created }

// byCommand reports whether a command asked for the modification.
func (k ChangeKind) byCommand() bool {
	return k.Modifies() && k != Emptied && k != Expired && k != PartsExpired && k != Evicted
}

func (db *DB) record(kind ChangeKind, key string, v Value) {
	db.Store.changes = append(db.Store.changes, Change{Kind: kind, DB: db, Key: key, Value: v})
}

// recordAt is record for a key whose entry is at hand.
func (db *DB) recordAt(kind ChangeKind, key string, e *entry) {
	change := Change{Kind: kind, DB: db, Key: key, Value: e.value, entry: e}
	if kind == Opened {
		change.edits = e.value.Edits()
	}
	db.Store.changes = append(db.Store.changes, change)
}

// Unsettled reports whether Settle has anything to do.
func (s *Store) Unsettled() bool { return len(s.changes) > 0 }

// Settle finishes the writes made since it was last called: it drops emptied keys,
// counts memory and schedules expiring parts. It then reports all that happened,
// in order. report, if not nil, may Peek at keys but not use them, and must not keep the slice.
func (s *Store) Settle(report func([]Change)) {
	if len(s.changes) == 0 {
		return
	}
	for i := range len(s.changes) { // What settle appends is settled already.
		kind := s.settle(&s.changes[i])
		s.changes[i].Kind = kind
		if kind.byCommand() && (i == 0 || s.changes[i-1].Value != s.changes[i].Value || !s.changes[i-1].Kind.byCommand()) {
			s.Stats.Changes++
		}
	}
	s.Stats.PeakMemory = s.Peak()
	if report != nil {
		kept := s.changes[:0]
		for _, change := range s.changes {
			if change.Kind != none {
				kept = append(kept, change)
			}
		}
		report(kept)
	}
	clear(s.changes)
	if s.changes = s.changes[:0]; cap(s.changes) > 1024 {
		s.changes = nil
	}
}

// settle deals with one change, and returns what it turned out to be.
func (s *Store) settle(change *Change) ChangeKind {
	kind, db, key := change.Kind, change.DB, change.Key
	switch kind {
	case Missed, Replaced, Deleted, Expired, Evicted:
		return kind
	case Opened:
		if change.Value.Edits() != change.edits {
			kind = Written
		}
	}
	e := change.entry
	if e == nil || len(s.changes) > 1 {
		e = db.keys.Get(key)
	}
	switch {
	case e == nil:
	case !e.value.Empty():
		db.account(key, e)
	case kind == Created && e.value.Edits() == 0:
		db.remove(key)
		return none
	default:
		db.record(Emptied, key, db.remove(key))
	}
	return kind
}
