// Package dump writes and reads the payloads of DUMP and FUNCTION DUMP: a type byte, a value,
// a format version and a CRC-64. Strings are in Redis's own format, and other types in
// kvplay's. It may import store, lzf and num.
package dump

import (
	"errors"

	"kvplay/engine/store"
)

const (
	// version is that of Redis 7.4's format.
	version      = 12
	versionBytes = 2
	trailerBytes = versionBytes + 8

	stringType = 0
	// lastRedisType is the highest type byte of that version.
	lastRedisType = 25
	ownType       = 'k'
)

// The errors of Decode, which are ready to be replies.
var (
	ErrTrailer   = errors.New("ERR DUMP payload version or checksum are wrong")
	ErrFormat    = errors.New("ERR Bad data format")
	ErrForeign   = errors.New("ERR of a Redis server's DUMP payloads, the playground can restore only strings")
	ErrNeedsPack = errors.New("ERR this DUMP payload needs the full build of kvplay, and this is the core build")
	ErrTooLong   = errors.New("ERR string exceeds maximum allowed size (proto-max-bulk-len)")
)

// Encode returns the payload for a value.
func Encode(v store.Value) []byte {
	var w store.Writer
	if s, isString := v.(*store.String); isString {
		w.Data = appendString([]byte{stringType}, s.View())
	} else {
		w.Data = []byte{ownType}
		w.Value(v)
	}
	return seal(w.Data)
}

// seal adds the version and the checksum.
func seal(body []byte) []byte {
	w := store.Writer{Data: append(body, version, 0)}
	w.Fixed(store.Checksum(w.Data))
	return w.Data
}

// unseal checks the version and the checksum, and returns what comes before them.
func unseal(payload []byte, room func(int64) error) (*store.Reader, error) {
	end := len(payload) - trailerBytes
	if end < 0 {
		return nil, ErrTrailer
	}
	checksum := store.Reader{Data: payload[end+versionBytes:]}
	if payload[end] > version || payload[end+1] != 0 || checksum.Fixed() != store.Checksum(payload[:end+versionBytes]) {
		return nil, ErrTrailer
	}
	return &store.Reader{Data: payload[:end], Room: room}, nil
}

// Decode returns the value in a payload. A string may have up to maxString bytes. It stops
// with room's error as soon as that refuses the memory that the value would take.
func Decode(s *store.Store, payload []byte, maxString int, room func(bytes int64) error) (store.Value, error) {
	r, err := unseal(payload, room)
	if err != nil {
		return nil, err
	}
	var v store.Value
	switch kind := readByte(r); {
	case kind == stringType:
		v = store.NewString(readString(r, maxString))
		r.Fits(v.Bytes())
	case kind == ownType:
		v = s.DecodeValue(r)
		r.Require(len(r.Data) == 0)
	case kind <= lastRedisType:
		return nil, ErrForeign
	default:
		return nil, ErrFormat
	}
	switch {
	case r.Err == nil:
		return v, nil
	case errors.Is(r.Err, store.ErrUnknownType):
		return nil, ErrNeedsPack
	case errors.Is(r.Err, store.ErrMalformed):
		return nil, ErrFormat
	}
	return nil, r.Err
}

// NeedsPack reports whether a payload holds a type that s lacks. It does not read the value.
func NeedsPack(s *store.Store, payload []byte) bool {
	r, err := unseal(payload, nil)
	if err != nil || readByte(r) != ownType {
		return false
	}
	return !s.Knows(r.String()) && r.Err == nil
}
