package store

import "iter"

// StreamEntry is one record of a stream.
type StreamEntry struct {
	ID     StreamID
	Fields []string // names and values in turn
}

func (e StreamEntry) bytes() int64 {
	bytes := 48 + 16*int64(len(e.Fields))
	for _, s := range e.Fields {
		bytes += StringBytes(s)
	}
	return bytes
}

// Stream is a log of entries in order of ID, with the groups that consume it. As in
// Redis, only adding and removing entries counts as an edit.
type Stream struct {
	Meter
	shaped
	LastID     StreamID // no entry is above it, and every new one must be
	MaxDeleted StreamID // the highest ID deleted by name; trimming leaves it alone
	Added      int64    // the entries that were ever added

	length   int
	nodes    tree[*streamNode]
	groups   tree[*Group]
	receipts *Receipts
}

// Type implements Value.
func (*Stream) Type() string { return "stream" }

// Encoding implements Value.
func (*Stream) Encoding() string { return "stream" }

// Len implements Value.
func (s *Stream) Len() int { return s.length }

// Empty implements Value. A stream outlives its entries.
func (*Stream) Empty() bool { return false }

// nodeFor returns the node that would hold id, or nil.
func (s *Stream) nodeFor(id StreamID) *streamNode {
	return s.nodes.nearest(&streamNode{first: id}, true)
}

func (s *Stream) addNode(n *streamNode) {
	s.nodes.add(n)
	s.Grow(n.bytes())
}

// dropNode removes a node that has no entries.
func (s *Stream) dropNode(n *streamNode) {
	s.nodes.remove(n)
	s.Grow(-n.bytes())
}

// Add appends an entry whose ID is above LastID. It keeps e.Fields.
func (s *Stream) Add(e StreamEntry) {
	tail := s.nodeFor(MaxStreamID)
	for tail != nil && !tail.first.Before(e.ID) { // LastID was set back behind an emptied node.
		s.dropNode(tail)
		tail = s.nodeFor(MaxStreamID)
	}
	if tail == nil || !tail.hasRoomFor(e.Fields, s.limits()) {
		tail = newStreamNode(e)
		s.addNode(tail)
	}
	tail.add(e)
	s.LastID = e.ID
	s.length++
	s.Added++
	s.Changed(e.bytes())
}

// Get returns the fields of an entry, or nil.
func (s *Stream) Get(id StreamID) []string {
	if n := s.nodeFor(id); n != nil {
		if at, found := n.find(id); found {
			return n.entries[at].Fields
		}
	}
	return nil
}

// Range yields the entries from low to high inclusive, or from high down to low.
// No entry may be added or removed meanwhile.
func (s *Stream) Range(low, high StreamID, down bool) iter.Seq[StreamEntry] {
	return func(yield func(StreamEntry) bool) {
		from, step := low, 1
		if down {
			from, step = high, -1
		}
		start := s.nodeFor(from)
		if start == nil {
			start = &streamNode{}
		}
		for n := range s.nodes.walk(start, down) {
			at, found := n.find(from)
			if down && !found {
				at--
			}
			for ; at >= 0 && at < len(n.entries); at += step {
				if e := n.entries[at]; e.ID.Before(low) || high.Before(e.ID) || !yield(e) {
					return
				}
			}
		}
	}
}

// After yields the entries above id, as Range does.
func (s *Stream) After(id StreamID) iter.Seq[StreamEntry] {
	if id == MaxStreamID {
		return s.Range(MaxStreamID, MinStreamID, false)
	}
	return s.Range(id.Next(), MaxStreamID, false)
}

// First returns the oldest entry, or a zero one.
func (s *Stream) First() StreamEntry { return s.edge(false) }

// Last returns the newest entry, or a zero one.
func (s *Stream) Last() StreamEntry { return s.edge(true) }

func (s *Stream) edge(down bool) (e StreamEntry) {
	for e = range s.Range(MinStreamID, MaxStreamID, down) {
		break
	}
	return e
}

// Delete removes an entry and reports whether it was there.
func (s *Stream) Delete(id StreamID) bool {
	n := s.nodeFor(id)
	if n == nil {
		return false
	}
	at, found := n.find(id)
	if !found {
		return false
	}
	if s.removeAt(n, at); len(n.entries) == 0 {
		s.dropNode(n)
	}
	if s.MaxDeleted.Before(id) {
		s.MaxDeleted = id
	}
	return true
}

// removeAt closes the gap from the front, where trimming makes it.
func (s *Stream) removeAt(n *streamNode, at int) {
	s.Changed(-n.entries[at].bytes())
	s.length--
	copy(n.entries[1:], n.entries[:at])
	n.entries[0] = StreamEntry{}
	if n.entries = n.entries[1:]; len(n.entries)&(len(n.entries)-1) == 0 && 2*len(n.entries) < n.added {
		n.entries = append([]StreamEntry(nil), n.entries...) // A copy gives the freed room back.
	}
}

// RefPolicy says what removing an entry does about the groups that refer to it.
type RefPolicy uint8

// The policies that Redis calls KEEPREF, DELREF and ACKED.
const (
	KeepRefs   RefPolicy = iota // it stays pending
	DeleteRefs                  // it stops being pending
	OnlyAcked                   // it is kept until every group has read and acknowledged it
)

// Trim says which of a stream's oldest entries to remove.
type Trim struct {
	ByID       bool // go by MinID and not by MaxLen
	MinID      StreamID
	MaxLen     int64
	WholeNodes bool
	Limit      int64 // the most entries to remove, or 0
	Refs       RefPolicy
}

// wants reports whether the trim reaches as far as count more entries, the last of them id.
func (t *Trim) wants(s *Stream, count int, id StreamID) bool {
	if t.ByID {
		return id.Before(t.MinID)
	}
	return int64(s.length-count) >= t.MaxLen
}

// Trim removes old entries and returns how many.
func (s *Stream) Trim(t Trim) int {
	before, readByAll := s.length, MaxStreamID
	if t.Refs == OnlyAcked {
		readByAll = s.ReadByAll()
	}
	n := s.nodes.nearest(&streamNode{}, false)
	for n != nil && !readByAll.Before(n.first) && (t.ByID || int64(s.length) > t.MaxLen) {
		whole := t.wants(s, len(n.entries), n.last)
		if t.WholeNodes && !whole || t.Limit > 0 && int64(before-s.length+len(n.entries)) > t.Limit {
			break
		}
		s.trimNode(n, &t, readByAll)
		if whole && len(n.entries) == 0 {
			s.dropNode(n)
		}
		if !whole && t.ByID || n.first == MaxStreamID {
			break
		}
		n = s.nodes.nearest(&streamNode{first: n.first.Next()}, false)
	}
	return before - s.length
}

func (s *Stream) trimNode(n *streamNode, t *Trim, readByAll StreamID) {
	for at := 0; at < len(n.entries) && t.wants(s, 1, n.entries[at].ID); {
		id := n.entries[at].ID
		if t.Refs == OnlyAcked && (readByAll.Before(id) || s.IsPending(id)) {
			at++
			continue
		}
		if t.Refs == DeleteRefs {
			s.AckEverywhere(id)
		}
		s.removeAt(n, at)
	}
}
