package users

import (
	"slices"
	"strings"

	"kvplay/engine/packs/internal/sha"
	"kvplay/engine/store"
)

// user is an account. One that is in use is never edited: a change is made to a clone.
type user struct {
	on, noPassword bool
	skipsSanitize  bool     // is only kept and reported: RESTORE checks every payload
	hashes         []string // of the passwords
	// selectors are sets of permissions, of which one must allow all of a command. The first is the
	// user's own rules, and the others those in parentheses.
	selectors []selector
}

// openUser returns the default user of a new server.
func openUser() *user {
	return &user{on: true, noPassword: true, selectors: []selector{{allCommands: true, allKeys: true, allChannels: true}}}
}

func hashOf(password string) string { return sha.Hex256(password) }

// closed reports whether a connection must log in to become this user.
func (u *user) closed() bool { return !u.on || !u.noPassword }

func (u *user) admits(password string) bool {
	return u.on && (u.noPassword || slices.Contains(u.hashes, hashOf(password)))
}

func (u *user) clone() *user {
	twin := *u
	twin.hashes, twin.selectors = slices.Clone(u.hashes), slices.Clone(u.selectors)
	for i := range twin.selectors {
		s := &twin.selectors[i]
		s.commands, s.keys, s.channels = slices.Clone(s.commands), slices.Clone(s.keys), slices.Clone(s.channels)
	}
	return &twin
}

func (u *user) flags() []string {
	flags := []string{"off"}
	if u.on {
		flags[0] = "on"
	}
	if u.noPassword {
		flags = append(flags, "nopass")
	}
	if u.skipsSanitize {
		return append(flags, "skip-sanitize-payload")
	}
	return append(flags, "sanitize-payload")
}

// words are the rules that would make the user, as ACL LIST shows them.
func (u *user) words() []string {
	words := u.flags()
	for _, hash := range u.hashes {
		words = append(words, "#"+hash)
	}
	words = append(words, u.selectors[0].words()...)
	for _, s := range u.selectors[1:] {
		words = append(words, "("+strings.Join(s.words(), " ")+")")
	}
	return words
}

// What a user and a selector take besides their rules.
const (
	userBytes     = 256
	selectorBytes = 128
)

// bytes estimates the memory of a user, which may be nil.
func (u *user) bytes(name string) int64 {
	if u == nil {
		return 0
	}
	bytes := userBytes + store.StringBytes(name) + selectorBytes*int64(len(u.selectors))
	for _, word := range u.words() {
		bytes += store.StringBytes(word)
	}
	return bytes
}

func (u *user) encode(w *store.Writer) {
	w.Bool(u.on)
	w.Bool(u.noPassword)
	w.Bool(u.skipsSanitize)
	w.Strings(u.hashes)
	w.Count(len(u.selectors))
	for i := range u.selectors {
		u.selectors[i].encode(w)
	}
}

func decodeUser(r *store.Reader) *user {
	u := &user{on: r.Bool(), noPassword: r.Bool(), skipsSanitize: r.Bool(), hashes: r.Strings()}
	for range r.EachOf(selectorBytes) {
		u.selectors = append(u.selectors, decodeSelector(r))
	}
	r.Require(len(u.selectors) > 0)
	return u
}
