package differential

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"kvplay/engine/command"
)

// The engine answers as Redis 7.4 does, and Debian ships 7.0. Every difference between
// the two that the grammar can reach is in this file or access_test.go. Transcripts test the 7.4 side.

// changedSince70 reports whether 7.0 would act otherwise, so that the step must be dropped.
func (x *exchange) changedSince70() bool {
	switch {
	case x.wakesAfresh():
		return true
	case x.name == "MULTI" && x.before.Subscribed: // 7.0 writes pushes into the middle of EXEC's reply.
		return true
	case x.is("ZRANK, ZREVRANK"): // WITHSCORE changed the arity.
		return len(x.words) > 3
	case x.name == "COMMAND GETKEYS": // It took no command without arguments, and found some keys otherwise.
		name := command.Upper(x.word(2))
		return len(x.words) == 3 || strings.HasSuffix(name, "RANK") && len(x.words) > 5 || name == "PFMERGE" && len(x.words) == 4 ||
			strings.HasPrefix(name, "XREAD") && x.ours.isError()
	case x.is("BITCOUNT, BITPOS"): // It looked at the key before the arguments, and at an empty range before its unit.
		backwards := x.name == "BITCOUNT" && len(x.words) == 5 && strings.HasPrefix(x.word(2), "-") && strings.HasPrefix(x.word(3), "-")
		return strings.HasPrefix(x.ours.text, "ERR ") && (backwards || x.askInDB("TYPE", x.word(1)).text != "string")
	case x.is("XREAD, XREADGROUP") && x.has("+"): // It had no ID for the last entry.
		return true
	case slices.ContainsFunc(x.after("AGGREGATE"), func(how string) bool { return command.Is(how, "COUNT") }): // new in Redis 8
		return true
	case x.is("LPOS, LREM"): // It took a number that cannot be negated.
		return strings.Contains(x.ours.text, "must between -9223372036854775807")
	case x.is("HELLO"): // It acted on each option before reading the next.
		return x.ours.isError() && (x.has("SETNAME") || x.has("AUTH") && !strings.HasPrefix(x.ours.text, "WRONGPASS"))
	case x.is("XSETID"): // It did not compare the ID with the greatest one deleted.
		return strings.Contains(x.ours.text, "smaller than current max_deleted_entry_id")
	case x.is("WAIT, XREAD, XREADGROUP") && x.ours.text == "ERR timeout is out of range": // Its deadline overflowed.
		return true
	case x.is("XCLAIM, XAUTOCLAIM, XREADGROUP"):
		return x.ran() && x.addsIdleConsumer()
	case x.is("SADD"):
		return x.batchAloneIsLarge("SCARD", 1, "set-max-intset-entries")
	case x.is("HSET, HMSET"):
		return x.batchAloneIsLarge("HLEN", 2, "hash-max-listpack-entries")
	case x.is("ZADD, ZINCRBY"):
		return x.batchAloneIsLarge("ZCARD", 2, "zset-max-listpack-entries")
	}
	return false
}

// wakesAfresh reports whether it shows that a woken command runs again from its start,
// as it does since 7.2. Before, it looked only at the key that woke it.
func (x *exchange) wakesAfresh() bool {
	for client, frames := range x.pushed {
		if len(frames) == 0 || !x.blocked[client] {
			continue
		}
		woken := x.lastExchangeOf(client)
		keys := woken.askInDB(append([]string{"COMMAND", "GETKEYS"}, woken.words...)...).items
		if len(keys) > 1 && !woken.is("BLMOVE, BRPOPLPUSH") && (frames[0].isError() || x.is("EXEC, SWAPDB") || x.wakes() > 1) {
			return true
		}
	}
	return false
}

// addsIdleConsumer reports whether a consumer may have been made that got no entry.
// Before 7.2 it took an entry to make one.
func (x *exchange) addsIdleConsumer() bool {
	keys, group, consumer := x.words[1:2], x.word(2), x.word(3)
	served := len(x.ours.items) > 0
	switch x.name {
	case "XAUTOCLAIM":
		served = len(x.ours.at(1).items) > 0
	case "XREADGROUP":
		keys = x.words[1+slices.IndexFunc(x.words, func(word string) bool { return command.Is(word, "STREAMS") }):]
		keys = keys[:len(keys)/2]
		served = served && len(keys) == 1
	}
	return !served && (x.before.InMulti || slices.ContainsFunc(keys, func(key string) bool {
		known := x.askBefore("XINFO", "CONSUMERS", key, group).items
		return !slices.ContainsFunc(known, func(f *frame) bool { return f.at(1).text == consumer })
	}))
}

// batchAloneIsLarge reports whether a batch with repeats exceeds an encoding's limit while
// the collection does not, or does not grow. Since 7.2 that is enough to leave the compact encoding.
func (x *exchange) batchAloneIsLarge(length string, wordsEach int, threshold string) bool {
	limit, _ := strconv.Atoi(x.setting(threshold))
	if (len(x.words)-2)/wordsEach <= limit {
		return false
	}
	size, _ := strconv.Atoi(x.askInDB(length, x.word(1)).text)
	return size <= limit || x.before.InMulti || x.askBefore(length, x.word(1)).text == strconv.Itoa(size)
}

// renamedErrors gives 7.0's text for errors that 7.4 words otherwise.
var renamedErrors = []struct{ commands, now, then string }{
	{"XREAD, XREADGROUP", "ERR Unbalanced 'xread", "ERR Unbalanced XREAD list"},
	{"XREADGROUP", "NOGROUP No such key", "NOGROUP the consumer group this client was blocked on"},
	{"XREADGROUP", "NOGROUP No such key", "UNBLOCKED the stream key no longer exists"},
	{"XREADGROUP", "WRONGTYPE", "UNBLOCKED the stream key no longer exists"},
	{"BLPOP, BRPOP, BLMOVE, BRPOPLPUSH, BLMPOP, BZPOPMIN, BZPOPMAX, BZMPOP", "ERR timeout is out of range", "ERR timeout is negative"},
}

// changedSettings have another range or another choice.
var changedSettings = []string{"maxmemory-samples", "loglevel"}

// changedInfo lists the fields of COMMAND INFO that changed: 1 arity, 2 flags, 6 categories.
var changedInfo = map[string][]int{
	"zrank": {1}, "zrevrank": {1}, "command|getkeys": {1}, "command|getkeysandflags": {1}, "wait": {2, 6},
	"blpop": {2}, "brpop": {2}, "blmove": {2}, "brpoplpush": {2}, "bzpopmin": {2}, "bzpopmax": {2},
}

// allow70 rewrites 7.0's reply into 7.4's.
func (x *exchange) allow70(ours, theirs *frame) {
	for _, e := range renamedErrors {
		if x.is(e.commands) && strings.HasPrefix(ours.text, e.now) && strings.HasPrefix(theirs.text, e.then) {
			*theirs = *ours
		}
	}
	switch {
	case x.name == "ZSCAN" && x.encoding(x.word(1)) == "skiplist": // 7.4 has 17 digits here too.
	case strings.HasPrefix(strings.TrimPrefix(x.name, "B"), "Z"):
		zip(ours, theirs, allowLongDouble)
	case x.name == "COMMAND INFO" && len(theirs.at(0).items) > 6:
		for _, field := range changedInfo[theirs.at(0, 0).text] {
			*theirs.at(0, field) = *ours.at(0, field)
		}
	case x.name == "OBJECT ENCODING":
		kind := x.askInDB("TYPE", x.word(2)).text
		if ours.text == "listpack" && (theirs.text == "quicklist" || theirs.text == "hashtable" && (kind == "set" || x.before.InMulti)) {
			*theirs = *ours
		}
	}
}

// allowLongDouble accepts 17 digits where the engine writes the fewest that will do.
func allowLongDouble(ours, theirs *frame) {
	if f, err := strconv.ParseFloat(ours.text, 64); err == nil && ours.kind == theirs.kind && theirs.text == fmt.Sprintf("%.17g", f) {
		*theirs = *ours
	}
}

// replyBeforePushes moves the messages that a client's own command brought it behind the reply.
func replyBeforePushes(frames []*frame) {
	at := slices.IndexFunc(frames, func(f *frame) bool {
		return f.kind != '>' || !strings.HasSuffix(f.at(0).text, "message") && f.at(0).text != "invalidate"
	})
	if at > 0 {
		copy(frames, slices.Concat(frames[at:at+1], frames[:at]))
	}
}

// without72StreamFields removes when a consumer last got an entry, which 7.0 does not keep.
func without72StreamFields(sides ...*frame) {
	for _, side := range sides {
		zip(side, side, func(f, _ *frame) {
			if at := slices.IndexFunc(f.items, func(name *frame) bool { return name.text == "inactive" || name.text == "active-time" }); at >= 0 {
				f.items = slices.Delete(f.items, at, at+2)
			}
			if f.at(0).text == "name" {
				f.head = strconv.Itoa(len(f.items))
			}
		})
	}
}
