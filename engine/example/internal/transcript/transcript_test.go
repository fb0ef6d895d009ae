package transcript

import (
	"fmt"
	"strings"
	"testing"
)

// outline writes a command as "LINE COMMAND = REPLY" and prose as "LINE ~TEXT". After the line come
// "@N" for a further client, "?" for a loose reply and "…" for an open quote.
func outline(t Transcript) string {
	var steps []string
	for _, s := range t.Steps {
		text := fmt.Sprint(s.Line)
		if s.Client > 0 {
			text += fmt.Sprint("@", s.Client)
		}
		text += map[bool]string{true: "?"}[s.Loose] + map[bool]string{true: "…"}[s.Open] + " " + s.Command
		if s.Command == "" {
			text += "~" + s.Text
		} else if s.Reply != "" {
			text += " = " + s.Reply
		}
		steps = append(steps, text)
	}
	return strings.Join(steps, " ; ")
}

func TestRead(t *testing.T) {
	for name, c := range map[string][2]string{
		"nothing":                      {" \n\n", ""},
		"prompts and replies":          {"redis> SADD s a\n(integer) 1\nredis> MGET a b\n1) \"a\"\n2) \"b\"\n", "1 SADD s a = (integer) 1 ; 3 MGET a b = 1) \"a\"\n2) \"b\""},
		"no prompts":                   {"SET a 1\nOK\n\nTYPE a\nstring\nget a\n\"1\"", "1 SET a 1 = OK ; 4 TYPE a = string ; 6 get a = \"1\""},
		"quoted names":                 {"\"PING\"\n\"SET\" \"a\" \"b\"", "1 \"PING\" ; 2 \"SET\" \"a\" \"b\""},
		"an empty prompt":              {"  redis> SET a 1\n\n  redis>", "1 SET a 1"},
		"an argument is no prompt":     {"XREAD STREAMS s >\nSET a> b", "1 XREAD STREAMS s > ; 2 SET a> b"},
		"a missed first prompt":        {"SET a 1\nOK\nredis> GET a", "1 SET a 1 = OK ; 3 GET a"},
		"prose before the first":       {"Set a key:\nredis> GET a", "2 GET a"},
		"a reply like a command":       {"> TYPE j\nReJSON-RL\n> BGSAVE\nBackground saving started", "1 TYPE j = ReJSON-RL ; 3 BGSAVE = Background saving started"},
		"BOM, CRLF and no-break space": {"\ufeffredis>\u00a0SET a 1 \r\nOK \r\n", "1 SET a 1 = OK"},
		"alignment":                    {"  > X\n   9) \"i\"\n  10) \"j\"", "1 X =  9) \"i\"\n10) \"j\""},
		"comments":                     {"# it's a set\n> SADD s a\n\n// count\n> SCARD s", "1 # it's a set ; 2 SADD s a ; 4 // count ; 5 SCARD s"},
		"the headings of INFO":         {"> INFO\n# Server\nhz:10\n\n# Keyspace\n> PING", "1 INFO = # Server\nhz:10\n\n# Keyspace ; 6 PING"},
		"what redis-cli adds":          {"> BLPOP q 1\n-> Redirected to slot [1] located at h:1\n(nil)\n(1.02s)", "1 BLPOP q 1 = (nil)"},

		"fences":                  {"```redis\nSET a 1\nGETT a\n```", "2 SET a 1 ; 3 GETT a"},
		"a missed first fence":    {"SET a 1\n```", "1 SET a 1"},
		"prose between fences":    {"Set a key\n~~~\n> SET a 1\nOK\n~~~\nThen read it.\n~~~\nGET a\n~~~", "3 SET a 1 = OK ; 6 ~Then read it. ; 8 GET a"},
		"a reply in a fence":      {"```\nPING\n```\n```text\nPONG\n```", "2 PING = PONG"},
		"another language":        {"```\nPING\n```\n```py\nimport redis\n```", "2 PING ; 5 ~import redis"},
		"a fence in a value":      {"SET a \"\n```\n\"\nget a", "1 SET a \"\n```\n\" ; 4 get a"},
		"MONITOR's lines":         {"OK\n1.5 [0 127.0.0.1:1] \"set\" \"a\" \"# b\"\n1.6 [0 [::1]:1] \"PING\"", `2 "set" "a" "# b" ; 3 "PING"`},
		"MONITOR of a script":     {"1.5 [0 h:1] \"eval\" \"x\" \"0\"\n1.6 [0 lua] \"incr\" \"n\"", `1 "eval" "x" "0"`},
		"MONITOR of databases":    {"1.5 [2 h:1] \"select\" \"2\"\n1.6 [0 h:2] \"PING\"", `1 "select" "2" ; 2 SELECT 0 ; 2 "PING"`},
		"MONITOR with its output": {"> MONITOR\nOK\n1.5 [0 h:1] \"PING\"", "1 MONITOR = OK\n1.5 [0 h:1] \"PING\""},

		"shell lines":       {"% ls\na\n% redis-cli PING\nPONG\n$ ls\nb\n$ redis-cli -p 1\nh:1> exit", "3 redis-cli PING = PONG ; 5 ~$ ls ; 6 ~b ; 7 ~$ redis-cli -p 1 ; 8 ~h:1> exit"},
		"a pipe":            {"$ redis-cli KEYS '*|*' | wc -l\n3", "1? redis-cli KEYS '*|*' = 3"},
		"a redirect":        {"$ redis-cli INCR n > n.txt", "1? redis-cli INCR n"},
		"a placeholder":     {"> AUTH <password>\nOK", "1? AUTH <password> = OK"},
		"another's prompt":  {"> PING\nmysql> SELECT 1\n1", "1 PING ; 2 ~mysql> SELECT 1 ; 3 ~1"},
		"two prompts":       {"a> MULTI\nb$> GET k\na(TX)> EXEC\na[1]> PING", "1 MULTI ; 2@1 GET k ; 3 EXEC ; 4 PING"},
		"a second terminal": {"> SUBSCRIBE c\n> PUBLISH c m\n(integer) 1", "1 SUBSCRIBE c ; 2@1 PUBLISH c m = (integer) 1"},
		"a refusal shown":   {"> SUBSCRIBE c\n> GET k\n(error) ERR no", "1 SUBSCRIBE c ; 2 GET k = (error) ERR no"},

		"a backslash":              {"> HSET h a 1 \\\n  b 2 \\\nc 3\n(integer) 3", "1 HSET h a 1 b 2 c 3 = (integer) 3"},
		"an indent":                {"> HSET h a 1  # first\n    b 2 # it's second\n(integer) 2", "1 HSET h a 1 b 2 = (integer) 2"},
		"an indented value":        {"> SET k\n  \"v\"\nOK", "1 SET k \"v\" = OK"},
		"an indented last value":   {"> RPUSH l \"a\"\n  \"b\"\n(integer) 2", "1 RPUSH l \"a\" \"b\" = (integer) 2"},
		"an option with no indent": {"SORT l\nLIMIT 0 1\nGET k", "1 SORT l LIMIT 0 1 ; 3 GET k"},
		"a break after an option":  {"> FT.CREATE i SCHEMA\nt TEXT\nOK", "1 FT.CREATE i SCHEMA t TEXT = OK"},
		"an indented option":       {"BITFIELD k\n  SET u8 0 1\n\n  GET u8 0", "1 BITFIELD k SET u8 0 1 GET u8 0"},
		"an option like a command": {"FT.CREATE i\n  SCHEMA v VECTOR FLAT 2\n  TIME 1", "1 FT.CREATE i SCHEMA v VECTOR FLAT 2 TIME 1"},
		"indented commands":        {"MULTI\n  SET a 1\n    GET a\nEXEC", "1 MULTI ; 2 SET a 1 ; 3 GET a ; 4 EXEC"},
		"indented replies":         {"> SET a 1\n  OK\n> MGET a\n  1) \"1\"\n> ECHO b\n  b", "1 SET a 1 =   OK ; 3 MGET a =   1) \"1\" ; 5 ECHO b =   b"},
		"a quote over lines":       {"  > EVAL \"local a = \\\"x\\\"\n\n  # b\n  return a\" 0\n  \"x\"", "1 EVAL \"local a = \\\"x\\\"\n\n# b\nreturn a\" 0 = \"x\""},
		"a quote left open":        {"PING\nEVAL \"local a\nreturn a\n", "1 PING ; 2… EVAL \"local a\nreturn a"},
		"a quote ends at a prompt": {"> SET a \"x\n> GET a", "1 SET a \"x ; 2 GET a"},
		"a quoting mistake":        {"> SET a \"x\nInvalid argument(s)", "1 SET a \"x = Invalid argument(s)"},
		"a comment's apostrophe":   {"> GET a -- it's gone\n(nil)", "1 GET a = (nil)"},
		"an empty shell word":      {"SORT l\nredis-cli \"\" x", "1 SORT l ; 2 redis-cli \"\" x"},
		"two stray apostrophes":    {"SET a it's\nSET b it's", "1 SET a it's ; 2… SET b it's"},

		"an aside":            {"> SET a 1\nOK\n\n(time passes)\n\n> GET a", "1 SET a 1 = OK ; 4 ~(time passes) ; 6 GET a"},
		"a sentence":          {"> GET a\n\"1\"\nNow the key is gone\n1) not a reply", "1 GET a = \"1\" ; 3 ~Now the key is gone ; 4 ~1) not a reply"},
		"a label":             {"> GET a\nOutput:\n\"1\"", "1 GET a = \"1\" ; 2 ~Output:"},
		"raw values":          {"> LRANGE l 0 -1\nred fox in snow\nowl", "1 LRANGE l 0 -1 = red fox in snow\nowl"},
		"a wrapped string":    {"> GET a\n\"one two\nthree and four\"", "1 GET a = \"one two\nthree and four\""},
		"an elision in place": {"> KEYS *\n1) \"a\"\n...", "1 KEYS * = 1) \"a\"\n..."},
	} {
		if got := outline(Read(c[0], Options{Declared: true})); got != c[1] {
			t.Errorf("%s:\n got %q\nwant %q", name, got, c[1])
		}
	}
}

func TestPrompts(t *testing.T) {
	for _, prompt := range []string{
		">", "❯", "$", "redis>", "dice>", "cache$>", "h:6390$>", "127.0.0.1:6379[2](TX)>", "redis 127.0.0.1:6379>", "[::1]:6379>",
		"redis /tmp/r.sock[1]>", "my-db:6380(subscribed mode)>", "not connected>", "client 1>", ">>", "me@host:~$", "[root@host ~]#",
	} {
		if got := PromptOf(prompt + " GET a"); got != prompt {
			t.Errorf("%q was read as %q", prompt, got)
		}
	}
	for line, want := range map[string]string{
		">GET a": ">", "cache>GET a": "cache>", "redis>NOPE": "redis>", "a>b": "", "-> Redirected": "", "=> 5": "", "<b> GET": "",
		`1) "a> b"`: "", "# GET a": "", ">>> print(1)": "", "100% sure": "",
	} {
		if got := PromptOf(line); got != want {
			t.Errorf("%q has the prompt %q, want %q", line, got, want)
		}
	}
	if got := outline(Read("db % GET a\nnothing\ndb %", Options{Prompt: "db %"})); got != "1 GET a = nothing" {
		t.Errorf("with the author's own prompt: %q", got)
	}
}

func TestCommentsAfterCommands(t *testing.T) {
	for line, want := range map[string]string{
		"INCR n # it's one more":   "INCR n",
		"SADD s a // only one":     "SADD s a",
		"SADD s a #添加":             "SADD s a",
		"SADD s a   #first":        "SADD s a",
		"GET k\u3000# 读取":          "GET k",
		"INCR n ＃加一":               "INCR n",
		"INCR n （加一）":              "INCR n",
		"LPUSH l a  --插入":          "LPUSH l a",
		"SET a 1 #it's one":        "SET a 1",
		"INCR n #next":             "INCR n",
		"INCR n => 11":             "INCR n",
		"GET k (a little later)":   "GET k",
		"SORT l GET # # each item": "SORT l GET #",
	} {
		if got := cutComment(line); got != want {
			t.Errorf("%q became %q, want %q", line, got, want)
		}
	}
	for _, line := range []string{
		"SET c #ff0000", "HSET h c   #ff0000", "SORT l GET # GET x:*", "BITFIELD k SET i8 #0 1", "SADD tags #go #redis", "SET sep #",
		"SET sep # EX 9", `SET k "a # b"`, "SET u http://a//b", "RPUSH l a -> b", "ZRANGE z (a (b BYLEX",
		"SET k （空）", "RPUSH l a #b 'open", "SET k 张\u3000三",
	} {
		if got := cutComment(line); got != line {
			t.Errorf("%q became %q", line, got)
		}
	}
}

func TestAnEmptyArgumentIsNotSQL(t *testing.T) {
	if IsForeign(`redis-cli SELECT ""`) {
		t.Error("it was taken for SQL")
	}
}
