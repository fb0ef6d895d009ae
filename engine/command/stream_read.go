package command

import (
	"slices"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var streamReadCommands = []Spec{
	{Name: "XREAD", Arity: -4, Flags: ReadOnly | Blocking, Keys: Keys{Find: streamKeys}, Keywords: []Keyword{{"STREAMS", 1, true}}, Run: xread, Since: "5.0.0",
		Syntax:  "[COUNT count] [MAXCOUNT maxcount] [MAXSIZE maxsize] [BLOCK milliseconds] STREAMS key [key ...] id [id ...]",
		Summary: "Reads the entries after an ID from each stream, and can wait for some."},
	{Name: "XREADGROUP", Arity: -7, Flags: Write | Grows | Blocking, Keys: Keys{Find: streamKeys}, Keywords: []Keyword{{"STREAMS", 4, true}}, Use: Reads, Run: xread, Since: "5.0.0",
		Syntax: "GROUP group consumer [COUNT count] [MAXCOUNT maxcount] [MAXSIZE maxsize] [BLOCK milliseconds] " +
			"[CLAIM min-idle-time] [NOACK] STREAMS key [key ...] id [id ...]",
		Summary: "Gives a group's consumer new entries, or those that are pending for it, and can wait."},
}

// streamKeys finds the keys of XREAD and XREADGROUP: the first half of what follows STREAMS.
func streamKeys(words []string) (positions []int) {
	for i := 1; i < len(words); i++ {
		switch Upper(words[i]) {
		case "GROUP":
			i += 2
		case "COUNT", "MAXCOUNT", "MAXSIZE", "BLOCK", "CLAIM":
			i++
		case "NOACK":
		case "STREAMS":
			for rest, n := len(words)-i-1, 1; rest%2 == 0 && n <= rest/2; n++ {
				positions = append(positions, i+n)
			}
			return positions
		default:
			return nil
		}
	}
	return nil
}

// streamRead is one run of XREAD or XREADGROUP.
type streamRead struct {
	*Call
	grouped, hasGroup bool // whether the command is XREADGROUP, and has its GROUP
	group, consumer   string
	noAck             bool
	claims            bool
	minIdle           int64
	blocks            bool
	deadline          int64
	keys, ids         []string

	count, maxCount, maxSize int64        // 0 sets no limit
	entries                  boundedArray // the items are those of one stream; the room is that of all
	total, wireSize          int64
}

// source is one of the streams to read.
type source struct {
	key    string
	stream *store.Stream // nil if the key is missing
	group  *store.Group
	after  store.StreamID // with a group, MaxStreamID stands for >
}

func (r *streamRead) parse() error {
	p := r.Parse(0)
	for p.More() && r.keys == nil {
		r.parseOption(p)
	}
	p.Check(r.keys != nil, ErrSyntax)
	p.Check(r.hasGroup || !r.grouped, "ERR Missing GROUP option for XREADGROUP")
	p.Check(r.maxCount == 0 || r.maxCount >= r.count, "ERR MAXCOUNT must be greater than or equal to COUNT")
	return p.Err
}

func (r *streamRead) parseOption(p *Parser) {
	groupOnly := func(option reply.Error) {
		p.Check(r.grouped, "ERR The "+option+" option is only supported by XREADGROUP. You called XREAD instead.")
	}
	switch {
	case p.option("BLOCK"):
		ms := p.Millis(r.Now())
		r.blocks, r.deadline = true, 0
		if ms > 0 {
			r.deadline = r.Now() + ms
		}
	case p.option("COUNT"):
		r.count = max(0, p.Int())
	case p.option("MAXCOUNT"):
		r.maxCount = p.IntAtLeast(1, "ERR MAXCOUNT must be a positive integer")
	case p.option("MAXSIZE"):
		r.maxSize = p.IntAtLeast(1, "ERR MAXSIZE must be a positive integer")
	case len(p.Rest) > 2 && p.Accept("GROUP"):
		groupOnly("GROUP")
		r.hasGroup, r.group, r.consumer = true, p.Next(), p.Next()
	case p.option("CLAIM"):
		groupOnly("CLAIM")
		r.claims, r.minIdle = true, p.intOr("ERR min-idle-time is not an integer or out of range")
		p.Check(r.minIdle >= 0, "ERR min-idle-time must be a positive integer")
	case p.Accept("NOACK"):
		groupOnly("NOACK")
		r.noAck = true
	case p.option("STREAMS"):
		half, symbol := len(p.Rest)/2, "$"
		r.keys, r.ids = p.Rest[:half], p.Rest[half:]
		if r.grouped {
			symbol = ">"
		}
		if len(r.keys) != len(r.ids) {
			p.Fail(reply.Error("ERR Unbalanced '" + r.Spec.Label() + "' list of streams: for each stream key an ID or '" + symbol + "' must be specified."))
		}
	default:
		p.Fail(ErrSyntax)
	}
}

// open looks up a key and works out where reading starts.
func (r *streamRead) open(key, id string) (source, error) {
	from := source{key: key}
	var p Parser
	if !r.grouped {
		from.stream, p.Err = store.Find[store.Stream](r.DB, key)
	} else if from.stream, p.Err = store.Edit[store.Stream](r.DB, key); p.Err == nil {
		if from.group = groupIn(from.stream, r.group); from.group == nil {
			p.Fail(noKeyOrGroupError(key, r.group) + " in XREADGROUP with GROUP option")
		}
	}
	switch symbol := num.BeforeNUL(id); symbol {
	case ">":
		p.Check(r.grouped, "ERR The > ID can be specified only when calling XREADGROUP using the GROUP <group> <consumer> option.")
		from.after = store.MaxStreamID
	case "$", "+":
		p.Check(!r.grouped, reply.Error("ERR The "+symbol+" ID is meaningless in the context of XREADGROUP: you want to read the history "+
			"of this consumer by specifying a proper ID, or use the > ID to get new messages. The "+symbol+" ID would just return an empty result set."))
		if from.stream != nil {
			from.after = from.stream.LastID
		}
		if symbol == "+" && from.stream != nil {
			p.Check(from.after != store.MinStreamID, "ERR the stream last element ID is 0-0")
			from.after = from.after.Previous()
		}
	default:
		from.after = p.streamIDFrom(id, 0)
	}
	return from, p.Err
}

func xread(c *Call) reply.Value {
	r := streamRead{Call: c, grouped: c.Spec.Has(Write), entries: boundedArray{room: c.Room}}
	err := r.parse()
	sources := make([]source, len(r.keys))
	for i := 0; err == nil && i < len(sources); i++ {
		sources[i], err = r.open(r.keys[i], r.ids[i])
	}
	if err == nil {
		err = r.reservePending(sources)
	}
	if err != nil {
		return reply.Fail(err)
	}
	var results reply.Map
	for _, from := range sources {
		r.entries.items = nil
		if r.read(from) {
			results = append(results, reply.Bulk(from.key), r.entries.items)
		}
	}
	switch {
	case r.entries.full && (!r.grouped || r.total == 0): // A group reads the rest next time.
		return ErrReplyTooLarge
	case results != nil && c.Protocol == 3:
		return results
	case results != nil:
		return reply.As(reply.Pairs(results), 3) // nested in RESP2
	case r.blocks:
		return c.Block(r.wait(sources), reply.NilArray)
	}
	return reply.NilArray
}

// reservePending checks that there is memory to track what a group is about to be given.
func (r *streamRead) reservePending(sources []source) error {
	var total int64
	for _, from := range sources {
		if from.group == nil || from.after != store.MaxStreamID || r.noAck {
			continue
		}
		before := total
		for range from.stream.After(from.group.LastID) {
			if total++; r.Reserve(total*store.PendingBytes) != nil {
				return ErrOOM
			}
			if total == r.maxCount {
				return nil
			}
			if total-before == r.count {
				break
			}
		}
	}
	return nil
}

// full reports whether the reply can take no more of the current stream.
func (r *streamRead) full() bool {
	reached := func(n, limit int64) bool { return limit > 0 && n >= limit }
	return r.entries.full || reached(int64(len(r.entries.items)), r.count) ||
		reached(r.total, r.maxCount) || reached(r.wireSize, r.maxSize)
}

func (r *streamRead) emit(entry reply.Array) (fits bool) {
	if !r.entries.add(entry) {
		return false
	}
	r.total++
	if r.maxSize > 0 {
		r.wireSize += int64(len(reply.AppendRESP(nil, entry, r.Protocol)))
	}
	return true
}

// read fills r.entries from one stream, and reports whether the reply lists that stream.
func (r *streamRead) read(from source) bool {
	if from.group != nil {
		consumer := meetConsumer(r.Call, from.key, from.group, r.consumer)
		if from.after != store.MaxStreamID {
			listed := !r.full()
			r.readHistory(from, consumer)
			return listed
		}
		if r.claims {
			r.claimIdle(from, consumer)
		}
		r.deliverNew(from, consumer)
	} else if from.stream != nil {
		for e := range from.stream.After(from.after) {
			if r.full() {
				break
			}
			r.emit(entryReply(e.ID, e.Fields))
		}
	}
	return len(r.entries.items) > 0
}

func (r *streamRead) readHistory(from source, consumer *store.Consumer) {
	list := consumer.List()
	for p := list.After(from.after); p != nil && !r.full(); p = list.After(p.ID) {
		fields := from.stream.Get(p.ID)
		if r.emit(entryReply(p.ID, fields)) && fields != nil {
			countDelivery(from.group.Assign(p.ID, consumer, r.Now()))
		}
	}
}

func (r *streamRead) claimIdle(from source, consumer *store.Consumer) {
	var ids []store.StreamID
	for p := range from.group.Idlest() {
		if r.full() || !idleEnough(r.Call, p, r.minIdle) {
			break
		}
		if r.emit(append(entryReply(p.ID, from.stream.Get(p.ID)), reply.Int(idleTime(r.Call, p)), reply.Int(p.Deliveries))) {
			ids = append(ids, p.ID)
		}
	}
	for _, id := range ids {
		countDelivery(from.group.Assign(id, consumer, r.Now()))
		consumer.ActiveAt = r.Now()
	}
}

func (r *streamRead) deliverNew(from source, consumer *store.Consumer) {
	for e := range from.stream.After(from.group.LastID) {
		if r.full() {
			break
		}
		entry := entryReply(e.ID, e.Fields)
		if r.claims {
			entry = append(entry, reply.Int(0), reply.Int(0))
		}
		if !r.emit(entry) {
			break
		}
		from.group.Advance(e.ID)
		if !r.noAck {
			from.group.Assign(e.ID, consumer, r.Now()).Deliveries = 1
			consumer.ActiveAt = r.Now()
		}
	}
}

// wait pins each $ to the ID it means now, and notes when CLAIM will first find something.
func (r *streamRead) wait(sources []source) Wait {
	wait := Wait{Keys: r.keys, Type: "stream", Deadline: r.deadline, OnLoss: r.grouped, Args: slices.Clone(r.Args)}
	ids := wait.Args[len(wait.Args)-len(sources):]
	for i, from := range sources {
		if num.BeforeNUL(ids[i]) == "$" {
			ids[i] = from.after.String()
		}
		if !r.claims {
			continue
		}
		for p := range from.group.Idlest() {
			if at := p.DeliveredAt + r.minIdle; at > r.Now() && (wait.RetryAt == 0 || at < wait.RetryAt) {
				wait.RetryAt = at
			}
			break
		}
	}
	return wait
}
