package users_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/enginetest"
	"kvplay/engine/packs"
	"kvplay/engine/reply"
)

func TestTranscripts(t *testing.T) { enginetest.Play(t, "testdata/*.txt", packs.All()...) }

var full = engine.Options{Packs: packs.All()}

func TestASnapshotHoldsTheUsers(t *testing.T) {
	e := engine.New(full)
	c := e.Connect()
	c.Exec("ACL SETUSER u on >pw %RW~* ~a &b +@read -get (+select|0 %W~c)")
	snapshot := e.Snapshot()
	restored, err := engine.Restore(snapshot, full)
	if err != nil {
		t.Fatal(err)
	}
	again := restored.Connect()
	if got, want := again.Exec("ACL LIST"), c.Exec("ACL LIST"); got != want || again.Exec("AUTH u pw") != "OK" {
		t.Errorf("the users are\n%s\nwant\n%s", got, want)
	}
	if _, err := engine.Restore(snapshot, engine.Options{}); err != engine.ErrNeedsFull { //nolint:errorlint // never wrapped
		t.Errorf("the core build gave %v", err)
	}
	c.Exec("ACL DELUSER u")
	if _, err := engine.Restore(e.Snapshot(), engine.Options{}); err != nil {
		t.Errorf("with no user left, the core build gave %v", err)
	}
}

func TestALockedOutReaderIsToldAndCanStillLook(t *testing.T) {
	for _, lines := range []string{
		"CONFIG SET requirepass pw; RESET; GET k",
		"ACL SETUSER default -@all; GET k",
		"ACL SETUSER u on nopass; AUTH u x; ACL SETUSER u +@all",
	} {
		e := engine.New(full)
		c := e.Connect()
		last := c.Run("SET k v")
		for line := range strings.SplitSeq(lines, "; ") {
			last = c.Run(line)
		}
		if !strings.Contains(last.Note, "Reset button") {
			t.Errorf("%s: %s has the note %q", lines, last.Text, last.Note)
		}
		if got := e.Look(engine.Look{Words: []string{"GET", "k"}, Count: 1}); got != reply.Bulk("v") {
			t.Errorf("%s: a look gave %v", lines, got)
		}
	}
}

func TestDenialsAreCounted(t *testing.T) {
	e := engine.New(full)
	admin, c := e.Connect(), e.Connect()
	admin.Exec("ACL SETUSER u on nopass +get +publish")
	for _, line := range []string{"AUTH u x", "AUTH nobody x", "PING", "PING", "GET k", "GET k", "GET k", "PUBLISH c m"} {
		c.Exec(line)
	}
	admin.Exec("ACL DRYRUN u PING")
	counts := func() string {
		return fmt.Sprint(regexp.MustCompile(`(auth|cmd|key|channel):\d+`).FindAllString(admin.Exec("INFO stats"), -1))
	}
	if got := counts(); got != "[auth:1 cmd:2 key:3 channel:1]" {
		t.Errorf("the counts are %s", got)
	}
	if admin.Exec("CONFIG RESETSTAT"); counts() != "[auth:0 cmd:0 key:0 channel:0]" {
		t.Errorf("after RESETSTAT the counts are %s", counts())
	}
}

func TestGeneratedPasswordsHaveTheirBits(t *testing.T) {
	c := engine.New(full).Connect()
	for line, digits := range map[string]int{"ACL GENPASS": 64, "ACL GENPASS 5": 2, "ACL GENPASS 4096": 1024} {
		if got := strings.Trim(c.Exec(line), `"`); len(got) != digits || strings.Trim(got, "0123456789abcdef") != "" {
			t.Errorf("%s gave %s", line, got)
		}
	}
}

func TestUsersAreBounded(t *testing.T) {
	c := engine.New(full).Connect()
	refused := func(words ...string) bool {
		err, _ := c.Do(words...).(reply.Error)
		return strings.Contains(string(err), "playground's limit")
	}
	selectors := append([]string{"ACL", "SETUSER", "u"}, slices.Repeat([]string{"()"}, 3000)...)
	if refused(selectors...) || !refused(selectors...) {
		t.Error("a user should have room for 3000 selectors, and not for 6000")
	}
	made, pattern := 0, "~"+strings.Repeat("k", 60_000)
	for made < 1000 && !refused("ACL", "SETUSER", fmt.Sprint(made), pattern) {
		made++
	}
	if made < 200 || made > 280 {
		t.Errorf("%d users of 60 KB fit in 16 MiB", made)
	}
}

func TestACommandRefusedAsItWakesHasNotRun(t *testing.T) {
	e := engine.New(full)
	admin := e.Connect()
	e.Connect().Exec("BLPOP jobs 0")
	admin.Exec("ACL SETUSER default -blpop")
	admin.Exec("RPUSH jobs a")
	if got := admin.Exec("INFO commandstats"); !regexp.MustCompile(`cmdstat_blpop:calls=0,.*rejected_calls=1,failed_calls=0`).MatchString(got) {
		t.Errorf("INFO has\n%s", got)
	}
}
