package engine

import (
	"kvplay/engine/internal/console"
	"kvplay/engine/reply"
)

// Look is a question from a viewer of the data. Words are a read-only command, or one of:
//
//	?keys pattern type  how many keys fit, and a row for each, newest first; type may be ""
//	?key key            its row, or nil: name, type, length, bytes, deadline or 0, whether it is changed
//	?store              when a key may next expire, each database's count of keys, and the trail's writes, database and key
//	?changed            how many keys the last line changed, and for each: database, name, whether it is left
//	?memory             bytes used and allowed, whether maxmemory is set, its policy, how many keys were evicted,
//	                    and for the latest that are still gone: database, name, whether the last line did it
//	?cells key          the rows of a store.Tabular, Count cells wide
//	?copy command...    the command, on a copy of its key: for one that tidies what it reads, as PFCOUNT does
type Look struct {
	DB int
	// From and Count pick the elements to keep of a reply that has elements.
	From, Count int
	Words       []string
}

// Look answers without any client, MONITOR or later reply being able to tell. No guard can refuse it.
func (e *Engine) Look(l Look) reply.Value { return e.console.Look(console.Question(l)) }
