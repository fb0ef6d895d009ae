// Package packs lists what the full build adds to the core. Each pack is a package
// below this one, whose own comment says what it may import.
package packs

import (
	"kvplay/engine/command"
	"kvplay/engine/packs/array"
	"kvplay/engine/packs/inspect"
	"kvplay/engine/packs/json"
	"kvplay/engine/packs/lua"
	"kvplay/engine/packs/probabilistic"
	"kvplay/engine/packs/search"
	"kvplay/engine/packs/timeseries"
	"kvplay/engine/packs/tracking"
	"kvplay/engine/packs/users"
	"kvplay/engine/packs/vector"
)

// All returns every pack, for engine.Options.
func All() []command.Pack {
	return []command.Pack{
		lua.Pack(),
		json.Pack(),
		probabilistic.Pack(),
		array.Pack(),
		vector.Pack(),
		timeseries.Pack(),
		search.Pack(),
		inspect.Pack(),
		users.Pack(), // before tracking, so that a command which is refused does not first wait out a pause
		tracking.Pack(),
	}
}
