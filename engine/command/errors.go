package command

import "kvplay/engine/reply"

// The errors that several families share, in Redis's words.
const (
	ErrSyntax        = reply.Error("ERR syntax error")
	ErrNotInt        = reply.Error("ERR value is not an integer or out of range")
	ErrNotFloat      = reply.Error("ERR value is not a valid float")
	ErrNegative      = reply.Error("ERR value is out of range, must be positive")
	ErrOverflow      = reply.Error("ERR increment or decrement would overflow")
	ErrNotFinite     = reply.Error("ERR increment would produce NaN or Infinity")
	ErrNoSuchKey     = reply.Error("ERR no such key")
	ErrDBIndex       = reply.Error("ERR DB index is out of range")
	ErrNumKeys       = reply.Error("ERR numkeys should be greater than 0")
	ErrOOM           = reply.Error("OOM command not allowed when used memory > 'maxmemory'.")
	ErrWrongPass     = reply.Error("WRONGPASS invalid username-password pair or user is disabled.")
	ErrStringTooLong = reply.Error("ERR string exceeds maximum allowed size (proto-max-bulk-len)")
)

// ArityError says that a command has too few or too many arguments.
func ArityError(spec *Spec) reply.Error {
	return reply.Error("ERR wrong number of arguments for '" + spec.label + "' command")
}

// NeedsFullError says that the core build lacks a command, or what a setting turns on.
func NeedsFullError(name string) reply.Error {
	return reply.Error("ERR '" + name + "' needs the full build of kvplay, and this is the core build")
}

// ExpireError says that a command's expiry time cannot be used.
func ExpireError(spec *Spec) reply.Error {
	return reply.Error("ERR invalid expire time in '" + spec.label + "' command")
}

// SubcommandError is how Redis refuses a subcommand's arguments that its arity lets through.
func SubcommandError(c *Call) reply.Error {
	return reply.Error("ERR unknown subcommand or wrong number of arguments for '" + c.Words[1] + "'. Try " + c.Spec.Parent.Name + " HELP.")
}
