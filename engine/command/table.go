package command

import (
	"strings"

	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// dataFamilies are the families that this package handles.
var dataFamilies = []Family{
	{"string", stringCommands},
	{"string", stringSetCommands},
	{"string", conditionCommands},
	{"string", counterCommands},
	{"string", boundedCounterCommands},
	{"string", lcsCommands},
	{"bitmap", bitmapCommands},
	{"bitmap", bitfieldCommands},
	{"hyperloglog", hyperLogLogCommands},
	{"geo", geoCommands},
	{"geo", geoSearchCommands},
	{"generic", dumpCommands},
	{"generic", keyCommands},
	{"generic", expireCommands},
	{"generic", objectCommands},
	{"generic", sortCommands},
	{"server", databaseCommands},
	{"list", listCommands},
	{"list", listPopCommands},
	{"list", listMoveCommands},
	{"hash", hashCommands},
	{"hash", hashExpireCommands},
	{"hash", hashAccessCommands},
	{"hash", hashImportCommands},
	{"set", setCommands},
	{"set", setAlgebraCommands},
	{"sorted-set", sortedSetCommands},
	{"sorted-set", sortedRangeCommands},
	{"sorted-set", sortedPopCommands},
	{"sorted-set", sortedAlgebraCommands},
	{"stream", streamAddCommands},
	{"stream", streamCommands},
	{"stream", streamReadCommands},
	{"stream", streamGroupCommands},
	{"stream", streamPendingCommands},
	{"stream", streamInfoCommands},
}

// Table finds commands by name. One is built before the first reply and every command goes
// through it, so it does without a map and without an allocation for each Spec.
type Table struct {
	index  [indexSize]*Spec // open addressing, by hashName
	all    []*Spec
	specs  []Spec // the block that new ones are put in
	count  int    // of those in the index
	labels strings.Builder
}

// indexSize is a power of two, and over twice the number of commands.
const indexSize = 2048

// NewTable returns a table of this package's commands, the given families and the
// packs' commands. It also knows, without handlers, the commands of packs that are
// not given and those that no build has.
func NewTable(families []Family, packs []Pack) *Table {
	t := &Table{all: make([]*Spec, 0, indexSize/2)}
	t.addFamilies("", dataFamilies)
	t.addFamilies("", families)
	for _, pack := range packs {
		t.addFamilies(pack.Name, pack.Families)
	}
	for _, spec := range packCommands {
		if t.Find(spec.Name) == nil {
			t.add(spec)
		}
	}
	t.addUnavailable()
	return t
}

func (t *Table) addFamilies(pack string, families []Family) {
	for _, family := range families {
		for _, spec := range family.Specs {
			spec.Group, spec.Pack = family.Group, pack
			t.add(spec)
		}
	}
}

func (t *Table) add(from Spec) {
	if len(t.all) == cap(t.all) {
		panic("the index of commands is too small")
	}
	spec := t.insert(&from)
	if space := strings.IndexByte(spec.Name, ' '); space >= 0 {
		spec.words = 2
		spec.Parent = t.container(spec.Name[:space], spec)
		spec.Parent.Subs = append(spec.Parent.Subs, spec)
	}
	t.all = append(t.all, spec)
}

// container returns the command that subcommands hang from, making it like the first.
func (t *Table) container(name string, first *Spec) *Spec {
	if spec := t.Find(name); spec != nil {
		return spec
	}
	return t.insert(&Spec{
		Name: name, Arity: -2, Flags: first.Flags & Unavailable, Group: first.Group, Pack: first.Pack, Since: first.Since,
	})
}

// insert puts a labelled copy of a Spec in the index.
func (t *Table) insert(from *Spec) *Spec {
	place := t.place(from.Name)
	if *place != nil {
		panic("two commands are named " + from.Name)
	}
	if len(t.specs) == cap(t.specs) {
		t.specs = make([]Spec, 0, 256)
	}
	t.specs = append(t.specs, *from)
	spec := &t.specs[len(t.specs)-1]
	spec.label, spec.words, spec.place = t.label(spec.Name), 1, t.count
	t.count++
	*place = spec
	return spec
}

func (t *Table) label(name string) string {
	var label [maxName]byte
	for i := range len(name) {
		if label[i] = name[i]; name[i] == ' ' {
			label[i] = '|'
		} else if name[i]-'A' < 26 {
			label[i] += 'a' - 'A'
		}
	}
	t.labels.Write(label[:len(name)])
	return t.labels.String()[t.labels.Len()-len(name):]
}

// All lists every command and subcommand. A container is listed only if it runs alone.
func (t *Table) All() []*Spec { return t.all }

const maxName = 32

// Find returns the command or container of that name in any case, or nil.
func (t *Table) Find(name string) *Spec {
	if len(name) > maxName {
		return nil
	}
	return *t.place(name)
}

// place returns where in the index a name is, or would go.
func (t *Table) place(name string) **Spec {
	for i := hashName(name); ; i++ {
		if place := &t.index[i%indexSize]; *place == nil || Is(name, (*place).Name) {
			return place
		}
	}
}

// hashName gives the same for a letter in either case.
func hashName(name string) (hash uint32) {
	for i := range len(name) {
		hash = (hash + uint32(name[i]&^('a'-'A'))) * 0x9e3779b1
	}
	return hash >> 16
}

// Named returns the subcommand, command or container that words start with, or nil.
func (t *Table) Named(words []string) *Spec {
	spec := t.Find(words[0])
	if spec == nil || spec.words != 1 {
		return nil
	}
	if len(spec.Subs) > 0 && len(words) > 1 && len(words[1]) <= maxName {
		if sub := t.Find(spec.Name + " " + words[1]); sub != nil {
			return sub
		}
	}
	return spec
}

// Resolve finds the command that words call, and checks their number. With an error,
// the Spec is as much as was recognised: nil, a container or the command.
func (t *Table) Resolve(words []string) (*Spec, error) {
	spec := t.Named(words)
	switch {
	case spec == nil:
		return nil, unknownCommand(words)
	case len(spec.Subs) > 0 && len(words) > 1 && !spec.Has(Unavailable|Module): // A module's container has its own answer.
		return spec, reply.Error("ERR unknown subcommand '" + Quotable(words[1]) + "'. Try " + spec.Name + " HELP.")
	case spec.Has(Unavailable):
		return spec, reply.Error("ERR '" + spec.label + "' is not available in a browser playground")
	case !spec.Takes(len(words)):
		return spec, ArityError(spec)
	case spec.Run == nil:
		return spec, NeedsFullError(spec.label)
	}
	return spec, nil
}

const maxQuoted = 128

// Quotable cuts an argument as Redis does before quoting it in an error.
func Quotable(arg string) string { return cut(arg, maxQuoted) }

func cut(s string, limit int) string {
	return num.BeforeNUL(s[:min(len(s), limit)])
}

func unknownCommand(words []string) reply.Error {
	quoted := ""
	for _, arg := range words[1:] {
		if len(quoted) >= maxQuoted {
			break
		}
		quoted += "'" + cut(arg, maxQuoted-len(quoted)) + "' "
	}
	return reply.Error("ERR unknown command '" + Quotable(words[0]) + "', with args beginning with: " + quoted)
}
