//go:build js && wasm

package main

func accept(r *request, w *response) error {
	w.number(r.engine.Accept().ID())
	return nil
}

// feed takes one block. It answers with the bytes to send and, after them, how many it left
// unread, whether the socket is blocked and whether it is closed.
func feed(r *request, w *response) error {
	data, _ := cutBlock(r.body)
	socket := r.engine.Socket(r.clientID)
	if socket != nil {
		w.buffer, data = socket.Feed(w.buffer, data)
	}
	w.number(int64(len(data)))
	w.boolean(socket != nil && socket.Blocked())
	w.boolean(socket == nil || socket.Closed())
	return nil
}

func closeSocket(r *request, _ *response) error {
	if socket := r.engine.Socket(r.clientID); socket != nil {
		socket.Close()
	}
	return nil
}
