package differential

import (
	"bufio"
	"fmt"
	"net"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"
	"time"

	"kvplay/engine/reply"
)

// How long to wait for a reply that the engine gave. Only a failing run waits it out.
const (
	patience      = 20 * time.Second
	shortPatience = 100 * time.Millisecond
)

// server is a redis-server that the test started, with a connection for housekeeping.
type server struct {
	address  string
	control  *connection
	settings map[string]string // as it started
}

func startServer(t *testing.T) *server {
	path, err := exec.LookPath("redis-server")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip("redis-server is not installed")
	} else if err != nil {
		t.Fatal(err)
	}
	for range 3 { // Another process may take the port first.
		if s := launch(t, path); s != nil {
			return s
		}
	}
	t.Fatal("redis-server did not start")
	return nil
}

func launch(t *testing.T, path string) *server {
	probe := must(net.Listen("tcp", "127.0.0.1:0"))
	address := probe.Addr().(*net.TCPAddr)
	probe.Close()
	process := exec.Command(path, "--bind", "127.0.0.1", "--port", strconv.Itoa(address.Port), "--save", "", "--dir", t.TempDir())
	process.Env = append(os.Environ(), "LC_ALL=C") // SORT ALPHA follows the locale.
	log := bufio.NewScanner(must(process.StdoutPipe()))
	if err := process.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		_ = process.Process.Kill()
		_ = process.Wait()
	})
	// Only its own log proves that the server on the port, which the test will flush, is ours.
	for log.Scan() {
		if strings.Contains(log.Text(), "Ready to accept connections") {
			go func() {
				for log.Scan() { // A full pipe would stall the server.
				}
			}()
			s := &server{address: address.String()}
			s.control = s.connect()
			s.checkVersion(t)
			return s
		}
	}
	return nil
}

// knownVersion starts the version of the servers whose differences versions_test.go holds.
const knownVersion = "7.0."

// checkVersion keeps another server's differences from being taken for the engine's faults.
func (s *server) checkVersion(t *testing.T) {
	_, rest, _ := strings.Cut(s.control.do("INFO", "server").text, "redis_version:")
	version, _, _ := strings.Cut(rest, "\r")
	if strings.HasPrefix(version, knownVersion) {
		return
	}
	message := fmt.Sprintf("redis-server is version %s, and this test knows only %sx", version, knownVersion)
	if os.Getenv("CI") != "" {
		t.Fatal(message)
	}
	t.Skip(message)
}

// reset ends every other connection and empties the server.
func (s *server) reset() {
	s.restoreSettings()
	for _, line := range []string{"CLIENT KILL TYPE normal", "CLIENT KILL TYPE pubsub", "FLUSHALL", "SCRIPT FLUSH", "FUNCTION FLUSH"} {
		s.control.do(strings.Fields(line)...)
	}
	for _, user := range s.control.do("ACL", "USERS").leaves() {
		s.control.do("ACL", "DELUSER", user) // The default one refuses to go.
	}
	s.control.do("ACL", "LOG", "RESET")
	s.control.do("CONFIG", "SET", "notify-keyspace-events", "") // CONFIG GET does not show all of it.
	s.control.do("SLOWLOG", "RESET")
}

type connection struct {
	net.Conn
	in *bufio.Reader
	id string
}

func (s *server) connect() *connection {
	socket := must(net.Dial("tcp", s.address)).(*net.TCPConn)
	_ = socket.SetLinger(0) // A long run would use up the ports.
	c := &connection{Conn: socket, in: bufio.NewReader(socket)}
	c.id = c.do("CLIENT", "ID").text
	return c
}

func (c *connection) send(words []string) {
	_, _ = c.Write(reply.AppendRESP(nil, reply.Strings(words), 2)) // A failure shows in the next read.
}

// arrives reports whether there is something to read within the time.
func (c *connection) arrives(within time.Duration) bool {
	_ = c.SetReadDeadline(time.Now().Add(within))
	_, err := c.in.Peek(1)
	return err == nil
}

func (c *connection) receive(within time.Duration) (*frame, error) {
	_ = c.SetReadDeadline(time.Now().Add(within))
	return readFrame(c.in)
}

func (c *connection) do(words ...string) *frame {
	c.send(words)
	f, err := c.receive(patience)
	if err != nil {
		panic(fmt.Sprintf("redis-server did not answer %q: %v", words, err))
	}
	return f
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// The Makefile runs this by itself, to show why the comparison is skipped.
func TestTheServerIsKnown(t *testing.T) { startServer(t) }
