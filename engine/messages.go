package engine

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
)

// Message is a late reply or a push for one client. One for a Socket has no Text, and
// may have no bytes either: it then only says that Feed has something new to do.
type Message struct {
	Client  int64
	Text    string
	RESP    []byte
	IsError bool
}

// messageBytes is what a Message costs besides its contents.
const messageBytes = 64

// HasMessages reports whether Messages has any to give.
func (e *Engine) HasMessages() bool { return len(e.messages) > 0 }

// Messages returns the late replies and pushes since it was last called, oldest first.
// Together they are bounded as one reply is.
func (e *Engine) Messages() []Message {
	messages := e.messages
	e.messages, e.unread, e.flooded = nil, 0, nil
	return messages
}

// send queues a message for the client.
func (c *Client) send(v reply.Value, protocol int) {
	_, isError := v.(reply.Error)
	e, m := c.engine, Message{Client: c.id, RESP: reply.AppendRESP(nil, v, protocol), IsError: isError}
	if e.sockets[c.id] == nil {
		m.Text = reply.Text(v, protocol)
	}
	e.messages, e.unread = append(e.messages, m), e.unread+m.weight()
}

func (m *Message) weight() int64 {
	if m.Text == "" {
		return messageBytes + int64(len(m.RESP))
	}
	return messageBytes + int64(len(m.Text))
}

// answerLate sends the reply to a request that had to wait.
func (c *Client) answerLate(v reply.Value, r *request) {
	if parts, ok := v.(reply.Sequence); !ok || len(parts) > 0 || c.engine.sockets[c.id] != nil {
		c.send(v, c.protocolFor(r))
	}
}

// push is send for what has no command to refuse: keyspace events and MONITOR's lines.
// nil stands for one that is known not to fit.
// Past the limit the client gets an error, and nothing more until the messages are read.
func (c *Client) push(v reply.Value) {
	e := c.engine
	switch room := (command.Room{Used: e.unread, Text: true}); {
	case e.flooded[c.id]:
	case v != nil && room.Take(v):
		c.send(v, c.protocol)
	case e.sockets[c.id] != nil: // It would take the error for the reply to its next command.
		c.disconnect()
	default:
		if e.flooded == nil {
			e.flooded = map[int64]bool{}
		}
		e.flooded[c.id] = true
		c.send(errMessagesLost, c.protocol)
	}
}
