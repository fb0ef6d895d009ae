// Package schema reads what FT.CREATE and FT.ALTER say of an index: which keys it covers,
// and its fields. It may import args, embedding, expr, words, jsonpath, command and reply.
package schema

import (
	"maps"
	"slices"
	"strings"

	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/expr"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/reply"
)

// Schema is the definition of an index.
type Schema struct {
	// Sources are the arguments that Parse was given, and then those of each Extended.
	Sources [][]string
	// Bytes estimates the heap that the schema takes.
	Bytes int64

	OnJSON   bool
	Prefixes []string
	Filter   *Filter // nil if there is none
	Language *words.Language
	Score    float64
	Stops    words.Stops
	OwnStops bool
	// These name the parts of a document that hold its language, score and payload.
	LanguageField, ScoreField, PayloadField string
	// Lifetime is the seconds for which a TEMPORARY index may lie unused, or 0.
	Lifetime int
	// Options lists the options without arguments that were given, such as NOFREQS.
	Options  []string
	IndexAll bool

	Fields []*Field
	byName map[string]*Field
	texts  int
}

// Filter is the expression that a document must pass.
type Filter struct {
	Text string
	Expr expr.Expr
	// Properties are the names that it reads, each at its place in a Row.
	Properties []string
}

// Parse reads the arguments of FT.CREATE that follow the index's name.
func Parse(list []string) (*Schema, error) {
	s := &Schema{Language: words.English, Score: 1, Stops: words.DefaultStops, byName: map[string]*Field{}}
	r := s.read(list)
	for r.Err == nil && !r.Accept("SCHEMA") {
		r.Check(r.More(), "No schema found")
		s.parseOption(r)
	}
	if len(s.Prefixes) == 0 {
		s.Prefixes = []string{""}
	}
	s.parseFields(r)
	return s, r.Err
}

// read adds a source, and returns a reader of it.
func (s *Schema) read(list []string) *args.Reader {
	const maxBytes = 4 << 20
	list = slices.Clone(list)
	for i, word := range list {
		list[i] = strings.Clone(word) // It may be part of a long line.
		s.Bytes += 48 + 2*int64(len(word))
	}
	s.Sources = append(slices.Clip(s.Sources), list)
	r := args.New(list)
	r.Check(s.Bytes <= maxBytes, "ERR the definition of the index would exceed the playground's limit of 4 MiB")
	return r
}

func (s *Schema) parseOption(r *args.Reader) {
	given := r.Rest
	switch option := r.Keyword(); option {
	case "ON":
		kind := strings.ToUpper(r.Text(option))
		r.Check(kind == "HASH" || kind == "JSON", "Invalid rule type")
		s.OnJSON = kind == "JSON"
	case "PREFIX":
		s.Prefixes = r.List(option)
	case "FILTER":
		s.parseFilter(r, r.Text(option))
	case "LANGUAGE":
		language, err := words.FindLanguage(r.Text(option), reply.Error("Invalid language"))
		s.Language = language
		r.Fail(err)
	case "SCORE":
		score := args.New([]string{r.Text(option)})
		s.Score = score.Number(option)
		r.Check(score.Err == nil && s.Score >= 0 && s.Score <= 1, "Invalid score")
	case "LANGUAGE_FIELD":
		s.LanguageField = r.Text(option)
	case "SCORE_FIELD":
		s.ScoreField = r.Text(option)
	case "PAYLOAD_FIELD":
		s.PayloadField = r.Text(option)
	case "STOPWORDS":
		s.Stops, s.OwnStops = words.NewStops(r.List(option)), true
	case "TEMPORARY":
		s.Lifetime = r.Whole(option, 0)
	case "INDEXALL":
		choice := strings.ToUpper(r.Text(option))
		r.Check(choice == "ENABLE" || choice == "DISABLE", "Invalid argument for `INDEXALL`, use ENABLE/DISABLE")
		s.IndexAll = choice == "ENABLE"
	case "NOOFFSETS", "NOHL", "NOFIELDS", "NOFREQS", "MAXTEXTFIELDS", "SKIPINITIALSCAN", "ASYNC":
		if !s.Has(option) {
			s.Options = append(s.Options, option)
		}
	default:
		if r.Err == nil {
			r.Refuse("Unknown argument `" + given[0] + "`")
		}
	}
}

func (s *Schema) parseFilter(r *args.Reader, text string) {
	f := &Filter{Text: text}
	e, err := expr.Parse(text, expr.Scope{Place: func(name string) (int, error) {
		f.Properties = append(f.Properties, name)
		return len(f.Properties) - 1, nil
	}})
	r.Fail(err)
	f.Expr, s.Filter = e, f
}

// Extended returns a schema that also has the fields which FT.ALTER describes.
func (s *Schema) Extended(fields []string) (*Schema, error) {
	extended := *s
	extended.Fields, extended.byName = slices.Clip(s.Fields), maps.Clone(s.byName)
	r := extended.read(fields)
	extended.parseFields(r)
	return &extended, r.Err
}

// Has reports whether an option without arguments was given.
func (s *Schema) Has(option string) bool { return slices.Contains(s.Options, option) }

// Field returns the field that queries call by that name, or nil.
func (s *Schema) Field(name string) *Field { return s.byName[name] }

// Renames reports whether the schema knows that part of a document by other names only.
func (s *Schema) Renames(identifier string) bool {
	return s.Field(identifier) == nil && slices.ContainsFunc(s.Fields, func(f *Field) bool { return f.Identifier == identifier })
}

// Covers reports whether a key has one of the prefixes.
func (s *Schema) Covers(key string) bool {
	return slices.ContainsFunc(s.Prefixes, func(prefix string) bool { return strings.HasPrefix(key, prefix) })
}

// Texts returns the TEXT fields that pass the test.
func (s *Schema) Texts(test func(*Field) bool) (mask Mask) {
	for _, f := range s.Fields {
		if f.Type == Text && test(f) {
			mask = mask.Or(f.Mask)
		}
	}
	return mask
}
