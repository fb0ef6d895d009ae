package array

import (
	"math"
	"regexp"
	"regexp/syntax"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/glob"
	"kvplay/engine/packs/internal/regexsize"
	"kvplay/engine/reply"
)

// The limits on one ARGREP. A unit of work is about one comparison of two bytes.
const (
	maxRegexpBytes = 4096
	maxRegexpSteps = 100_000
	maxWork        = 2_000_000_000
	workPerTest    = 16
	workPerStep    = 4

	errRegexpTooLarge = reply.Error("ERR the regular expressions are too large for the playground")
	errTooCostly      = reply.Error("ERR the search is too costly for the playground: narrow the range or simplify the patterns")
)

type predicate struct {
	kind, text  string
	test        func(value string) bool
	workPerByte int64
}

// matcher combines the predicates of one ARGREP, and counts what they cost.
type matcher struct {
	glob                     *glob.Matcher
	predicates               []predicate
	needsAll, anyCase        bool
	regexpBytes, regexpSteps int64
	work                     int64
}

func argrep(c *command.Call) reply.Value {
	r := parse(c)
	s := search{start: bound(r), end: bound(r), limit: math.MaxInt64}
	m := matcher{glob: &c.Glob}
	for r.More() {
		switch word := r.Keyword(); word {
		case "EXACT", "MATCH", "GLOB", "RE":
			m.predicates = append(m.predicates, predicate{kind: word, text: r.Next()})
		case "AND", "OR":
			m.needsAll = word == "AND"
		case "NOCASE":
			m.anyCase = true
		case "WITHVALUES":
			s.withValues = true
		case "LIMIT":
			s.limit = r.limit()
		default:
			r.Fail(command.ErrSyntax)
		}
	}
	r.Check(len(m.predicates) > 0, command.ErrSyntax)
	for i := 0; i < len(m.predicates) && r.Err == nil; i++ {
		r.Fail(m.compile(&m.predicates[i]))
	}
	a := r.read()
	if r.Err != nil {
		return reply.Fail(r.Err)
	}
	return s.run(a, m.matches)
}

func bound(r request) uint64 {
	switch {
	case r.Accept("-"):
		return 0
	case r.Accept("+"):
		return maxIndex
	}
	return r.index()
}

func (m *matcher) fold(text string) string {
	if m.anyCase {
		return command.Lower(text)
	}
	return text
}

func (m *matcher) compile(p *predicate) error {
	text := m.fold(p.text)
	p.workPerByte = 1
	switch p.kind {
	case "EXACT":
		p.test = func(value string) bool { return value == text }
	case "MATCH":
		p.test = func(value string) bool { return strings.Contains(value, text) }
	case "GLOB":
		p.test = func(value string) bool { return m.glob.Match(text, value) }
		p.workPerByte += int64(len(text))
	default:
		return m.compileRegexp(p)
	}
	return nil
}

// compileRegexp checks each stage before it runs: a few bytes can stand for a huge program.
func (m *matcher) compileRegexp(p *predicate) error {
	if m.regexpBytes += int64(len(p.text)); m.regexpBytes > maxRegexpBytes {
		return errRegexpTooLarge
	}
	flags := "(?s)"
	if m.anyCase {
		flags = "(?is)"
	}
	tree, err := syntax.Parse(p.text, syntax.Perl)
	if err != nil {
		return regexpError(err)
	}
	steps := regexsize.Steps(tree)
	if m.regexpSteps += steps; m.regexpSteps > maxRegexpSteps {
		return errRegexpTooLarge
	}
	compiled, err := regexp.Compile(flags + p.text)
	if err != nil {
		return regexpError(err)
	}
	p.test, p.workPerByte = compiled.MatchString, workPerStep*steps
	return nil
}

// regexpError keeps the cause, and drops the quoted pattern, which may hold any bytes.
func regexpError(err error) error {
	cause, _, _ := strings.Cut(strings.TrimPrefix(err.Error(), "error parsing regexp: "), ": `")
	return reply.Error("ERR invalid regular expression: " + cause)
}

func (m *matcher) matches(value string) (bool, error) {
	value = m.fold(value)
	for _, p := range m.predicates {
		if m.work += workPerTest + int64(len(value)+1)*p.workPerByte; m.work > maxWork {
			return false, errTooCostly
		}
		if p.test(value) != m.needsAll {
			return !m.needsAll, nil
		}
	}
	return m.needsAll, nil
}
