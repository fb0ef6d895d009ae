package store

import "math/bits"

// maxNodeBytes ends a node whatever the thresholds are.
const maxNodeBytes = 1 << 30

// streamNode is a run of entries. Nodes begin and end where Redis's listpacks would,
// because approximate trimming and XINFO show their bounds.
type streamNode struct {
	entries []StreamEntry
	// What follows takes no notice of deletions, which in Redis only mark an entry.
	first, last StreamID
	names       []string // the first entry's field names, which later ones need not repeat
	added       int
	packed      int // the bytes of Redis's listpack
}

func (n *streamNode) before(other *streamNode) bool { return n.first.Before(other.first) }

func newStreamNode(first StreamEntry) *streamNode {
	const frame = 13 // a listpack's header and end, two counters and a terminator
	n := &streamNode{first: first.ID, names: make([]string, len(first.Fields)/2)}
	n.packed = frame + packedInt(int64(len(n.names)))
	for i := range n.names {
		n.names[i] = first.Fields[2*i]
		n.packed += packedString(n.names[i])
	}
	return n
}

// bytes counts the names too, since they outlive the entry that they came from.
func (n *streamNode) bytes() int64 { return 80 + StreamEntry{Fields: n.names}.bytes() }

func (n *streamNode) hasRoomFor(fields []string, t *Thresholds) bool {
	size := n.packed
	for _, s := range fields {
		size += len(s)
	}
	reaches := func(count int, threshold int64) bool { return threshold > 0 && int64(count) >= threshold }
	return size < maxNodeBytes && !reaches(size, t.StreamNodeBytes) && !reaches(n.added, t.StreamNodeEntries)
}

func (n *streamNode) add(e StreamEntry) {
	pairs := int64(len(e.Fields) / 2)
	sameNames := pairs == int64(len(n.names))
	for i := 0; sameNames && i < len(n.names); i++ {
		sameNames = n.names[i] == e.Fields[2*i]
	}
	elements := pairs + 3 // the values, the flags and the two halves of the ID
	if !sameNames {
		elements += pairs + 1
		n.packed += packedInt(pairs)
	}
	for i, s := range e.Fields {
		if i%2 == 1 || !sameNames {
			n.packed += packedString(s)
		}
	}
	n.packed += packedInt(0) + packedInt(int64(e.ID.Ms-n.first.Ms)) + packedInt(int64(e.ID.Seq-n.first.Seq)) + packedInt(elements)
	n.entries, n.last = append(n.entries, e), e.ID
	n.added++
}

// find returns where id is, or belongs, in entries.
func (n *streamNode) find(id StreamID) (at int, found bool) {
	at = Search(len(n.entries), func(i int) bool { return !n.entries[i].ID.Before(id) })
	return at, at < len(n.entries) && n.entries[at].ID == id
}

// Radix counts the keys and the nodes of the radix tree in which Redis would index the stream.
func (s *Stream) Radix() (keys, nodes int) {
	var ids []StreamID
	for n := range s.nodes.walk(&streamNode{}, false) {
		ids = append(ids, n.first)
	}
	if len(ids) == 0 {
		return 0, 1
	}
	return len(ids), radixNodes(ids, 0)
}

// radixNodes counts the nodes below the first depth bytes, which the ascending ids share.
func radixNodes(ids []StreamID, depth int) int {
	nodes, shared := 1, sharedBytes(ids[0], ids[len(ids)-1]) // a fork, or a leaf
	if shared > depth {
		nodes++ // the run of bytes that leads to it
	}
	for len(ids) > 0 && shared < 16 {
		branch := Search(len(ids), func(i int) bool { return sharedBytes(ids[0], ids[i]) == shared })
		nodes += radixNodes(ids[:branch], shared+1)
		ids = ids[branch:]
	}
	return nodes
}

func sharedBytes(a, b StreamID) int {
	if a.Ms != b.Ms {
		return bits.LeadingZeros64(a.Ms^b.Ms) / 8
	}
	return 8 + bits.LeadingZeros64(a.Seq^b.Seq)/8
}
