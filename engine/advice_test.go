package engine_test

import (
	"strings"
	"testing"

	"kvplay/engine"
)

func clientWithData() *engine.Client {
	c := engine.New(engine.Options{}).Connect()
	for _, line := range []string{
		"SET text Ada", "SET price 1.5", `RPUSH "to do" a`, "HSET h name Ada rate 0.5", "SADD set a", "ZADD z 1 a",
		"SET city Zürich", "RPUSH cities Zürich Bern 東京", `SET bytes "\xff\xc3"`,
	} {
		c.Exec(line)
	}
	return c
}

func TestANoteNamesTheCauseAndMendsTheLine(t *testing.T) {
	for _, c := range []struct{ line, note, fix string }{
		{"SET name Ada Lovelace", "quotes", `SET name "Ada Lovelace"`},
		{"redis> set name Ada King Lovelace EX 10", "quotes", `set name "Ada King Lovelace" EX 10`},
		{"redis-cli -n 2 SET m go get it", "quotes", `redis-cli -n 2 SET m "go get it"`},
		{"SETEX k 10 two words", "quotes", `SETEX k 10 "two words"`},
		{"PUBLISH news hello big world", "one message", `PUBLISH news "hello big world"`},
		{"HSET u name Ada Lovelace age 36", "quotes", `HSET u name "Ada Lovelace" age 36`},
		{"HSET u age 36 bio likes cats", "quotes", `HSET u age 36 bio "likes cats"`},
		{"HSET u name ada lovelace age 36", "quotes", `HSET u name "ada lovelace" age 36`},
		{"XADD s * name Ada Lovelace", "quotes", `XADD s * name "Ada Lovelace"`},
		{"ZADD z NX 1 Ada Lovelace 2 Bob", "one member", `ZADD z NX 1 "Ada Lovelace" 2 Bob`},
		{"ZADD z 1 Ada King Lovelace", "one member", `ZADD z 1 "Ada King Lovelace"`},
		{"SET k v EX", "Syntax: SET", ""},
		{"SET k v EXX 10", "Syntax: SET", ""},
		{"SADD s", "Syntax: SADD key member [member ...]", ""},
		{"MSET a 1 b", "Syntax: MSET key value", ""},

		{`SET u {"name": "O'Neil", "tags": ["a}"]} EX 5`, "single quotes", `SET u '{"name": "O\'Neil", "tags": ["a}"]}' EX 5`},
		{`SET u "{"a":1}"`, "single quotes", `SET u '{"a":1}'`},
		{`MSET {u}:1 ["a"] {u}:2 [1, 2]`, "single quotes", `MSET {u}:1 '["a"]' {u}:2 '[1, 2]'`},
		{`SET l [1, 2]`, "single quotes", `SET l '[1, 2]'`},

		{"ZADD z ada 10 bob 2.5", "score first", "ZADD z 10 ada 2.5 bob"},
		{"ZADD z GT ada 10", "score first", "ZADD z GT 10 ada"},
		{"ZINCRBY z ada 5", "increment first", "ZINCRBY z 5 ada"},
		{"SETEX k hello 10", "seconds first", "SETEX k 10 hello"},
		{"EXPIRE 10 text", "key first", "EXPIRE text 10"},
		{"ZADD z ada bob", "", ""},

		{"SET name Ada;", "semicolon", "SET name Ada"},
		{"GET name;", "semicolon", "GET name"},
		{"PING ;", "semicolon", "PING"},
		{`SET name "Ada Lovelace";`, "semicolon", `SET name "Ada Lovelace"`},
		{"SET a 1; GET a; del a;", "a line of its own", "SET a 1\nGET a\ndel a"},
		{`SET k "a;"`, "", ""},
		{`SET k a;b`, "", ""},
		{"RPUSH l a b # two items", "comment", "RPUSH l a b"},
		{"GET text // it's Ada", "comment", "GET text"},
		{"GET text #read", "comment", "GET text"},
		{"RPUSH colours #000 #fff", "", ""},
		{`RPUSH l a "b # c"`, "", ""},
		{"SORT set BY nosort GET # GET x*", "", ""},

		{`GET "to do"`, `"to do" holds a list`, `LRANGE "to do" 0 -1`},
		{"LPUSH h x", "h holds a hash, which HGETALL reads", "HGETALL h"},
		{"SUNIONSTORE text z set", "z holds a sorted set", "ZRANGE z 0 -1 WITHSCORES"},
		{"INCR text", "holds the text Ada", "GET text"},
		{"HINCRBY h name 1", "holds the text Ada", "HGET h name"},
		{"DECR price", "whole numbers", "INCRBYFLOAT price -1"},
		{"INCRBY n 0.5", "whole numbers", "INCRBYFLOAT n 0.5"},
		{"HINCRBY h rate 2", "whole numbers", "HINCRBYFLOAT h rate 2"},
		{"INCRBY n many", "", ""},

		{`SET k "two words`, "Shift+Enter", `SET k "two words"`},
		{"SET k don't", "apostrophe", `SET k "don't"`},
		{"SET k it's Bob's day EX 5", "apostrophe", `SET k "it's Bob's day" EX 5`},
		{"HSET u name O'Neil age 3", "apostrophe", `HSET u name "O'Neil" age 3`},
		{`SET k "say "hi" now" NX`, "closing quote", `SET k 'say "hi" now' NX`},
		{"SET k “a”", "Curly quotes", `SET k "a"`},
		{"SET k “don’t go”", "Curly quotes", `SET k "don’t go"`},
		{"GET\u00a0k", "no-break space", "GET k"},
		{`SET k "“a”\u00a0"`, "", ""},
		{"SET k don’t", "", ""},
		{"# it’s “a” comment", "", ""},
		{"redis>\u00a0SET k v", "", ""},

		{"SDAD s a", "Did you mean SADD?", "SADD s a"},
		{"3 icnr n", "Did you mean INCR?", "3 INCR n"},
		{"OBJECT ENCODNG text", "Did you mean OBJECT ENCODING?", "OBJECT ENCODING text"},
		{"qwertyuiop", "HELP lists", ""},
		{"exit", "nothing to leave", ""},
		{`1700000000.000123 [0 127.0.0.1:1] "get" "k"`, "MONITOR", `"get" "k"`},
		{"CLUSTER NODES", "single server", ""},
		{"REPLICAOF host 1", "other servers", ""},
		{"BGSAVE", "no disk", ""},
		{"SHUTDOWN", "server process", ""},

		{"GET city", "text: Zürich", ""},
		{"LRANGE cities 0 -1", "text: Zürich · 東京", ""},
		{"GET bytes", "", ""},
		{"SET k a " + strings.Repeat("b", 3000), "Syntax: SET", ""},
	} {
		got := clientWithData().Run(c.line)
		if !strings.Contains(got.Note, c.note) || c.note == "" && got.Note != "" || got.Fix != c.fix {
			t.Errorf("%.60s\n has the note %q and the line %q,\n want %q and %q", c.line, got.Note, got.Fix, c.note, c.fix)
		}
		if text := clientWithData().Exec(c.line); text != got.Text {
			t.Errorf("%q: Exec gave %q, and Run %q", c.line, text, got.Text)
		}
		for line := range strings.Lines(got.Fix) {
			if again := clientWithData().Run(line); again.Kind != engine.KindReply || again.Note != "" {
				t.Errorf("%q, mended from %q, gives %q with the note %q", line, c.line, again.Text, again.Note)
			}
		}
	}
}

func TestAListeningClientIsSentToAnother(t *testing.T) {
	for _, start := range []string{"SUBSCRIBE news", "MONITOR"} {
		c := clientWithData()
		c.Run(start)
		if got := c.Run("GET text"); !got.NeedsOtherClient || !strings.Contains(got.Note, "another connection") {
			t.Errorf("after %s, GET gave %+v", start, got)
		}
		if got := c.Run("GETT text"); got.NeedsOtherClient {
			t.Errorf("after %s, a slip gave %+v", start, got)
		}
	}
}

// Advice is worked out after the guard against panics, and no line may bring it down.
func FuzzAdvice(f *testing.F) {
	for _, line := range []string{`SET k "a`, `a' b"`, `ZADD z "" 1 ;`, `HSET h a "" B ""`, `SET u "{"a":[1]}" # c`, "HINCRBY h name 1", "’", `JSON.SET j $ a`} {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		if got := clientWithData().Run(line); got.Fix != "" && got.Note == "" {
			t.Errorf("%q is mended to %q with no note", line, got.Fix)
		}
	})
}
