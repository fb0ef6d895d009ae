package store

import "math"

// DB is one numbered database. It never holds an expired key: Store.SetTime removes
// them, so a lookup has nothing to check.
type DB struct {
	Store *Store
	Index int
	contents
}

// contents is the part of a DB that FLUSHDB empties and SWAPDB exchanges.
type contents struct {
	keys      Dict[entry]
	deadlines Timeline // keys that expire
	perishing Timeline // keys with parts that expire
	partsDue  map[string]int64
	bytes     int64
}

type entry struct {
	value    Value
	expireAt int64  // Unix ms, or 0
	counted  uint32 // this key's share of contents.bytes
	usage
}

const (
	entryBytes    = SlotBytes + 32
	deadlineBytes = 40
)

// Len counts the keys.
func (db *DB) Len() int { return db.keys.Len() }

// Expiring counts the keys that have a deadline.
func (db *DB) Expiring() int { return db.deadlines.Len() }

// Perishing counts the keys that have parts with a deadline.
func (db *DB) Perishing() int { return db.perishing.Len() }

// AverageTTL is the mean of the milliseconds left to the keys that have a deadline.
func (db *DB) AverageTTL() int64 {
	var mean float64
	for _, e := range db.keys.All() {
		if e.expireAt != 0 {
			mean += float64(e.expireAt-db.Store.now) / float64(db.Expiring())
		}
	}
	return int64(min(math.Round(mean), 1<<62))
}

// Keys lists the keys, oldest first.
func (db *DB) Keys() []string { return db.keys.Keys() }

// Scan returns a page of keys; see Dict.Scan.
func (db *DB) Scan(cursor uint64, count int) ([]string, uint64) { return db.keys.Scan(cursor, count) }

// RandomKey picks a key of a database that is not empty.
func (db *DB) RandomKey() string { return db.keys.Random(db.Store.Random) }

// Peek returns the key's value or nil, and leaves no trace of having looked.
func (db *DB) Peek(key string) Value {
	if e := db.keys.Get(key); e != nil {
		return e.value
	}
	return nil
}

// Get returns the key's value, or nil, for reading.
func (db *DB) Get(key string) Value { return db.counted(key, db.Use(key)) }

// Inspect is Get for a question about a key, which does not count as using it.
func (db *DB) Inspect(key string) Value { return db.counted(key, db.Peek(key)) }

func (db *DB) counted(key string, v Value) Value {
	if v == nil {
		db.Store.Stats.Misses++
		db.record(Missed, key, nil)
	} else {
		db.Store.Stats.Hits++
	}
	return v
}

// Use is Get for a write that does not edit the value. It counts as a use of the key, but as no hit or miss.
func (db *DB) Use(key string) Value {
	if e := db.use(key); e != nil {
		return e.value
	}
	return nil
}

func (db *DB) use(key string) *entry {
	e := db.keys.Get(key)
	if e != nil {
		db.Store.touch(&e.usage)
	}
	return e
}

func (db *DB) edit(key string) Value {
	e, changes := db.use(key), db.Store.changes
	if e == nil {
		return nil
	}
	// A key that is opened twice running is still written once.
	if last := len(changes) - 1; last < 0 || changes[last].Kind != Opened || changes[last].Value != e.value {
		db.recordAt(Opened, key, e)
	}
	return e.value
}

// Put stores v under key, in place of any value and deadline it had.
func (db *DB) Put(key string, v Value) {
	e, added := db.keys.Put(key)
	e.value = v
	db.filled(key, e, added, false)
}

// Replace is Put, and keeps the key's deadline.
func (db *DB) Replace(key string, v Value) {
	e, added := db.keys.Put(key)
	e.value = v
	db.filled(key, e, added, true)
}

// PutString is Put or Replace for a new String. It uses the key's old one again, if it has one.
func (db *DB) PutString(key, text string, keepDeadline bool) {
	e, added := db.keys.Put(key)
	if old, isString := e.value.(*String); isString {
		old.reset(text)
	} else {
		e.value = NewString(text)
	}
	db.filled(key, e, added, keepDeadline)
}

// filled follows the storing of a value in an entry.
func (db *DB) filled(key string, e *entry, added, keepDeadline bool) {
	if !keepDeadline && e.expireAt != 0 {
		db.schedule(key, e, 0)
	}
	if added {
		e.frequency = newFrequency
		db.Store.stamp(&e.usage)
		db.recordAt(Created, key, e)
		return
	}
	if changes := db.Store.changes; len(changes) == 0 || changes[len(changes)-1].Key != key { // Opening it was the use.
		db.Store.touch(&e.usage)
	}
	db.recordAt(Written, key, e)
}

// Delete removes the key and reports whether it was there.
func (db *DB) Delete(key string) bool {
	v := db.remove(key)
	if v != nil {
		db.record(Deleted, key, v)
	}
	return v != nil
}

func (db *DB) remove(key string) Value {
	e, found := db.keys.Delete(key)
	if found {
		db.count(-int64(e.counted))
		db.schedule(key, &e, 0)
		db.scheduleParts(key, 0)
	}
	return e.value
}

// Flush removes every key.
func (db *DB) Flush() {
	db.count(-db.bytes)
	db.contents = contents{}
	db.record(Replaced, "", nil)
}

// Bytes estimates the heap that a key and its value take, or gives 0 for a missing key.
func (db *DB) Bytes(key string) int64 {
	if e := db.keys.Get(key); e != nil {
		return e.bytes(key)
	}
	return 0
}

// Breakdown divides the database's share of Used: names and values, the index of keys, and that of deadlines.
func (db *DB) Breakdown() (data, index, deadlines int64) {
	index, deadlines = entryBytes*int64(db.Len()), deadlineBytes*int64(db.Expiring())
	return db.bytes - index - deadlines, index, deadlines
}

func (e *entry) bytes(key string) int64 {
	bytes := entryBytes + StringBytes(key) + e.value.Bytes()
	if e.expireAt != 0 {
		bytes += deadlineBytes
	}
	return min(bytes, math.MaxUint32)
}

// account brings the memory count and the schedule of parts up to date with a key's value.
func (db *DB) account(key string, e *entry) {
	bytes := e.bytes(key)
	db.count(bytes - int64(e.counted))
	e.counted = uint32(bytes)
	var next int64
	if _, isString := e.value.(*String); !isString { // In WebAssembly, asking for an interface is slow.
		if p, ok := e.value.(Perishable); ok {
			next = p.NextExpiry()
		}
	}
	if next != 0 || len(db.partsDue) > 0 {
		db.scheduleParts(key, next)
	}
}

func (db *DB) count(bytes int64) {
	db.bytes += bytes
	db.Store.used += bytes
}
