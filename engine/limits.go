package engine

import (
	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// docs/internals/limits.md states these limits.
const (
	// maxRequest bounds one command, and all that one client has the engine keep for it.
	maxRequest = cmdline.MaxWeight
	// wordBytes is what a word costs besides its text, in a request and about so in a collection.
	wordBytes = cmdline.WordBytes
	// shortReply is always let through, however much the replies before it have taken.
	shortReply = 256

	errRequestTooLarge = reply.Error("ERR the command exceeds the playground's limit of 64 MiB for an argument and 128 MiB in all")
	errHoldsTooMuch    = reply.Error("ERR the connection's queued commands, watches and subscriptions would exceed the playground's limit of 128 MiB")
	errMessagesLost    = reply.Error("ERR messages were dropped, since those waiting to be read reached the playground's limit of 64 MiB")
	errMessageTooLarge = reply.Error("ERR the messages waiting to be read would exceed the playground's limit of 64 MiB")
)

// weigh returns the memory that the words take, or more than maxRequest if one is too long.
func weigh(words ...string) (bytes int64) {
	for _, word := range words {
		bytes += wordBytes + int64(len(word))
		if len(word) > command.MaxValue {
			bytes += maxRequest
		}
	}
	return bytes
}

// holdings weigh what a client has the engine keep. They are no part of the memory
// count, so that a full engine can still run a transaction that deletes.
type holdings struct{ queued, backlog, watched, subscribed int64 }

func (h holdings) allow(bytes int64) bool {
	return h.queued+h.backlog+h.watched+h.subscribed+bytes <= maxRequest
}

// shared is the room for a reply that shares the limit with those before it.
func shared(room command.Room) command.Room {
	room.Used = min(room.Used, command.MaxValue-shortReply)
	return room
}

// lateRoom is the room for a Message, which is always printed too.
func (e *Engine) lateRoom() command.Room { return shared(command.Room{Used: e.unread, Text: true}) }
