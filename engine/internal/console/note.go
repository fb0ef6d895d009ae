package console

import (
	"strings"

	"kvplay/engine/command"
)

// This file explains what a connection or a tab will not do.

// listening explains a command that would run, if its connection were not taken up.
func (*Console) listening(l *Line) Advice {
	const rest = ". Use another connection, or end this with Stop or Ctrl+C."
	switch {
	case l.failedWith("only (P|S)SUBSCRIBE"):
		return Advice{Note: "This connection is subscribed, so it only listens" + rest, NeedsOtherClient: true}
	case l.failedWith("Replica can't interact"):
		return Advice{Note: "This connection is in MONITOR, so it only watches" + rest, NeedsOtherClient: true}
	}
	return Advice{}
}

// reasons says why commands are not available, by parts of their names. The last is for all others.
var reasons = [...]struct{ parts, why string }{
	{"CLUSTER ASKING READONLY READWRITE", "It is for a cluster, and this is a single server."},
	{"MIGRATE SYNC REPL SLAVEOF FAILOVER", "It talks to other servers, which a browser tab cannot reach."},
	{"SAVE AOF BACKUP REWRITE LOAD", "It works with the server's files, and a browser tab has no disk."},
	{"", "It is for those who run or debug a server process, and there is none here."},
}

func (*Console) unavailable(l *Line) Advice {
	if !l.failedWith("is not available") || l.Spec == nil || !l.Spec.Has(command.Unavailable) {
		return Advice{}
	}
	for _, reason := range reasons {
		for _, part := range strings.Split(reason.parts, " ") {
			if strings.Contains(l.Spec.Name, part) {
				return Advice{Note: reason.why}
			}
		}
	}
	return Advice{}
}

// remark is for a line in which no slip was found.
func (c *Console) remark(l *Line) string {
	switch spec := l.Spec; {
	case !l.Failed:
		return c.settingsNote(l)
	case spec == nil || spec.Has(command.Unavailable):
	case len(spec.Subs) > 0:
		return "HELP " + spec.Name + " lists its subcommands."
	case l.isMalformed():
		return "Syntax: " + spec.Usage()
	}
	return ""
}

// settingsNote says where a CONFIG SET does less than on a server.
func (c *Console) settingsNote(l *Line) string {
	var inert []string
	for _, setting := range c.settingsIn(*l) {
		switch allowed := c.engine.AllowedMemory(); {
		case setting == nil || l.Output != "OK":
		case setting.Inert:
			inert = append(inert, setting.Name)
		case setting.Name == "maxmemory" && c.engine.Settings().Int("maxmemory") > allowed:
			return "This playground's own limit of " + command.HumanSize(allowed) + " still holds."
		}
	}
	if inert == nil {
		return ""
	}
	return "Kept for CONFIG GET, but with no effect in a browser playground: " + strings.Join(inert, ", ") + "."
}

func firstWord(s string) string {
	word, _, _ := strings.Cut(s, " ")
	return word
}
