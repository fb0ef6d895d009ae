package search

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/reply"
)

const fieldSyntax = "field [AS alias] <TEXT | TAG | NUMERIC | GEO | GEOSHAPE | VECTOR> [option ...]"

var indexCommands = []command.Spec{
	{Name: "FT.CREATE", Arity: -1, Flags: grows, Run: taking(4, many, (*state).create), Since: "1.0.0",
		Syntax: "index [ON <HASH | JSON>] [PREFIX count prefix [prefix ...]] [FILTER expression] [LANGUAGE language] " +
			"[LANGUAGE_FIELD field] [SCORE score] [SCORE_FIELD field] [PAYLOAD_FIELD field] [TEMPORARY seconds] [NOOFFSETS] [NOHL] " +
			"[NOFIELDS] [NOFREQS] [STOPWORDS count [word ...]] [SKIPINITIALSCAN] SCHEMA " + fieldSyntax + " [field ...]",
		Summary: "Makes an index of hashes or JSON documents, which follows them from then on."},
	{Name: "FT.ALTER", Arity: -1, Flags: grows, Run: taking(4, many, onIndex((*state).alter)), Since: "1.0.0",
		Syntax: "index [SKIPINITIALSCAN] SCHEMA ADD " + fieldSyntax, Summary: "Adds fields to an index."},
	{Name: "FT.DROPINDEX", Arity: -1, Flags: writes, Run: taking(1, 2, onIndex((*state).dropIndex)), Since: "2.0.0",
		Syntax: "index [DD]", Summary: "Removes an index, and with DD its documents too."},
	{Name: "FT._LIST", Arity: -1, Flags: reads | command.Unordered, Run: taking(0, 1, (*state).list), Since: "2.0.0",
		Summary: "Lists the indexes."},
	{Name: "FT.INFO", Arity: -1, Flags: reads | command.Varies, Run: taking(1, 1, onIndex((*state).info)), Since: "1.0.0",
		Syntax: "index", Summary: "Describes an index: its fields, its size and the documents that it could not take."},
	{Name: "FT.TAGVALS", Arity: -1, Flags: reads | command.Unordered, Run: taking(2, 2, onIndex((*state).tagValues)), Since: "1.0.0",
		Syntax: "index field", Summary: "Lists the tags that a field has had."},
}

func (s *state) create(c *command.Call) (reply.Value, error) {
	switch {
	case c.DB != s.db():
		return nil, reply.Error("Cannot create index on db != 0")
	case s.indexes.Get(c.Args[0]) != nil:
		return nil, reply.Error("Index already exists")
	}
	definition, err := schema.Parse(c.Args[1:])
	if err != nil {
		return nil, err
	}
	ix := index.New(strings.Clone(c.Args[0]), definition, s.db(), s.settings.number(&minStem))
	if !definition.Has("SKIPINITIALSCAN") {
		err = ix.Scan(s.overdraft())
	}
	if err != nil || c.Reserve(ix.Bytes()) != nil {
		return nil, command.ErrOOM
	}
	s.add(ix)
	return reply.OK, nil
}

func (s *state) add(ix *index.Index) *entry {
	place, _ := s.indexes.Put(ix.Name)
	*place = &entry{Index: ix, usedAt: s.store.Now()}
	return *place
}

// revise changes an index, and then indexes every key afresh unless told to skip that.
// It works on a copy, so that nothing changes if the result does not fit.
func (s *state) revise(e *entry, c *command.Call, skipScan bool, change func(ix *index.Index)) (reply.Value, error) {
	if skipScan {
		change(e.Index)
		return reply.OK, nil
	}
	ix := e.Emptied()
	change(ix)
	if ix.Scan(s.overdraft()+e.Bytes()) != nil || c.Reserve(ix.Bytes()-e.Bytes()) != nil {
		return nil, command.ErrOOM
	}
	e.Index = ix
	return reply.OK, nil
}

func (s *state) alter(e *entry, c *command.Call) (reply.Value, error) {
	r := args.New(c.Args[1:])
	skipScan := r.Accept("SKIPINITIALSCAN")
	r.Check(r.Accept("SCHEMA"), "ALTER must be followed by SCHEMA")
	r.Check(r.Accept("ADD"), "Unknown action passed to ALTER SCHEMA")
	r.Check(r.More(), "No fields provided")
	if r.Err != nil {
		return nil, r.Err
	}
	extended, err := e.Schema.Extended(r.Rest)
	if err != nil {
		return nil, err
	}
	return s.revise(e, c, skipScan, func(ix *index.Index) { ix.Extend(extended) })
}

func (s *state) dropIndex(e *entry, c *command.Call) (reply.Value, error) {
	withDocuments := len(c.Args) == 2
	if withDocuments && !command.Is(c.Args[1], "DD") {
		return nil, reply.Error("Unknown argument")
	}
	if s.drop(e); withDocuments || e.Schema.Lifetime > 0 {
		for _, key := range e.Keys() {
			s.db().Delete(key)
		}
	}
	return reply.OK, nil
}

func (s *state) list(*command.Call) (reply.Value, error) {
	return reply.Set(statuses(s.indexes.Keys())), nil
}

func (*state) tagValues(e *entry, c *command.Call) (reply.Value, error) {
	f := e.Schema.Field(c.Args[1])
	switch {
	case f == nil:
		return nil, reply.Error("No such field")
	case f.Type != schema.Tag:
		return nil, reply.Error("Not a tag field")
	}
	tags := reply.Set{}
	for list := range e.Columns[f.Number].Tags.From("") {
		tags = append(tags, reply.Bulk(list.Term))
	}
	return tags, nil
}
