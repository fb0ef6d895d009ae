package store

// Thresholds are the sizes at which Redis changes how it holds a value.
type Thresholds struct {
	HashEntries, HashValue              int64
	IntsetEntries, SetEntries, SetValue int64
	SortedEntries, SortedValue          int64
	// ListSize counts elements. From -1 to -5 it stands for 4, 8, 16, 32 and 64 KiB.
	ListSize int64
	// StreamNodeEntries and StreamNodeBytes set no limit if they are 0.
	StreamNodeEntries, StreamNodeBytes int64
	SparseBytes                        int64 // of a HyperLogLog
	StringBytes                        int64 // the longest string that a command may make
}

// Redis's default thresholds.
const (
	HashListpackMaxEntries = 512
	IntsetMaxEntries       = 512
	ListpackMaxEntries     = 128
	ListpackMaxValue       = 64
	StreamNodeMaxEntries   = 100
)

var defaultThresholds = Thresholds{
	HashEntries: HashListpackMaxEntries, HashValue: ListpackMaxValue,
	IntsetEntries: IntsetMaxEntries, SetEntries: ListpackMaxEntries, SetValue: ListpackMaxValue,
	SortedEntries: ListpackMaxEntries, SortedValue: ListpackMaxValue, ListSize: -2,
	StreamNodeEntries: StreamNodeMaxEntries, StreamNodeBytes: 4096, SparseBytes: 3000, StringBytes: 512 << 20,
}

// maxCompact ends an intset or a compact hash whatever the thresholds are, since some of
// their operations take time in proportion to their length.
const maxCompact = 1 << 16

func above(n int, threshold int64) bool { return int64(n) > threshold }

// shaped lets the type that embeds it follow its Store's Thresholds. A value that does not
// come from Make, Ensure or DecodeValue follows the default ones.
type shaped struct{ thresholds *Thresholds }

func (s *shaped) follow(t *Thresholds) { s.thresholds = t }

func (s *shaped) limits() *Thresholds {
	if s.thresholds == nil {
		return &defaultThresholds
	}
	return s.thresholds
}

func (s *Store) shape(v Value) {
	if v, ok := v.(interface{ follow(*Thresholds) }); ok {
		v.follow(&s.Thresholds)
	}
}

// Make returns an empty value that is to be filled before it is stored.
func Make[T any, P Pointer[T]](db *DB) P {
	v := P(new(T))
	db.Store.shape(v)
	return v
}
