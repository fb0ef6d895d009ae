package differential

import (
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/packs"
)

// This file has the drops and allowances for users and tracking, those for Redis 7.0 included.

// dropsAccess reports whether a step would close or stall a connection, or act otherwise in 7.0.
func (x *exchange) dropsAccess() bool {
	switch {
	case x.is("CLIENT KILL"): // The server has other clients, with other IDs.
		return x.ran() && (x.ours.text != "0" || x.has("ID"))
	case x.is("CLIENT PAUSE"):
		return x.ran() && x.word(2) != "0"
	case x.is("AUTH"): // Redis shows MONITOR the words of one that has too many.
		return len(x.words) > 3 && x.follows("MONITOR")
	case strings.Contains(x.ours.text, "' overlaps with") && len(x.after("PREFIX")) > 1: // Past the first prefix, 7.0 refuses and then accepts.
		return true
	case x.is("PFMERGE") && len(x.words) == 2: // 7.0 finds no key in it.
		return x.follows("SETUSER")
	case x.is("ACL SETUSER") && x.ours.isError() && strings.Count(strings.Join(x.words, " "), " (") > 1:
		return true // 7.0 starts afresh at a second parenthesis.
	case x.is("EXEC") && x.follows("REDIRECT") && len(x.pushed[x.actor]) > 0:
		return true // Redis writes a redirected invalidation into the middle of the reply.
	case x.is("CLIENT TRACKING") && x.has("REDIRECT"):
		return x.follows("MONITOR") || slices.ContainsFunc(x.after("REDIRECT"), func(id string) bool { return len(id) > 1 || id > strconv.Itoa(maxClients) })
	case x.is("ACL SETUSER, ACL DELUSER"):
		return x.word(2) == "default" || strings.Count(x.ask("CLIENT", "LIST").text, "\n") < maxClients
	case x.is("ACL DRYRUN, COMMAND GETKEYSANDFLAGS") && x.asksOfChanged():
		return true
	case x.is("ACL CAT") && len(x.words) == 2, x.is("ACL GENPASS") && x.ran():
		return true
	}
	// No hook hears of a command that does not resolve, so it cannot use up a CLIENT CACHING.
	return x.follows("CACHING") && x.engine.Resolve(x.words) == nil || x.malformedKeysWereJudged()
}

// asksOfChanged reports whether the command asked about has another arity or other key flags in 7.0.
func (x *exchange) asksOfChanged() bool {
	at := 2
	if x.is("ACL DRYRUN") {
		at = 3
	}
	name := command.Upper(x.word(at))
	return len(x.words) <= at+1 || strings.HasSuffix(name, "RANK") || name == "PFMERGE" && len(x.words) == at+2 ||
		x.is("COMMAND GETKEYSANDFLAGS") && name == "SINTERSTORE" || x.keysAreMalformed(x.words[at:])
}

func (x *exchange) malformedKeysWereJudged() bool {
	return x.follows("SETUSER") && x.keysAreMalformed(x.words)
}

// keysAreMalformed reports whether a command that will fail has no sound list of keys. Redis then guesses at them.
func (x *exchange) keysAreMalformed(words []string) bool {
	spec := x.engine.Resolve(words)
	if spec == nil || !spec.Keys.Movable() {
		return false
	}
	keys, _ := spec.Keys.In(words)
	return len(keys) == 0 || spec.Keys.Count != 0 && words[spec.Keys.Count] == "0"
}

// refusals70 turn 7.4's refusals into 7.0's.
var refusals70 = []struct {
	now  *regexp.Regexp
	then string
}{
	{regexp.MustCompile(`^User \S* has no`), "This user has no"},
	{regexp.MustCompile(`NOPERM User \S* has no`), "NOPERM this user has no"},
	{regexp.MustCompile(`NOPERM No permissions to access a (\w+)`), "NOPERM this user has no permissions to access one of the ${1}s used as arguments"},
}

func (x *exchange) allowAccess(ours, theirs *frame) {
	for _, refusal := range refusals70 {
		if ours.kind == theirs.kind && ours.text != theirs.text && refusal.now.ReplaceAllString(ours.text, refusal.then) == theirs.text {
			*theirs = *ours
		}
	}
	switch {
	case len(ours.items) > 1 && ours.last().isNull() && theirs.last().isNull() && x.follows("REDIRECT"):
		*theirs.last() = *ours.last() // Redis writes the nil of a flush in the protocol of the client that redirects.
	case x.is("ACL GETUSER") && len(ours.items) == 12 && len(theirs.items) == 12:
		// 7.0 works out its own rules for the commands, and gives a new user no sanitize-payload.
		if flags := ours.at(1).leaves(); slices.Equal(flags[:len(flags)-1], theirs.at(1).leaves()) {
			*theirs.at(1) = *ours.at(1)
		}
		*theirs.at(5) = *ours.at(5)
		for i := range min(len(ours.at(11).items), len(theirs.at(11).items)) {
			*theirs.at(11, i, 1) = *ours.at(11, i, 1)
		}
	case x.is("ACL LOG") && len(ours.items) == len(theirs.items):
		const compared = 10 // up to the age, after which come the client and what 7.2 added
		for i, entry := range theirs.items {
			if slices.EqualFunc(entry.items[:compared], ours.at(i).items[:compared], (*frame).equal) {
				*entry = *ours.at(i)
			}
		}
	case x.is("ACL CAT"):
		ours.sortItems(1)
		theirs.sortItems(1)
	case x.is("CLIENT GETREDIR"):
		x.allowClientID(ours, theirs)
	case x.is("CLIENT TRACKINGINFO"):
		x.allowClientID(ours.at(3), theirs.at(3))
	}
}

func (f *frame) last() *frame { return f.at(max(0, len(f.items)-1)) }

func (f *frame) isNull() bool { return f.kind == '_' || f.kind == '$' && f.head == "-1" }

func (x *exchange) allowClientID(ours, theirs *frame) {
	if x.idOnServer(ours.text) == theirs.text {
		*theirs = *ours
	}
}

// idOnServer gives the server's ID for one of the engine's clients. Any other word stays as it is.
func (x *exchange) idOnServer(word string) string {
	if client, err := strconv.Atoi(word); err == nil && len(word) == 1 && client > 0 && client <= maxClients {
		return x.connections[client-1].id
	}
	return word
}

func TestCategoriesAgree(t *testing.T) {
	redis, c := startServer(t), engine.New(engine.Options{Packs: packs.All()}).Connect()
	known := redis.control.do("COMMAND", "LIST").leaves()
	for _, category := range redis.control.do("ACL", "CAT").leaves() {
		ours, theirs := parseFrames(c.RESP(nil, []string{"ACL", "CAT", category}))[0].leaves(), redis.control.do("ACL", "CAT", category).leaves()
		for _, label := range known {
			if member := slices.Contains(theirs, label); member != slices.Contains(ours, label) && !slices.Contains(changedInfo[label], 6) {
				t.Errorf("whether %s is in @%s: Redis says %v", label, category, member)
			}
		}
	}
}

func TestKeySpecsAgree(t *testing.T) {
	redis, e := startServer(t), engine.New(engine.Options{Packs: packs.All()})
	c := e.Connect()
	for _, spec := range e.Commands() {
		words := []string{"COMMAND", "INFO", spec.Label()}
		theirs := redis.control.do(words...).at(0)
		if spec.Has(command.Unavailable) || theirs.items == nil || spec.Name == "SINTERSTORE" { // 7.0 has RW for its OW.
			continue
		}
		var want []string
		for _, keySpec := range theirs.at(8).items {
			if keySpec.at(0).text == "notes" {
				keySpec.items = keySpec.items[2:]
			}
			want = append(want, keySpec.leaves()...)
		}
		if got := parseFrames(c.RESP(nil, words))[0].at(0, 8).leaves(); !slices.Equal(got, want) {
			t.Errorf("%s has\n%v, and in Redis\n%v", spec.Name, got, want)
		}
	}
}
