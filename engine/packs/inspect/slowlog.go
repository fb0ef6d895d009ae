package inspect

import (
	"strconv"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const slowLogFlags = command.Admin | command.Loading | command.Stale

var slowLogCommands = []command.Spec{
	{Name: "SLOWLOG GET", Arity: -2, Flags: slowLogFlags | command.Varies, Run: slowLogGet, Since: "2.2.12",
		Syntax: "[count]", Summary: "Lists the latest slow commands. Here all take no time, so set slowlog-log-slower-than to 0."},
	{Name: "SLOWLOG LEN", Arity: 2, Flags: slowLogFlags | command.Varies, Run: slowLogLen, Since: "2.2.12",
		Summary: "Counts the entries of the slow log."},
	{Name: "SLOWLOG RESET", Arity: 2, Flags: slowLogFlags | command.Alters, Run: slowLogReset, Since: "2.2.12",
		Summary: "Empties the slow log."},
	command.HelpFor("SLOWLOG", "6.2.0"),
}

// An entry is cut short as in Redis.
const (
	maxWords     = 32
	maxWordBytes = 128
)

// slowLog holds the commands that took at least slowlog-log-slower-than. The clock stands
// still during a command, so that is all of them or none, the same in every replay.
type slowLog struct {
	server  command.Server
	entries []entry // oldest first
	nextID  int64
}

type entry struct {
	id, at        int64 // at is in Unix seconds
	words         []string
	address, name string
}

func (e entry) bytes() int64 {
	bytes := 96 + store.StringBytes(e.address) + store.StringBytes(e.name)
	for _, word := range e.words {
		bytes += 16 + store.StringBytes(word)
	}
	return bytes
}

func startSlowLog(s command.Server) command.PackState {
	log := &slowLog{server: s}
	listener := s.Hooks().Listen(log.hear)
	s.Settings().Watch("slowlog-log-slower-than", func(micros string) {
		listener.Enable(micros == "0")
		log.trim()
	})
	s.Settings().Watch("slowlog-max-len", func(string) { log.trim() })
	return log
}

func slowLogOf(c *command.Call) *slowLog { return c.Caller.PackState(packName).(*slowLog) }

func (l *slowLog) hear(c *command.Call, _ []store.Change) {
	if c == nil || c.Spec.Has(command.SkipSlowlog) || c.Wait != nil && (c.Origin == command.Direct || c.Origin == command.Woken) {
		return
	}
	l.add(entry{l.nextID, c.Now() / 1000, shorten(c.Spec.Redacted(c.Words)), c.Conn.Info().Address, c.Conn.Profile().Name})
	l.nextID++
	l.trim()
}

// shorten copies what an entry keeps of a command.
func shorten(words []string) []string {
	kept := make([]string, min(len(words), maxWords))
	for i := range kept {
		switch word := words[i]; {
		case i == maxWords-1 && len(words) > maxWords:
			kept[i] = "... (" + strconv.Itoa(len(words)-i) + " more arguments)"
		case len(word) > maxWordBytes:
			kept[i] = word[:maxWordBytes] + "... (" + strconv.Itoa(len(word)-maxWordBytes) + " more bytes)"
		default:
			kept[i] = strings.Clone(word)
		}
	}
	return kept
}

func (l *slowLog) add(e entry) {
	l.entries = append(l.entries, e)
	l.server.Store().Charge(e.bytes())
}

// trim keeps to slowlog-max-len, up to a bound, since even a read in a full engine adds an entry.
func (l *slowLog) trim() {
	const longest = 10_000
	if settings := l.server.Settings(); settings.Int("slowlog-log-slower-than") >= 0 { // A log that is off stays as it is.
		l.keep(min(settings.Int("slowlog-max-len"), longest))
	}
}

func (l *slowLog) keep(count int64) {
	for int64(len(l.entries)) > count {
		l.server.Store().Charge(-l.entries[0].bytes())
		l.entries[0], l.entries = entry{}, l.entries[1:]
	}
}

func slowLogGet(c *command.Call) reply.Value {
	entries, count := slowLogOf(c).entries, int64(10)
	if len(c.Args) > 1 {
		return command.SubcommandError(c)
	}
	if p := c.Parse(0); p.More() {
		if count = p.IntAtLeast(-1, "ERR count should be greater than or equal to -1"); p.Err != nil {
			return reply.Fail(p.Err)
		}
	}
	var latest reply.Array
	for i := len(entries) - 1; i >= 0 && int64(len(latest)) != count; i-- {
		e := entries[i]
		latest = append(latest, reply.Array{
			reply.Int(e.id), reply.Int(e.at), reply.Int(0), reply.Strings(e.words), reply.Bulk(e.address), reply.Bulk(e.name),
		})
	}
	return latest
}

func slowLogLen(c *command.Call) reply.Value { return reply.Int(len(slowLogOf(c).entries)) }

func slowLogReset(c *command.Call) reply.Value {
	slowLogOf(c).keep(0)
	return reply.OK
}

func (l *slowLog) Empty() bool { return l.nextID == 0 && len(l.entries) == 0 }

func (l *slowLog) Encode(w *store.Writer) {
	w.Int(l.nextID)
	w.Count(len(l.entries))
	for _, e := range l.entries {
		w.Int(e.id)
		w.Int(e.at)
		w.Strings(e.words)
		w.String(e.address)
		w.String(e.name)
	}
}

func (l *slowLog) DecodeFrom(r *store.Reader) {
	l.nextID = r.Int()
	for range r.EachOf(entry{}.bytes()) {
		l.add(entry{r.Int(), r.Int(), r.Strings(), r.String(), r.String()})
	}
}
