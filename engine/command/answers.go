package command

import (
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// These build the replies that several families share.

// Length is the handler of STRLEN, SCARD and their kind.
func Length[T any, P store.Pointer[T]](c *Call) reply.Value {
	v, err := store.Read[T, P](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Int(v.Len())
}

// ForEach replies with an array of one answer for each item.
func ForEach(items []string, answer func(string) reply.Value) reply.Value {
	answers := make(reply.Array, len(items))
	for i, item := range items {
		answers[i] = answer(item)
	}
	return answers
}

// CountIf replies with the number of items that pass the test, which may act on them.
func CountIf(items []string, test func(string) bool) reply.Value {
	var count reply.Int
	for _, item := range items {
		count += reply.Flag(test(item))
	}
	return count
}

func okUnlessError(v reply.Value) reply.Value {
	if _, failed := v.(reply.Error); failed {
		return v
	}
	return reply.OK
}
