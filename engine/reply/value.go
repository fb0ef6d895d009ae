// Package reply holds the values that commands answer with, and writes them as
// redis-cli text, RESP2 and RESP3. It may import num.
package reply

import "kvplay/engine/num"

// Value is one reply. Handlers build the RESP3 shape; As gives the RESP2 one.
type Value interface{ isReply() }

type (
	// Status is a simple string, such as OK.
	Status string
	// Error is an error reply. It starts with its code: "ERR syntax error".
	Error string
	// Int is an integer.
	Int int64
	// Bulk is a binary-safe string.
	Bulk string
	// Verbatim is text that redis-cli prints unquoted, such as INFO's.
	Verbatim string
	// Double is a floating-point number; a bulk string in RESP2.
	Double float64
	// Decimal is a Double whose digits the handler has chosen.
	Decimal string
	// BigNumber is an integer of any size; a bulk string in RESP2.
	BigNumber string
	// Bool is true or false; 1 or 0 in RESP2.
	Bool bool
	// Null is the absence of a value. RESP2 has two spellings: Nil and NilArray.
	Null byte
	// Array is an ordered list.
	Array []Value
	// Set is an unordered list; an array in RESP2.
	Set []Value
	// Map holds keys and values in turn; a flat array in RESP2.
	Map []Value
	// Pairs holds firsts and seconds in turn: a flat array in RESP2, an array of
	// two-element arrays in RESP3.
	Pairs []Value
	// Push is out-of-band data; an array in RESP2.
	Push []Value
	// Sequence is several replies to one command, as SUBSCRIBE gives.
	Sequence []Value
)

// The replies that many commands share.
const (
	OK       = Status("OK")
	Nil      = Null('$')
	NilArray = Null('*')
)

func (Status) isReply()    {}
func (Error) isReply()     {}
func (Int) isReply()       {}
func (Bulk) isReply()      {}
func (Verbatim) isReply()  {}
func (Double) isReply()    {}
func (Decimal) isReply()   {}
func (BigNumber) isReply() {}
func (Bool) isReply()      {}
func (Null) isReply()      {}
func (Array) isReply()     {}
func (Set) isReply()       {}
func (Map) isReply()       {}
func (Pairs) isReply()     {}
func (Push) isReply()      {}
func (Sequence) isReply()  {}

// Error lets an error reply travel as a Go error.
func (e Error) Error() string { return string(e) }

// Fail turns a Go error, whose text starts with a Redis error code, into a reply.
//
//go:noinline
func Fail(err error) Value { return Error(err.Error()) }

// Flag is the integer 1 or 0, in both protocols.
func Flag(yes bool) Int {
	if yes {
		return 1
	}
	return 0
}

// Optional is s, or nil if it was not found.
func Optional(s string, found bool) Value {
	if !found {
		return Nil
	}
	return Bulk(s)
}

// Strings is an array of bulk strings.
func Strings(items []string) Array {
	out := make(Array, len(items))
	for i, s := range items {
		out[i] = Bulk(s)
	}
	return out
}

// As returns v in the types that the protocol (2 or 3) has. It converts the
// outermost value only, and never returns Double or Pairs.
func As(v Value, protocol int) Value {
	if protocol == 3 {
		return asRESP3(v)
	}
	switch v := v.(type) {
	case Double:
		return Bulk(num.FormatFloat(float64(v)))
	case Decimal:
		return Bulk(v)
	case Verbatim:
		return Bulk(v)
	case BigNumber:
		return Bulk(v)
	case Bool:
		return Flag(bool(v))
	case Set, Map, Pairs, Push:
		return Array(Items(v))
	}
	return v
}

func asRESP3(v Value) Value {
	switch v := v.(type) {
	case Double:
		return Decimal(num.FormatFloat(float64(v)))
	case Pairs:
		out := make(Array, len(v)/2)
		for i := range out {
			out[i] = Array(v[2*i : 2*i+2])
		}
		return out
	}
	return v
}

// Items returns the elements of an aggregate, and nil for any other value.
func Items(v Value) []Value {
	switch v := v.(type) {
	case Array:
		return v
	case Set:
		return v
	case Map:
		return v
	case Pairs:
		return v
	case Push:
		return v
	case Sequence:
		return v
	}
	return nil
}

// ElementSize is what Size counts for each element, besides its text.
const ElementSize = 16

// Size estimates the bytes that v takes when written, without writing it.
func Size(v Value) int64 {
	switch v := v.(type) {
	case Bulk:
		return int64(len(v))
	case Verbatim:
		return int64(len(v))
	case Status:
		return int64(len(v))
	case Error:
		return int64(len(v))
	case BigNumber:
		return int64(len(v))
	}
	var size int64
	for _, item := range Items(v) {
		size += ElementSize + Size(item)
	}
	return size
}
