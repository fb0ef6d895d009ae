package users

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/internal/server"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var reasonNames = [reasons]string{badCommand: "command", badKey: "key", badChannel: "channel", wrongPassword: "auth"}

// denialLog is what ACL LOG shows.
type denialLog struct {
	entries []entry // the newest first
	nextID  int64
	counts  denialCounts
}

// denialCounts are for INFO.
type denialCounts [reasons]int64

// incident is what the denials of one entry have in common.
type incident struct {
	reason                reason
	context, object, user string
}

type entry struct {
	incident
	client              string
	id, count           int64
	createdAt, latestAt int64
}

const (
	// A denial joins a like one among so many recent entries, if that is at most so many ms old.
	groupAmong  = 10
	groupWithin = 60_000

	// These bound the log's memory, since a denial cannot be refused for the lack of it.
	maxEntries   = 4096
	maxEntryText = 1024
)

func clip(text string) string { return strings.Clone(text[:min(len(text), maxEntryText)]) }

func (l *denialLog) add(c *command.Call, user string, d denial) {
	l.counts[d.reason]++
	context := "toplevel"
	switch {
	case c.Origin == command.InScript:
		context = "lua"
	case c.Origin == command.InExec || c.Conn.Info().Queued >= 0:
		context = "multi"
	}
	e := entry{incident: incident{d.reason, context, clip(d.object), clip(user)}, id: l.nextID, createdAt: c.Now()}
	at := slices.IndexFunc(l.entries[:min(len(l.entries), groupAmong)], func(old entry) bool {
		return old.incident == e.incident && c.Now()-old.latestAt <= groupWithin
	})
	room := int(min(c.Server().Settings().Int("acllog-max-len"), maxEntries))
	if at >= 0 {
		e, l.entries = l.entries[at], slices.Concat(l.entries[:at], l.entries[at+1:])
	} else if room > 0 {
		l.nextID++
	}
	e.count, e.latestAt, e.client = e.count+1, c.Now(), clip(server.Describe(c.Conn))
	l.entries = slices.Insert(l.entries, 0, e)
	if at < 0 || room == 0 {
		l.entries = l.entries[:min(len(l.entries), room)]
	}
}

func (s *state) showLog(c *command.Call) reply.Value {
	count := int64(10)
	switch p := c.Parse(0); {
	case len(c.Args) > 1:
		return command.SubcommandError(c)
	case p.Accept("RESET"):
		s.log.entries = nil
		return reply.OK
	case p.More():
		if count = max(p.Int(), 0); p.Err != nil {
			return reply.Fail(p.Err)
		}
	}
	var shown reply.Array
	for _, e := range s.log.entries[:min(count, int64(len(s.log.entries)))] {
		shown = append(shown, reply.Map{
			reply.Bulk("count"), reply.Int(e.count),
			reply.Bulk("reason"), reply.Bulk(reasonNames[e.reason]),
			reply.Bulk("context"), reply.Bulk(e.context),
			reply.Bulk("object"), reply.Bulk(e.object),
			reply.Bulk("username"), reply.Bulk(e.user),
			reply.Bulk("age-seconds"), reply.Double(float64(c.Now()-e.latestAt) / 1000),
			reply.Bulk("client-info"), reply.Bulk(e.client),
			reply.Bulk("entry-id"), reply.Int(e.id),
			reply.Bulk("timestamp-created"), reply.Int(e.createdAt),
			reply.Bulk("timestamp-last-updated"), reply.Int(e.latestAt),
		})
	}
	return shown
}

// Report implements command.Reporter.
func (s *state) Report(r *command.Report) {
	r.Section("Stats")
	r.Number("acl_access_denied_auth", s.log.counts[wrongPassword])
	r.Number("acl_access_denied_cmd", s.log.counts[badCommand])
	r.Number("acl_access_denied_key", s.log.counts[badKey])
	r.Number("acl_access_denied_channel", s.log.counts[badChannel])
}

// ResetStats implements command.StatsKeeper.
func (s *state) ResetStats() { s.log.counts = denialCounts{} }

func (l *denialLog) encode(w *store.Writer) {
	w.Int(l.nextID)
	for _, count := range l.counts[badCommand:] {
		w.Int(count)
	}
	w.Count(len(l.entries))
	for _, e := range l.entries {
		w.Count(int(e.reason))
		for _, text := range [...]string{e.context, e.object, e.user, e.client} {
			w.String(text)
		}
		for _, n := range [...]int64{e.id, e.count, e.createdAt, e.latestAt} {
			w.Int(n)
		}
	}
}

func (l *denialLog) decodeFrom(r *store.Reader) {
	l.nextID = r.Int()
	for reason := badCommand; reason < reasons; reason++ {
		l.counts[reason] = r.Int()
	}
	for i := range r.Each() {
		r.Require(i < maxEntries && l.nextID != 0)
		what := incident{reason(r.Below(int(reasons))), r.String(), r.String(), r.String()}
		l.entries = append(l.entries, entry{what, r.String(), r.Int(), r.Int(), r.Int(), r.Int()})
	}
}
