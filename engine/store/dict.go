package store

import (
	"iter"
	"math/bits"
	"math/rand/v2"
)

// Dict is a hash table that keeps insertion order. Unlike a Go map it iterates the
// same way every time, picks a random entry in constant time and can resume a scan.
// The zero value is empty.
type Dict[V any] struct {
	slots paged[slot[V]] // in insertion order; deleted ones stay until they outnumber the rest
	index []uint32       // open addressing, see link; nil while slots is short
	live  int
	last  uint64 // the newest slot's serial
}

type slot[V any] struct {
	value  V
	key    string
	serial uint64 // rises with insertion; a scan's cursor is one of these
}

const (
	deleted   = 1 << 63 // set in the serial of a slot that was deleted
	linearMax = 8       // up to this many slots, looking at each beats hashing
	// SlotBytes estimates what a Dict spends on an entry, besides its key's bytes and value.
	SlotBytes = 40
)

// Len counts the entries.
func (d *Dict[V]) Len() int { return d.live }

func (d *Dict[V]) find(key string) *slot[V] {
	if d.index == nil {
		for i := range d.slots.len {
			if s := d.slots.at(i); s.key == key && s.serial&deleted == 0 {
				return s
			}
		}
		return nil
	}
	hash, mask := hashKey(key), uint32(len(d.index)-1)
	for i := hash & mask; d.index[i] != 0; i = (i + 1) & mask {
		if (d.index[i]^hash)&^mask != 0 {
			continue
		}
		if s := d.slots.at(int(d.index[i]&mask) - 1); s.key == key && s.serial&deleted == 0 {
			return s
		}
	}
	return nil
}

// Get returns a pointer to the key's value, or nil. It is good until the next Put or Delete.
func (d *Dict[V]) Get(key string) *V {
	if s := d.find(key); s != nil {
		return &s.value
	}
	return nil
}

// own returns the Dict's copy of a long key, so that an index of keys need not hold a second.
func (d *Dict[V]) own(key string) string {
	if len(key) > 32 {
		if s := d.find(key); s != nil {
			return s.key
		}
	}
	return key
}

// Put is Get, and adds the key with a zero value if it is missing.
func (d *Dict[V]) Put(key string) (value *V, added bool) {
	if s := d.find(key); s != nil {
		return &s.value, false
	}
	d.last++
	d.live++
	d.push(key, d.last)
	return &d.slots.at(d.slots.len - 1).value, true
}

func (d *Dict[V]) push(key string, serial uint64) {
	d.slots.push(slot[V]{key: key, serial: serial})
	if d.slots.len*2 > len(d.index) {
		d.reindex()
	} else if serial&deleted == 0 {
		link(d.index, key, d.slots.len)
	}
}

// link points the first free place for key at the slot numbered from 1. The bits above
// the number come from the hash, so that a search seldom reads another key's slot.
func link(index []uint32, key string, number int) {
	hash, mask := hashKey(key), uint32(len(index)-1)
	i := hash & mask
	for index[i] != 0 {
		i = (i + 1) & mask
	}
	index[i] = hash&^mask | uint32(number)
}

func (d *Dict[V]) reindex() {
	d.index = nil
	if d.slots.len <= linearMax {
		return
	}
	d.index = make([]uint32, 2<<bits.Len(uint(d.slots.len)))
	for i := range d.slots.len {
		if s := d.slots.at(i); s.serial&deleted == 0 {
			link(d.index, s.key, i+1)
		}
	}
}

// Delete removes the key and returns what it held.
func (d *Dict[V]) Delete(key string) (old V, found bool) {
	s := d.find(key)
	if s == nil {
		return old, false
	}
	old, *s = s.value, slot[V]{serial: s.serial | deleted}
	if d.live--; d.live*2 < d.slots.len {
		d.compact()
	}
	return old, true
}

func (d *Dict[V]) compact() {
	kept := paged[slot[V]]{first: make([]slot[V], 0, min(d.live, firstPage))}
	for i := range d.slots.len {
		if s := d.slots.at(i); s.serial&deleted == 0 {
			kept.push(*s)
		}
	}
	d.slots = kept
	d.reindex()
}

// All yields the entries in insertion order. The Dict must not gain or lose keys meanwhile.
func (d *Dict[V]) All() iter.Seq2[string, *V] {
	return func(yield func(string, *V) bool) {
		for i := range d.slots.len {
			if s := d.slots.at(i); s.serial&deleted == 0 && !yield(s.key, &s.value) {
				return
			}
		}
	}
}

// Keys lists the keys in insertion order.
func (d *Dict[V]) Keys() []string {
	keys, _ := d.Scan(0, d.live)
	return keys
}

// Random returns one key of a Dict that is not empty.
func (d *Dict[V]) Random(random *rand.Rand) string {
	for { // At least half the slots are live.
		if s := d.slots.at(random.IntN(d.slots.len)); s.serial&deleted == 0 {
			return s.key
		}
	}
}

// Scan returns up to count keys and the cursor of the next page; 0 starts and ends
// a scan. Pages go from the newest keys to the oldest, so a scan ends however fast
// keys are added, and sees each key that stays exactly once.
func (d *Dict[V]) Scan(cursor uint64, count int) (keys []string, next uint64) {
	end := d.slots.len
	if cursor != 0 {
		end = Search(end, func(i int) bool { return d.slots.at(i).serial&^deleted >= cursor })
	}
	keys = make([]string, min(count, d.live))
	free := len(keys)
	for i := end - 1; i >= 0; i-- {
		s := d.slots.at(i)
		if s.serial&deleted != 0 {
			continue
		}
		if free == 0 {
			return keys, s.serial + 1
		}
		free--
		keys[free] = s.key
	}
	return keys[free:], 0
}

// Encode writes the Dict with its serials and gaps, so that cursors and random picks
// mean the same after DecodeFrom. value writes one entry's value.
func (d *Dict[V]) Encode(w *Writer, value func(key string, v *V)) {
	w.Count(d.slots.len)
	var previous uint64
	for i := range d.slots.len {
		s := d.slots.at(i)
		serial := s.serial &^ deleted
		w.Uint((serial-previous)<<1 | s.serial>>63)
		previous = serial
		if s.serial&deleted == 0 {
			w.String(s.key)
			value(s.key, &s.value)
		}
	}
	w.Uint(d.last - previous)
}

// DecodeFrom fills an empty Dict with what Encode wrote. value reads one entry's value.
func (d *Dict[V]) DecodeFrom(r *Reader, value func(key string, v *V)) {
	d.DecodeEntries(r, SlotBytes, value)
}

// DecodeEntries is DecodeFrom for entries that take entryBytes each, besides their strings and values.
func (d *Dict[V]) DecodeEntries(r *Reader, entryBytes int64, value func(key string, v *V)) {
	const maxSerial = 1 << 62
	count := r.Count()
	r.Fits(int64(count/2) * entryBytes) // Up to half of the slots may be deleted ones.
	for d.slots.len < count && r.Err == nil {
		step := r.Uint()
		d.last += step >> 1
		r.Require(step > 1 && d.last < maxSerial)
		if step&1 == 1 {
			d.push("", d.last|deleted)
			continue
		}
		key := r.String()
		r.Hold(entryBytes)
		r.Require(d.find(key) == nil)
		d.live++
		d.push(key, d.last)
		value(key, &d.slots.at(d.slots.len-1).value)
	}
	d.last += min(r.Uint(), maxSerial)
	r.Require(d.last < maxSerial && d.live*2 >= d.slots.len)
}

// Search returns the first index below n that passes the test, or n. Whatever comes
// after an index that passes must pass too.
func Search(n int, test func(i int) bool) int {
	low := 0
	for low < n {
		if middle := (low + n) / 2; test(middle) {
			n = middle
		} else {
			low = middle + 1
		}
	}
	return low
}
