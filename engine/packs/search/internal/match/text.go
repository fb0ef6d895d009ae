package match

import (
	"errors"
	"regexp"
	"strings"
	"unicode/utf8"

	"kvplay/engine/packs/search/internal/index"
	"kvplay/engine/packs/search/internal/query"
	"kvplay/engine/packs/search/internal/schema"
	"kvplay/engine/packs/search/internal/words"
)

// buildText looks up a term, or all the terms that fit a pattern.
func (s *Search) buildText(n *node, terms *index.Dictionary) {
	if n.Kind == query.Term {
		n.list = terms.Get(n.Text)
		n.cover(n.list)
		return
	}
	prefix, fits := s.pattern(n)
	if fits == nil {
		return
	}
	for list := range terms.From(prefix) {
		if !s.budget.Read(len(list.Term)) {
			break
		}
		if list.Len() == 0 || !fits(list) {
			continue
		}
		if len(n.children) >= s.MaxExpansions {
			s.Truncated = true
			break
		}
		child := &node{Node: query.New(query.Term), list: list}
		child.Text, child.Fields, child.Field = list.Term, n.Fields, n.Field
		child.cover(list)
		n.children = append(n.children, child)
		s.budget.Hold(512)
	}
	s.measure(n)
}

// pattern returns what the terms that fit start with, and the test for them: nil if none can.
func (s *Search) pattern(n *node) (prefix string, fits func(*index.List) bool) {
	// A server's tree of words holds characters of 16 bits.
	beyond := n.Field == nil && strings.ContainsFunc(n.Text, func(r rune) bool { return r > 0xffff })
	switch {
	case beyond || n.Kind <= query.Infix && len(n.Text) < s.MinPrefix:
		return "", nil
	case n.Kind == query.Prefix:
		return n.Text, func(*index.List) bool { return true }
	case n.Kind == query.Fuzzy:
		speller := words.NewSpeller(n.Text, n.Count, s.budget)
		return "", func(l *index.List) bool { return speller.Near(l.Term) }
	}
	test := func(term string) bool { return strings.HasSuffix(term, n.Text) }
	switch n.Kind {
	case query.Infix:
		test = func(term string) bool { return strings.Contains(term, n.Text) }
	case query.Wildcard:
		prefix, test = s.wildcard(n.Text)
	}
	known := s.suffixTrie(n)
	return prefix, func(l *index.List) bool { return test(l.Term) && known(l) }
}

// suffixTrie tells the terms that a search from the middle of a word can find. Once some
// fields are WITHSUFFIXTRIE, those are their words alone.
func (s *Search) suffixTrie(n *node) func(*index.List) bool {
	fields := s.ix.Schema.Texts(func(f *schema.Field) bool { return f.SuffixTrie })
	if n.Field != nil || fields == (schema.Mask{}) {
		return func(*index.List) bool { return true }
	}
	if n.Fields != schema.AllFields && n.Fields.And(fields) != n.Fields {
		s.budget.Fail(errors.New("Contains query on fields without WITHSUFFIXTRIE support"))
	}
	return func(l *index.List) bool {
		for p := range l.All() {
			if !s.budget.Spend(1) || p.Fields.Meets(fields) {
				return !words.IsDerived(l.Term)
			}
		}
		return false
	}
}

func (s *Search) wildcard(text string) (prefix string, test func(string) bool) {
	never := func(string) bool { return false }
	if !utf8.ValidString(text) || !s.budget.Hold(256*len(text)) {
		return "", never
	}
	source, escaped := []byte("(?s)^"), false
	for _, char := range text {
		switch {
		case escaped || !strings.ContainsRune(`\*?`, char):
			source = append(source, regexp.QuoteMeta(string(char))...)
		case char == '*':
			source = append(source, ".*"...)
		case char == '?':
			source = append(source, '.')
		}
		escaped = !escaped && char == '\\'
	}
	compiled, err := regexp.Compile(string(source) + "$")
	if err != nil {
		return "", never
	}
	return text[:strings.IndexAny(text+"*", `\*?`)], func(term string) bool {
		return s.budget.Spend(len(term)*len(text)/4) && compiled.MatchString(term)
	}
}
