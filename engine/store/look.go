package store

// Tabular is a Value with cells that no command shows, such as a sketch's counters.
type Tabular interface {
	// Cells returns the start of each of its first rows: at most width cells.
	Cells(width int) [][]int64
}

// Unseen runs look, which must only read, and leaves no trace of it in idle times,
// statistics, keyspace events or the random source.
func (s *Store) Unseen(look func()) {
	stats, source, noTouch := s.Stats, s.source, s.NoTouch
	s.NoTouch = true
	look()
	s.Stats, s.source, s.changes, s.NoTouch = stats, source, nil, noTouch
}
