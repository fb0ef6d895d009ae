package json

import (
	"errors"
	"unicode/utf8"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// RedisJSON's errors, some of which have no code.
const (
	errWrongKeyType = reply.Error("Existing key has wrong Redis type")
	errNoKey        = reply.Error("ERR could not perform this operation on a key that doesn't exist")
	errNoPath       = reply.Error("ERR Path does not exist")
	errNotUTF8      = reply.Error("Couldn't parse as UTF-8 string")
	errNotAtRoot    = reply.Error("ERR new objects must be created at the root")
	errNotInteger   = reply.Error("Couldn't parse as integer")
	errTooDeep      = reply.Error("ERR recursion limit exceeded")
)

// kvplay's own errors.
const (
	errProjection = reply.Error("ERR a path that computes a value works only with JSON.GET, JSON.MGET and JSON.RESP")
	errTooLarge   = reply.Error("ERR the document would exceed the playground's limit of 256 MiB")
)

// request is one run of a JSON command. Like command.Parser it keeps the first error,
// which becomes the reply, so a handler checks failed once before it acts.
type request struct {
	*command.Call
	err    error
	budget jsonpath.Budget
	// parsed and replied count the bytes of the arguments' trees and of the reply so far.
	parsed, replied int64
}

type handler func(r *request) reply.Value

func handle(run handler) command.Handler {
	return func(c *command.Call) reply.Value {
		r := &request{Call: c}
		if v := run(r); !r.failed() {
			return v
		}
		return reply.Fail(r.err)
	}
}

func (r *request) failed() bool { return r.err != nil }

// fail records err, unless it is nil or there is an earlier one.
func (r *request) fail(err error) {
	if r.err == nil {
		r.err = err
	}
}

// check fails with err unless ok, and reports whether all is well so far.
func (r *request) check(ok bool, err error) bool {
	if !ok {
		r.fail(err)
	}
	return !r.failed()
}

// spend counts work that grows with the matches against the same budget as the path.
func (r *request) spend(work int64) bool { return r.check(r.budget.Spend(work), jsonpath.ErrTooCostly) }

// replyWith counts one more element of the reply before it is built.
func (r *request) replyWith(bytes int) bool {
	r.replied += reply.ElementSize + int64(bytes)
	return r.check(r.replied <= command.MaxValue, command.ErrReplyTooLarge)
}

// reserve checks that a document may grow by so many bytes.
func (r *request) reserve(doc *Document, bytes int64) bool {
	r.fail(r.Reserve(bytes))
	return r.check(bytes <= 0 || doc.Bytes()+bytes <= maxDocumentBytes, errTooLarge)
}

// open returns a key's document, or nil. It is open for editing if the command writes.
func (r *request) open(key string) *Document {
	find := store.Find[Document]
	if r.Spec.Has(command.Write) {
		find = store.Edit[Document]
	}
	doc, err := find(r.DB, key)
	if r.check(err == nil, errWrongKeyType); doc != nil {
		r.budget.Allow(doc.Bytes())
	}
	return doc
}

// legacyRoot is the path of a command that is given none, in RESP3 too.
const legacyRoot = "."

// pathArg returns the argument at index, or legacyRoot.
func (r *request) pathArg(index int) string {
	if index < len(r.Args) {
		return r.Args[index]
	}
	return legacyRoot
}

// anyPath parses a path that may be a projection. It returns nil on failure.
func (r *request) anyPath(text string) *jsonpath.Path {
	path, err := r.tryPath(text)
	r.fail(err)
	return path
}

// tryPath is anyPath for a command that goes on after a syntax error, which it returns.
func (r *request) tryPath(text string) (*jsonpath.Path, error) {
	r.check(utf8.ValidString(text), errNotUTF8)
	path, err := jsonpath.Parse(text, &r.budget)
	r.fail(r.budget.Err())
	return path, err
}

// path parses a path that must select places in the document.
func (r *request) path(text string) *jsonpath.Path {
	path := r.anyPath(text)
	r.check(path == nil || !path.Computes(), errProjection)
	return path
}

// matches runs a path from path. It returns nil once the request has failed.
func (r *request) matches(path *jsonpath.Path, doc *Document) []jsonpath.Match {
	if r.failed() {
		return nil
	}
	matches, err := path.Select(doc.root, &r.budget)
	if !r.check(err == nil, err) {
		return nil
	}
	return matches
}

// value parses an argument that is to be stored under the key.
func (r *request) value(key, text string) *jsonvalue.Value { return r.parse(key, text, "") }

// operand parses an argument that a command works with. Its syntax errors have a code.
func (r *request) operand(text string) *jsonvalue.Value { return r.parse(r.Args[0], text, "ERR ") }

// parse reads JSON. The trees of one command may together take the free memory, and what
// a write to the key could free.
func (r *request) parse(key, text, code string) *jsonvalue.Value {
	if !r.check(utf8.ValidString(text), errNotUTF8) {
		return nil
	}
	s := r.DB.Store
	room := max(s.MaxMemory-s.Used()+r.DB.Bytes(key), 1<<20) - r.parsed
	v, err := jsonvalue.Parse(text, min(room, maxDocumentBytes))
	switch {
	case err == nil:
		r.parsed += v.Bytes()
	case !errors.Is(err, jsonvalue.ErrTooLarge):
		r.fail(reply.Error(code + err.Error()))
	case room < maxDocumentBytes:
		r.fail(command.ErrOOM)
	default:
		r.fail(errTooLarge)
	}
	return v
}

// integer parses the argument at index, if there is one.
func (r *request) integer(index int, otherwise int64) int64 {
	if index >= len(r.Args) {
		return otherwise
	}
	n, ok := num.ParseInt(r.Args[index])
	r.check(ok, errNotInteger)
	return n
}

// print writes v as one element of the reply.
func (r *request) print(v *jsonvalue.Value, layout jsonvalue.Layout) reply.Value {
	text, fits := layout.Print(v, int(command.MaxValue-r.replied))
	r.check(fits, command.ErrReplyTooLarge)
	r.replyWith(len(text))
	return reply.Bulk(text)
}

// missingPath is the error for a legacy path with no match of the right kind.
func missingPath(orElse reply.Error) reply.Error { return errNoPath + " or " + orElse }

func wrongKind(want jsonvalue.Kind) reply.Error {
	return reply.Error("WRONGTYPE wrong type of path value - expected " + want.String())
}
