// Package events turns changes to keys into keyspace notifications. It may import command and store.
package events

import (
	"errors"
	"strconv"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/store"
)

// Classes is the setting notify-keyspace-events: a bit for each of classLetters.
type Classes uint16

// classLetters is in the order in which CONFIG GET prints them.
const classLetters = "g$lshzxetdnKEm"

// everyClass is what the letter A stands for: the classes up to d.
const everyClass Classes = 1<<10 - 1

// Parse reads the setting.
func Parse(letters string) (set Classes, ok bool) {
	for i := range len(letters) {
		if at := strings.IndexByte(classLetters, letters[i]); at >= 0 {
			set |= 1 << at
		} else if letters[i] == 'A' {
			set |= everyClass
		} else {
			return 0, false
		}
	}
	return set, true
}

// Letters writes the set as Parse reads it.
func (set Classes) Letters() (letters string) {
	for i := range len(classLetters) {
		if set>>i&1 == 1 {
			letters += classLetters[i : i+1]
		}
	}
	return letters
}

// Rule is the setting's command.Rule.
func Rule(value, _ string) (string, error) {
	set, ok := Parse(value)
	if !ok {
		return "", errors.New("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.")
	}
	return set.Letters(), nil
}

// Show turns Letters into what CONFIG GET reports.
func Show(letters string) string {
	if rest, all := strings.CutPrefix(letters, everyClass.Letters()); all {
		return "A" + strings.TrimPrefix(rest, "n") // Redis leaves n out here, though it stays in force.
	}
	return letters
}

func (set Classes) has(letter byte) bool {
	return set>>strings.IndexByte(classLetters, letter)&1 == 1
}

// classOf returns the letter for events on a value. A pack's types count as a module's.
func classOf(v store.Value) byte {
	switch name := v.Type(); name {
	case "string":
		return '$'
	case "stream":
		return 't'
	case "list", "set", "hash", "zset":
		return name[0]
	}
	return 'd'
}

// Announcer publishes the events of some classes.
type Announcer struct {
	Classes Classes
	Publish func(channel, message string)
}

type dbKey struct {
	db  *store.DB
	key string
}

// Hear is a command.Listener.
func (a *Announcer) Hear(call *command.Call, changes []store.Change) {
	if len(changes) == 0 {
		return
	}
	if call == nil || len(call.Events) == 0 {
		for _, change := range changes {
			if change.Kind == store.Created {
				a.notify('n', "new", change.DB, change.Key)
			}
			a.announceChange(change, call)
		}
		return
	}
	for i, before := range interleave(changes, call.Events) {
		for _, change := range before {
			if change.Kind == store.Created {
				a.notify('n', "new", change.DB, change.Key)
			} else {
				a.announceChange(change, call)
			}
		}
		if i < len(call.Events) {
			event := call.Events[i]
			a.notify(event.Class, event.Name, event.DB, event.Key)
		}
	}
}

// interleave lists what belongs before each of a handler's events, and after the last: misses
// before all, "del" after a key's last event, and "new" before its first.
func interleave(changes []store.Change, events []command.Event) [][]store.Change {
	first, afterLast := map[dbKey]int{}, map[dbKey]int{}
	for i, event := range events {
		at := dbKey{event.DB, event.Key}
		if afterLast[at] == 0 && events[0].Class != 'g' { // RENAME and MOVE make the key before they say anything.
			first[at] = i
		}
		afterLast[at] = i + 1
	}
	places := make([][]store.Change, len(events)+1)
	for _, change := range changes {
		place := afterLast[dbKey{change.DB, change.Key}]
		switch change.Kind {
		case store.Missed:
			places[0] = append(places[0], change)
		case store.Emptied:
			if place == 0 {
				place = len(events)
			}
			places[place] = append(places[place], change)
		}
	}
	for _, change := range changes {
		if place := first[dbKey{change.DB, change.Key}]; change.Kind == store.Created {
			places[place] = append(places[place], change)
		}
	}
	return places
}

func (a *Announcer) announceChange(change store.Change, call *command.Call) {
	if class, name := eventFor(change, call); name != "" {
		a.notify(class, name, change.DB, change.Key)
	}
}

func eventFor(change store.Change, call *command.Call) (class byte, name string) {
	switch change.Kind {
	case store.Created, store.Written:
		if call.Spec.Has(command.ReadOnly) { // PFCOUNT caches its count in the value.
			break
		}
		if call.Spec.Event != "" {
			return classOf(change.Value), call.Spec.Event
		}
		return classOf(change.Value), call.Spec.Label()
	case store.Missed:
		return 'm', "keymiss"
	case store.Deleted, store.Emptied:
		return 'g', "del"
	case store.Expired:
		return 'x', "expired"
	case store.Evicted:
		return 'e', "evicted"
	case store.PartsExpired:
		return 'h', "hexpired"
	case store.Scheduled:
		return 'g', "expire"
	case store.Persisted:
		return 'g', "persist"
	}
	return 0, ""
}

func (a *Announcer) notify(class byte, name string, db *store.DB, key string) {
	if !a.Classes.has(class) {
		return
	}
	index := strconv.Itoa(db.Index)
	if a.Classes.has('K') {
		a.Publish("__keyspace@"+index+"__:"+key, name)
	}
	if a.Classes.has('E') {
		a.Publish("__keyevent@"+index+"__:"+name, key)
	}
}
