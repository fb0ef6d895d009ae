package store

// Encode implements Value.
func (s *Stream) Encode(w *Writer) {
	s.LastID.encode(w)
	s.MaxDeleted.encode(w)
	w.Int(s.Added)
	w.Count(s.nodes.len())
	for n := range s.nodes.walk(&streamNode{}, false) {
		n.encode(w)
	}
	w.Count(s.GroupCount())
	for g := range s.Groups() {
		g.encode(w)
	}
	if w.Bool(s.HasReceipts()); s.HasReceipts() {
		s.receipts.encode(w)
	}
}

func decodeStream(r *Reader) Value {
	s := &Stream{LastID: decodeStreamID(r), MaxDeleted: decodeStreamID(r), Added: r.Int()}
	var top StreamID // the highest ID of a node or an entry so far
	for range r.EachOf(new(streamNode).bytes()) {
		top = s.decodeNode(r, top)
	}
	for range r.EachOf(namedBytes("")) {
		s.decodeGroup(r)
	}
	if r.Bool() {
		s.Receipts().decodeFrom(r)
	}
	return s
}

func (n *streamNode) encode(w *Writer) {
	n.first.encode(w)
	n.last.encode(w)
	w.Strings(n.names)
	w.Uint(uint64(n.added))
	w.Uint(uint64(min(n.packed, maxNodeBytes)))
	w.Count(len(n.entries))
	for _, e := range n.entries {
		e.ID.encode(w)
		w.Strings(e.Fields)
	}
}

func (s *Stream) decodeNode(r *Reader, top StreamID) StreamID {
	n := &streamNode{
		first: decodeStreamID(r), last: decodeStreamID(r), names: r.Strings(),
		added: r.Below(maxNodeBytes), packed: r.Below(maxNodeBytes + 1),
	}
	r.Require(top.Before(n.first))
	top = n.first
	for i := range r.EachOf(new(StreamEntry).bytes()) {
		e := StreamEntry{decodeStreamID(r), r.Strings()}
		r.Require(top.Before(e.ID) || i == 0 && e.ID == top)
		r.Require(i < n.added && !n.last.Before(e.ID) && !s.LastID.Before(e.ID) && len(e.Fields) > 0 && len(e.Fields)%2 == 0)
		n.entries, top = append(n.entries, e), e.ID
		s.length++
		s.Grow(e.bytes())
	}
	s.addNode(n)
	return top
}

func (g *Group) encode(w *Writer) {
	w.String(g.Name)
	g.LastID.encode(w)
	w.Int(g.Read)
	w.Count(g.ConsumerCount())
	for c := range g.Consumers() {
		w.String(c.Name)
		w.Int(c.SeenAt)
		w.Int(c.ActiveAt)
		w.Count(c.pending.len())
		for p := range c.List().From(MinStreamID) {
			p.ID.encode(w)
			w.Int(p.Deliveries)
			w.Int(p.DeliveredAt)
		}
	}
	for p := range g.byAge.walk(&agedPending{}, false) { // The released, in their turn.
		if p.Owner == nil {
			w.Bool(true)
			p.ID.encode(w)
			w.Int(p.Deliveries)
		}
	}
	w.Bool(false)
}

func (s *Stream) decodeGroup(r *Reader) {
	name := r.String()
	r.Require(s.Group(name) == nil)
	g := s.AddGroup(name, decodeStreamID(r), r.Int())
	for range r.EachOf(namedBytes("")) {
		name := r.String()
		r.Require(g.Consumer(name) == nil)
		c := g.AddConsumer(name, r.Int())
		c.ActiveAt = r.Int()
		for range r.EachOf(PendingBytes) {
			id, deliveries := g.decodePending(r)
			if at := r.Int(); r.Require(at >= 0) {
				g.Assign(id, c, at).Deliveries = deliveries
			}
		}
	}
	for r.Bool() && r.Hold(PendingBytes) {
		id, deliveries := g.decodePending(r)
		g.Release(id).Deliveries = deliveries
	}
}

func (g *Group) decodePending(r *Reader) (id StreamID, deliveries int64) {
	id, deliveries = decodeStreamID(r), r.Int()
	r.Require(g.Pending(id) == nil && deliveries >= 0)
	return id, deliveries
}

func (rs *Receipts) encode(w *Writer) {
	w.Uint(uint64(rs.Seconds))
	w.Uint(uint64(rs.PerProducer))
	w.Int(rs.Added)
	w.Int(rs.Duplicates)
	w.Count(rs.index.len())
	for p := range rs.producers.walk(&producer{}, false) {
		for _, r := range p.queue {
			w.String(r.producer)
			w.String(r.message)
			r.entry.encode(w)
			w.Int(r.deadline)
		}
	}
}

func (rs *Receipts) decodeFrom(r *Reader) {
	rs.Seconds, rs.PerProducer = int64(r.Below(MaxReceiptSeconds+1)), int64(r.Below(MaxReceiptCount+1))
	rs.Added, rs.Duplicates = r.Int(), r.Int()
	r.Require(rs.Seconds > 0 && rs.PerProducer > 0)
	for range r.EachOf(new(receipt).bytes()) {
		item := &receipt{r.String(), r.String(), decodeStreamID(r), r.Int()}
		if r.Require(item.deadline > 0 && rs.index.get(item) == nil) {
			rs.keep(item)
		}
	}
}
