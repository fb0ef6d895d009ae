package search

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

var wordCommands = []command.Spec{
	{Name: "FT.SYNUPDATE", Arity: -1, Flags: grows, Run: taking(3, many, onIndex((*state).synUpdate)), Since: "1.2.0",
		Syntax: "index group [SKIPINITIALSCAN] term [term ...]", Summary: "Adds words to a group of synonyms, each of which finds the others."},
	{Name: "FT.SYNDUMP", Arity: -1, Flags: reads | command.Unordered, Run: taking(1, 1, onIndex((*state).synDump)), Since: "1.2.0",
		Syntax: "index", Summary: "Lists the words that have synonyms, each with its groups."},
	{Name: "FT.DICTADD", Arity: -1, Flags: grows, Run: taking(2, many, (*state).dictAdd), Since: "1.4.0",
		Syntax: "dictionary term [term ...]", Summary: "Adds words to a dictionary for FT.SPELLCHECK."},
	{Name: "FT.DICTDEL", Arity: -1, Flags: writes, Run: taking(2, many, (*state).dictDel), Since: "1.4.0",
		Syntax: "dictionary term [term ...]", Summary: "Takes words out of a dictionary."},
	{Name: "FT.DICTDUMP", Arity: -1, Flags: reads | command.Unordered, Run: taking(1, 1, (*state).dictDump), Since: "1.4.0",
		Syntax: "dictionary", Summary: "Lists the words of a dictionary."},
	{Name: "FT.SPELLCHECK", Arity: -1, Flags: reads, Run: taking(2, many, onIndex((*state).spellcheck)), Since: "1.4.0",
		Syntax:  "index query [DISTANCE distance] [TERMS <INCLUDE | EXCLUDE> dictionary [TERMS ...]] [DIALECT dialect]",
		Summary: "Suggests words of the index for each word of a query that it lacks."},
}

func (s *state) synUpdate(e *entry, c *command.Call) (reply.Value, error) {
	r := args.New(c.Args[1:])
	group, skipScan := r.Next(), r.Accept("SKIPINITIALSCAN")
	var bytes int64
	for _, word := range r.Rest {
		bytes += index.MembershipBytes(word, group)
	}
	if err := c.Reserve(bytes); err != nil {
		return nil, err
	}
	return s.revise(e, c, skipScan, func(ix *index.Index) {
		for _, word := range r.Rest {
			ix.Synonyms.Add(words.Fold(word), group)
		}
	})
}

func (*state) synDump(e *entry, _ *command.Call) (reply.Value, error) {
	out := reply.Map{}
	for _, word := range e.Synonyms.Words() {
		out = append(out, reply.Bulk(word), reply.Strings(e.Synonyms.Groups(word)))
	}
	return out, nil
}

// dictionary is a set of words. It is never empty.
type dictionary = store.Dict[*struct{}]

func dictionaryBytes(name string) int64 { return 128 + nameBytes(name) }

// addWords returns how many of the words are new.
func (s *state) addWords(name string, list []string) (count int) {
	if len(list) == 0 {
		return 0
	}
	place, added := s.dictionaries.Put(strings.Clone(name))
	if added {
		*place = new(dictionary)
		s.bytes += dictionaryBytes(name)
	}
	for _, word := range list {
		if _, added := (*place).Put(strings.Clone(word)); added {
			s.bytes += nameBytes(word)
			count++
		}
	}
	return count
}

func (s *state) dictAdd(c *command.Call) (reply.Value, error) {
	return reply.Int(s.addWords(c.Args[0], c.Args[1:])), nil
}

func (s *state) dictDel(c *command.Call) (reply.Value, error) {
	place := s.dictionaries.Get(c.Args[0])
	if place == nil {
		return reply.Int(0), nil
	}
	d, before := *place, (*place).Len()
	for _, word := range c.Args[1:] {
		if _, found := d.Delete(word); found {
			s.bytes -= nameBytes(word)
		}
	}
	if d.Len() == 0 {
		s.dictionaries.Delete(c.Args[0])
		s.bytes -= dictionaryBytes(c.Args[0])
	}
	return reply.Int(before - d.Len()), nil
}

func (s *state) dictDump(c *command.Call) (reply.Value, error) {
	var list []string
	if d := s.dictionaries.Get(c.Args[0]); d != nil {
		list = (*d).Keys()
	}
	slices.Sort(list)
	return reply.Set(reply.Strings(list)), nil
}
