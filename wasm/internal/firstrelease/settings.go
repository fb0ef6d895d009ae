package firstrelease

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// mostMemory is the highest maxmemory that the release's playground took.
const mostMemory = 256 << 20

// checkSettings refuses the names and values of CONFIG SET that the release did.
func checkSettings(args []string) error {
	for ; len(args) > 1; args = args[2:] {
		var taken bool
		switch value := args[1]; command.Lower(args[0]) {
		case "notify-keyspace-events":
			taken = strings.Trim(value, "Ag$lshzxeKEtmdn") == ""
		case "maxmemory":
			taken = isWithinMemory(command.Lower(value))
		case "maxmemory-policy":
			taken = command.Is(value, "NOEVICTION")
		}
		if !taken {
			return reply.Error("ERR CONFIG SET failed (possibly related to argument '" + command.Quotable(args[0]) +
				"') - the release of kvplay that stored this line refused it")
		}
	}
	return nil
}

func isWithinMemory(size string) bool {
	unit := strings.TrimLeft(size, "0123456789")
	digits := strings.TrimLeft(size[:len(size)-len(unit)], "0")
	count, fits := num.ParseInt(digits)
	if digits == "" {
		return true
	}
	switch unit {
	case "", "b":
		return fits && count <= mostMemory
	case "k":
		return fits && count <= mostMemory/1000
	case "kb":
		return fits && count <= mostMemory>>10
	case "m":
		return fits && count <= mostMemory/1000_000
	}
	return unit == "mb" && fits && count <= mostMemory>>20
}
