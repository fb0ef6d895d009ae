package schema

import (
	"slices"
	"strings"

	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/search/internal/args"
	"kvplay/engine/packs/search/internal/words"
)

// The types of a field.
const (
	Text    = "TEXT"
	Tag     = "TAG"
	Numeric = "NUMERIC"
	Geo     = "GEO"
	Shape   = "GEOSHAPE"
	Vector  = "VECTOR"
)

const maxFields = 1024

// Field is one part of the documents that an index knows.
type Field struct {
	Number int // its place in Schema.Fields
	// Identifier is the hash field or the JSONPath, and Name is what queries call it.
	Identifier, Name string
	Path             *jsonpath.Path // in an index on JSON
	Type             string

	Sortable, Unnormalized, NoIndex, IndexEmpty, IndexMissing, SuffixTrie bool

	Mask             Mask // TEXT
	Weight           float64
	NoStem, Phonetic bool

	Separator     string // TAG; "" keeps a value whole
	CaseSensitive bool

	Flat bool // GEOSHAPE

	Vectors VectorOptions
}

func (s *Schema) parseFields(r *args.Reader) {
	r.Check(r.More(), "Fields arguments are missing")
	for r.More() {
		r.Check(len(s.Fields) < maxFields, "Schema is limited to 1024 fields")
		f := &Field{Number: len(s.Fields), Identifier: r.Next(), Weight: 1}
		if f.Name = f.Identifier; r.Accept("AS") {
			r.Check(r.More(), "AS requires an argument")
			f.Name = r.Next()
		}
		if s.byName[f.Name] != nil {
			r.Refuse("Duplicate field in schema - " + f.Name)
		}
		s.parseType(r, f)
		for f.parseOwnOption(r) || f.parseCommonOption(r) {
		}
		if s.OnJSON {
			f.parsePath(r)
		}
		f.Unnormalized = f.Sortable && (f.Unnormalized || f.CaseSensitive || f.Type == Numeric || s.OnJSON)
		s.Fields, s.byName[f.Name] = append(s.Fields, f), f
	}
}

func (s *Schema) parseType(r *args.Reader, f *Field) {
	if !r.More() {
		r.Refuse("Field `" + f.Name + "` does not have a type")
	}
	switch f.Type = r.Keyword(); f.Type {
	case Text:
		r.Check(s.texts < maxTexts, "Schema is limited to 128 TEXT fields")
		f.Mask = maskOf(s.texts)
		s.texts++
	case Tag:
		if !s.OnJSON {
			f.Separator = ","
		}
	case Shape:
		f.Flat = !r.Accept("SPHERICAL") && r.Accept("FLAT")
	case Vector:
		f.Vectors.parse(r)
	case Numeric, Geo:
	default:
		r.Refuse("Invalid field type for field `" + f.Name + "`")
	}
}

// parseOwnOption reads an option of a TEXT or a TAG field, if one is next.
func (f *Field) parseOwnOption(r *args.Reader) bool {
	isText, isTag := f.Type == Text, f.Type == Tag
	switch {
	case isText && r.Accept("NOSTEM"):
		f.NoStem = true
	case isText && r.Accept("WEIGHT"):
		f.Weight = r.Number("weight")
	case isText && r.Accept("PHONETIC"):
		r.Check(r.More(), "PHONETIC requires an argument")
		r.Check(slices.Contains([]string{"dm:en", "dm:fr", "dm:pt", "dm:es"}, r.Next()),
			"Matcher Format: <2 chars algorithm>:<2 chars language>. Support algorithms: double metaphone (dm). "+
				"Supported languages: English (en), French (fr), Portuguese (pt) and Spanish (es)")
		f.Phonetic = true
	case isTag && r.Accept("SEPARATOR"):
		r.Check(r.More(), "SEPARATOR requires an argument")
		if f.Separator = r.Next(); len(f.Separator) != 1 {
			r.Refuse("Tag separator must be a single character. Got `" + f.Separator + "`")
		}
	case isTag && r.Accept("CASESENSITIVE"):
		f.CaseSensitive = true
	case (isText || isTag) && r.Accept("WITHSUFFIXTRIE"):
		f.SuffixTrie = true
	case (isText || isTag) && r.Accept("INDEXEMPTY"):
		f.IndexEmpty = true
	default:
		return false
	}
	return true
}

func (f *Field) parseCommonOption(r *args.Reader) bool {
	switch {
	case f.Type != Vector && f.Type != Shape && r.Accept("SORTABLE"):
		f.Sortable, f.Unnormalized = true, r.Accept("UNF")
	case f.Type != Vector && r.Accept("NOINDEX"):
		f.NoIndex = true
	case r.Accept("INDEXMISSING"):
		f.IndexMissing = true
	default:
		return false
	}
	return true
}

func (f *Field) parsePath(r *args.Reader) {
	path, err := jsonpath.Parse(f.Identifier, new(jsonpath.Budget))
	if f.Path = path; err != nil || path.Computes() {
		r.Refuse("Invalid JSONPath '" + f.Identifier + "' in attribute '" + f.Name + "'")
	}
}

// Fold returns a tag as the field holds it.
func (f *Field) Fold(tag string) string {
	if f.CaseSensitive {
		return tag
	}
	return words.Fold(tag)
}

// Tags calls add with each tag in a value of the field, until it returns false.
func (f *Field) Tags(text string, add func(tag string) bool) {
	for more := true; more; {
		tag := text
		if more = f.Separator != ""; more {
			tag, text, more = strings.Cut(text, f.Separator)
			tag = strings.TrimSpace(tag)
		}
		if (tag != "" || f.IndexEmpty) && !add(f.Fold(tag)) {
			return
		}
	}
}
