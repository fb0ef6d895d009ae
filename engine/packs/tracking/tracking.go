package tracking

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

const switchFlags = command.ConnectionFlags | command.Alters

var trackingCommands = []command.Spec{
	{Name: "CLIENT TRACKING", Arity: -3, Flags: switchFlags, Run: onClient((*client).track), Since: "6.0.0",
		Syntax:  "<ON | OFF> [REDIRECT client-id] [PREFIX prefix [PREFIX prefix ...]] [BCAST] [OPTIN] [OPTOUT] [NOLOOP]",
		Summary: "Asks to be told when a key that this connection has read, or any with a prefix, changes."},
	{Name: "CLIENT CACHING", Arity: 3, Flags: switchFlags, Run: onClient((*client).cache), Since: "6.0.0",
		Syntax: "<YES | NO>", Summary: "Says whether to track the keys of the next command, under OPTIN or OPTOUT."},
	{Name: "CLIENT GETREDIR", Arity: 2, Flags: command.ConnectionFlags, Run: getRedirect, Since: "6.0.0",
		Summary: "Tells which connection gets this one's invalidations: 0 for itself, -1 if it does not track."},
	{Name: "CLIENT TRACKINGINFO", Arity: 2, Flags: command.ConnectionFlags, Run: onClient((*client).describeTracking), Since: "6.2.0",
		Summary: "Describes how this connection tracks keys."},
}

// kvplay's own limit: each new prefix is compared with every other.
const (
	maxPrefixes    = 1024
	maxPrefixBytes = 4096

	errTooManyPrefixes = reply.Error("ERR the connection would exceed the playground's limit of 1024 prefixes of 4 KiB each")
)

const (
	beforeDisabling = " before disabling tracking for this client, and then re-enabling it with a different mode."
	mustNotOverlap  = "'. Prefixes for a single client must not overlap."
)

// options are those of CLIENT TRACKING.
type options struct {
	modes    mode
	redirect int64
	prefixes []string
}

func parseOptions(call *command.Call) (o options, err error) {
	p := call.Parse(1)
	for p.More() {
		switch p.Keyword() {
		case "REDIRECT":
			p.Check(o.redirect == 0 || !p.More(), "ERR A client can only redirect to a single other client")
			o.redirect = p.Int()
			p.Check(call.Server().Conn(o.redirect) != nil, "ERR The client ID you want redirect to does not exist")
		case "PREFIX":
			o.prefixes = append(o.prefixes, strings.Clone(p.Next()))
		case "BCAST":
			o.modes |= broadcast
		case "OPTIN":
			o.modes |= optIn
		case "OPTOUT":
			o.modes |= optOut
		case "NOLOOP":
			o.modes |= noLoop
		default:
			p.Fail(command.ErrSyntax)
		}
	}
	return o, p.Err
}

func (c *client) track(call *command.Call) reply.Value {
	o, err := parseOptions(call)
	switch {
	case err != nil:
		return reply.Fail(err)
	case command.Is(call.Args[0], "OFF"):
		c.modes, c.redirect, c.prefixes = 0, 0, nil
		return reply.OK
	case !command.Is(call.Args[0], "ON"):
		return command.ErrSyntax
	}
	if err := c.checkOptions(o); err != nil {
		return reply.Fail(err)
	}
	if o.modes&broadcast != 0 && o.prefixes == nil {
		o.prefixes = []string{""}
	}
	c.modes, c.redirect, c.prefixes = on|o.modes|c.modes&caching, o.redirect, append(c.prefixes, o.prefixes...)
	slices.Sort(c.prefixes)
	c.prefixes = slices.Compact(c.prefixes)
	stateOf(c.conn).add(c)
	return reply.OK
}

func (c *client) checkOptions(o options) error {
	const opts = optIn | optOut
	switch broadcasts := o.modes&broadcast != 0; {
	case o.prefixes != nil && !broadcasts:
		return reply.Error("ERR PREFIX option requires BCAST mode to be enabled")
	case c.is(on) && c.is(broadcast) != broadcasts:
		return reply.Error("ERR You can't switch BCAST mode on/off" + beforeDisabling)
	case broadcasts && o.modes&opts != 0:
		return reply.Error("ERR OPTIN and OPTOUT are not compatible with BCAST")
	case o.modes&opts == opts:
		return reply.Error("ERR You can't specify both OPTIN mode and OPTOUT mode")
	case (o.modes|c.modes)&opts == opts:
		return reply.Error("ERR You can't switch OPTIN/OPTOUT mode" + beforeDisabling)
	case len(c.prefixes)+len(o.prefixes) > maxPrefixes || slices.ContainsFunc(o.prefixes, func(p string) bool { return len(p) > maxPrefixBytes }):
		return errTooManyPrefixes
	}
	for i, prefix := range o.prefixes {
		if err := checkOverlap(prefix, c.prefixes, "an existing"); err != nil {
			return err
		}
		if err := checkOverlap(prefix, o.prefixes[i+1:], "another provided"); err != nil {
			return err
		}
	}
	return nil
}

func checkOverlap(prefix string, others []string, which string) error {
	for _, other := range others {
		if strings.HasPrefix(prefix, other) || strings.HasPrefix(other, prefix) {
			return reply.Error("ERR Prefix '" + num.BeforeNUL(prefix) + "' overlaps with " + which + " prefix '" + num.BeforeNUL(other) + mustNotOverlap)
		}
	}
	return nil
}

func (c *client) cache(call *command.Call) reply.Value {
	switch answer := command.Upper(call.Args[0]); {
	case !c.is(on):
		return reply.Error("ERR CLIENT CACHING can be called only when the client is in tracking mode with OPTIN or OPTOUT mode enabled")
	case answer != "YES" && answer != "NO":
		return command.ErrSyntax
	case answer == "YES" && !c.is(optIn):
		return reply.Error("ERR CLIENT CACHING YES is only valid when tracking is enabled in OPTIN mode.")
	case answer == "NO" && !c.is(optOut):
		return reply.Error("ERR CLIENT CACHING NO is only valid when tracking is enabled in OPTOUT mode.")
	}
	c.modes |= caching
	return reply.OK
}

// spendCaching ends the exception of CLIENT CACHING after the command that it was for. Another
// CLIENT command does not count, and a transaction counts as one.
func (c *client) spendCaching(call *command.Call) {
	c.modes &^= blockedCaching
	if !c.is(caching) || strings.HasPrefix(call.Spec.Name, "CLIENT ") || c.conn.Info().Queued >= 0 {
		return
	}
	if c.modes &^= caching; call.Wait != nil {
		c.modes |= blockedCaching
	}
}

// tracks reports whether to remember the keys of a command that the client ran. Of a script, only
// what its commands read counts.
func (c *client) tracks(call *command.Call) bool {
	if !c.is(on) || c.is(broadcast) || !call.Spec.Has(command.ReadOnly) || call.Spec.Group == "scripting" {
		return false
	}
	excepted := c.is(caching) || call.Origin == command.Woken && c.is(blockedCaching)
	return !c.is(optIn|optOut) || c.is(optIn) == excepted
}

// hearsOf reports whether the client is told of what actor changed. That is nil for expiry and eviction.
func (c *client) hearsOf(actor *client) bool { return c.is(on) && (c != actor || !c.is(noLoop)) }

// send delivers an invalidation: a list of keys, or nil for all. RESP2 has no pushes, so there only
// a subscriber can take one, and only for another connection.
func (c *client) send(keys reply.Value) {
	to := c.conn
	if c.redirect != 0 {
		to = c.conn.Server().Conn(c.redirect)
	}
	if to == nil {
		if c.modes |= brokenRedirect; c.conn.Info().Protocol == 3 {
			c.conn.Push(reply.Push{reply.Bulk("tracking-redir-broken"), reply.Int(c.redirect)})
		}
	} else if info := to.Info(); info.Protocol == 3 {
		to.Push(reply.Push{reply.Bulk("invalidate"), keys})
	} else if c.redirect != 0 && info.Subscribed() {
		to.Push(reply.Push{reply.Bulk("message"), reply.Bulk("__redis__:invalidate"), keys})
	}
}

func getRedirect(call *command.Call) reply.Value { return reply.Int(call.Conn.Info().Redirect) }

func (c *client) describeTracking(call *command.Call) reply.Value {
	var flags reply.Set
	when := func(set bool, name reply.Bulk) {
		if set {
			flags = append(flags, name)
		}
	}
	when(c.is(on), "on")
	when(!c.is(on), "off")
	when(c.is(broadcast), "bcast")
	when(c.is(optIn), "optin")
	when(c.is(optIn) && c.is(caching), "caching-yes")
	when(c.is(optOut), "optout")
	when(c.is(optOut) && c.is(caching), "caching-no")
	when(c.is(noLoop), "noloop")
	when(c.is(brokenRedirect), "broken_redirect")
	return reply.Map{
		reply.Bulk("flags"), flags, reply.Bulk("redirect"), getRedirect(call), reply.Bulk("prefixes"), reply.Strings(c.prefixes),
	}
}
