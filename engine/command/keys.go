package command

import "kvplay/engine/num"

// Keys says which words of a command are keys, counting the command's name as 0.
type Keys struct {
	First, Last, Step int8 // a negative Last counts from the end
	// Count, if not 0, is the position of a "numkeys" word that more keys follow.
	Count int8
	// Find, if set, gives the positions of more keys that options introduce.
	Find func(words []string) []int
}

// Keyword is a word that keys follow. One with no Word stands for keys that only the command can find.
type Keyword struct {
	Word string
	From int8 // the first position at which it counts
	Half bool // the keys are half of the words that follow, and not just one
}

// The key positions that many commands share.
var (
	OneKey  = Keys{First: 1, Last: 1, Step: 1}
	TwoKeys = Keys{First: 1, Last: 2, Step: 1}
	AllKeys = Keys{First: 1, Last: -1, Step: 1}
	// SubKey is the key after a subcommand, as in OBJECT ENCODING key.
	SubKey = Keys{First: 2, Last: 2, Step: 1}
	// KeysThenTimeout is for BLPOP and its kind.
	KeysThenTimeout = Keys{First: 1, Last: -2, Step: 1}
)

// Movable reports whether the positions depend on the arguments.
func (k Keys) Movable() bool { return k.Count != 0 || k.Find != nil }

// In returns the keys among the words of a command whose arity is right. ok is false
// if its count of keys is wrong.
func (k Keys) In(words []string) (keys []string, ok bool) {
	positions, ok := k.positions(words)
	for _, at := range positions {
		keys = append(keys, words[at])
	}
	return keys, ok
}

func (k Keys) positions(words []string) (positions []int, ok bool) {
	last := int(k.Last)
	if last < 0 {
		last += len(words)
	}
	for i := int(k.First); i > 0 && i <= min(last, len(words)-1); i += int(k.Step) {
		positions = append(positions, i)
	}
	if at := int(k.Count); at != 0 {
		count, isInt := num.ParseInt(words[at])
		if !isInt || count < 0 || count >= int64(len(words)-at) {
			return nil, false
		}
		for i := range int(count) {
			positions = append(positions, at+1+i)
		}
	}
	if k.Find != nil {
		positions = append(positions, k.Find(words)...)
	}
	return positions, true
}

// KeyFlags say what a command does with a key.
type KeyFlags uint16

// The key flags are Redis's own, in the order in which COMMAND lists them. The first four say
// what happens to the key: it is only read, changed, overwritten or removed. The next four say
// what happens to the user's data in it, which is what a user needs permission for.
const (
	KeyRO KeyFlags = 1 << iota
	KeyRW
	KeyOW
	KeyRM
	KeyAccess // some of it is returned or copied
	KeyUpdate
	KeyInsert
	KeyDelete
	NotKey // a shard channel, which only a cluster treats as a key
)

// The uses that many commands share.
const (
	Inspects   = KeyRO // learns no more than a size, a type or whether something is there
	Reads      = KeyRO | KeyAccess
	Inserts    = KeyRW | KeyInsert
	Updates    = KeyRW | KeyUpdate
	Deletes    = KeyRW | KeyDelete
	Pops       = Deletes | KeyAccess
	Exchanges  = Updates | KeyAccess // writes, and tells something of what was there
	Overwrites = KeyOW | KeyUpdate
	Creates    = KeyOW | KeyInsert
)

// KeyUses gives what a command does with its first key and with the others, whatever its options.
func (s *Spec) KeyUses() (first, later KeyFlags) {
	switch {
	case s.Use != 0:
		first = s.Use
	case s.Has(PubSub):
		first = NotKey
	case s.Has(ReadOnly):
		first = Reads
	case s.Has(Module) || !s.Has(Write): // Modules and scripts declare no more than that they may write.
		first = Exchanges
	case s.Has(Blocking):
		first = Pops
	case s.Has(DenyOOM):
		first = Updates
	default:
		first = Deletes
	}
	if s.LaterUse != 0 {
		return first, s.LaterUse
	}
	return first, first
}

// UsedKey is a key among the words of a command.
type UsedKey struct {
	At  int
	Use KeyFlags
}

// KeysIn returns the keys of one call, with what it would do to each.
func (s *Spec) KeysIn(words []string) (keys []UsedKey) {
	use, later := s.KeyUses()
	if use == NotKey || !s.Takes(len(words)) {
		return nil
	}
	if s.UseIn != nil {
		use = s.UseIn(words)
	}
	positions, _ := s.Keys.positions(words)
	for _, at := range positions {
		keys, use = append(keys, UsedKey{at, use}), later
	}
	return keys
}
