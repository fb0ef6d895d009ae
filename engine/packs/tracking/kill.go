package tracking

import (
	"math"
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/internal/server"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// filter is a condition of CLIENT KILL.
type filter func(command.Conn) bool

func kill(c *command.Call) reply.Value {
	if len(c.Args) == 1 {
		if disconnect(c, map[string]filter{"ADDR": hasAddress(c.Args[0])}) == 0 {
			return reply.Error("ERR No such client")
		}
		return reply.OK
	}
	// Of two filters with one name, the later counts.
	filters := map[string]filter{"SKIPME": func(conn command.Conn) bool { return conn != c.Conn }}
	p := c.Parse(0)
	for p.More() {
		name := p.Keyword()
		p.Check(p.More(), command.ErrSyntax)
		filters[name] = parseFilter(c, p, name)
	}
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	return disconnect(c, filters)
}

func hasAddress(address string) filter {
	return func(conn command.Conn) bool { return conn.Info().Address == address }
}

func parseFilter(c *command.Call, p *command.Parser, name string) filter {
	switch name {
	case "ID":
		id := p.IntAtLeast(1, "ERR client-id should be greater than 0")
		return func(conn command.Conn) bool { return conn.ID() == id }
	case "TYPE":
		kind := server.ParseClientType(p)
		return func(conn command.Conn) bool { return server.ClientType(conn) == kind }
	case "USER":
		user := p.Next()
		p.Check(hasUser(c.Server(), user), reply.Error("ERR No such user '"+num.BeforeNUL(user)+"'"))
		return func(conn command.Conn) bool { return conn.Info().User == user }
	case "ADDR":
		return hasAddress(p.Next())
	case "LADDR":
		ours := p.Next() == server.LocalAddress
		return func(command.Conn) bool { return ours }
	case "SKIPME":
		skips := p.Accept("YES")
		p.Check(skips || p.Accept("NO"), command.ErrSyntax)
		return func(conn command.Conn) bool { return !skips || conn != c.Conn }
	case "MAXAGE":
		seconds := p.IntAtLeast(math.MinInt64, "ERR maxage is not an integer or out of range")
		p.Check(seconds > 0, "ERR maxage should be greater than 0")
		return func(conn command.Conn) bool { return (c.Now()-conn.Profile().ConnectedAt)/1000 >= seconds }
	}
	p.Fail(command.ErrSyntax)
	return nil
}

func hasUser(s command.Server, name string) bool {
	return name == "default" || slices.ContainsFunc(s.PackStates(), func(state command.PackState) bool {
		directory, ok := state.(command.Directory)
		return ok && directory.HasUser(name)
	})
}

// disconnect closes the connections that pass every filter, and counts them.
func disconnect(c *command.Call, filters map[string]filter) (count reply.Int) {
	for _, conn := range c.Server().Conns() {
		passes := true
		for _, filter := range filters {
			passes = passes && filter(conn)
		}
		if passes {
			conn.Disconnect()
			count++
		}
	}
	return count
}
