package differential

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// This file evens out what two runs of one Redis would not agree on either: open
// orders, chance, the clock, and who a server or a client is.

func (x *exchange) allowOpenOrder(ours, theirs *frame) {
	size, cursor := 1, 2
	if x.is("HGETALL, HSCAN, ZSCAN, CONFIG GET") {
		size = 2
	} else if x.is("SCAN") {
		cursor = 1
	}
	if x.is("SCAN, SSCAN, HSCAN, ZSCAN") && len(ours.items) == 2 && len(theirs.items) == 2 {
		if from, _ := strconv.Atoi(x.word(cursor)); from != 0 || ours.at(0).text != "0" || theirs.at(0).text != "0" {
			*theirs = *ours // Only whole scans can be compared.
		}
		ours, theirs = ours.at(1), theirs.at(1)
	}
	switch {
	case x.is("KEYS, SCAN, SINTER, SUNION, SDIFF, SPOP, PUBSUB CHANNELS, PUBSUB SHARDCHANNELS, CONFIG GET, COMMAND LIST"):
	case x.is("SMEMBERS, SSCAN") && x.encoding(x.word(1)) != "intset": // Before 7.2, a set of text has no order.
	case x.is("HGETALL, HKEYS, HVALS, HSCAN, ZSCAN") && x.encoding(x.word(1)) != "listpack":
	default:
		return
	}
	ours.sortItems(size)
	theirs.sortItems(size)
}

// sortUnsubscriptions sorts the names in the replies to an UNSUBSCRIBE from everything.
func sortUnsubscriptions(x *exchange, sides ...[]*frame) {
	for _, replies := range sides {
		if !strings.HasSuffix(x.name, "UNSUBSCRIBE") || len(x.words) > 1 {
			return
		}
		names := new(frame)
		for _, f := range replies {
			names.items = append(names.items, new(*f.at(1)))
		}
		names.sortItems(1)
		for i, f := range replies {
			*f.at(1) = *names.items[i]
		}
	}
}

// sortPatternMessages sorts the copies of one message that several patterns bring.
func sortPatternMessages(frames []*frame) {
	for start, end := 0, 1; start < len(frames); start, end = end, end+1 {
		first := frames[start]
		for end < len(frames) && first.at(0).text == "pmessage" && frames[end].at(2).equal(first.at(2)) && frames[end].at(3).equal(first.at(3)) {
			end++
		}
		slices.SortStableFunc(frames[start:end], func(a, b *frame) int { return strings.Compare(a.at(1).text, b.at(1).text) })
	}
}

// allowChance lets random picks differ if they have the same shape and the engine's are
// in the collection, whose contents other commands compare.
func (x *exchange) allowChance(ours, theirs *frame) {
	if x.popsPart() {
		if count := strconv.Itoa(len(ours.leaves())); theirs.text == count && (len(x.words) == 2 && count == "1" || x.word(2) == count) {
			*theirs = *ours
		}
		return
	}
	listing := map[string][]string{
		"RANDOMKEY": {"KEYS", "*"}, "SRANDMEMBER": {"SMEMBERS", x.word(1)},
		"HRANDFIELD": {"HGETALL", x.word(1)}, "ZRANDMEMBER": {"ZRANGE", x.word(1), "0", "-1", "WITHSCORES"},
	}[x.name]
	if listing == nil || x.picksAll() {
		return
	}
	population := x.askInDB(listing...).leaves()
	zip(ours, theirs, func(a, b *frame) {
		if a.kind == b.kind && (a.kind == '$' || a.kind == ',') && a.head != "-1" && b.head != "-1" &&
			(x.before.InMulti || slices.Contains(population, a.text)) {
			*b = *a
		}
	})
}

// picksAll reports whether a pick is all of a collection that has an order.
func (x *exchange) picksAll() bool {
	length := map[string]string{
		"SRANDMEMBER intset": "SCARD", "HRANDFIELD listpack": "HLEN", "ZRANDMEMBER listpack": "ZCARD", "ZRANDMEMBER skiplist": "ZCARD",
	}[x.name+" "+x.encoding(x.word(1))]
	count, _ := strconv.Atoi(x.word(2))
	size, err := strconv.Atoi(x.askInDB(length, x.word(1)).text)
	return err == nil && count >= size
}

// allowClock lets times differ by as long as the sequence has taken.
func (x *exchange) allowClock(ours, theirs *frame) {
	near := func(unit time.Duration, a, b *frame) {
		m, errA := strconv.ParseInt(a.text, 10, 64)
		n, errB := strconv.ParseInt(b.text, 10, 64)
		if errA == nil && errB == nil && a.kind == b.kind && min(m, n) >= 0 && max(m-n, n-m) <= int64(time.Since(x.started)/unit)+1 {
			*b = *a
		}
	}
	switch x.name {
	case "CLIENT UNBLOCK": // The brief wait that awaitBlock ends may have timed out already.
		if x.actor == inspector {
			*theirs = *ours
		}
	case "TTL", "EXPIRETIME", "OBJECT IDLETIME":
		near(time.Second, ours, theirs)
	case "PTTL", "PEXPIRETIME":
		near(time.Millisecond, ours, theirs)
	case "XPENDING":
		for i := range ours.items {
			near(time.Millisecond, ours.at(i, 2), theirs.at(i, 2))
		}
	case "XINFO CONSUMERS", "XINFO STREAM":
		without72StreamFields(ours, theirs)
		zip(ours, theirs, func(a, b *frame) {
			for i, name := range a.items {
				if slices.Contains([]string{"idle", "inactive", "seen-time", "active-time"}, name.text) {
					near(time.Millisecond, a.at(i+1), b.at(i+1))
				}
				for j, entry := range a.at(i + 1).items {
					if at := len(entry.items) - 2; name.text == "pending" && at >= 0 {
						near(time.Millisecond, entry.at(at), b.at(i+1, j, at))
					}
				}
			}
		})
	}
}

// allowIdentity lets through what describes a server's own insides.
func (x *exchange) allowIdentity(ours, theirs *frame) {
	switch {
	case ours.kind == ':' && theirs.kind == ':' && (x.is("CLIENT ID, MEMORY USAGE") || x.is("OBJECT REFCOUNT") && x.follows("COPY")):
		*theirs = *ours
	case strings.HasPrefix(x.name, "Z") && x.follows("STOREDIST"): // The last digits depend on the C library.
		zip(ours, theirs, func(a, b *frame) {
			m, _ := strconv.ParseFloat(a.text, 64)
			if n, _ := strconv.ParseFloat(b.text, 64); a.kind == b.kind && m != n && math.Abs(m-n) < n*1e-14 {
				*b = *a
			}
		})
	case x.is("COMMAND GETKEYS") && strings.HasPrefix(ours.text, "ERR Invalid arguments") && slices.ContainsFunc(x.words, sloppyCount.MatchString):
		*theirs = *ours // Here alone, Redis reads numkeys with C's atoi.
	case x.is("SLOWLOG GET"):
		for i, entry := range theirs.items {
			for _, field := range []int{0, 1, 2, 4} { // ID, time, duration and address
				*entry.at(field) = *ours.at(i, field)
			}
		}
	case x.is("HELLO") && len(theirs.items) > 7:
		*theirs.at(3), *theirs.at(7) = *ours.at(3), *ours.at(7) // version and id
	case x.is("COMMAND INFO"):
		for i, entry := range theirs.items { // From the tips on, docs/commands.md lists differences.
			for field := 7; field < len(entry.items); field++ {
				*entry.at(field) = *ours.at(i, field)
			}
		}
	case x.is("DUMP") && ours.kind == '$' && theirs.kind == '$' && min(len(ours.text), len(theirs.text)) > 10:
		const trailer = 10 // the format's version, and a checksum
		if a, b := ours.text, theirs.text; b[0] != 0 || a[:len(a)-trailer] == b[:len(b)-trailer] {
			*theirs = *ours // Only strings have Redis's payload.
		}
	}
}

var sloppyCount = regexp.MustCompile(`^([ +0]\d|\d+\D|-?\d{10})`)

var monitorStamp = regexp.MustCompile(`^\d+\.\d{6} \[(\d+) (?:127\.0\.0\.1:\d+|(lua))\]`)

func allowMonitorStamp(frames ...*frame) {
	for _, f := range frames {
		if f.kind == '+' {
			f.text = monitorStamp.ReplaceAllString(f.text, "[$1$2]")
		}
	}
}
