package store

import "math/rand/v2"

// MaxFieldDeadline is the latest Unix ms at which Redis lets a field expire.
const MaxFieldDeadline = 1<<46 - 1

// Hash maps fields to values. Each field may have a deadline of its own.
type Hash struct {
	Meter
	shaped
	form      hashForm
	fields    Dict[field]
	deadlines Timeline
}

type field struct {
	value    string
	expireAt int64 // Unix ms, or 0
}

type hashForm uint8

const (
	listpackHash hashForm = iota
	expiringListpackHash
	hashtableHash
)

const fieldDeadlineBytes = 3 * deadlineBytes

func fieldBytes(name, value string) int64 {
	return SlotBytes + 48 + StringBytes(name) + StringBytes(value)
}

// Type implements Value.
func (*Hash) Type() string { return "hash" }

// Encoding implements Value.
func (h *Hash) Encoding() string { return [...]string{"listpack", "listpackex", "hashtable"}[h.form] }

// Len implements Value.
func (h *Hash) Len() int { return h.fields.Len() }

// Empty implements Value.
func (h *Hash) Empty() bool { return h.Len() == 0 }

// Bytes implements Value.
func (h *Hash) Bytes() int64 {
	return h.Meter.Bytes() + fieldDeadlineBytes*int64(h.deadlines.Len())
}

// Get returns a field's value.
func (h *Hash) Get(name string) (value string, found bool) {
	if f := h.fields.Get(name); f != nil {
		return f.value, true
	}
	return "", false
}

// Expect leaves the compact encodings, as Redis does, if a batch of count fields would.
func (h *Hash) Expect(count int) {
	if above(count, min(h.limits().HashEntries, maxCompact)) {
		h.form = hashtableHash
	}
}

// ExpectDeadlines moves to the encoding that Redis picks once it is asked to expire a field.
func (h *Hash) ExpectDeadlines() { h.form = max(h.form, expiringListpackHash) }

// Set stores a field without a deadline, and reports whether it is new.
func (h *Hash) Set(name, value string) bool {
	added := h.Update(name, value)
	if !added && h.deadlines.Len() > 0 {
		h.Schedule(name, 0)
	}
	return added
}

// Update is Set, and keeps the field's deadline.
func (h *Hash) Update(name, value string) bool {
	f, added := h.fields.Put(name)
	if !added {
		h.Grow(-fieldBytes(name, f.value))
	}
	f.value = value
	h.Changed(fieldBytes(name, value))
	h.Expect(h.Len())
	if above(max(len(name), len(value)), h.limits().HashValue) {
		h.form = hashtableHash
	}
	return added
}

// Remove removes fields and returns how many were there.
func (h *Hash) Remove(names ...string) int {
	before := h.Len()
	for _, name := range names {
		if f, found := h.fields.Delete(name); found {
			h.deadlines.Move(name, f.expireAt, 0)
			h.Changed(-fieldBytes(name, f.value))
		}
	}
	return before - h.Len()
}

// ExpireAt returns a field's deadline in Unix ms, or 0 if it has none.
func (h *Hash) ExpireAt(name string) (at int64, found bool) {
	if f := h.fields.Get(name); f != nil {
		return f.expireAt, true
	}
	return 0, false
}

// Schedule gives a field, if it exists, a deadline up to MaxFieldDeadline; 0 stands for none.
func (h *Hash) Schedule(name string, at int64) {
	f := h.fields.Get(name)
	if f == nil || f.expireAt == 0 && at == 0 {
		return
	}
	name = h.fields.own(name)
	h.deadlines.Move(name, f.expireAt, at)
	f.expireAt = at
	h.Changed(0)
	if h.ExpectDeadlines(); h.form == expiringListpackHash { // It files the field anew: see Members.
		moved, _ := h.fields.Delete(name)
		f, _ = h.fields.Put(name)
		*f = moved
	}
}

// NextExpiry implements Perishable.
func (h *Hash) NextExpiry() int64 {
	_, at := h.deadlines.First()
	return at
}

// Expire implements Perishable.
func (h *Hash) Expire(now int64) {
	for name, at := h.deadlines.First(); at != 0 && at <= now; name, at = h.deadlines.First() {
		h.Remove(name)
	}
}

// Members lists the fields as they were added. As in Redis, a compact hash puts those
// with a deadline first: the soonest leads, and of equals the one scheduled last.
func (h *Hash) Members() []string {
	if h.form != expiringListpackHash {
		return h.fields.Keys()
	}
	names := make([]string, h.deadlines.Len(), h.Len())
	placed := 0
	for name, f := range h.fields.All() {
		if f.expireAt == 0 {
			names = append(names, name)
			continue
		}
		at := Search(placed, func(i int) bool { return h.fields.Get(names[i]).expireAt >= f.expireAt })
		placed++
		copy(names[at+1:placed], names[at:])
		names[at] = name
	}
	return names
}

// Random picks a field of a hash that is not empty.
func (h *Hash) Random(random *rand.Rand) string { return h.fields.Random(random) }

// Scan returns a page of fields, or all of them while the encoding is compact.
func (h *Hash) Scan(cursor uint64, count int) ([]string, uint64) {
	if h.form != hashtableHash {
		return h.Members(), 0
	}
	return h.fields.Scan(cursor, count)
}

// Encode implements Value.
func (h *Hash) Encode(w *Writer) {
	w.Uint(uint64(h.form))
	h.fields.Encode(w, func(_ string, f *field) {
		w.String(f.value)
		w.Uint(uint64(f.expireAt))
	})
}

func decodeHash(r *Reader) Value {
	h := &Hash{form: hashForm(r.Below(int(hashtableHash) + 1))}
	h.fields.DecodeEntries(r, fieldBytes("", ""), func(name string, f *field) {
		f.value = r.String()
		h.Grow(fieldBytes(name, f.value))
		if at := r.Uint(); r.Require(at == 0 || at <= MaxFieldDeadline && h.form != listpackHash) && (at == 0 || r.Hold(fieldDeadlineBytes)) {
			f.expireAt = int64(at)
			h.deadlines.Move(name, 0, f.expireAt)
		}
	})
	r.Require(h.form == hashtableHash || h.Len() <= maxCompact)
	return h
}
