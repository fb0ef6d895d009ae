package command

import (
	"math"
	"slices"
	"strings"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var streamAddCommands = []Spec{
	{Name: "XADD", Arity: -5, Flags: Write | DenyOOM | Fast | Varies, Keys: OneKey, Run: xadd, Since: "5.0.0",
		Syntax: "key [NOMKSTREAM] [KEEPREF | DELREF | ACKED] [IDMPAUTO producer-id | IDMP producer-id idempotent-id] " +
			"[<MAXLEN | MINID> [= | ~] threshold [LIMIT count]] <* | id> field value [field value ...]",
		Summary: "Appends an entry to a stream and gives its ID."},
	{Name: "XTRIM", Arity: -4, Flags: Write, Keys: OneKey, Run: xtrim, Since: "5.0.0",
		Syntax:  "key <MAXLEN | MINID> [= | ~] threshold [LIMIT count] [KEEPREF | DELREF | ACKED]",
		Summary: "Removes a stream's oldest entries, down to a length or up to an ID."},
	{Name: "XCFGSET", Arity: -2, Flags: Write | Fast, Keys: OneKey, Use: Updates, Run: xcfgset, Since: "8.6.0",
		Syntax:  "key [IDMP-DURATION idmp-duration] [IDMP-MAXSIZE idmp-maxsize]",
		Summary: "Sets how long, and how many, messages a stream remembers to spot repeats."},
}

// trimOptions are the options that XADD and XTRIM share.
type trimOptions struct {
	store.Trim
	hasThreshold, hasLimit, hasPolicy bool
}

// accept reads one option, if it is next.
func (t *trimOptions) accept(p *Parser) bool {
	switch {
	case p.option("MAXLEN"):
		t.startThreshold(p)
		t.MaxLen = p.Int()
		p.Check(t.MaxLen >= 0, "ERR The MAXLEN argument must be >= 0.")
	case p.option("MINID"):
		t.startThreshold(p)
		t.ByID, t.MinID = true, p.streamID()
	case p.option("LIMIT"):
		t.hasLimit, t.Limit = true, p.Int()
		p.Check(t.Limit >= 0, "ERR The LIMIT argument must be >= 0.")
	case !t.hasPolicy && p.refPolicy(&t.Refs):
		t.hasPolicy = true
	default:
		return false
	}
	return true
}

func (t *trimOptions) startThreshold(p *Parser) {
	p.Check(!t.hasThreshold, "ERR syntax error, MAXLEN and MINID options at the same time are not compatible")
	t.hasThreshold = true
	if t.WholeNodes = p.option("~"); !t.WholeNodes {
		p.option("=")
	}
}

// finish checks the options against each other.
func (t *trimOptions) finish(c *Call, p *Parser, required bool) {
	p.Check(t.hasThreshold || t.Limit == 0, "ERR syntax error, LIMIT cannot be used without specifying a trimming strategy")
	p.Check(t.hasThreshold || !required, "ERR syntax error, XTRIM must be called with a trimming strategy")
	p.Check(t.WholeNodes || !t.hasLimit, "ERR syntax error, LIMIT cannot be used without the special ~ option")
	if t.WholeNodes && !t.hasLimit {
		if t.Limit = 100 * min(c.DB.Store.Thresholds.StreamNodeEntries, 10_000); t.Limit == 0 {
			t.Limit = 100 * store.StreamNodeMaxEntries
		}
	}
}

func xtrim(c *Call) reply.Value {
	p := c.Parse(1)
	var options trimOptions
	for p.More() {
		p.Check(options.accept(p), ErrSyntax)
	}
	if options.finish(c, p, true); p.Err != nil {
		return reply.Fail(p.Err)
	}
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	switch {
	case err != nil:
		return reply.Fail(err)
	case s == nil:
		return reply.Int(0)
	}
	if err := affordRefs(c, s, options.Refs, s.Len()); err != nil {
		return reply.Fail(err)
	}
	return reply.Int(s.Trim(options.Trim))
}

// addition is what XADD was asked to do.
type addition struct {
	trimOptions
	mustExist         bool
	id                store.StreamID
	autoID, autoSeq   bool   // * and ms-*
	producer, message string // of an idempotent add
	fields            []string
}

func (a *addition) parse(c *Call) error {
	p := c.Parse(1)
	for a.accept(p) || a.acceptOwn(p) {
	}
	if p.More() {
		a.parseID(p)
	}
	a.finish(c, p, false)
	if a.fields = p.Rest; len(a.fields) == 0 || len(a.fields)%2 == 1 {
		p.Fail(ArityError(c.Spec))
	}
	p.Check(a.autoID || a.producer == "", "ERR syntax error, IDMP/IDMPAUTO can be used only with auto-generated IDs")
	p.Check(a.autoID || a.autoSeq || a.id != store.MinStreamID, "ERR The ID specified in XADD must be greater than 0-0")
	if p.Err == nil && a.producer != "" && a.message == "" {
		a.message = contentKey(a.fields)
	}
	return p.Err
}

// acceptOwn reads one option that only XADD has, if it is next.
func (a *addition) acceptOwn(p *Parser) bool {
	if p.Accept("NOMKSTREAM") {
		a.mustExist = true
		return true
	}
	named := len(p.Rest) > 2 && p.Accept("IDMP")
	if !named && !p.option("IDMPAUTO") {
		return false
	}
	p.Check(a.producer == "", "ERR syntax error, IDMP/IDMPAUTO specified multiple times")
	a.producer = p.Next()
	p.Check(a.producer != "", "ERR syntax error, IDMP/IDMPAUTO requires a non-empty producer ID")
	if named {
		a.message = p.Next()
		p.Check(a.message != "", "ERR syntax error, IDMP requires a non-empty idempotent ID")
	}
	return true
}

func (a *addition) parseID(p *Parser) {
	arg := p.Next()
	if a.autoID = num.BeforeNUL(arg) == "*"; a.autoID {
		return
	}
	if ms, seq, _ := strings.Cut(num.BeforeNUL(arg), "-"); seq == "*" {
		a.autoSeq, arg = true, ms+"-0"
	}
	a.id = p.streamIDFrom(arg, 0)
}

// contentKey is the same for entries with the same pairs in any order, and only for those.
func contentKey(fields []string) string {
	pairs := make([]string, len(fields)/2)
	for i := range pairs {
		var w store.Writer
		w.Strings(fields[2*i : 2*i+2])
		pairs[i] = string(w.Data)
	}
	return strings.Join(Sorted(pairs, func(a, b string) bool { return a < b }), "")
}

// idAfter returns the new entry's ID in a stream that has come as far as last.
func (a *addition) idAfter(last store.StreamID, now int64) (store.StreamID, error) {
	id := a.id
	if a.autoID {
		id.Ms = uint64(now)
	}
	switch {
	case last == store.MaxStreamID:
		return id, reply.Error("ERR The stream has exhausted the last possible ID, unable to add more items")
	case last.Before(id):
		return id, nil
	case a.autoID || a.autoSeq && last.Ms == id.Ms && last.Seq < math.MaxUint64:
		return last.Next(), nil
	}
	return id, reply.Error("ERR The ID specified in XADD is equal or smaller than the target stream top item")
}

func xadd(c *Call) reply.Value {
	var a addition
	if err := a.parse(c); err != nil {
		return reply.Fail(err)
	}
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	switch {
	case err != nil:
		return reply.Fail(err)
	case s == nil && a.mustExist:
		return reply.Nil
	case s == nil: // Any ID that parses suits a new stream.
		s = store.Make[store.Stream](c.DB)
		c.DB.Put(c.Args[0], s)
	}
	if a.producer != "" {
		receipts := s.Receipts()
		receipts.Expire(c.Now())
		if id, found := receipts.Find(a.producer, a.message); found {
			receipts.Duplicates++
			return idReply(id)
		}
	}
	id, err := a.idAfter(s.LastID, c.Now())
	if err == nil {
		err = affordRefs(c, s, a.Refs, s.Len())
	}
	if err != nil {
		return reply.Fail(err)
	}
	s.Add(store.StreamEntry{ID: id, Fields: slices.Clone(a.fields)})
	if a.producer != "" {
		s.Receipts().Record(a.producer, a.message, id, c.Now())
	}
	if a.hasThreshold && s.Trim(a.Trim) > 0 {
		c.notifyStream("xadd")
		c.notifyStream("xtrim")
	}
	return idReply(id)
}

func xcfgset(c *Call) reply.Value {
	s, err := store.Edit[store.Stream](c.DB, c.Args[0])
	p := c.Parse(1)
	p.Fail(err)
	p.Check(s != nil, ErrNoSuchKey)
	p.Check(p.More(), ErrSyntax)
	var seconds, count int64
	for p.More() {
		switch {
		case seconds == 0 && p.option("IDMP-DURATION"):
			seconds = p.Int()
			p.Check(seconds >= 1 && seconds <= store.MaxReceiptSeconds, "ERR invalid duration")
		case count == 0 && p.option("IDMP-MAXSIZE"):
			count = p.Int()
			p.Check(count >= 1 && count <= store.MaxReceiptCount, "ERR invalid maxsize")
		default:
			p.Fail(ErrSyntax)
		}
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	receipts := s.Receipts()
	receipts.Clear()
	if seconds != 0 {
		receipts.Seconds = seconds
	}
	if count != 0 {
		receipts.PerProducer = count
	}
	return reply.OK
}
