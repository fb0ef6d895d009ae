// Package command holds the command table, argument parsing and the handlers that
// work on data, one file for each family. It may import store, reply, dump and the
// algorithm packages, and knows clients only through the interfaces that it gives to packs.
package command

import (
	"slices"
	"strings"

	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Spec is all that is known of one command. Dispatch, COMMAND, HELP, hints and the
// manual all read it.
type Spec struct {
	Name string // "ZADD", or "CLIENT ID" for a subcommand
	// Arity counts the words, name included. -n means n or more.
	Arity   int
	Flags   Flags
	Keys    Keys
	Run     Handler
	Since   string
	Syntax  string // the arguments only
	Summary string
	// Event names the keyspace event of a write, where that is not the command's name.
	Event string
	// Use is what the command does with its keys, where KeyUses would infer otherwise from Flags.
	// LaterUse is for the keys after the first, if theirs differs.
	Use, LaterUse KeyFlags
	// UseIn, if set, gives the Use of one call, whose options may need less.
	UseIn func(words []string) KeyFlags
	// Keywords, if set, describe what Keys.Find looks for, for COMMAND INFO.
	Keywords []Keyword
	// MoreFlags, if set, gives the flags of what one call would run in turn: EXEC's queue, say.
	MoreFlags func(c *Call) Flags
	// Secrets, if set, gives the positions of the words that no log may show.
	Secrets func(words []string) []int

	// NewTable fills these in.
	Group string
	Pack  string  // the pack that provides the command; "" in the core
	Subs  []*Spec // the subcommands of a container such as CLIENT
	// Parent is the container of a subcommand.
	Parent *Spec
	label  string
	words  int
	place  int // counts the Specs that its table had before it
}

// Handler parses a command's arguments, acts and replies. On bad input it changes nothing.
type Handler func(c *Call) reply.Value

// Family is a group of commands, such as "sorted-set".
type Family struct {
	Group string
	Specs []Spec
}

// Pack adds commands, and the types and state they need, without an edit to the core.
type Pack struct {
	Name     string
	Families []Family
	Types    []store.Decoder
	// NewState makes what the pack keeps in each engine outside keys. It may be nil.
	NewState func(s *store.Store) PackState
	// Start is NewState for a pack that needs more than the store, to add its hooks for one.
	// Packs start in their order, before any key or client exists. It may return nil.
	Start func(s Server) PackState
	// NewConnState makes what the pack keeps for each connection. It may be nil.
	NewConnState func(c Conn) ConnState
}

// PackState is saved in snapshots unless it is Empty. It is restored after the keys and before
// the clients, and counts against the memory limit through Store.Charge.
type PackState interface {
	Empty() bool
	Encode(w *store.Writer)
	DecodeFrom(r *store.Reader)
}

// Label is the name as errors spell it: "zadd" or "client|id".
func (s *Spec) Label() string { return s.label }

// Words counts the words of the name: 2 for a subcommand.
func (s *Spec) Words() int { return s.words }

// Takes reports whether the arity allows so many words.
func (s *Spec) Takes(words int) bool { return words == s.Arity || s.Arity < 0 && words >= -s.Arity }

// Usage is the name with the syntax.
func (s *Spec) Usage() string { return strings.TrimSpace(s.Name + " " + s.Syntax) }

// Redacted returns a command's words with its Secrets hidden, as MONITOR shows them.
func (s *Spec) Redacted(words []string) []string {
	if s.Secrets == nil {
		return words
	}
	shown := slices.Clone(words)
	for _, at := range s.Secrets(words) {
		shown[at] = "(redacted)"
	}
	return shown
}

// Build names the smallest build that runs the command: "core", "full" or "none".
func (s *Spec) Build() string {
	switch {
	case s.Has(Unavailable):
		return "none"
	case s.Pack != "":
		return "full"
	}
	return "core"
}

// Flags describe a command.
type Flags uint32

// The flags up to AllowBusy are Redis's own, in the order in which COMMAND lists them.
const (
	Write Flags = 1 << iota
	ReadOnly
	DenyOOM
	Module
	Admin
	PubSub
	NoScript
	Blocking
	Loading
	Stale
	SkipMonitor
	SkipSlowlog
	Fast
	NoAuth
	NoMandatoryKeys
	AllowBusy

	// Varies marks a reply that depends on chance, the clock or the server.
	Varies
	// Unordered marks a reply whose order Redis leaves open.
	Unordered
	// Immediate marks a command that MULTI does not queue.
	Immediate
	// WhileSubscribed marks a command that a RESP2 subscriber may send.
	WhileSubscribed
	// Unavailable marks a command that has no meaning in a browser.
	Unavailable
	// Grows marks a write that Redis allows when memory is full, though it can add data.
	Grows
	// Alters marks a command that changes the server or a connection in a way that neither a
	// key nor a prompt shows, so that a console saves it and can undo it.
	Alters
	// NoMulti marks a command that MULTI refuses to queue.
	NoMulti
	// MayReplicate marks a command that is no Write, but that a server would pass on to its replicas.
	// It waits while writes are paused, and a read-only script may not run it.
	MayReplicate
)

// The flags that many commands share.
const (
	// ConnectionFlags are those of most commands that touch no key.
	ConnectionFlags = NoScript | Loading | Stale
	AdminFlags      = Admin | ConnectionFlags
	// ReportFlags are those of commands that describe the engine.
	ReportFlags = Loading | Stale | Varies
)

// Has reports whether the command has any of the flags.
func (s *Spec) Has(flags Flags) bool { return s.Flags&flags != 0 }

// HelpFor returns a container's HELP subcommand.
func HelpFor(container, since string) Spec {
	return Spec{Name: container + " HELP", Arity: 2, Flags: ReportFlags, Run: Help, Since: since, Summary: "Lists the subcommands of " + container + "."}
}

// Help is the handler of OBJECT HELP and its kind: it lists the container's subcommands.
func Help(c *Call) reply.Value {
	container := c.Spec.Parent
	lines := reply.Array{reply.Status(container.Name + " <subcommand> [<arg> [value] [opt] ...]. Subcommands are:")}
	for _, sub := range container.Subs {
		if !sub.Has(Unavailable) {
			lines = append(lines, reply.Status(sub.Usage()[len(container.Name)+1:]), reply.Status("    "+sub.Summary))
		}
	}
	return lines
}
