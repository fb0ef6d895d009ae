// Package jsonpath parses and evaluates RedisJSON's paths: JSONPath with filters,
// functions and projections, and the legacy dot paths. It knows no command and no reply,
// and may import jsonvalue and regexsize.
package jsonpath

import (
	"errors"
	"strings"

	"kvplay/engine/packs/json/jsonvalue"
)

// ErrTooCostly is the error of a Budget that has run out.
var ErrTooCostly = errors.New("ERR the path needs more work than the playground allows for one command")

// Budget bounds the time and the memory of all the paths of one command. The unit is
// about one visit to a node, or eight bytes kept. The zero value holds baseWork.
type Budget struct {
	spent    int64
	extra    int64
	patterns map[string]*pattern
}

const (
	baseWork  = 4 << 20
	maxWork   = 32 << 20
	matchWork = 16 // for a Match, and what the command makes of it
	valueWork = 4  // for a computed value
	byteWork  = 16 // for the parsed form of one byte of a path
)

// Allow raises the budget for so many bytes of data, up to maxWork. A runaway path on a
// small document thus ends early.
func (b *Budget) Allow(bytes int64) { b.extra = min(b.extra+bytes, maxWork-baseWork) }

// Spend counts work, and reports whether the budget still holds.
func (b *Budget) Spend(work int64) bool {
	if b.spent += work; b.spent > baseWork+b.extra {
		b.spent = maxWork + 1 // No later Allow brings it back.
	}
	return b.spent <= maxWork
}

// Err is ErrTooCostly once the budget has run out, and nil before.
func (b *Budget) Err() error {
	if b.spent > maxWork {
		return ErrTooCostly
	}
	return nil
}

// Path is a parsed path.
type Path struct {
	// Legacy marks a path in the older syntax, whose replies are single values.
	Legacy bool
	// Name is the path in JSONPath, or "." for the legacy root.
	Name string
	expr expr
}

// Parse reads a path in either syntax.
func Parse(text string, b *Budget) (*Path, error) {
	if !b.Spend(byteWork * int64(len(text))) {
		return nil, ErrTooCostly
	}
	if strings.Contains(text, "$") {
		// "length($.a)" and "-$.a" are JSONPath too, but "$a" is a legacy name.
		e, p := parse(text)
		if p.err == nil && p.sawRoot {
			return &Path{Name: text, expr: e}, nil
		}
		if strings.HasPrefix(text, "$.") || strings.HasPrefix(text, "$[") {
			return nil, p.err
		}
	}
	if text == "." {
		return &Path{Legacy: true, Name: text, expr: &query{fromRoot: true}}, nil
	}
	name := "$." + strings.TrimPrefix(text, ".")
	e, p := parse(name)
	if p.err != nil {
		return nil, p.err
	}
	_, selects := e.(*query)
	return &Path{Legacy: selects, Name: name, expr: e}, nil
}

// Computes reports whether the path is a projection, whose values have no place in the
// document. Of the methods below, only Values takes a projection.
func (p *Path) Computes() bool {
	_, selects := p.expr.(*query)
	return !selects
}

// Values returns what the path selects or computes.
func (p *Path) Values(root *jsonvalue.Value, b *Budget) ([]*jsonvalue.Value, error) {
	values := p.expr.eval(&evaluator{Budget: b, root: root}, root).values
	b.Spend(int64(len(values)) * valueWork)
	return values, b.Err()
}

// Match is a selected value and its place.
type Match struct {
	Value  *jsonvalue.Value
	Parent *jsonvalue.Value // nil for the root
	Key    string           // in a Parent that is an object
	Index  int32            // in a Parent that is an array
	Depth  int32            // how many containers enclose the value
}

// Select returns the matches in order. A union can name one value several times.
func (p *Path) Select(root *jsonvalue.Value, b *Budget) ([]Match, error) {
	var matches []Match
	e := evaluator{Budget: b, root: root}
	e.walk(p.segments(), Match{Value: root}, func(m Match) {
		b.Spend(matchWork)
		matches = append(matches, m)
	})
	return matches, b.Err()
}

func (p *Path) segments() []segment { return p.expr.(*query).segments }

// IsRoot reports whether the path is the root itself.
func (p *Path) IsRoot() bool { return len(p.segments()) == 0 }

// IsStatic reports whether the path is made of single names and indexes.
func (p *Path) IsStatic() bool { return p.expr.(*query).isStatic() }

// Split returns the parent and the last name of a static path other than the root.
// ok is false if the path ends in an index.
func (p *Path) Split() (parent *Path, key string, ok bool) {
	segments := p.segments()
	last := len(segments) - 1
	name, ok := segments[last].selectors[0].(nameSelector)
	return &Path{expr: &query{fromRoot: true, segments: segments[:last]}}, string(name), ok
}
