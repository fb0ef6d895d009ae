package users

import (
	"errors"
	"slices"
	"strings"

	"kvplay/engine/cmdline"
	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// Why a rule is refused, in Redis's words.
var (
	errRuleSyntax  = errors.New("Syntax error")
	errUnknownName = errors.New("Unknown command or category name in ACL")
	errNestedArg   = errors.New("Allowing first-arg of a subcommand is not supported")
	errBadHash     = errors.New("The password hash must be exactly 64 characters and contain only lowercase hexadecimal characters")
	errNoPassword  = errors.New("The password you are trying to remove from the user does not exist")
	errAfterAll    = errors.New("Adding a pattern after the * pattern (or the 'allkeys' flag) is not valid and does not have any effect. " +
		"Try 'resetkeys' to start with an empty list of patterns")
	errAfterAllChannels = errors.New("Adding a pattern after the * pattern (or the 'allchannels' flag) is not valid and does not have any effect. " +
		"Try 'resetchannels' to start with an empty list of channels")
)

// kvplay's own limits: every command of a user is held against all of its rules.
const (
	maxRules     = 4096
	maxRuleBytes = 64 << 10
	maxAllBytes  = 16 << 20

	errTooManyRules = reply.Error("ERR the user would exceed the playground's limit of 4096 rules of 64 KiB each")
	errUsersTooBig  = reply.Error("ERR the users would exceed the playground's limit of 16 MiB")
)

// editor applies the rules of ACL SETUSER.
type editor struct {
	*catalog
	blank selector // what a new one allows
}

func (e editor) newUser() *user { return &user{selectors: []selector{e.blank}} }

// edit applies the arguments of ACL SETUSER to u, which is of no use after an error.
func (e editor) edit(u *user, args []string) error {
	if len(args) > maxRules || slices.ContainsFunc(args, func(arg string) bool { return len(arg) > maxRuleBytes }) {
		return errTooManyRules
	}
	rules, err := joinSelectors(args)
	if err != nil {
		return err
	}
	for _, rule := range rules {
		if err := e.apply(u, strings.Clone(rule)); err != nil {
			return reply.Error("ERR Error in ACL SETUSER modifier '" + num.BeforeNUL(rule) + "': " + err.Error())
		}
	}
	count := len(u.hashes) + len(u.selectors) - 1
	for _, s := range u.selectors {
		count += len(s.commands) + len(s.keys) + len(s.channels)
	}
	if count > maxRules {
		return errTooManyRules
	}
	return nil
}

// joinSelectors makes one rule of the arguments from an opening parenthesis to a closing one.
func joinSelectors(args []string) (rules []string, err error) {
	for len(args) > 0 {
		last := 0
		if strings.HasPrefix(args[0], "(") {
			last = slices.IndexFunc(args, func(arg string) bool { return strings.HasSuffix(arg, ")") })
		}
		if last < 0 {
			return nil, reply.Error("ERR Unmatched parenthesis in acl selector starting at '" + num.BeforeNUL(args[0]) + "'.")
		}
		rules, args = append(rules, strings.Join(args[:last+1], " ")), args[last+1:]
	}
	return rules, nil
}

func (e editor) apply(u *user, rule string) error {
	switch word := command.Lower(rule); word {
	case "":
	case "on", "off":
		u.on = word == "on"
	case "nopass", "resetpass":
		u.noPassword, u.hashes = word == "nopass", nil
	case "sanitize-payload", "skip-sanitize-payload":
		u.skipsSanitize = word != "sanitize-payload"
	case "clearselectors":
		u.selectors = u.selectors[:1]
	case "reset":
		*u = *e.newUser()
	default:
		switch rule[0] {
		case '>', '<', '#', '!':
			return u.changePassword(rule[0], rule[1:])
		case '(':
			return e.addSelector(u, rule[1:len(rule)-1])
		}
		return e.permit(&u.selectors[0], rule)
	}
	return nil
}

func (u *user) changePassword(sign byte, hash string) error {
	if sign == '>' || sign == '<' {
		hash = hashOf(hash)
	} else if len(hash) != 64 || strings.Trim(hash, "0123456789abcdef") != "" {
		return errBadHash
	}
	switch at := slices.Index(u.hashes, hash); {
	case sign == '>' || sign == '#':
		if u.noPassword = false; at < 0 {
			u.hashes = append(u.hashes, hash)
		}
	case at < 0:
		return errNoPassword
	default:
		u.hashes = slices.Delete(u.hashes, at, at+1)
	}
	return nil
}

func (e editor) addSelector(u *user, text string) error {
	rules, err := cmdline.Split(text)
	if err != nil || len(rules) > maxRules {
		return errRuleSyntax
	}
	s := e.blank
	for _, rule := range rules {
		if err := e.permit(&s, rule); err != nil {
			return err
		}
	}
	u.selectors = append(u.selectors, s)
	return nil
}

// permit applies a rule about commands, keys or channels.
func (e editor) permit(s *selector, rule string) error {
	switch word := command.Lower(rule); word {
	case "":
		return errRuleSyntax
	case "allcommands", "+@all", "nocommands", "-@all":
		s.allCommands, s.commands = word == "allcommands" || word == "+@all", nil
	case "allkeys", "~*", "resetkeys":
		s.allKeys, s.keys = word != "resetkeys", nil
	case "allchannels", "&*", "resetchannels":
		s.allChannels, s.channels = word != "resetchannels", nil
	default:
		switch rule[0] {
		case '+', '-':
			return e.addCommand(s, commandRule{rule[0] == '+', word[1:]})
		case '~', '%':
			return s.addKeys(rule)
		case '&':
			return s.addChannels(rule[1:])
		}
		return errRuleSyntax
	}
	return nil
}

// addCommand puts a rule last, and drops those that it overrides by name.
func (e editor) addCommand(s *selector, rule commandRule) error {
	if err := e.checkName(rule); err != nil {
		return err
	}
	parts := rule.name + "|"
	s.commands = append(slices.DeleteFunc(s.commands, func(old commandRule) bool {
		return old.name == rule.name || strings.HasPrefix(old.name, parts)
	}), rule)
	return nil
}

func (e editor) checkName(rule commandRule) error {
	category, isCategory := strings.CutPrefix(rule.name, "@")
	if isCategory && slices.Contains(e.allCategories(), category) || e.find(rule.name) != nil {
		return nil
	}
	bar := strings.LastIndexByte(rule.name, '|')
	if bar < 0 || !rule.allows {
		return errUnknownName
	}
	switch spec := e.find(rule.name[:bar]); {
	case spec == nil:
		return errUnknownName
	case spec.Parent != nil:
		return errNestedArg
	case bar == len(rule.name)-1:
		return errRuleSyntax
	case len(spec.Subs) > 0:
		return errUnknownName
	}
	return nil
}

// addKeys applies ~pattern, %R~pattern and their kind.
func (s *selector) addKeys(rule string) error {
	if s.allKeys {
		return errAfterAll
	}
	letters, pattern, _ := strings.Cut(rule, "~")
	grants := map[string]access{"": readWrite, "%r": read, "%w": write, "%rw": readWrite, "%wr": readWrite}[command.Lower(letters)]
	if grants == 0 || hasSpace(pattern) {
		return errRuleSyntax
	}
	if at := slices.IndexFunc(s.keys, func(p keyPattern) bool { return p.pattern == pattern }); at >= 0 {
		s.keys[at].grants |= grants
	} else {
		s.keys = append(s.keys, keyPattern{pattern, grants})
	}
	return nil
}

func (s *selector) addChannels(pattern string) error {
	switch {
	case s.allChannels:
		return errAfterAllChannels
	case hasSpace(pattern):
		return errRuleSyntax
	case !slices.Contains(s.channels, pattern):
		s.channels = append(s.channels, pattern)
	}
	return nil
}

func hasSpace(s string) bool { return strings.ContainsAny(s, " \t\n\v\f\r\x00") }
