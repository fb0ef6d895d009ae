package dump

import (
	"errors"

	"kvplay/engine/store"
)

// libraryMarker comes before the code of each library in FUNCTION DUMP's payload.
const libraryMarker = 0xf5

// EncodeLibraries returns the payload of FUNCTION DUMP, in Redis's own format.
func EncodeLibraries(codes []string) []byte {
	var body []byte
	for _, code := range codes {
		body = appendString(append(body, libraryMarker), []byte(code))
	}
	return seal(body)
}

// leastLibraryBytes is less than any library takes once it is loaded.
const leastLibraryBytes = 1024

// DecodeLibraries returns the code of each library, up to maxBytes in all. room is as for Decode.
func DecodeLibraries(payload []byte, maxBytes int, room func(bytes int64) error) (codes []string, err error) {
	r, err := unseal(payload, room)
	if err != nil {
		return nil, err
	}
	for len(r.Data) > 0 {
		if readByte(r) != libraryMarker {
			return nil, errors.New("ERR given type is not a function")
		}
		code := readString(r, maxBytes)
		r.Hold(leastLibraryBytes + int64(len(code)))
		codes, maxBytes = append(codes, code), maxBytes-len(code)
	}
	if errors.Is(r.Err, store.ErrMalformed) || errors.Is(r.Err, ErrTooLong) {
		return nil, errors.New("ERR Failed loading library payload")
	}
	return codes, r.Err
}
