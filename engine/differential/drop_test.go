package differential

import (
	"slices"
	"strconv"
	"strings"
	"time"
)

// This file keeps from the server the steps after which the two sides could rightly differ.

// soon is longer than any sequence takes. Nothing may expire or time out before it.
const soon = 10 * time.Minute

func isSoon(unit time.Duration, amounts ...string) bool {
	return slices.ContainsFunc(amounts, func(amount string) bool {
		n, err := strconv.ParseInt(amount, 10, 64)
		return err == nil && n > 0 && n < int64(soon/unit)
	})
}

// unpredictable reports whether the outcome depends on the clock or on chance in a way
// that no allowance can even out, or meets a limit that only the playground has.
func (x *exchange) unpredictable() bool {
	switch {
	case strings.Contains(x.ours.text, "the playground's limit") || strings.HasPrefix(x.ours.text, "OOM ") && !x.isSqueezed():
		return true
	case x.follows("MAXMEMORY") && x.isSqueezed() && !x.is("CONFIG SET, KEYS, GET, DEL") && !strings.HasPrefix(x.ours.text, "OOM "):
		return true // An empty engine takes no memory, and an empty server does.
	case strings.HasPrefix(x.ours.text, "ERR string exceeds"): // A server's limit is 512 MiB.
		offset, _ := strconv.Atoi(x.word(2))
		return x.name != "SETRANGE" || offset < 512<<20
	case x.is("CONFIG SET") && slices.ContainsFunc(x.after("SLOWLOG-LOG-SLOWER-THAN"), func(n string) bool { return n != "0" && n != "-1" }):
		return x.ran() // Only on a server does a command take time.
	case x.is("CONFIG SET"): // The two count memory differently, and a failure makes Redis forget an n beside A.
		return x.dependsOnMemoryCount() ||
			x.ours.isError() && strings.HasPrefix(x.setting("notify-keyspace-events"), "A")
	case x.is("CONFIG GET") && slices.ContainsFunc(x.words, func(word string) bool { return strings.Trim(word, "*?") == "" }):
		return true // A server has many more settings,
	case x.is("COMMAND , CLIENT LIST") && len(x.ours.items)+len(x.ours.text) > 0 && x.ran():
		return true // and other commands and clients.
	case x.before.InMulti && strings.HasSuffix(x.name, "SUBSCRIBE"): // Its replies overrun EXEC's array.
		return true
	case (x.ours.isError() || x.is("SORT, SORT_RO, XREAD, XACK")) && x.missesAreHeard():
		return true
	case x.is("PFADD, PFMERGE"): // What becomes of a damaged HyperLogLog depends on where the damage is met.
		return strings.HasPrefix(x.ours.text, "INVALIDOBJ") || x.holdsDamagedHyperLogLog()
	case x.is("OBJECT IDLETIME"): // In Redis all keys that hold the same small integer share one time of last use.
		return x.before.InMulti || x.encoding(x.word(2)) == "int"
	case x.is("SORT, SORT_RO") && x.before.InMulti: // See forServer.
		return true
	case !x.ran():
		return false
	case strings.Contains(x.name, "LEX") || x.has("BYLEX"):
		return x.searchesUnsortedNames()
	case (strings.HasSuffix(x.name, "STORE") || x.has("STORE")) && x.overwritesAwaitedKey():
		return true
	}
	switch x.name {
	case "SET", "GETEX": // A key that SET makes past its deadline lingers in Redis for a while.
		return isSoon(time.Second, x.after("EX")...) || isSoon(time.Millisecond, x.after("PX")...) ||
			x.name == "SET" && (x.has("EXAT") || x.has("PXAT")) && (x.before.InMulti || x.encoding(x.word(1)) == "")
	case "BITFIELD": // If it only pads a string because its writes overflow, Redis tells nobody.
		return len(x.ours.items)-len(x.ours.leaves()) == len(x.after("SET"))+len(x.after("INCRBY")) && x.has("FAIL") &&
			(x.before.InMulti || !x.askBefore("STRLEN", x.word(1)).equal(x.askInDB("STRLEN", x.word(1))))
	case "WAIT": // Redis cuts the number of replicas to 32 bits.
		return len(x.word(1)) > 9
	case "SETEX", "EXPIRE": // Between two relative times, GT and LT compare the clock's readings.
		return isSoon(time.Second, x.word(2)) || x.has("GT") || x.has("LT")
	case "PSETEX", "PEXPIRE", "RESTORE":
		return isSoon(time.Millisecond, x.word(2)) || x.has("GT") || x.has("LT")
	case "XADD":
		return strings.HasPrefix(x.ours.text, strconv.FormatInt(x.engine.Now(), 10)+"-")
	case "XCLAIM", "XAUTOCLAIM": // Redis allocates for COUNT at once, which may fail.
		return isSoon(time.Millisecond, x.word(4)) || slices.ContainsFunc(x.after("COUNT"), func(n string) bool { return len(n) > 8 })
	case "XPENDING":
		return isSoon(time.Millisecond, x.after("IDLE")...)
	case "SPOP":
		return x.before.InMulti || x.popsPart() && x.isHeard()
	case "SORT", "SORT_RO":
		return x.sortShowsChance()
	}
	return false
}

// sortShowsChance reports whether the order of a hash table may show in SORT's result:
// where BY sorts nothing, or leaves ties among texts.
func (x *exchange) sortShowsChance() bool {
	by := x.after("BY")
	ties := len(by) > 0 && x.has("ALPHA")
	if !ties && !slices.ContainsFunc(by, func(pattern string) bool { return !strings.Contains(strings.Split(pattern, "\x00")[0], "*") }) {
		return false
	}
	kind := x.askInDB("TYPE", x.word(1)).text
	return kind == "set" || ties && (kind == "zset" || x.has("LIMIT") || x.has("STORE"))
}

// searchesUnsortedNames reports whether a range of names is sought in a skiplist that
// scores have ordered otherwise. The outcome depends on the skiplist's random levels.
func (x *exchange) searchesUnsortedNames() bool {
	return slices.ContainsFunc(x.words[1:3], func(key string) bool {
		return x.askBefore("OBJECT", "ENCODING", key).text == "skiplist" && !slices.IsSorted(x.askBefore("ZRANGE", key, "0", "-1").leaves()) ||
			x.before.InMulti && key != "lex"
	})
}

// overwritesAwaitedKey reports whether a client was woken by a STORE over an existing key.
func (x *exchange) overwritesAwaitedKey() bool {
	key := append(x.after("STORE"), x.word(1))[0]
	return x.wakes() > 0 && (x.before.InMulti || x.askBefore("EXISTS", key).text == "1")
}

func (x *exchange) missesAreHeard() bool {
	return strings.Contains(x.setting("notify-keyspace-events"), "m")
}

func (x *exchange) holdsDamagedHyperLogLog() bool {
	return len(x.words) > 1 && strings.HasPrefix(x.askInDB("PFCOUNT", x.word(1), x.word(1)).text, "INVALIDOBJ")
}

func (x *exchange) isHeard() bool {
	for client := range maxClients {
		if state := x.client(client).State(); state.Subscribed || state.Monitoring {
			return true
		}
	}
	return false
}

// popsPart reports whether SPOP had a choice.
func (x *exchange) popsPart() bool {
	return x.name == "SPOP" && x.ran() && len(x.ours.leaves()) > 0 && x.encoding(x.word(1)) != ""
}

// forServer returns the words to send. The server is told to remove the members that
// SPOP chose, and clients have other IDs there.
func (x *exchange) forServer() []string {
	if x.is("SORT, SORT_RO") { // SORT reads C's errno without clearing it. This clears it, unseen by monitors.
		x.redis.control.do("CONFIG", "SET", "maxmemory", "0")
	}
	if x.popsPart() {
		return append([]string{"SREM", x.word(1)}, x.ours.leaves()...)
	}
	words := slices.Clone(x.words)
	for i := 2; i < len(words); i++ {
		if x.is("CLIENT UNBLOCK") && i == 2 || x.is("CLIENT TRACKING") && strings.EqualFold(words[i-1], "REDIRECT") {
			words[i] = x.idOnServer(words[i])
		}
	}
	return words
}
