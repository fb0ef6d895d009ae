// Package source reads the hashes and JSON documents that an index covers, as the values
// that results are made of. It may import schema, value, words, work, store and the json pack.
package source

import (
	"strings"

	"kvplay/engine/packs/json"
	"kvplay/engine/packs/json/jsonpath"
	"kvplay/engine/packs/json/jsonvalue"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/words"
	"kvplay/engine/packs/search/internal/work"
	"kvplay/engine/store"
)

// KeyName is the property that holds a document's key.
const KeyName = "__key"

// Document is a hash or a JSON document.
type Document struct {
	Key  string
	Hash *store.Hash // nil for JSON
	json *json.Document
}

// Open returns what a key holds, if that is of the schema's type. It leaves no trace of having looked.
func Open(db *store.DB, key string, s *schema.Schema) (Document, bool) {
	switch held := db.Peek(key).(type) {
	case *store.Hash:
		return Document{Key: key, Hash: held}, !s.OnJSON
	case *json.Document:
		return Document{Key: key, json: held}, s.OnJSON
	}
	return Document{}, false
}

// Select returns what a path selects in a JSON document.
func (d Document) Select(path *jsonpath.Path, budget *work.Budget) []*jsonvalue.Value {
	var paths jsonpath.Budget
	paths.Allow(d.json.Bytes())
	values, err := path.Values(d.json.Root(), &paths)
	budget.Fail(err)
	if budget.Spend(4); path.Computes() || !path.IsStatic() {
		budget.Read(int(d.json.Bytes()))
	}
	return values
}

// Property says how to read one value from documents.
type Property struct {
	identifier string
	path       *jsonpath.Path // nil if the identifier is not one
	numeric    bool
	folded     bool
	// AllMatches shows every value that a path selects, as a JSON array, from dialect 3 on.
	AllMatches bool
}

// Find returns the Property for a field's name, a hash field, a JSONPath or KeyName.
func Find(s *schema.Schema, name string) Property {
	if f := s.Field(name); f != nil {
		return Property{identifier: f.Identifier, path: f.Path, numeric: f.Type == schema.Numeric}
	}
	p := Property{identifier: name}
	if s.OnJSON && strings.HasPrefix(name, "$") {
		p.path, _ = jsonpath.Parse(name, new(jsonpath.Budget)) // A faulty path selects nothing.
	}
	return p
}

// ForSorting is Find for a field that is used without being loaded. A SORTABLE one is then in lower case.
func ForSorting(s *schema.Schema, f *schema.Field) Property {
	p := Find(s, f.Name)
	p.folded = f.Sortable && !f.Unnormalized
	return p
}

// Read returns the property's value, which may be Missing.
func (p Property) Read(d Document, budget *work.Budget) (v value.Value) {
	switch {
	case p.identifier == KeyName:
		return value.OfText(d.Key)
	case d.Hash != nil:
		if text, found := d.Hash.Get(p.identifier); budget.Spend(2) && found {
			v = value.OfText(text)
		}
	case p.path != nil:
		v = p.fromJSON(d.Select(p.path, budget), budget)
	}
	if v.Kind != value.String || !p.numeric && !p.folded {
		return v
	}
	if budget.Read(v.Bytes()); p.folded {
		return value.OfText(words.Fold(v.Text()))
	}
	if f, isNumber := v.Float(); isNumber && d.Hash != nil {
		return value.Of(f)
	}
	return v
}

func (p Property) fromJSON(matches []*jsonvalue.Value, budget *work.Budget) value.Value {
	if len(matches) == 0 {
		return value.Value{}
	}
	if !p.AllMatches {
		return scalar(matches[0], budget)
	}
	first := matches[0]
	if items := first.Items(); len(items) > 0 {
		first = items[0]
	}
	return scalar(first, budget).ShownAs(printed(jsonvalue.NewArray(matches), budget))
}

func scalar(v *jsonvalue.Value, budget *work.Budget) value.Value {
	switch {
	case v.IsContainer():
		return value.OfText(printed(v, budget))
	case v.IsNumeric():
		return value.Of(v.Float())
	case v.Kind() == jsonvalue.Boolean:
		return value.OfBool(v.Bool())
	case v.Kind() == jsonvalue.Null:
		return value.Nil
	}
	return value.OfText(v.Text())
}

func printed(v *jsonvalue.Value, budget *work.Budget) string {
	const maxLength = 64 << 20
	if budget.Err() != nil {
		return ""
	}
	text, fits := jsonvalue.Layout{}.Print(v, maxLength)
	if budget.Spend(len(text) / 4); !fits {
		budget.Fail(work.ErrTooLarge)
	}
	return text
}

// Whole calls add with each field of a hash, or with "$" and all of a JSON document. The
// fields that hold a document's language, score and payload are left out.
func (d Document) Whole(s *schema.Schema, allMatches bool, budget *work.Budget, add func(name string, v value.Value)) {
	if d.Hash == nil {
		root := d.json.Root()
		if allMatches {
			root = jsonvalue.NewArray([]*jsonvalue.Value{root})
		}
		add("$", value.OfText(printed(root, budget)))
		return
	}
	for _, name := range d.Hash.Members() {
		special := name != "" && (name == s.LanguageField || name == s.ScoreField || name == s.PayloadField)
		if text, _ := d.Hash.Get(name); budget.Spend(2) && !special {
			add(name, value.OfText(text))
		}
	}
}
