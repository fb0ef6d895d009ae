package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Server is an engine, as handlers, guards and listeners see it.
type Server interface {
	Store() *store.Store
	Table() *Table
	Hooks() *Hooks
	Settings() *Settings
	// PackState returns what the named pack keeps in this engine, or nil.
	PackState(pack string) PackState
	// PackStates lists what all the packs keep.
	PackStates() []PackState
	// Conns lists the connections, by rising ID.
	Conns() []Conn
	// Conn returns the connection with that ID, or nil.
	Conn(id int64) Conn
	// Channels lists the names of one kind that any connection listens to.
	Channels(kind ChannelKind) []string
	// KeysInUse counts the keys that are watched, that clients are blocked on, and of those
	// the ones whose loss would wake a client.
	KeysInUse() (watched, awaited, awaitedLoss int)
	Stats() *Stats
	// AllowedMemory is the lower of maxmemory and the engine's own limit.
	AllowedMemory() int64
	// Release has the guards judge every held command again, once the running one has ended.
	Release()
}

// Directory is a PackState that knows of more users than the default one.
type Directory interface{ HasUser(name string) bool }

// ChannelKind is one of the three name spaces that a connection can listen in.
type ChannelKind int

// The kinds of SUBSCRIBE, PSUBSCRIBE and SSUBSCRIBE.
const (
	Channels ChannelKind = iota
	Patterns
	ShardChannels
	ChannelKinds // how many there are
)

// Conn is a connection. Two are equal if they stand for the same one, so a Conn may be
// kept, and may be a map's key. A script's commands have the Conn that started the script.
type Conn interface {
	ID() int64
	Server() Server
	Info() ConnInfo
	Profile() *Profile
	// State returns what the named pack keeps for this connection, or nil.
	State(pack string) ConnState
	// Subscriptions lists the names of one kind that it listens to.
	Subscriptions(kind ChannelKind) []string
	// Push sends what no command asked for. It arrives after the running command's reply.
	Push(v reply.Value)
	// Unblock ends a blocked command with err, or as a timeout if err is nil, and reports
	// whether there was one. A held command is not blocked.
	Unblock(err error) bool
	// Disconnect closes the connection once the running command has ended. As with
	// redis-cli, its owner's next command opens a new one, which here has the same ID.
	Disconnect()
}

// Profile is the part of a connection that commands may set.
type Profile struct {
	Name, LibName, LibVersion string
	LastCommand               string
	ConnectedAt, ActiveAt     int64 // Unix ms
	// NoTouch keeps its commands, other than TOUCH, from counting as uses of a key.
	NoTouch bool
	// Muted counts the replies to drop, from the running command's on. Below 0, all are.
	Muted int64
}

// ConnInfo describes a connection at one moment.
type ConnInfo struct {
	Address       string
	DB, Protocol  int
	Subscriptions [ChannelKinds]int
	Queued        int // -1 outside MULTI
	Watched       int
	Spoiled       bool // a watched key has changed
	Blocked       bool // or held
	Monitoring    bool

	// A pack's ConnState fills these in.
	User     string // "default" until then
	Flags    string // more letters for CLIENT LIST
	Redirect int64  // -1 until then
	// Stranger says that it has to log in before it may run commands.
	Stranger bool
	// HearsExpiry says that a key's expiry may cause a Push, so that the host must wake for it.
	HearsExpiry bool
}

// Subscribed reports whether the connection listens to anything.
func (i ConnInfo) Subscribed() bool { return i.Subscriptions != [ChannelKinds]int{} }

// ConnState is what a pack keeps for one connection. A checkpoint holds it unless it is
// Empty, so a new one must be Empty, and must mean what a build without the pack does.
type ConnState interface {
	PackState
	// Reset is called when the connection opens, on RESET and QUIT, and when it closes.
	// It is not called on one that is restored from a checkpoint.
	Reset()
	Describe(info *ConnInfo)
}
