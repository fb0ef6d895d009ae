package example

import (
	"slices"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
)

var options = engine.Options{Seed: 1, Now: 1_700_000_000_000}

// block reads "COMMAND = reply; COMMAND", with | for a reply's line breaks.
func block(text string) Block {
	source := Source{Text: "redis> "}
	if rest, ok := strings.CutPrefix(text, "fresh: "); ok {
		source.Start, text = Fresh, rest
	} else if rest, ok := strings.CutPrefix(text, "continue: "); ok {
		source.Start, text = Continue, rest
	} else if rest, ok := strings.CutPrefix(text, "guess: "); ok {
		source.Text, text = "", rest
	}
	source.Text += strings.NewReplacer("; ", "\n"+source.Text, " = ", "\n", "|", "\n").Replace(text)
	return source.Read()
}

func TestWhereABlockStarts(t *testing.T) {
	const one, two = "INCR n = (integer) 1", "INCR n = (integer) 2"
	for name, c := range map[string]struct {
		blocks []string
		want   []int
	}{
		"no block":                       {nil, nil},
		"one block":                      {[]string{one}, nil},
		"needs the one before":           {[]string{one, two}, []int{0}},
		"right either way":               {[]string{one, "PING = PONG"}, []int{0}},
		"right neither way":              {[]string{one, "INCR n = (integer) 9"}, []int{0}},
		"right only when empty":          {[]string{one, one}, nil},
		"continues a restart":            {[]string{one, two, one, two}, []int{2}},
		"one stale reply":                {[]string{one, one + "; PING = PANG"}, nil},
		"each start gives another reply": {[]string{one, one + "; INCR n = (integer) 3"}, []int{0}},
		"an error only when continuing":  {[]string{one, "SADD n a"}, nil},
		"forced fresh":                   {[]string{one, "fresh: " + two}, nil},
		"forced to continue":             {[]string{one, "continue: " + one}, []int{0}},
		"after a wait":                   {[]string{one + "; BZPOPMIN z 0; SUBSCRIBE c", two}, []int{0}},

		"past an odd block":               {[]string{one + "; SADD s a", one, "SCARD s = (integer) 1"}, []int{0}},
		"past an odd block, no replies":   {[]string{one + "; SADD s a", one, "SCARD s"}, []int{0}},
		"from both sides of an odd block": {[]string{"SADD s a", one, one + "; SADD s2 b", "EXISTS s s2 = (integer) 2"}, []int{0, 2}},
		"without a change of protocol":    {[]string{"HSET h f v", "HELLO 3", `HGETALL h = 1) "f"|2) "v"`}, []int{0}},
		"not past a forced one":           {[]string{"SADD s a", "fresh: PING", "SCARD s = (integer) 1"}, []int{1}},
		"no replies, reading":             {[]string{"SADD s a; SADD s b", "SCARD s; SMEMBERS s"}, []int{0}},
		"no replies, adding":              {[]string{"SADD s a; SCARD s", "SADD s b; SCARD s"}, []int{0}},
		"no replies, set up again":        {[]string{"RPUSH l a; LLEN l", "RPUSH l a; LPOP l"}, nil},
		"set up again, and reading more":  {[]string{"RPUSH l a; SET k v", "RPUSH l a; GET k"}, []int{0}},
		"from a later block's replies":    {[]string{"RPUSH l a", "RPUSH l b", "LLEN l = (integer) 1"}, []int{1}},
		"from a guess":                    {[]string{"guess: SADD s a", "SCARD s = (integer) 1"}, []int{0}},
		"without a guess":                 {[]string{"SET k v", "guess: INCR n", one + `; GET k = "v"`}, []int{0}},
		"not from a fragment":             {[]string{one, "guess: HGETALL nobody", two}, []int{0}},
		"not from a guess that fails":     {[]string{one, "guess: INCR n; SADD n a", "GET n"}, []int{0}},
	} {
		var blocks []Block
		for _, text := range c.blocks {
			blocks = append(blocks, block(text))
		}
		if got := Needed(blocks, options); !slices.Equal(got, c.want) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestNoBlockGoesBackPastAForcedStart(t *testing.T) {
	page := NewPage(options)
	page.Play(block("SADD s a"))
	page.Play(block("fresh: PING"))
	if outcome := page.Play(block("SCARD s = (integer) 1")); !slices.Equal(outcome.After, []int{1}) {
		t.Errorf("it started after %v", outcome.After)
	}
}

func TestConnections(t *testing.T) {
	for name, texts := range map[string][]string{
		"a listener and a speaker": {"a> SUBSCRIBE c\n1) \"subscribe\"\n2) \"c\"\n3) (integer) 1\nb> PUBLISH c m\n(integer) 1"},
		"a waiter and a pusher":    {"a> BLPOP q 0\n1) \"q\"\n2) \"x\"\nb> RPUSH q x\n(integer) 1\na> LLEN q\n(integer) 0"},
		"a broken watch":           {"a> WATCH k\na> MULTI\nb> SET k 1\nOK\na> EXEC\n(nil)"},
		"a listener a block ago":   {"> SUBSCRIBE c", "> PUBLISH c m\n(integer) 1\n> GET k\n(nil)"},
	} {
		page := NewPage(options)
		for _, text := range texts {
			for _, result := range page.Play(Source{Text: text}.Read()).Results {
				if !result.Matches {
					t.Errorf("%s: %q is not the documented reply", name, result.Reply)
				}
			}
		}
	}
}

func TestSearchReplies(t *testing.T) {
	const setup = "FT.CREATE i SCHEMA t TAG; HSET a t x; HSET b t y; "
	for text, want := range map[string]bool{
		`FT.SEARCH i @t:{x} NOCONTENT = 1) "1"|2) "a"`:                                                       true,
		`FT.SEARCH i @t:{x} NOCONTENT = 1) "2"|2) "a"`:                                                       false,
		`FT.AGGREGATE i * GROUPBY 1 @t = 1) (integer) 2|2) 1) "t"|   2) "y"|3) 1) "t"|   2) "x"`:             true,
		`FT.AGGREGATE i * GROUPBY 1 @t SORTBY 1 @t = 1) (integer) 2|2) 1) "t"|   2) "y"|3) 1) "t"|   2) "x"`: false,
	} {
		full := options
		full.Packs = packs.All()
		if last := NewPage(full).Play(block(setup + text)).Results[3]; last.Matches != want {
			t.Errorf("%s: matches is %v, with the reply %q", text, last.Matches, last.Reply)
		}
	}
}

func TestAConsoleNotesWhatThePageShows(t *testing.T) {
	e := engine.New(options)
	session, client := NewSession(e), e.Connect()
	for _, c := range []struct{ step, line, note string }{
		{"INCR n = (integer) 1", "INCR n", ""},
		{"INCR n = (integer) 7", "INCR n", "The page shows:\n(integer) 7"},
		{`GET nobody = "x"`, "GET nobody", "With data that it does not make, the page shows:\n\"x\""},
		{"TTL n = (integer) 9", "TTL n", ""},
		{`XADD s * f v = "15-0"`, "XADD s * f v", ""},
		{"XDEL s 15-0 = (integer) 1", "XDEL s 1700000000000-0", ""},
	} {
		if answer, line := session.Run(client, block(c.step).Steps[0]); line != c.line || answer.Note != c.note {
			t.Errorf("%s: sent %q, with the note %q", c.step, line, answer.Note)
		}
	}
}

func TestLastReplyMatches(t *testing.T) {
	for text, want := range map[string]bool{
		"PING = PONG  |": true,
		"PING = pong":    false,
		"PING":           true,
		"NOPE":           false,
		`SET a "x`:       false,
		"# a comment":    true,
		"GET = (error) ERR wrong number of arguments for 'get' command": true,

		"SET k v EX 9; TTL k = (integer) 7":      true,
		"SET k v EX 9; TTL k = (integer) -1":     false,
		"SET k v; TTL k = (integer) -2":          false,
		`SET k v EX 9; TTL k = "9"`:              false,
		`SADD s a b; SPOP s = "z"`:               true,
		`SPOP s = "z"`:                           false,
		`SADD s a b c; SPOP s 2 = 1) "x"|2) "y"`: true,
		`SADD s a b c; SPOP s 2 = 1) "x"`:        false,

		`SADD s a b; SPOP s; SMEMBERS s = 1) "z"`:           true,
		`SADD s a b; SPOP s; SCARD s = (integer) 2`:         false,
		`SPOP s; DEL s; SADD s a; SMEMBERS s = 1) "z"`:      false,
		`SADD s a b; SMEMBERS s = 1) "b"|2) "a"`:            true,
		`SADD s a b; SMEMBERS s = 1) "a"|2) "a"`:            false,
		`SADD s a b; SMEMBERS s = 1) "a"|3) "b"`:            false,
		`ZADD z 1 a 2 b; ZRANGE z 0 1 = 1) "b"|2) "a"`:      false,
		`MSET a 1 b 2; SCAN 0 = 1) "0"|2) 1) "b"|   2) "a"`: true,
		`MSET a 1 b 2; SCAN 0 = 1) "0"|2) 1) "b"`:           false,
		`MSET a 1 b 2; SCAN 0 = 1) "7"|2) 1) "b"`:           true,

		`MSET a 1 b 2; SCAN 0 = 1) "7"|2) 1) "z"`:                                    false,
		`MSET a 1 b 2; SCAN 7 = 1) "0"|2) 1) "a"`:                                    true,
		`MSET a 1 b 2; SCAN 7 = 1) "0"|2) 1) "z"`:                                    false,
		`MSET a 1 b 2; SCAN 0 MATCH a = 1) "7"|2) 1) "b"`:                            false,
		`MSET a 1 b 2; SCAN 0 COUNT 1 = 1) "0"|2) 1) "a"`:                            false,
		`MSET a 1 b 2; SCAN 0 COUNT 1 = 1) "3"|2) (empty array)`:                     true,
		`MSET a 1 b 2; MULTI; SCAN 0; EXEC = 1) 1) "0"|   2) 1) "a"`:                 false,
		`HSET h a 1 b 2; HSCAN h 0 = 1) "0"|2) 1) "b"|   2) "2"|   3) "a"|   4) "1"`: true,
		`HSET h a 1 b 2; HSCAN h 0 = 1) "0"|2) 1) "b"|   2) "1"|   3) "a"|   4) "2"`: false,
		`HSET h a 1 b 2; HSCAN h 0 NOVALUES = 1) "0"|2) 1) "b"|   2) "a"`:            true,
		`SCAN = (error) ERR wrong number of arguments for 'scan' command`:            true,

		`SET k v EX 9; EXPIRETIME k = (integer) 1500000000`:                                        true,
		`SET k v EX 9; EXPIRETIME k = (integer) -1`:                                                false,
		`SET k v; EXPIREAT k 4000000000; EXPIRETIME k = (integer) 4000000000`:                      true,
		`SET k v; EXPIREAT k 4000000000; EXPIRETIME k = (integer) 4000000001`:                      false,
		`SET k v EXAT 4000000000; PEXPIRETIME k = (integer) 4000000000001`:                         false,
		`SET k v PXAT 4000000000900; EXPIRETIME k = (integer) 7`:                                   false,
		`SET k v EXAT 4000000000; EXPIRE k 9; EXPIRETIME k = (integer) 7`:                          true,
		`HSET h f v; HEXPIREAT h 4000000000 FIELDS 1 f; HEXPIRETIME h FIELDS 1 f = 1) (integer) 7`: false,

		`XADD s 1-0 f v; XGROUP CREATE s g 0; XREADGROUP GROUP g a STREAMS s >; XCLAIM s g b 0 1-0 JUSTID = 1) "2-0"`: false,
		`XADD s 1-0 f v; XGROUP CREATE s g 0; XPENDING s g = 1) (integer) 3|2) (nil)|3) (nil)|4) (nil)`:               false,

		`MULTI; SET k v EX 9; TTL k; EXEC = 1) OK|2) (integer) 8`:     true,
		`MULTI; INCR n; TTL k; EXEC = 1) (integer) 2|2) (integer) -2`: false,
		`ECHO 1700000000000-0 = "1518951480106-3"`:                    true,
		`ECHO 1700000000000-0 = "soon"`:                               false,
		`ECHO 5-0 = "6-0"`:                                            false,

		`XADD s 1-0 f v = "2-0"`: false,
		`XADD s * f v = "15-0"; XRANGE s - + = 1) 1) "15-0"|   2) 1) "f"|      2) "v"`: true,
		`XADD s * f v = "15-0"; XRANGE s - + = 1) 1) "15-0"|   2) 1) "f"|      2) "w"`: false,
		`HSET h a 1 b 2; HGETALL h = 1) "b"|2) "2"|3) "a"|4) "1"`:                      true,
		`HSET h a 1 b 2; HGETALL h = 1) "a"|2) "2"|3) "b"|4) "1"`:                      false,
		`TIME = 1) "15"|2) "7"`: true,
		`INFO = # Server|hz:10`: true,

		`BZPOPMIN z 1 = (nil)|(1.03s)`:               true,
		`BZPOPMIN z 0`:                               true,
		`BZPOPMIN z 0 = (nil)`:                       false,
		`SET k v PX 10; BZPOPMIN z 1; GET k = (nil)`: true,
		`SUBSCRIBE c = Reading messages... (press Ctrl-C to quit)|1) "subscribe"|2) "c"|3) (integer) 1|1) "message"`: true,
		`SUBSCRIBE c = 1) "subscribe"|2) "d"|3) (integer) 1`:                                                         false,

		`INCR n = (integer) 1  # the first`:      true,
		`INCR n = (integer) 2  # the first`:      false,
		`ECHO "a # b" = "a # b" <- it's data`:    true,
		`ECHO a = "a # b"`:                       false,
		`MGET a b = 1) (nil) // one|2) (nil)`:    true,
		`SET k v = "OK"`:                         true,
		`SET k v = "KO"`:                         false,
		`SMEMBERS s = (empty list or set)`:       true,
		`SMEMBERS s = (nil)`:                     false,
		`ECHO 狐 = "狐"`:                           true,
		`ECHO '{"a":1}' = "{"a":1}"`:             true,
		`ECHO abcdef = "abc..."`:                 true,
		`ECHO abcdef = "abd..."`:                 false,
		`ECHO abcdef = "abc|def"`:                true,
		`3 INCR n = (integer) 1|...|(integer) 3`: true,
		`2 INCR n = (integer) 1|(integer) 3`:     false,
		`INCR n = 1`:                             true,
		`INCR n = 2`:                             false,
		`INCR n = "1"`:                           false,
		`ECHO "a\nb" = a|b`:                      true,
		`GET k = nothing`:                        false,
		`RPUSH l a b; LRANGE l 0 -1 = a|b`:       true,
		`RPUSH l a b; LRANGE l 0 -1 = b|a`:       false,
		`RPUSH l a b; LRANGE l 0 -1 = a`:         false,
		`RPUSH l a; LRANGE l 0 -1 = "a"`:         false,
		`SADD s a b; SMEMBERS s = b|a`:           true,
		`SET k v; INCR k = ERR value is not an integer or out of range`: true,

		`RPUSH l a b c d; LRANGE l 0 -1 = 1) "a"|...|4) "d"`: true,
		`RPUSH l a b c d; LRANGE l 0 -1 = 1) "a"|...|4) "c"`: false,
		`RPUSH l a b c d; LRANGE l 0 -1 = 1) "a"|...|3) "c"`: false,
		`RPUSH l a b c d; LRANGE l 0 -1 = 1) "a"|2) ...`:     true,
		`RPUSH l a b c d; LRANGE l 0 -1 = ...|4) "d"`:        true,
		`RPUSH l a b c d; LRANGE l 0 -1 = a|... 2 more|d`:    true,
		`RPUSH l a; LRANGE l 0 -1 = 1) "a"|...|4) "d"`:       false,
		`SADD s a b c; SMEMBERS s = 1) "c"|...`:              true,
		`SADD s a b c; SMEMBERS s = 1) "z"|...`:              false,
		`SET k v; LRANGE k 0 -1 = ...`:                       false,

		`XADD s * f v = "15-0"; XADD s * f w = 16-0; XRANGE s (15-0 + = 1) 1) "16-0"|   2) 1) "f"|      2) "w"`: true,
		`XADD s 15-0 f v = "16-0"; XDEL s 16-0 = (integer) 1`:                                                   false,
		`SET k v EX 5; # later; GET k = (nil)`:                                                                  true,
		`SET k v EX 5; GET k = (nil)`:                                                                           false,
		`SET k v; # later; GET k = (nil)`:                                                                       false,
	} {
		results := NewPage(options).Play(block(text)).Results
		if last := results[len(results)-1]; last.Matches != want {
			t.Errorf("%s: matches is %v, with the reply %q", text, last.Matches, last.Reply)
		}
	}
}
