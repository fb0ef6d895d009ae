package engine_test

import (
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/packs"
)

func feed(t *testing.T, s *engine.Socket, input, want, wantUnread string) {
	t.Helper()
	if got, unread := s.Feed(nil, []byte(input)); string(got) != want || string(unread) != wantUnread {
		t.Errorf("%.60q gave %.200q and left %.60q; want %.200q and %.60q", input, got, unread, want, wantUnread)
	}
}

func TestASocketAnswersAPipelineInOrderWithItsPushes(t *testing.T) {
	s := engine.New(engine.Options{}).Accept()
	s.Feed(nil, []byte("HELLO 3\r\nSUBSCRIBE c\r\n"))
	feed(t, s, "PUBLISH c m\r\nGET k\r\n*2\r\n$4\r\nEC", ":1\r\n>3\r\n$7\r\nmessage\r\n$1\r\nc\r\n$1\r\nm\r\n_\r\n", "")
	feed(t, s, "HO\r\n$1\r\na\r\n", "$1\r\na\r\n", "")
}

func TestABlockedSocketReadsNoFurther(t *testing.T) {
	e := engine.New(engine.Options{})
	s := e.Accept()
	feed(t, s, "PING\r\nBLPOP q 0\r\nPING\r\n", "+PONG\r\n", "PING\r\n")
	feed(t, s, "PING\r\n", "", "PING\r\n")
	e.Connect().Do("RPUSH", "q", "a")
	feed(t, s, "PING\r\n", "*2\r\n$1\r\nq\r\n$1\r\na\r\n+PONG\r\n", "")
	if e.HasMessages() {
		t.Error("the late reply is there twice")
	}
}

func TestWhatClosesASocket(t *testing.T) {
	for input, want := range map[string]string{
		"PING\r\nQUIT\r\n":                    "+PONG\r\n+OK\r\n",
		"MULTI\r\nquit\r\n":                   "+OK\r\n+OK\r\n",
		"PING\r\n*x\r\n":                      "+PONG\r\n-ERR Protocol error: invalid multibulk length\r\n",
		"POST / HTTP/1.1\r\n":                 "",
		"GET / HTTP/1.1\r\nHost: example\r\n": "",
	} {
		e := engine.New(engine.Options{})
		s := e.Accept()
		got, _ := s.Feed(nil, []byte(input+"SET k v\r\n"))
		if string(got) != want || !s.Closed() || e.Client(s.ID()) != nil || e.Socket(s.ID()) != nil {
			t.Errorf("%q gave %q, and closed is %v", input, got, s.Closed())
		}
		if e.Connect().Exec("EXISTS k") != "(integer) 0" {
			t.Errorf("the command after %q ran", input)
		}
	}
}

func TestFeedStopsAfterABatch(t *testing.T) {
	e := engine.New(engine.Options{})
	s, listener, large := e.Accept(), e.Accept(), strings.Repeat("x", 1<<20)
	e.Connect().Do("SET", "k", large)
	feed(t, s, "GET k\r\nGET k\r\n", "$1048576\r\n"+large+"\r\n", "GET k\r\n")
	listener.Feed(nil, []byte("SUBSCRIBE c\r\n"))
	feed(t, s, "*3\r\n$7\r\nPUBLISH\r\n$1\r\nc\r\n$1048576\r\n"+large+"\r\nPING\r\n", ":1\r\n", "PING\r\n")
}

func TestTheHostHearsOfASocketThatWasKilledOrWokenInSilence(t *testing.T) {
	e := engine.New(engine.Options{Packs: packs.All()})
	muted, idle, c := e.Accept(), e.Accept(), e.Connect()
	feed(t, muted, "CLIENT REPLY SKIP\r\nBLPOP q 0\r\n", "", "")
	c.Do("RPUSH", "q", "a")
	c.Do("CLIENT", "KILL", "ID", "2")
	got := e.Messages()
	if len(got) != 2 || got[0].Client != muted.ID() || got[1].Client != idle.ID() || len(got[0].RESP)+len(got[1].RESP) > 0 {
		t.Errorf("the messages are %v", got)
	}
	if muted.Blocked() || !idle.Closed() {
		t.Errorf("blocked is %v, and closed %v", muted.Blocked(), idle.Closed())
	}
	feed(t, muted, "CLIENT KILL ID 1 SKIPME no\r\nPING\r\n", ":1\r\n", "PING\r\n")
}

func TestAFloodedSocketIsClosed(t *testing.T) {
	e := engine.New(engine.Options{Packs: packs.All()})
	monitor := e.Accept()
	feed(t, monitor, "MONITOR\r\n", "+OK\r\n", "")
	e.Connect().Do("EVAL", "local s = ('x'):rep(2^23) for i = 1, 9 do redis.call('EXISTS', s) end", "0")
	if !monitor.Closed() {
		t.Error("it is still open, though it missed lines")
	}
}

func TestASocketMaySendLittleUntilItLogsIn(t *testing.T) {
	e := engine.New(engine.Options{Packs: packs.All()})
	e.Connect().Do("CONFIG", "SET", "requirepass", "secret")
	feed(t, e.Accept(), "*11\r\n", "-ERR Protocol error: unauthenticated multibulk length\r\n", "\n")
	feed(t, e.Accept(), "AUTH secret\r\n*11\r\n", "+OK\r\n", "")
}
