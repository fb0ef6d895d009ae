// Package store holds the keyspace, expiry and the data types, and reads and writes
// them as bytes. It knows no command and no reply, and may import num.
package store

import "errors"

// Value is what a key holds. A type's zero value is ready to use.
type Value interface {
	// Type is the name that TYPE gives, and that a Decoder is registered under.
	Type() string
	// Encoding is the name that OBJECT ENCODING gives.
	Encoding() string
	// Len counts elements, or bytes for a string.
	Len() int
	// Empty reports whether the key should be dropped.
	Empty() bool
	// Bytes estimates the heap in use, in constant time.
	Bytes() int64
	// Edits goes up with every change that should break a WATCH.
	Edits() uint32
	// Encode writes all that a later reply can depend on.
	Encode(w *Writer)
}

// Perishable is a Value whose parts expire one by one, as a hash's fields do.
type Perishable interface {
	// NextExpiry is the earliest deadline of a part in Unix ms, or 0.
	NextExpiry() int64
	// Expire removes the parts that are due at now.
	Expire(now int64)
}

// Uncopyable is a Value that COPY refuses, as Redis does for some modules' types.
type Uncopyable interface{ RefusesCopy() }

// Decoder reads what a type's Encode wrote. The bytes may come from anyone: it must
// call r.Fail on whatever would break the type's invariants.
type Decoder struct {
	Type   string
	Decode func(r *Reader) Value
}

// coreDecoders are the types of the core build. Packs register theirs.
var coreDecoders = []Decoder{
	{"string", decodeString},
	{"list", decodeList},
	{"hash", decodeHash},
	{"set", decodeSet},
	{"zset", decodeSortedSet},
	{"stream", decodeStream},
}

// Meter gives the type that embeds it Bytes and Edits.
type Meter struct {
	bytes int64
	edits uint32
}

// headerBytes stands for the struct of a collection and its first allocations.
const headerBytes = 160

// Changed records an edit that made the value delta bytes larger.
func (m *Meter) Changed(delta int64) {
	m.bytes += delta
	m.edits++
}

// Grow records a change of size that WATCH and notifications should not see.
func (m *Meter) Grow(delta int64) { m.bytes += delta }

// Bytes implements Value.
func (m *Meter) Bytes() int64 { return headerBytes + m.bytes }

// Edits implements Value.
func (m *Meter) Edits() uint32 { return m.edits }

// StringBytes estimates the heap behind a string, without its header.
func StringBytes(s string) int64 { return int64(len(s)+7) &^ 7 }

// ErrWrongType is returned when a key holds another type than the one asked for.
var ErrWrongType = errors.New("WRONGTYPE Operation against a key holding the wrong kind of value")

// Pointer is satisfied by *T when that is a Value.
type Pointer[T any] interface {
	*T
	Value
}

// Find returns the key's value for reading, or nil if there is none.
func Find[T any, P Pointer[T]](db *DB, key string) (P, error) {
	return as[P](db.Get(key))
}

// Read is Find, with an empty value in place of a missing one.
func Read[T any, P Pointer[T]](db *DB, key string) (P, error) {
	v, err := as[P](db.Get(key))
	if v == nil {
		v = new(T)
	}
	return v, err
}

// Edit returns the key's value for changing, or nil if there is none.
// Store.Settle deals with what follows from the change.
func Edit[T any, P Pointer[T]](db *DB, key string) (P, error) {
	return as[P](db.edit(key))
}

// Ensure is Edit, and creates the key if it is missing. A key that is still Empty
// when the command ends leaves no trace.
func Ensure[T any, P Pointer[T]](db *DB, key string) (P, error) {
	if v := db.edit(key); v != nil {
		return as[P](v)
	}
	v := Make[T, P](db)
	db.Put(key, v)
	return v, nil
}

func as[P Value](v Value) (P, error) {
	typed, ok := v.(P)
	if !ok && v != nil {
		return typed, ErrWrongType
	}
	return typed, nil
}
