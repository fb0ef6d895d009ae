package differential

import (
	"slices"
	"strconv"
	"strings"

	"kvplay/engine"
	"kvplay/engine/command"
)

// exchange is a command with the engine's reply, for the rules that say how to compare it.
type exchange struct {
	*session
	actor  int
	words  []string
	name   string               // in upper case, with its subcommand
	before engine.State         // of the client
	ours   *frame               // empty if the client blocked
	inner  []*exchange          // what an EXEC ran
	pushed [maxClients][]*frame // late replies and pushes that followed
}

var containers = []string{"ACL", "CLIENT", "COMMAND", "CONFIG", "MEMORY", "OBJECT", "PUBSUB", "SLOWLOG", "XGROUP", "XINFO"}

func (s *session) exchange(of step, before engine.State, replies []*frame) *exchange {
	x := &exchange{session: s, actor: of.client, words: of.words, name: command.Upper(of.words[0]), before: before, ours: new(frame)}
	if slices.Contains(containers, x.name) {
		x.name += " " + command.Upper(x.word(1))
	}
	if len(replies) > 0 {
		x.ours = replies[0]
	}
	if queue := s.queued[of.client]; x.name == "EXEC" && len(x.ours.items) == len(queue) {
		for i, words := range queue {
			x.inner = append(x.inner, s.exchange(step{of.client, words}, before, x.ours.items[i:]))
		}
	}
	return x
}

// is reports whether the command has one of the names, which are separated by commas.
func (x *exchange) is(names string) bool { return slices.Contains(strings.Split(names, ", "), x.name) }

func (x *exchange) word(i int) string {
	if i < len(x.words) {
		return x.words[i]
	}
	return ""
}

// has reports whether any argument is the keyword.
func (x *exchange) has(keyword string) bool {
	return slices.ContainsFunc(x.words[1:], func(word string) bool { return command.Is(word, keyword) })
}

// after lists the arguments that follow the keyword.
func (x *exchange) after(keyword string) (values []string) {
	for i, word := range x.words {
		if command.Is(word, keyword) {
			values = append(values, x.word(i+1))
		}
	}
	return values
}

// ran reports whether the command did anything, rather than fail or join a queue.
func (x *exchange) ran() bool { return !x.ours.isError() && x.ours.text != "QUEUED" }

// follows reports whether a step so far has the word.
func (x *exchange) follows(keyword string) bool {
	return slices.ContainsFunc(x.done, func(past step) bool {
		return slices.ContainsFunc(past.words, func(word string) bool { return command.Is(word, keyword) })
	})
}

// wakes counts the clients whose wait the step ended.
func (x *exchange) wakes() (count int) {
	for client, blocked := range x.blocked {
		if blocked && !x.client(client).State().Blocked {
			count++
		}
	}
	return count
}

// encoding tells how the engine holds a key after the command; "" within a transaction,
// where later commands may have changed it.
func (x *exchange) encoding(key string) string {
	if x.before.InMulti {
		return ""
	}
	return x.askInDB("OBJECT", "ENCODING", key).text
}

// askInDB asks a copy of the engine, so that no client hears of it.
func (x *exchange) askInDB(words ...string) *frame {
	return x.askOf(must(engine.Restore(x.engine.Snapshot(), x.options())), words)
}

// askBefore asks about the data before the command, while that may still be dropped.
func (x *exchange) askBefore(words ...string) *frame { return x.askOf(x.replay(), words) }

func (x *exchange) askOf(e *engine.Engine, words []string) *frame {
	c := e.Connect()
	c.Do("SELECT", strconv.Itoa(x.before.DB))
	return parseFrames(c.RESP(nil, words))[0]
}

// setting reads the engine's configuration.
func (x *exchange) setting(name string) string { return x.askInDB("CONFIG", "GET", name).at(1).text }

// mustDrop reports whether the server cannot be expected to answer or act as the engine did.
func (x *exchange) mustDrop() bool {
	return x.unpredictable() || x.changedSince70() || x.dropsAccess() || slices.ContainsFunc(x.inner, (*exchange).mustDrop)
}

// allow evens out, in the two replies, what may differ.
func (x *exchange) allow(ours, theirs *frame) {
	for i, inner := range x.inner {
		if !ours.at(i).equal(theirs.at(i)) {
			inner.allow(ours.at(i), theirs.at(i))
		}
	}
	x.allowOpenOrder(ours, theirs)
	x.allowChance(ours, theirs)
	x.allowClock(ours, theirs)
	x.allowIdentity(ours, theirs)
	x.allow70(ours, theirs)
	x.allowAccess(ours, theirs)
}

// allowLate is allow for a push, or the reply to a command that blocked.
func (x *exchange) allowLate(ours, theirs *frame) {
	allowMonitorStamp(ours, theirs)
	x.allow70(ours, theirs)
	x.allowAccess(ours, theirs)
}
