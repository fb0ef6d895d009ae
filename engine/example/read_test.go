package example

import (
	"encoding/json"
	"os"
	"slices"
	"testing"
)

// web/test/unit/offer.test.ts holds a page's own, rougher guess to the same blocks.
func TestKinds(t *testing.T) {
	data, err := os.ReadFile("testdata/blocks.json")
	if err != nil {
		t.Fatal(err)
	}
	var vectors []struct{ Language, Text, Is string }
	if err := json.Unmarshal(data, &vectors); err != nil {
		t.Fatal(err)
	}
	names := map[Kind]string{Sure: "sure", Guess: "guess", Code: "code", Refused: "code"}
	for _, v := range vectors {
		if got := names[Source{Text: v.Text, Language: v.Language}.Read().Kind]; got != v.Is {
			t.Errorf("%q in %q is %s, want %s", v.Text, v.Language, got, v.Is)
		}
	}
}

func TestRepliesInTheNextBlock(t *testing.T) {
	for _, c := range []struct {
		commands string
		next     Source
		want     []string
	}{
		{"RPUSH l a b\nLRANGE l 0 -1", Source{Text: "1) \"a\"\n2) \"b\""}, []string{"", "1) \"a\"\n2) \"b\""}},
		{"SET k v\nMGET k\nGET k", Source{Text: "OK\n1) \"v\"\n\"v\"", Language: "redis"}, []string{"OK", `1) "v"`, `"v"`}},
		{"2 INCR n", Source{Text: "(integer) 1\n(integer) 2"}, []string{"(integer) 1\n(integer) 2"}},
		{"> PING\nPONG", Source{Text: "OK"}, []string{"PONG"}},
		{"PING", Source{Text: "PONG", Apart: true}, []string{""}},
		{"PING", Source{Text: `"a string"`, Language: "json"}, []string{""}},
		{"PING", Source{Text: "1) Install it\nThen start it"}, []string{""}},
	} {
		var got []string
		for _, step := range Read([]Source{{Text: c.commands, Language: "redis"}, c.next})[0].Steps {
			got = append(got, step.Reply)
		}
		if !slices.Equal(got, c.want) {
			t.Errorf("%q then %q: got %q, want %q", c.commands, c.next.Text, got, c.want)
		}
	}
}

func TestCommandsBeforeTheFirstPrompt(t *testing.T) {
	for text, want := range map[string]int{"SET a 1\n\n> GET a": 2, "GET key\n> GET a": 1, "set a key\n> GET a": 1} {
		if got := len(Source{Text: text}.Read().Commands()); got != want {
			t.Errorf("%q has %d commands, want %d", text, got, want)
		}
	}
}

func TestChain(t *testing.T) {
	sources := []Source{{Text: "> INCR a"}, {Text: "print(1)"}, {Text: "> INCR b", Apart: true}, {Text: "GET <key>"}, {Text: "(nil)"}}
	var got []string
	for _, b := range Chain(sources, 3) {
		got = append(got, b.Steps[0].Command)
	}
	if want := []string{"INCR a", "GET <key>"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

// FuzzPage plays whatever two blocks are read as. Nothing may panic.
func FuzzPage(f *testing.F) {
	f.Add("a> SUBSCRIBE c # x\n1) ...\nb> 2 PUBLISH c \\\n 'm\n'\n(later)", "1) 1) \"a\"\n...\n9) x")
	f.Add("$ redis-cli --scan | wc\n0\nSORT l GET # <x>", "XADD s * a b\n1-1\nXDEL s 1-1")
	f.Fuzz(func(_ *testing.T, first, second string) {
		page := NewPage(options)
		for _, b := range Read([]Source{{Text: first}, {Text: second, Chosen: true}}) {
			page.Play(b)
		}
	})
}

func TestRemarksAfterReplies(t *testing.T) {
	for text, want := range map[string]bool{
		"INCR n = (integer) 1（加一）":       true,
		"INCR n = (integer) 1\u3000# 加一": true,
		"INCR n = (integer) 1 表示成功":      true,
		"INCR n = (integer) 1 one more":  true,
		"GET k = (nil) it is gone":       true,
		`ECHO a = "a" 原样返回`:              true,
		"INCR n = (integer) 2（加一）":       false,
		"INCR n = (integer) 1 000":       false,
		"ECHO a = a（乙）":                  false,
		"ECHO a = a 乙":                   false,
	} {
		if got := NewPage(options).Play(block(text)).Results[0].Matches; got != want {
			t.Errorf("%q matches: %v, want %v", text, got, want)
		}
	}
}
