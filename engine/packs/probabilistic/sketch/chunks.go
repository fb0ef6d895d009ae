package sketch

import "kvplay/engine/store"

// Filter is a Bloom or cuckoo filter: a header, and a table of bytes for each sub-filter.
type Filter interface {
	store.Value
	// Has reports whether the item may have been added. False is certain.
	Has(item string) bool
	// Header describes all but the tables' contents, in the layout of a server's SCANDUMP.
	Header() []byte
	Changed(delta int64)
	tables() [][]byte
}

// MaxChunk is the most bytes that Chunk returns.
const MaxChunk = 16 << 20

// locate returns what is left of a table from an offset into all the tables, or nil.
func locate(f Filter, offset int64) []byte {
	for _, table := range f.tables() {
		if offset >= 0 && offset < int64(len(table)) {
			return table[offset:]
		}
		offset -= int64(len(table))
	}
	return nil
}

// Chunk returns the filter's bytes from an offset on, within one table. It is empty past the end.
func Chunk(f Filter, offset int64) string {
	rest := locate(f, offset)
	return string(rest[:min(len(rest), MaxChunk)])
}

// LoadChunk puts back what Chunk returned.
func LoadChunk(f Filter, offset int64, chunk string) error {
	rest := locate(f, offset)
	switch {
	case rest == nil:
		return ErrOffset
	case len(chunk) > len(rest):
		return ErrChunk
	}
	copy(rest, chunk)
	f.Changed(0)
	return nil
}

func encodeFilter(w *store.Writer, f Filter) {
	w.String(string(f.Header()))
	for _, table := range f.tables() {
		w.Data = append(w.Data, table...)
	}
}

func decodeFilter(r *store.Reader, fromHeader func(string, Room) (Filter, error)) store.Value {
	f, err := fromHeader(string(r.Take(r.Count())), roomIn(r)) // The header is not kept, so it is not held.
	if !r.Require(err == nil) {
		return nil
	}
	for _, table := range f.tables() {
		copy(table, r.Take(len(table)))
	}
	return f
}

// field reads a header's next field, which has so many bytes and lies from low to high.
func field(r *store.Reader, size int, low, high int64) int64 {
	n := int64(littleEndian(r.Take(size)))
	if !r.Require(n >= low && n <= high) {
		return low
	}
	return n
}
