package command

import (
	"strconv"
	"strings"

	"github.com/zeebo/xxh3"

	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const comparisonSyntax = "IFEQ ifeq-value | IFNE ifne-value | IFDEQ ifdeq-digest | IFDNE ifdne-digest"

var conditionCommands = []Spec{
	{Name: "DELEX", Arity: -2, Flags: Write | Fast, Keys: OneKey, Run: delex, Since: "8.4.0",
		Syntax: "key [" + comparisonSyntax + "]", Summary: "Deletes a key if its string, or the digest of it, passes a test."},
	{Name: "DELIFEQ", Arity: 3, Flags: Write | Fast, Keys: OneKey, Run: delifeq, Since: "9.0.0",
		Syntax: "key value", Summary: "Deletes a key if it holds that string. This is Valkey's name for DELEX with IFEQ."},
	{Name: "DIGEST", Arity: 2, Flags: ReadOnly | Fast, Keys: OneKey, Run: digest, Since: "8.4.0",
		Syntax: "key", Summary: "Gives a short hash of a string, for IFDEQ and IFDNE to compare with."},
}

const digestLength = 16

func digestOf(s *store.String) string {
	hex := strconv.FormatUint(xxh3.Hash(s.View()), 16)
	return strings.Repeat("0", digestLength-len(hex)) + hex
}

// condition is the one of NX, XX, IFEQ, IFNE, IFDEQ and IFDNE that a command was given, if any.
type condition struct{ name, operand string }

func (o condition) compares() bool {
	return o.name == "IFEQ" || o.name == "IFNE" || o.name == "IFDEQ" || o.name == "IFDNE"
}

// take reads the option if it is a condition. It may repeat, but not change.
func (o *condition) take(p *Parser, option string) bool {
	next := condition{name: option}
	if next.compares() {
		next.operand = p.Next()
	} else if option != "NX" && option != "XX" {
		return false
	}
	p.Check(o.name == "" || o.name == option, ErrSyntax)
	*o = next
	return true
}

// holds tests a key's value, which is nil for a missing key.
func (o condition) holds(v store.Value) (bool, error) {
	if !o.compares() {
		return o.name == "" || (o.name == "XX") == (v != nil), nil
	}
	wantEqual := o.name == "IFEQ" || o.name == "IFDEQ"
	switch s, isString := v.(*store.String); {
	case v == nil:
		return !wantEqual, nil
	case !isString:
		return false, store.ErrWrongType
	case o.name == "IFEQ" || o.name == "IFNE":
		return (string(s.View()) == o.operand) == wantEqual, nil
	case len(o.operand) != digestLength:
		return false, reply.Error("ERR must be exactly 16 hexadecimal characters")
	default:
		return (digestOf(s) == Lower(o.operand)) == wantEqual, nil
	}
}

func delex(c *Call) reply.Value {
	if len(c.Args) == 1 {
		return del(c)
	}
	if len(c.Args) != 3 {
		return ArityError(c.Spec)
	}
	key, test := c.Args[0], condition{Upper(c.Args[1]), c.Args[2]}
	v := c.DB.Peek(key)
	switch {
	case v == nil:
		return reply.Int(0)
	case v.Type() != "string":
		return reply.Error("ERR Key should be of string type if conditions are specified")
	case !test.compares():
		return reply.Error("ERR Invalid condition. Use IFEQ, IFNE, IFDEQ, or IFDNE")
	}
	return deleteIf(c, test)
}

func delifeq(c *Call) reply.Value { return deleteIf(c, condition{"IFEQ", c.Args[1]}) }

func deleteIf(c *Call, test condition) reply.Value {
	holds, err := test.holds(c.DB.Peek(c.Args[0]))
	if err != nil {
		return reply.Fail(err)
	}
	return reply.Flag(holds && c.DB.Delete(c.Args[0]))
}

func digest(c *Call) reply.Value {
	s, err := store.Find[store.String](c.DB, c.Args[0])
	if err != nil {
		return reply.Fail(err)
	}
	if s == nil {
		return reply.Nil
	}
	return reply.Bulk(digestOf(s))
}
