package search

import (
	"math"
	"slices"

	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/packs/search/internal/match"
	"kvplay/engine/reply"
)

var configCommands = []command.Spec{
	{Name: "FT.CONFIG GET", Arity: 3, Flags: reads | command.Varies, Run: taking(1, 1, (*state).configGet), Since: "1.0.0",
		Syntax: "option", Summary: "Reads a setting of search, or with * all of them."},
	{Name: "FT.CONFIG SET", Arity: -3, Flags: command.Module | command.Alters, Run: taking(1, many, (*state).configSet), Since: "1.0.0",
		Syntax: "option value", Summary: "Changes a setting of search."},
	{Name: "FT.CONFIG HELP", Arity: 3, Flags: reads | command.Varies, Run: taking(1, 1, (*state).configHelp), Since: "1.0.0",
		Syntax: "option", Summary: "Says what a setting of search is for."},
}

// setting is an option of FT.CONFIG: a number from least to most, or one of choices. With neither, it is fixed.
type setting struct {
	name, initial string
	least, most   int64
	choices       []string
	help          string
}

const (
	unlimited = "unlimited"
	noEffect  = "Kept and reported, with no effect here"
	unbounded = math.MaxInt64
)

var settings = []setting{
	{name: "DEFAULT_DIALECT", initial: "1", least: 1, most: lastDialect, help: "The dialect of a query that names none"},
	{name: "DEFAULT_SCORER", initial: match.Scorers[0], choices: match.Scorers, help: "The scorer of a query that names none"},
	{name: "MINPREFIX", initial: "2", least: 1, most: unbounded, help: "The bytes that a prefix, a suffix or an infix needs"},
	{name: "MINSTEMLEN", initial: "4", least: 2, most: unbounded, help: "The bytes that a word needs to be stemmed, in indexes made from now on"},
	{name: "MAXEXPANSIONS", initial: "200", least: 1, most: unbounded, help: "How many terms one pattern may stand for"},
	{name: "MAXPREFIXEXPANSIONS", help: "Another name for MAXEXPANSIONS"},
	{name: "MAXSEARCHRESULTS", initial: "1000000", least: -1, most: unbounded, help: "The largest LIMIT of FT.SEARCH"},
	{name: "MAXAGGREGATERESULTS", initial: unlimited, least: -1, most: unbounded, help: "The largest LIMIT of FT.AGGREGATE"},
	{name: "CURSOR_MAX_IDLE", initial: "300000", least: 1, most: unbounded, help: "The milliseconds after which an unread cursor goes"},
	{name: "BM25STD_TANH_FACTOR", initial: "4", least: 1, most: 10000, help: "What BM25STD.TANH divides a score by"},
	{name: "MULTI_TEXT_SLOP", initial: "100", help: "The positions between two strings of one JSON field"},
	{name: "INDEX_CURSOR_LIMIT", initial: "128", help: "How many cursors an index may have"},
	{name: "MIN_PHONETIC_TERM_LEN", initial: "3", help: "The bytes that a word needs to be matched by its sound"},
	{name: "TIMEOUT", initial: "500", most: unbounded, help: noEffect},
	{name: "ON_TIMEOUT", initial: "return", choices: []string{"return", "fail"}, help: noEffect},
	{name: "WORKERS", initial: "0", most: 16, help: noEffect},
	{name: "MIN_OPERATION_WORKERS", initial: "4", most: 16, help: noEffect},
	{name: "GCSCANSIZE", initial: "100", least: 1, most: unbounded, help: noEffect},
	{name: "FORK_GC_RUN_INTERVAL", initial: "30", least: 1, most: unbounded, help: noEffect},
	{name: "FORK_GC_RETRY_INTERVAL", initial: "5", least: 1, most: unbounded, help: noEffect},
	{name: "FORK_GC_CLEAN_THRESHOLD", initial: "100", most: unbounded, help: noEffect},
	{name: "UNION_ITERATOR_HEAP", initial: "20", least: 1, most: unbounded, help: noEffect},
	{name: "VSS_MAX_RESIZE", initial: "0", most: unbounded, help: noEffect},
	{name: "MAXDOCTABLESIZE", initial: "1000000", help: noEffect},
	{name: "GC_POLICY", initial: "fork", help: noEffect},
	{name: "NOGC", initial: "false", help: noEffect},
	{name: "PARTIAL_INDEXED_DOCS", initial: "false", help: noEffect},
}

// findSetting takes a name in upper case, and may return nil.
func findSetting(name string) *setting {
	if name == "MAXPREFIXEXPANSIONS" {
		name = "MAXEXPANSIONS"
	}
	if at := slices.IndexFunc(settings, func(s setting) bool { return s.name == name }); at >= 0 {
		return &settings[at]
	}
	return nil
}

func (s *state) setting(name string) string {
	option := findSetting(name)
	if text := s.settings.Get(option.name); text != nil {
		return **text
	}
	return option.initial
}

func (s *state) number(name string) int {
	n, ok := num.ParseInt(s.setting(name))
	if !ok {
		return math.MaxInt32
	}
	return int(min(n, math.MaxInt32-1))
}

func (s *state) set(name, text string) error {
	option := findSetting(command.Upper(name))
	if option == nil {
		return reply.Error("Invalid option")
	}
	text, err := option.check(text)
	if err != nil {
		return err
	}
	if s.settings.Delete(option.name); text != option.initial {
		place, _ := s.settings.Put(option.name)
		*place = &text
	}
	return nil
}

// check returns a value as it is reported.
func (option *setting) check(text string) (string, error) {
	if option.choices != nil {
		for _, choice := range option.choices {
			if command.Is(text, command.Upper(choice)) {
				return choice, nil
			}
		}
		return "", reply.Error("Invalid " + option.name + " value")
	}
	switch n, ok := num.ParseInt(text); {
	case option.most == 0:
		return "", reply.Error("Not modifiable at runtime")
	case option.least < 0 && (n == -1 || text == unlimited):
		return unlimited, nil
	case !ok:
		return "", reply.Error("Could not convert argument to expected type")
	case n < option.least || n > option.most:
		return "", reply.Error("Value is outside acceptable bounds")
	default:
		return num.FormatInt(n), nil
	}
}

func (s *state) configSet(c *command.Call) (reply.Value, error) {
	if len(c.Args) != 2 {
		return nil, command.ArityError(c.Spec)
	}
	return reply.OK, s.set(c.Args[0], c.Args[1])
}

// report describes the settings that the argument names.
func (s *state) report(c *command.Call, describe func(option setting, value reply.Value) []reply.Value) reply.Value {
	out := []reply.Value{}
	for _, option := range settings {
		if c.Args[0] != "*" && !command.Is(c.Args[0], option.name) {
			continue
		}
		name, details := reply.Status(option.name), describe(option, reply.Status(s.setting(option.name)))
		switch {
		case c.Protocol == 2:
			out = append(out, append(reply.Array{name}, details...))
		case len(details) == 1:
			out = append(out, name, details[0])
		default:
			out = append(out, name, reply.Map(details))
		}
	}
	if c.Protocol == 2 {
		return reply.Array(out)
	}
	return reply.Map(out)
}

func (s *state) configGet(c *command.Call) (reply.Value, error) {
	return s.report(c, func(_ setting, value reply.Value) []reply.Value { return []reply.Value{value} }), nil
}

func (s *state) configHelp(c *command.Call) (reply.Value, error) {
	return s.report(c, func(option setting, value reply.Value) []reply.Value {
		return []reply.Value{reply.Status("Description"), reply.Status(option.help), reply.Status("Value"), value}
	}), nil
}
