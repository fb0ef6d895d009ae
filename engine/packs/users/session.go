package users

import (
	"kvplay/engine/command"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var authCommands = []command.Spec{
	{Name: "AUTH", Arity: -2, Flags: command.ConnectionFlags | command.Fast | command.NoAuth | command.AllowBusy | command.Alters,
		Run: onState((*state).auth), Secrets: wordsFrom(1), Since: "1.0.0",
		Syntax: "[username] password", Summary: "Logs this connection in, as a user or as the default one."},
}

// wordsFrom makes the Secrets of a command whose arguments are all secret.
func wordsFrom(first int) func([]string) []int {
	return func(words []string) (at []int) {
		for i := first; i < len(words); i++ {
			at = append(at, i)
		}
		return at
	}
}

// session is who a connection is.
type session struct {
	server command.Server
	user   string
	// stranger says that it was opened while the default user was closed, and has not logged in.
	stranger bool
}

func sessionOf(c command.Conn) *session { return c.State(packName).(*session) }

func (s *session) Reset() {
	s.user, s.stranger = defaultName, stateOf(s.server).users[defaultName].closed()
}

func (s *session) Describe(info *command.ConnInfo) {
	info.User, info.Stranger = s.user, s.stranger && stateOf(s.server).users[defaultName].closed()
}

func (s *session) Empty() bool { return s.user == defaultName && !s.stranger }

func (s *session) Encode(w *store.Writer) {
	w.String(s.user)
	w.Bool(s.stranger)
}

func (s *session) DecodeFrom(r *store.Reader) {
	if name, stranger := r.String(), r.Bool(); r.Require(stateOf(s.server).HasUser(name)) {
		s.user, s.stranger = name, stranger
	}
}

func (s *state) auth(c *command.Call) reply.Value {
	name := defaultName
	switch {
	case len(c.Args) > 2:
		return command.ErrSyntax
	case len(c.Args) == 2:
		name = c.Args[0]
	case s.users[defaultName].noPassword:
		return reply.Error("ERR AUTH <password> called without any password configured for the default user. " +
			"Are you sure your configuration is correct?")
	}
	if err := s.logIn(c, name, c.Args[len(c.Args)-1]); err != nil {
		return reply.Fail(err)
	}
	return reply.OK
}

// hello is the Login hook.
func (s *state) hello(c *command.Call, credentials []string) error {
	switch {
	case credentials != nil:
		return s.logIn(c, credentials[0], credentials[1])
	case sessionOf(c.Conn).stranger:
		return reply.Error("NOAUTH HELLO must be called with the client already authenticated, otherwise the HELLO <proto> AUTH " +
			"<user> <pass> option can be used to authenticate the client and select the RESP protocol version at the same time")
	}
	return nil
}

func (s *state) logIn(c *command.Call, name, password string) error {
	if u := s.users[name]; u == nil || !u.admits(password) {
		s.log.add(c, name, denial{reason: wrongPassword, object: c.Words[0]})
		return command.ErrWrongPass
	}
	who := sessionOf(c.Conn)
	who.user, who.stranger = name, false
	return nil
}

// connsOf lists the connections that are logged in as a user.
func (s *state) connsOf(name string) (conns []command.Conn) {
	for _, conn := range s.server.Conns() {
		if sessionOf(conn).user == name {
			conns = append(conns, conn)
		}
	}
	return conns
}
