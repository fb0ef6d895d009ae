package cli

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"kvplay/tutorials/check"
)

// inFolder moves the test to a new folder of these files.
func inFolder(t *testing.T, files map[string]string) {
	t.Helper()
	t.Chdir(t.TempDir())
	for name, text := range files {
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// call runs the command and returns all that it prints.
func call(t *testing.T, wantCode int, line string) string {
	t.Helper()
	var out strings.Builder
	if code := Run(Host{Args: strings.Fields(line), Version: "1.2.3", Dist: "dist", Stdout: &out, Stderr: &out}); code != wantCode {
		t.Errorf("kvplay %s: exit code %d, want %d\n%s", line, code, wantCode, &out)
	}
	return out.String()
}

func read(t *testing.T, name string) string {
	t.Helper()
	data, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func wantAll(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			t.Errorf("no %q in:\n%s", part, text)
		}
	}
}

func fence(info, text string) string { return "~~~" + info + "\n" + text + "\n~~~\n" }

func TestTheCourseIsRight(t *testing.T) {
	var report check.Report
	if err := json.Unmarshal([]byte(call(t, 0, "check --json ../lessons")), &report); err != nil {
		t.Fatal(err)
	}
	if report.Pages < 10 || report.Exercises != report.Pages {
		t.Errorf("%d lessons have %d exercises", report.Pages, report.Exercises)
	}
}

func TestTheManualIsRight(t *testing.T) {
	wantAll(t, call(t, 0, "check ../../docs"), " 0 misses")
}

func TestCallsAndExitCodes(t *testing.T) {
	inFolder(t, map[string]string{
		"good/a.md":                fence("", "> INCR n\n(integer) 1") + fence("", "> INCR n\n(integer) 2") + fence("redis skip", "NOPE"),
		"good/b.mdx":               fence("", "> INCR n\n(integer) 1"),
		"good/node_modules/bad.md": fence("redis", "NOPE"),
		"bad.md":                   "Text\n" + fence("", "> MSET a 1 b 2\n> MGET a b\n1) \"1\"\n2) \"3\""),
		"html.md":                  "<pre><code>redis&gt; PING\n</code></pre>\n\n<!-- kvplay: skip -->\n<pre>redis> PING</pre>\n\n`redis> PING` is inline.\n\n" + fence("redis", "PING"),
		"prose.md":                 "Only words.",
		"binary.md":                "\x00\x00\x00\x00",
		"legacy.md":                fence("redis", "ECHO caf\xe9\n\"caf\\xc3\\xa9\""),
	})
	for _, c := range []struct {
		line string
		code int
		want string
	}{
		{"check good good/a.md", 0, "3 commands in 3 examples on 2 pages (1 skipped): 0 misses"},
		{"check bad.md", 1, "bad.md:4: MGET a b\n    1) \"1\"\n  - 2) \"3\"\n  + 2) \"2\"\n\n2 commands in 1 example on 1 page: 1 miss"},
		{"check bad.md --json", 1, `"line": 4,`},
		{"check legacy.md", 0, "legacy.md:2: not UTF-8, so it was read as Windows-1252"},
		{"check html.md", 0, "1 example on 1 page: 0 misses\nkvplay: warning: html.md:1: this example is not checked"},
		{"check prose.md", 2, "no example found"},
		{"check good binary.md", 2, "binary.md:1: holds a NUL byte"},
		{"check -- good -missing", 2, "-missing: no such file"},
		{"check", 2, "needs a file"},
		{"check good --fix", 2, "check has no option --fix"},
		{"chek", 2, `"chek" is not a command`},
		{"", 2, "Usage:"},
		{"build -h", 0, "Usage:"},
		{"--version", 0, "1.2.3"},
		{"build", 2, "needs one folder"},
		{"build good --link x", 2, "LABEL=URL"},
		{"build good", 2, "run `make dist`"},
	} {
		wantAll(t, call(t, c.code, c.line), c.want)
	}
}

func TestUpdateChangesOnlyWrongReplies(t *testing.T) {
	const text = "\ufeff# é \n\n> ~~~\n> > RPUSH l a b\n> (integer) <7|2>\n> > LRANGE l 0 -1\n> 1) \"a\"  \n<|> 2) \"b\"\n>> ~~~\n\n" +
		"- x\n\n\t~~~redis\n\tSET k v EX 9\n\tTTL k\n\t(integer) 3\n\tGET k\n\t<1) \"x\"\n\t2) \"y\"|\"v\">\n\t~~~\n\n" +
		"end\n\n    redis> MGET k k\n    <(nil)|1) \"v\"\n    2) \"v\">"
	side := func(keep int) string { // <before|after>
		var out strings.Builder
		for i, part := range strings.Split(text, "<") {
			if before, rest, _ := strings.Cut(part, "|"); i > 0 {
				end := strings.Index(rest[1:], ">") + 1
				part = []string{before, rest[:end]}[keep] + rest[end+1:]
			}
			out.WriteString(part)
		}
		return out.String()
	}
	for name, save := range map[string]func(string) string{
		"UTF-8":        func(s string) string { return s },
		"CRLF":         strings.NewReplacer("\n", "\r\n").Replace,
		"Windows-1252": strings.NewReplacer("\ufeff", "", "é", "\xe9\x81").Replace,
		"UTF-16": func(s string) string {
			var data []byte
			for _, unit := range utf16.Encode([]rune(s)) {
				data = append(data, byte(unit), byte(unit>>8))
			}
			return string(data)
		},
	} {
		inFolder(t, map[string]string{"p.md": save(side(0))})
		wantAll(t, call(t, 0, "check --update p.md"), "4 replies updated, 0 misses")
		if got, want := read(t, "p.md"), save(side(1)); got != want {
			t.Errorf("%s:\n got %q\nwant %q", name, got, want)
		}
		call(t, 0, "check p.md")
	}
}

func TestUpdateLeavesWhatItCannotMend(t *testing.T) {
	for text, want := range map[string]string{
		fence("redis", "> GET"):                                                 "write it under the command",
		fence("redis", "> BLPOP q 0\n1) \"q\""):                                 "waits for another connection",
		fence("redis", "> TIDE.HEIGHT dover\n\"4\""):                            "another server would not say the same",
		fence("redis", "> CLIENT ID\n\"seven\""):                                "another server would not say the same",
		fence("redis", "> HGETALL h\n1) \"f\"\n2) \"v\""):                       "a nil or an empty list",
		fence("redis", "> SET a 1\n> MGET a b\n1) \"1\"\n2) \"2\""):             "a nil or an empty list",
		fence("redis", "> SET a 1\n> LLEN a\n(integer) 1"):                      "an error in the place of a value",
		fence("redis", "> SCARD s\n(integer) 3"):                                "one for missing data",
		fence("redis", "> DBSIZE\n(integer) 3"):                                 "one for missing data",
		fence("redis", "> PUBLISH c m\n(integer) 3"):                            "one for missing data",
		fence("redis", "> TIDE.LOAD n\n> INCR n\n(integer) 5"):                  "an earlier command",
		fence("redis", "> SET a 1\nThis sets the key."):                         "may not be a reply",
		fence("redis", "> RPUSH l a b\n> LRANGE l 0 -1\n1) \"z\"\n..."):         "may not be a reply",
		fence("redis", "> XADD s * f v\n> XRANGE s - +\n(empty array)"):         "another server would not say the same",
		fence("redis", "> SET k v\n> LRANGE k 0 1\n1) (error) ERR a\n2) \"b\""): "an error in the place of a value",
		fence("redis", "> RPUSH l a\n> LRANGE l 5 6\n1) (nil)\n2) \"b\""):       "a nil or an empty list",
		fence("", "INCR n\n(integer) 5"):                                        "only a guess",
		fence("redis", "> SHUTDOWN\nOK"):                                        "Only a real server",
		"{{< redis-cli >}}\n> PING\nPANG{{< /redis-cli >}}":                     "shares a line",
	} {
		inFolder(t, map[string]string{"p.md": text})
		wantAll(t, call(t, 1, "check --update p.md"), want)
		if got := read(t, "p.md"); got != text {
			t.Errorf("%q became %q", text, got)
		}
	}
	inFolder(t, map[string]string{"p.md": fence("redis", "EVAL \"return {ok='GET a'}\" 0\nOK")})
	wantAll(t, call(t, 2, "check --update p.md"), "would be read as a command")
}

func TestUpdateKeepsWhatIsNoReply(t *testing.T) {
	page := func(count string) string {
		return fence("", "h:1> INCR n # first\n-> Redirected to slot [1] located at h:2\n(integer) "+count+"  # so far\n\nThen wait a little\nh:2> PING") +
			fence("redis", "INCRBY n 0") + fence("", "(integer) "+count)
	}
	inFolder(t, map[string]string{"p.md": page("7")})
	wantAll(t, call(t, 0, "check --update p.md"), "2 replies updated")
	if got := read(t, "p.md"); got != page("1") {
		t.Errorf("the page became %q", got)
	}
}

var mixedPage = fence("", "> INCR n\n(integer) 1") + fence("", "> INCR n\n(integer) 7") + fence("", "> SHUTDOWN") +
	fence("", "> GET nobody\n\"x\"") + fence("redis", "GET <key>") + fence("redis skip", "PING") + fence("", "HGETALL nobody") +
	fence("", "SET a 1\nLPOP a") + fence("sh", "redis-cli SAVE") + fence("sh", "redis-cli INCR m\n(integer) 2") + fence("python", "x = 1")

func TestBlocksAndCauses(t *testing.T) {
	inFolder(t, map[string]string{"p.md": mixedPage})
	var report check.Report
	if err := json.Unmarshal([]byte(call(t, 1, "check --json p.md")), &report); err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, b := range report.Blocks {
		got = append(got, fmt.Sprint(b.Line, " ", b.Status))
		if b.File != "p.md" || (b.Reason == "") != (b.Status == check.StatusPass) {
			t.Errorf("%+v", b)
		}
	}
	const want = "2 pass, 6 miss, 10 unavailable, 13 miss, 16 skipped, 19 skipped, 23 skipped, 26 skipped, 29 unavailable, 32 miss"
	if strings.Join(got, ", ") != want {
		t.Errorf("got %q", got)
	}
	wantAll(t, call(t, 1, "check p.md"),
		"(1 skipped): 4 misses\n  2 wrong replies\n  1 command not available here\n  1 needs data that the page never made\n")
}

func TestProgressAndAnnotations(t *testing.T) {
	inFolder(t, map[string]string{"a,b.md": fence("", "> ECHO 5%\n\"6%\""), "c.md": ""})
	defer func(delay time.Duration) { progressDelay = delay }(progressDelay)
	progressDelay = 0
	const annotation = "::error file=a%2Cb.md,line=2,title=kvplay%3A a reply differs::ECHO 5%25%0A  - \"6%25\"%0A  + \"5%25\"\n"
	var out, errors strings.Builder
	Run(Host{Args: []string{"check", "."}, Stdout: &out, Stderr: &errors, IsTerminal: true, InActions: true})
	wantAll(t, out.String(), annotation)
	if text := errors.String(); !strings.HasPrefix(text, eraseLine+"Checking page 1 of 2") || !strings.HasSuffix(text, eraseLine) {
		t.Errorf("the progress was %q", text)
	}

	out.Reset()
	errors.Reset()
	Run(Host{Args: []string{"check", "--json", "."}, Stdout: &out, Stderr: &errors, InActions: true})
	if !json.Valid([]byte(out.String())) || errors.String() != annotation {
		t.Errorf("with --json, it printed %q and %q", &out, &errors)
	}
}

func TestConnectionsOfOneEngine(t *testing.T) {
	page := func(item string) string {
		return fence("redis db=q", "> BLPOP q 0\n1) \"q\"\n2) \""+item+"\"\n> LLEN q\n(integer) 1") + fence("redis db=q", "RPUSH q a b")
	}
	inFolder(t, map[string]string{"right.md": page("a"), "wrong.md": page("b")})
	call(t, 0, "check right.md")
	wantAll(t, call(t, 1, "check wrong.md"), "wrong.md:2: BLPOP q 0")
}

func exercise(goal, solution string) string {
	return fence("redis exercise", "SET n 1") + fence("redis goal", goal) + fence("hint", "Try `INCR`.") + fence("redis solution", solution)
}

func TestExercises(t *testing.T) {
	const both = "# a\n> GET a\n\"1\"\n# b\n> GET b\n\"1\"\n# at once: together"
	for _, c := range []struct {
		goal, solution string
		code           int
		want           string
	}{
		{"# two\n> GET n\n\"2\"", "INCR n", 0, "1 exercise"},
		{"# soon\n> TTL n\n(integer) 1..60", "EXPIRE n 60", 0, "0 misses"},
		{"# soon\n> TTL n\n(integer) 1..60", "EXPIRE n 61", 1, "does not reach the goal: soon"},
		{"# one\n> GET n\n\"1\"", "PING", 1, "before the reader has done anything"},
		{"# two\n> INCR n\n(integer) 2", "PING", 1, "may not write"},
		{"> GET n\n\"2\"", "INCR n", 2, "a goal is a # comment"},
		{both, "MULTI\nINCR a\nINCR b\nEXEC", 0, "0 misses"},
		{both + "\n# c\n> GET c\n\"1\"", "INCR c\nMSET a 1 b 1", 0, "0 misses"},
		{both, "INCR a\nINCR b", 1, "must be met at once: together"},
		{"# n\n> GET n\n\"1\"\n" + both, "MSET a 1 b 1", 1, "must be met at once: together"},
		{"# two\n> GET n\n\"2\"\n# at once: alone", "INCR n", 2, "after two or more others"},
		{both + "\n# at once: again", "MSET a 1 b 1", 2, `one "at once" goal`},
	} {
		inFolder(t, map[string]string{"p.md": exercise(c.goal, c.solution)})
		wantAll(t, call(t, c.code, "check p.md"), c.want)
	}
}
