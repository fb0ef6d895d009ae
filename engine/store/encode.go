package store

import "errors"

// ErrUnknownType is a Reader's error for a type that no Decoder is registered for.
var ErrUnknownType = errors.New("it holds a data type that needs the full build")

// Omission is a part of a snapshot that was left out so that the rest could open.
type Omission struct {
	Kind   string // "script" or "library"
	Name   string // a script's digest, or a library's name if it has one
	Reason string // the error that loading it gives
	Code   string // its source, so that it can be mended and loaded again
}

// Encode writes the random source, the counters and every database.
func (s *Store) Encode(w *Writer) {
	state, _ := s.source.MarshalBinary() // It cannot fail.
	w.String(string(state))
	for _, counter := range s.Stats.counters() {
		w.Int(*counter)
	}
	for i := range s.DBs {
		s.DBs[i].keys.Encode(w, func(_ string, e *entry) {
			w.Int(e.expireAt)
			w.Uint(uint64(e.usedAt))
			w.Value(e.value)
		})
	}
}

// DecodeFrom fills a new Store with what Encode wrote. Keys that have expired since
// go at the next SetTime.
func (s *Store) DecodeFrom(r *Reader) {
	r.Require(s.source.UnmarshalBinary(r.Take(r.Count())) == nil)
	for _, counter := range s.Stats.counters() {
		*counter = r.Int()
	}
	for i := range s.DBs {
		db := &s.DBs[i]
		db.keys.DecodeEntries(r, entryBytes, func(key string, e *entry) {
			at := r.Int()
			e.usage = usage{usedAt: uint32(r.Uint()), frequency: newFrequency}
			e.value = s.DecodeValue(r)
			if r.Require(at >= 0) {
				db.schedule(key, e, at)
				db.account(key, e)
			}
		})
	}
}

func (s *Stats) counters() []*int64 {
	return []*int64{&s.Hits, &s.Misses, &s.ExpiredKeys, &s.ExpiredFields}
}

// DecodeValue reads what Writer.Value wrote. The result is good only if r.Err is nil.
func (s *Store) DecodeValue(r *Reader) Value {
	name, before := r.Take(r.Count()), r.held
	for _, decoder := range s.decoders {
		if decoder.Type == string(name) {
			v := decoder.Decode(r)
			if r.Require(r.Err == nil && !v.Empty()) {
				r.Hold(before + v.Bytes() - r.held) // The value's own count replaces the decoder's.
			}
			s.shape(v)
			return v
		}
	}
	r.Fail(ErrUnknownType)
	return nil
}

// Clone returns a deep copy of v.
func (s *Store) Clone(v Value) Value {
	var w Writer
	w.Value(v)
	r := Reader{Data: w.Data}
	clone := s.DecodeValue(&r)
	if r.Err != nil {
		panic("a " + v.Type() + " does not read back: " + r.Err.Error())
	}
	return clone
}
