// Package timeseries is the pack of TS.* commands. It parses and replies; package
// series does the rest. It may import command, store, reply and num.
package timeseries

import (
	"kvplay/engine/command"
	"kvplay/engine/packs/timeseries/series"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Pack returns the time series commands and their type.
func Pack() command.Pack {
	const name = "timeseries"
	return command.Pack{
		Name: name,
		Families: []command.Family{
			{Group: name, Specs: writeCommands},
			{Group: name, Specs: ruleCommands},
			{Group: name, Specs: rangeCommands},
			{Group: name, Specs: readCommands},
			{Group: name, Specs: labelCommands},
			{Group: name, Specs: infoCommands},
		},
		Types:    []store.Decoder{{Type: series.TypeName, Decode: series.Decode}},
		NewState: func(s *store.Store) command.PackState { return series.Rulebook{Store: s} },
	}
}

const (
	reads  = command.ReadOnly | command.Module
	writes = command.Write | command.Module
	grows  = writes | command.DenyOOM

	// eventClass is the letter for a module's keyspace events.
	eventClass = 'd'

	// tsdb starts most errors of these commands, and uncoded the rest.
	tsdb     = "ERR " + uncoded
	uncoded  = "TSDB: "
	errNoKey = reply.Error(tsdb + "the key does not exist")
)

// find returns the series under a key, for reading.
func find(c *command.Call, key string) (*series.Series, error) {
	return required(store.Find[series.Series](c.DB, key))
}

// edit returns the series under a key, for changing.
func edit(c *command.Call, key string) (*series.Series, error) {
	return required(store.Edit[series.Series](c.DB, key))
}

func required(s *series.Series, err error) (*series.Series, error) {
	switch {
	case err != nil:
		return nil, withCode(err)
	case s == nil:
		return nil, errNoKey
	}
	return s, nil
}

// withCode puts ERR even before WRONGTYPE, as a server does.
func withCode(err error) reply.Error {
	return reply.Error("ERR " + err.Error())
}

func keyspace(c *command.Call) *series.Keyspace { return &series.Keyspace{DB: c.DB} }

// within returns v, unless making it has spent the command's budget.
func within(k *series.Keyspace, v reply.Value) reply.Value {
	if err := k.Budget.Err(); err != nil {
		return reply.Fail(err)
	}
	return v
}
