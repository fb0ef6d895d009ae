package engine

import (
	"errors"
	"strconv"
	"strings"

	"kvplay/engine/internal/events"
	"kvplay/engine/num"
	"kvplay/engine/store"
)

// A snapshot is the magic, the version, the body's length, the body and a checksum
// of all before it. docs/internals/snapshot-format.md describes the body.
const (
	snapshotMagic   = "KVPLAY"
	snapshotVersion = 2
	headerSize      = len(snapshotMagic) + 1 + 8
	checksumSize    = 8
)

// ErrNeedsFull is Restore's error for a snapshot that holds a missing pack's data.
var ErrNeedsFull = errors.New("the snapshot needs the full build of kvplay")

// Snapshot returns all the data, for Restore.
func (e *Engine) Snapshot() []byte { return e.encode(false) }

// Checkpoint is Snapshot with the clock and the clients: their IDs, databases,
// transactions, subscriptions and blocked commands.
func (e *Engine) Checkpoint() []byte { return e.encode(true) }

func (e *Engine) encode(withClients bool) []byte {
	w := &store.Writer{Data: make([]byte, 0, e.store.Used()+1024)} // The count is seldom below the size.
	w.Data = append(append(w.Data, snapshotMagic...), snapshotVersion)
	w.Fixed(0) // the length, filled in below
	e.store.Encode(w)
	e.store.EncodeUsage(w)
	e.settings.Encode(w)
	for _, pack := range e.packs {
		if pack.state != nil && !pack.state.Empty() {
			w.String(pack.Name)
			pack.state.Encode(w)
		}
	}
	w.String("")
	if w.Bool(withClients); withClients {
		e.encodeClients(w)
	}
	length := store.Writer{Data: w.Data[:headerSize-8]}
	length.Fixed(uint64(len(w.Data) - headerSize))
	w.Fixed(store.Checksum(w.Data))
	return w.Data
}

// Restore returns an engine with the contents of a Snapshot or a Checkpoint. The
// random source goes on from where it was, whatever o.Seed is.
func Restore(snapshot []byte, o Options) (*Engine, error) {
	body, err := unwrap(snapshot)
	if err != nil {
		return nil, err
	}
	e := New(o)
	r := &store.Reader{Data: body, Room: roomToOpen(len(snapshot), o.MaxMemory)}
	e.store.DecodeFrom(r)
	version := snapshot[len(snapshotMagic)]
	if version > 1 {
		e.store.DecodeUsage(r)
		e.settings.DecodeFrom(r)
	} else { // Version 1 holds just these two settings.
		e.settings.Restore(r, "notify-keyspace-events", events.Classes(r.Uint()).Letters())
		e.settings.Restore(r, "maxmemory", num.FormatInt(r.Int()))
	}
	for name := r.String(); name != ""; name = r.String() {
		if state := e.packState(name); state != nil {
			state.DecodeFrom(r)
		} else {
			r.Fail(store.ErrUnknownType)
		}
	}
	now := o.Now
	if r.Bool() {
		now = max(now, e.decodeClients(r, version))
	}
	r.Require(len(r.Data) == 0 && version > 0)
	switch unknown := errors.Is(r.Err, store.ErrUnknownType); {
	case unknown && len(o.Packs) == 0:
		return nil, ErrNeedsFull
	case unknown:
		return nil, errors.New("the snapshot holds a data type that needs a newer kvplay")
	case errors.Is(r.Err, errTooMuchData):
		return nil, r.Err
	case r.Err != nil:
		return nil, errors.New("the snapshot is damaged: " + r.Err.Error())
	}
	e.SetTime(now)
	return e, nil
}

// LargestMaxMemory is the highest MaxMemory at which a full engine can still be saved and
// opened within the 4 GiB of a WebAssembly module.
const LargestMaxMemory = 1 << 30

var errTooMuchData = errors.New("the snapshot holds more data than maxMemory has room for")

// roomToOpen lets in all that an engine with this limit or the default one can hold, overdraft
// included. A larger snapshot opens too, unless it unfolds to far more than real data does.
func roomToOpen(size int, maxMemory int64) func(int64) error {
	const mostGrowth = 8
	limit := max(maxMemory, DefaultMaxMemory, min(mostGrowth*int64(size), LargestMaxMemory))
	limit += limit/4 + 1<<20
	return func(bytes int64) error {
		if bytes > limit {
			return errTooMuchData
		}
		return nil
	}
}

// LeftOut lists the scripts and function libraries that Restore could not load.
func (e *Engine) LeftOut() []store.Omission { return e.store.LeftOut }

// unwrap checks a snapshot's frame and returns its body.
func unwrap(snapshot []byte) ([]byte, error) {
	start := string(snapshot[:min(len(snapshot), len(snapshotMagic))])
	if len(snapshot) == 0 || !strings.HasPrefix(snapshotMagic, start) {
		return nil, errors.New("this is not a kvplay snapshot")
	}
	errCut := errors.New("the snapshot is damaged: it is truncated (cut short)")
	if len(snapshot) < headerSize+checksumSize {
		return nil, errCut
	}
	if version := int(snapshot[len(snapshotMagic)]); version > snapshotVersion {
		return nil, errors.New("the snapshot has format version " + strconv.Itoa(version) + ", which needs a newer kvplay")
	}
	end := len(snapshot) - checksumSize
	header, trailer := store.Reader{Data: snapshot[headerSize-8:]}, store.Reader{Data: snapshot[end:]}
	length := header.Fixed()
	if length > uint64(end-headerSize) {
		return nil, errCut
	}
	if length < uint64(end-headerSize) {
		return nil, errors.New("the snapshot is damaged: it is longer than its header says")
	}
	if trailer.Fixed() != store.Checksum(snapshot[:end]) {
		return nil, errors.New("the snapshot is damaged: its checksum does not match")
	}
	return snapshot[headerSize:end], nil
}
