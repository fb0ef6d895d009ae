package example

import "kvplay/engine"

// PlayTogether plays blocks as connections to one engine, as a reader does who runs them in
// turn. What a connection is sent later counts as part of its last command's reply.
func PlayTogether(blocks []Block, o engine.Options) [][]Result {
	s := NewSession(engine.New(o))
	connections, sent := make([]*connection, len(blocks)), make([][]*exchange, len(blocks))
	for i := range blocks {
		connections[i] = &connection{Client: s.engine.Connect()}
	}
	for {
		next, blocked := -1, -1
		for i := len(blocks) - 1; i >= 0; i-- {
			if connections[i].State().Blocked {
				blocked = i
			} else if len(sent[i]) < len(blocks[i].Steps) {
				next = i
			}
		}
		if next >= 0 {
			x := s.sendOn(connections[next], blocks[next].Steps[len(sent[next])], connections)
			x.how.Listens = false // Every connection is on the page, so all of its messages are known.
			sent[next] = append(sent[next], x)
		} else if blocked >= 0 {
			s.waitOut(connections[blocked], connections)
		} else {
			break
		}
	}
	results := make([][]Result, len(blocks))
	for i := range blocks {
		results[i] = s.judgeAll(sent[i])
	}
	return results
}
