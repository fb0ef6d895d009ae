package jsonpath

import (
	"regexp"
	"regexp/syntax"
	"strings"

	"kvplay/engine/packs/internal/regexsize"
)

// pattern is a compiled regular expression.
type pattern struct {
	*regexp.Regexp
	size int64 // about the number of its instructions
}

// matches reports whether the expression matches all of text, or else any part of it.
// An invalid expression matches nothing.
func (b *Budget) matches(text, source string, whole bool) bool {
	p := b.compile(source)
	if p == nil || !b.Spend(int64(len(text)+1)*p.size/8) {
		return false
	}
	if !whole {
		return p.MatchString(text)
	}
	span := p.FindStringIndex(text)
	return span != nil && span[0] == 0 && span[1] == len(text)
}

// compile pays for each stage before it runs: a few bytes can stand for a huge program.
func (b *Budget) compile(source string) *pattern {
	b.Spend(int64(len(source) / 32))
	p, known := b.patterns[source]
	if known || !b.Spend(parseWork(source)) {
		return p
	}
	if tree, err := syntax.Parse(source, syntax.Perl); err == nil && b.Spend(64*regexsize.Steps(tree)) {
		if compiled, err := regexp.Compile(source); err == nil {
			compiled.Longest() // If the whole text can match, that is then the match found.
			p = &pattern{compiled, regexsize.Steps(tree)}
		}
	}
	if b.patterns == nil {
		b.patterns = map[string]*pattern{}
	}
	b.patterns[source] = p
	return p
}

// parseWork counts Unicode classes, and ranges that a flag may fold, at their worst.
func parseWork(source string) int64 {
	classes := strings.Count(source, `\p`) + strings.Count(source, `\P`)
	if strings.Contains(source, "(?") {
		classes += strings.Count(source, "-")
	}
	return 256 + 32*int64(len(source)) + 20_000*int64(classes)
}
