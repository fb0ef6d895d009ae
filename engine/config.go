package engine

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/internal/events"
	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var configCommands = []command.Spec{
	{Name: "CONFIG GET", Arity: -3, Flags: command.AdminFlags | command.Varies | command.Unordered, Run: onClient((*Client).configGet), Since: "2.0.0",
		Syntax: "parameter [parameter ...]", Summary: "Reads the settings whose names match a pattern."},
	{Name: "CONFIG SET", Arity: -4, Flags: command.AdminFlags | command.Alters, Run: onClient((*Client).configSet), Since: "2.0.0",
		Syntax: "parameter value [parameter value ...]", Summary: "Changes settings. Here: notify-keyspace-events and maxmemory."},
}

// settings are what CONFIG SET can change.
type settings struct {
	events    events.Classes // notify-keyspace-events
	maxMemory int64          // 0 for the engine's own limit
}

// settable counts the parameters, at the start of the list, that CONFIG SET takes.
const settable = 3

// parameters lists names and values in turn.
func (e *Engine) parameters() []string {
	list := []string{
		"notify-keyspace-events", e.events.String(),
		"maxmemory", num.FormatInt(e.allowedMemory()),
		"maxmemory-policy", "noeviction",
		"databases", strconv.Itoa(store.Databases),
		"proto-max-bulk-len", strconv.Itoa(command.MaxValue),
		"appendonly", "no", "save", "", "cluster-enabled", "no", "timeout", "0",
	}
	return append(list, strings.Split(encodingLimits, " ")...)
}

const encodingLimits = "hash-max-listpack-entries 512 hash-max-listpack-value 64 list-max-listpack-size -2 " +
	"set-max-intset-entries 512 set-max-listpack-entries 128 set-max-listpack-value 64 " +
	"zset-max-listpack-entries 128 zset-max-listpack-value 64 " +
	"hash-max-ziplist-entries 512 hash-max-ziplist-value 64 list-max-ziplist-size -2 " +
	"zset-max-ziplist-entries 128 zset-max-ziplist-value 64 stream-node-max-entries 100"

func (c *Client) configGet(call *command.Call) reply.Value {
	var found reply.Map
	for list := c.engine.parameters(); len(list) > 0; list = list[2:] {
		for _, pattern := range call.Args {
			if name := list[0]; call.Glob.Match(command.Lower(pattern), name) {
				if !strings.ContainsAny(pattern, "[*?") {
					name = pattern // Redis repeats a plain name as it was spelled.
				}
				found = append(found, reply.Bulk(name), reply.Bulk(list[1]))
				break
			}
		}
	}
	return found
}

func (c *Client) configSet(call *command.Call) reply.Value {
	if len(call.Args)%2 != 0 {
		return command.ErrSyntax
	}
	refuse := func(name, why string) reply.Value {
		return reply.Error("ERR CONFIG SET failed (possibly related to argument '" + name + "') - " + why)
	}
	e := c.engine
	known := e.parameters()
	var names []string
	for args := call.Args; len(args) > 0; args = args[2:] {
		name := command.Lower(args[0])
		switch at := slices.Index(known, name); {
		case at < 0 || at%2 != 0:
			return reply.Error("ERR Unknown option or number of arguments for CONFIG SET - '" + command.Quotable(args[0]) + "'")
		case at/2 >= settable:
			return refuse(args[0], "can't set immutable config")
		case slices.Contains(names, name):
			return refuse(args[0], "duplicate parameter")
		}
		names = append(names, name)
	}
	next := e.settings
	for i, name := range names {
		if why := next.set(name, call.Args[2*i+1], e.memoryLimit); why != "" {
			return refuse(name, why)
		}
	}
	e.apply(next)
	return reply.OK
}

// set changes one setting, or says why it cannot.
func (s *settings) set(name, value string, memoryLimit int64) (why string) {
	var ok bool
	switch name {
	case "notify-keyspace-events":
		if s.events, ok = events.Parse(value); !ok {
			return "Invalid event class character. Use 'Ag$lshzxeKEtmdn'."
		}
	case "maxmemory":
		if s.maxMemory, ok = parseMemory(value); !ok {
			return "argument must be a memory value"
		}
		if s.maxMemory > memoryLimit {
			return "argument must be between 0 and " + num.FormatInt(memoryLimit) + " inclusive"
		}
	default:
		if !command.Is(value, "NOEVICTION") {
			return "argument(s) must be one of the following: noeviction"
		}
	}
	return ""
}

// parseMemory reads a size such as 100, 1k (1,000) or 2MB (2 × 1,024²). Excess saturates.
func parseMemory(text string) (int64, bool) {
	unit := strings.TrimLeft(text, "0123456789")
	at := slices.Index([]string{"", "b", "k", "kb", "m", "mb", "g", "gb"}, command.Lower(unit))
	if at < 0 {
		return 0, false
	}
	scale := [...]int64{1, 1, 1e3, 1 << 10, 1e6, 1 << 20, 1e9, 1 << 30}[at]
	n, _ := strconv.ParseInt(text[:len(text)-len(unit)], 10, 64)
	return min(n, math.MaxInt64/scale) * scale, true
}

func (e *Engine) apply(s settings) {
	e.settings, e.announcer.Classes = s, s.events
	e.announcing.Enable(s.events != 0)
	e.limitMemory()
}

func (e *Engine) encodeSettings(w *store.Writer) {
	w.Uint(uint64(e.events))
	w.Int(e.maxMemory)
}

func (e *Engine) decodeSettings(r *store.Reader) {
	e.apply(settings{events: events.Classes(r.Below(events.Limit)), maxMemory: r.Int()})
}
