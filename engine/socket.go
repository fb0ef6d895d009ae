package engine

import (
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/internal/resp"
	"kvplay/engine/reply"
)

// Socket is a connection that speaks in bytes, as a Redis client library does. What it gets
// between calls to Feed comes as Messages, after which the host should call Feed again.
type Socket struct {
	client *Client
	parser resp.Parser
}

// batchBytes is about as much as one Feed gives, so that the host can wait for a slow reader.
const batchBytes = 256 << 10

// Accept opens a Socket.
func (e *Engine) Accept() *Socket {
	s := &Socket{client: e.Connect()}
	s.parser.IsStranger = func() bool { return conn{s.client}.Info().Stranger }
	if e.sockets == nil {
		e.sockets = map[int64]*Socket{}
	}
	e.sockets[s.ID()] = s
	return s
}

// Socket returns the open Socket with that ID, or nil.
func (e *Engine) Socket(id int64) *Socket { return e.sockets[id] }

// ID is the number that CLIENT ID gives.
func (s *Socket) ID() int64 { return s.client.id }

// Blocked reports whether Feed will take nothing until a Message has come for the Socket.
func (s *Socket) Blocked() bool { return s.client.waiting != nil }

// Closed reports whether the connection has ended: by Close, QUIT, CLIENT KILL or a protocol error.
func (s *Socket) Closed() bool { return s.client.closed }

// Close ends the connection.
func (s *Socket) Close() {
	s.parser = resp.Parser{}
	s.client.Close()
	delete(s.client.engine.sockets, s.ID())
}

// hangUp is Close by the server's choice, which the host has to be told of.
func (s *Socket) hangUp() {
	s.client.send(reply.Sequence{}, 2)
	s.Close()
}

// Feed runs the commands in data, which may start and end anywhere, and appends their replies
// and the connection's pushes to dst. It returns what it left unread: it stops when the
// Socket blocks or closes, and after a batch of replies or Messages.
func (s *Socket) Feed(dst, data []byte) (out, unread []byte) {
	c, e, start := s.client, s.client.engine, len(dst)
	dst = s.takeMessages(dst, 0)
	for len(data) > 0 && !s.Blocked() && !s.Closed() {
		words, rest, err := s.parser.Next(data)
		data = rest
		switch {
		case err != nil:
			dst = reply.AppendRESP(dst, c.unlessMuted(reply.Fail(err)), 2)
			s.Close()
		case words == nil:
		case command.Is(words[0], "POST") || command.Is(words[0], "HOST:"): // A web page may be trying to send commands.
			dst = dst[:start]
			s.Close()
		default:
			dst = s.run(dst, words)
		}
		if len(dst)-start > batchBytes || e.unread > batchBytes {
			break
		}
	}
	return dst, data
}

func (s *Socket) run(dst []byte, words []string) []byte {
	c := s.client
	if command.Is(words[0], "QUIT") { // For other clients it starts a new connection.
		defer s.Close()
	}
	earlier, protocol := len(c.engine.messages), c.protocol
	if v := c.Do(words...); v != nil {
		if !s.Closed() { // HELLO is answered in the protocol that it chose.
			protocol = c.protocol
		}
		dst = reply.AppendRESP(dst, v, protocol)
	}
	return s.takeMessages(dst, earlier)
}

// takeMessages moves its own from that index on to dst, so that they keep their place among the replies.
func (s *Socket) takeMessages(dst []byte, from int) []byte {
	e := s.client.engine
	if from == len(e.messages) {
		return dst
	}
	others := slices.DeleteFunc(e.messages[from:], func(m Message) bool {
		if m.Client == s.ID() {
			dst, e.unread = append(dst, m.RESP...), e.unread-m.weight()
		}
		return m.Client == s.ID()
	})
	e.messages = e.messages[:from+len(others)]
	return dst
}
