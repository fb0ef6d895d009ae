package users

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

const editFlags = command.AdminFlags | command.Alters

var aclCommands = []command.Spec{
	{Name: "ACL CAT", Arity: -2, Flags: command.ConnectionFlags | command.Unordered, Run: onState((*state).showCategory), Since: "6.0.0",
		Syntax: "[category]", Summary: "Lists the categories that rules can name, or the commands in one."},
	{Name: "ACL DELUSER", Arity: -3, Flags: editFlags, Run: onState((*state).deleteUsers), Secrets: wordsFrom(2), Since: "6.0.0",
		Syntax: "username [username ...]", Summary: "Removes users, and closes their connections."},
	{Name: "ACL DRYRUN", Arity: -4, Flags: command.AdminFlags, Run: onState((*state).dryRun), Since: "7.0.0",
		Syntax: "username command [arg [arg ...]]", Summary: "Tells whether a user could run a command, without running it."},
	{Name: "ACL GENPASS", Arity: -2, Flags: command.ConnectionFlags | command.Varies, Run: generatePassword, Since: "6.0.0",
		Syntax: "[bits]", Summary: "Makes up a password. Here it comes from the engine's seed, and is not for real use."},
	{Name: "ACL GETUSER", Arity: 3, Flags: command.AdminFlags, Run: onState((*state).getUser), Secrets: wordsFrom(2), Since: "6.0.0",
		Syntax: "username", Summary: "Describes a user: its flags, password hashes and permissions."},
	{Name: "ACL LIST", Arity: 2, Flags: command.AdminFlags, Run: onState((*state).listRules), Since: "6.0.0",
		Summary: "Shows each user as the rules that would make it."},
	{Name: "ACL LOAD", Arity: 2, Flags: command.AdminFlags, Run: noFile, Since: "6.0.0",
		Summary: "Reads the users from the server's ACL file. Here there is none."},
	{Name: "ACL LOG", Arity: -2, Flags: command.AdminFlags | command.Varies, Run: onState((*state).showLog), Since: "6.0.0",
		Syntax: "[count | RESET]", Summary: "Lists the latest refused commands and failed logins, or forgets them."},
	{Name: "ACL SAVE", Arity: 2, Flags: command.AdminFlags, Run: noFile, Since: "6.0.0",
		Summary: "Writes the users to the server's ACL file. Here there is none."},
	{Name: "ACL SETUSER", Arity: -3, Flags: editFlags, Run: onState((*state).setUser), Secrets: wordsFrom(2), Since: "6.0.0",
		Syntax: "username [rule [rule ...]]", Summary: "Makes a user, or applies more rules to one."},
	{Name: "ACL USERS", Arity: 2, Flags: command.AdminFlags, Run: onState((*state).listNames), Since: "6.0.0",
		Summary: "Lists the names of the users."},
	{Name: "ACL WHOAMI", Arity: 2, Flags: command.ConnectionFlags, Run: whoAmI, Since: "6.0.0",
		Summary: "Tells which user this connection is."},
	command.HelpFor("ACL", "6.0.0"),
}

func (s *state) setUser(c *command.Call) reply.Value {
	name := c.Args[0]
	if hasSpace(name) {
		return reply.Error("ERR Usernames can't contain spaces or null characters")
	}
	e := editor{&s.catalog, selector{allChannels: s.server.Settings().Get("acl-pubsub-default") == "allchannels"}}
	u := e.newUser()
	if old := s.users[name]; old != nil {
		u = old.clone()
	}
	if err := e.edit(u, c.Args[1:]); err != nil {
		return reply.Fail(err)
	}
	if growth := s.growth(name, u); growth > 0 && s.bytes+growth > maxAllBytes {
		return errUsersTooBig
	}
	s.put(strings.Clone(name), u)
	for _, conn := range s.connsOf(name) {
		if !u.mayListen(conn) {
			conn.Disconnect()
		}
	}
	return reply.OK
}

func (s *state) deleteUsers(c *command.Call) reply.Value {
	if slices.Contains(c.Args, defaultName) {
		return reply.Error("ERR The 'default' user cannot be removed")
	}
	var deleted reply.Int
	for _, name := range c.Args {
		if s.HasUser(name) {
			s.put(name, nil)
			deleted++
		}
	}
	// The caller may be one of them, with more of its transaction to run.
	if who := sessionOf(c.Conn); !s.HasUser(who.user) {
		who.Reset()
		c.Conn.Disconnect()
	}
	for _, conn := range s.server.Conns() {
		if !s.HasUser(sessionOf(conn).user) {
			conn.Disconnect()
		}
	}
	return deleted
}

func (s *state) getUser(c *command.Call) reply.Value {
	u := s.users[c.Args[0]]
	if u == nil {
		return reply.Nil
	}
	var selectors reply.Array
	for _, s := range u.selectors[1:] {
		selectors = append(selectors, reply.Map(reply.Strings(s.fields())))
	}
	return slices.Concat(
		reply.Map{reply.Bulk("flags"), reply.Set(reply.Strings(u.flags())), reply.Bulk("passwords"), reply.Strings(u.hashes)},
		reply.Map(reply.Strings(u.selectors[0].fields())),
		reply.Map{reply.Bulk("selectors"), selectors},
	)
}

func (s *state) listNames(*command.Call) reply.Value { return reply.Strings(s.names()) }

func (s *state) listRules(*command.Call) reply.Value {
	var lines reply.Array
	for _, name := range s.names() {
		lines = append(lines, reply.Bulk("user "+name+" "+strings.Join(s.users[name].words(), " ")))
	}
	return lines
}

func whoAmI(c *command.Call) reply.Value { return reply.Bulk(sessionOf(c.Conn).user) }

func (s *state) dryRun(c *command.Call) reply.Value {
	name, words := c.Args[0], c.Args[1:]
	if !s.HasUser(name) {
		return reply.Error("ERR User '" + num.BeforeNUL(name) + "' not found")
	}
	spec, _ := s.table.Resolve(words)
	switch {
	case spec == nil || len(spec.Subs) > 0 && len(words) > 1:
		return reply.Error("ERR Command '" + num.BeforeNUL(words[0]) + "' not found")
	case !spec.Takes(len(words)):
		return command.ArityError(spec)
	}
	switch d, err := s.check(s.users[name], spec, words); {
	case err != nil:
		return reply.Fail(err)
	case d.reason != allowed:
		return reply.Bulk(d.explain(name))
	}
	return reply.OK
}

func (s *state) showCategory(c *command.Call) reply.Value {
	switch {
	case len(c.Args) == 0:
		return reply.Strings(s.allCategories())
	case len(c.Args) > 1:
		return command.SubcommandError(c)
	case !slices.Contains(s.allCategories(), command.Lower(c.Args[0])):
		return reply.Error("ERR Unknown category '" + command.Quotable(c.Args[0]) + "'")
	}
	return reply.Strings(s.members(command.Lower(c.Args[0])))
}

func generatePassword(c *command.Call) reply.Value {
	if len(c.Args) > 1 {
		return command.SubcommandError(c)
	}
	bits, p := int64(256), c.Parse(0)
	if p.More() {
		bits = p.Int()
	}
	p.Check(bits > 0 && bits <= 4096, "ERR ACL GENPASS argument must be the number of bits for the output password, a positive number up to 4096")
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	digits := make([]byte, (bits+3)/4)
	for i := range digits {
		digits[i] = "0123456789abcdef"[c.DB.Store.Random.IntN(16)]
	}
	return reply.Bulk(digits)
}

func noFile(*command.Call) reply.Value {
	return reply.Error("ERR This Redis instance is not configured to use an ACL file. You may want to specify users via the ACL SETUSER " +
		"command and then issue a CONFIG REWRITE (assuming you have a Redis configuration file set) in order to store users in the Redis configuration.")
}
