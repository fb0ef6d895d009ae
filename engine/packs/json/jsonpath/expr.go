package jsonpath

import (
	"slices"
	"strings"
	"unicode/utf8"

	"kvplay/engine/packs/json/jsonvalue"
)

// expr is a filter's test, a projection, or a part of one.
type expr interface {
	eval(e *evaluator, current *jsonvalue.Value) result
}

// result is what an expr gives. The zero value is Nothing, which is also what an operand
// of the wrong type leads to: evaluation has no errors.
type result struct {
	values []*jsonvalue.Value
	shape  shape
}

type shape uint8

const (
	oneValue  shape = iota // one value at most
	nodeList               // from a query that can select several
	valueList              // from keys() or append(); stands for an array
)

// one is v as a result, or Nothing if v is nil.
func one(v *jsonvalue.Value) result {
	if v == nil {
		return result{}
	}
	return result{values: []*jsonvalue.Value{v}}
}

var yes, no = one(jsonvalue.NewBool(true)), one(jsonvalue.NewBool(false))

func truth(holds bool) result {
	if holds {
		return yes
	}
	return no
}

// value returns the result's only value, or nil.
func (r result) value() *jsonvalue.Value {
	if len(r.values) != 1 {
		return nil
	}
	return r.values[0]
}

// number returns the result's only value if it is numeric, or nil.
func (r result) number() *jsonvalue.Value {
	if v := r.value(); v != nil && v.IsNumeric() {
		return v
	}
	return nil
}

// text returns the result's only value if it is a string.
func (r result) text() (string, bool) {
	if v := r.value(); v != nil && v.Kind() == jsonvalue.String {
		return v.Text(), true
	}
	return "", false
}

// elements reads the result as a collection: one array, or a list.
func (r result) elements() ([]*jsonvalue.Value, bool) {
	if v := r.value(); v != nil && v.Kind() == jsonvalue.Array && r.shape != valueList {
		return v.Items(), true
	}
	return r.values, r.shape != oneValue
}

// gathered turns a computed list into one array, and leaves any other result alone.
func (r result) gathered() result {
	if r.shape == valueList {
		return one(jsonvalue.NewArray(r.values))
	}
	return r
}

// holds evaluates a test. A query tests for existence, even of false.
func (e *evaluator) holds(test expr, current *jsonvalue.Value) bool {
	r := e.eval(test, current)
	_, selects := test.(*query)
	if v := r.value(); !selects && v != nil && v.Kind() == jsonvalue.Boolean {
		return v.Bool()
	}
	return len(r.values) > 0
}

func (e *evaluator) eval(x expr, current *jsonvalue.Value) result {
	if !e.Spend(1) {
		return result{}
	}
	return x.eval(e, current)
}

// Runs of one operator are lists, so that their length adds nothing to the recursion.
type (
	literal  result
	negation struct{ test expr }
	// logic is a run of || if any is set, and of && if not.
	logic struct {
		any   bool
		tests []expr
	}
	// arithmetic has an operator between each two operands.
	arithmetic struct {
		operands  []expr
		operators []byte
	}
)

func (l literal) eval(*evaluator, *jsonvalue.Value) result { return result(l) }

func (n negation) eval(e *evaluator, current *jsonvalue.Value) result {
	return truth(!e.holds(n.test, current))
}

func (l logic) eval(e *evaluator, current *jsonvalue.Value) result {
	for _, test := range l.tests {
		if e.holds(test, current) == l.any || e.Err() != nil {
			return truth(l.any)
		}
	}
	return truth(!l.any)
}

func (a arithmetic) eval(e *evaluator, current *jsonvalue.Value) result {
	total := e.eval(a.operands[0], current).number()
	for i, operator := range a.operators {
		operand := e.eval(a.operands[i+1], current).number()
		if total == nil || operand == nil || !e.Spend(valueWork) {
			return result{}
		}
		next, err := jsonvalue.Calculate(total, operator, operand)
		if err != nil { // Integers that overflow go on as floats.
			next, _ = jsonvalue.Calculate(jsonvalue.NewFloat(total.Float()), operator, operand)
		}
		total = next
	}
	return one(total)
}

// relation is a comparison or an operator such as "in".
type relation func(e *evaluator, left, right result) bool

func relationNamed(name string) relation {
	switch name {
	case "==":
		return anyPair((*evaluator).equal)
	case "!=":
		return anyPair(func(e *evaluator, a, b *jsonvalue.Value) bool { return !e.equal(a, b) })
	case "<", "<=", ">", ">=":
		return anyPair(func(e *evaluator, a, b *jsonvalue.Value) bool { return e.ordered(a, name, b) })
	case "=~":
		return anyPair(func(e *evaluator, a, b *jsonvalue.Value) bool {
			return a.Kind() == jsonvalue.String && b.Kind() == jsonvalue.String && e.matches(a.Text(), b.Text(), false)
		})
	case "in":
		return (*evaluator).in
	case "nin":
		return func(e *evaluator, left, right result) bool { return len(left.values) > 0 && !e.in(left, right) }
	case "subsetof", "anyof", "noneof":
		return func(e *evaluator, left, right result) bool { return e.overlaps(left, name, right) }
	case "size", "sizeof":
		return bySize(func(size int, v *jsonvalue.Value) bool { return v.IsNumeric() && int64(size) == truncate(v) })
	case "empty":
		return bySize(func(size int, v *jsonvalue.Value) bool {
			return v.Kind() == jsonvalue.Boolean && v.Bool() == (size == 0)
		})
	}
	return nil
}

// anyPair holds if the test does for any value on the left with any on the right.
func anyPair(test func(e *evaluator, a, b *jsonvalue.Value) bool) relation {
	return func(e *evaluator, left, right result) bool {
		if len(right.values) == 0 { // The loop over the left would go unpaid.
			return false
		}
		for _, a := range left.values {
			for _, b := range right.values {
				if !e.Spend(1) || test(e, a, b) {
					return true
				}
			}
		}
		return false
	}
}

func (e *evaluator) equal(a, b *jsonvalue.Value) bool {
	return jsonvalue.Comparer{Coerce: true, Budget: e.Budget}.Equal(a, b)
}

func (e *evaluator) ordered(a *jsonvalue.Value, operator string, b *jsonvalue.Value) bool {
	var order int
	switch {
	case a.IsNumeric() && b.IsNumeric():
		order = jsonvalue.CompareNumbers(a, b)
	case a.Kind() == jsonvalue.String && b.Kind() == jsonvalue.String:
		e.Spend(min(jsonvalue.TextWork(a.Text()), jsonvalue.TextWork(b.Text())))
		order = strings.Compare(a.Text(), b.Text())
	case a.IsContainer() || !e.equal(a, b):
		return false
	}
	if order == 0 {
		return strings.HasSuffix(operator, "=")
	}
	return (order < 0) == (operator[0] == '<')
}

func (e *evaluator) in(left, right result) bool {
	members, ok := right.elements()
	return ok && anyPair((*evaluator).equal)(e, left, result{values: members})
}

func (e *evaluator) overlaps(left result, operator string, right result) bool {
	items, leftOK := left.elements()
	if _, rightOK := right.elements(); !leftOK || !rightOK {
		return false
	}
	// Only "subsetof" is settled by an element that is missing, and only "anyof" holds when settled.
	settled := slices.ContainsFunc(items, func(item *jsonvalue.Value) bool {
		return !e.Spend(1) || e.in(one(item), right) != (operator == "subsetof")
	})
	return settled == (operator == "anyof")
}

func bySize(test func(size int, right *jsonvalue.Value) bool) relation {
	holds := anyPair(func(e *evaluator, a, b *jsonvalue.Value) bool {
		size, ok := e.size(a)
		return ok && test(size, b)
	})
	return func(e *evaluator, left, right result) bool {
		if left.shape == nodeList && len(left.values) == 0 {
			left.shape = valueList // An empty list of nodes has size 0.
		}
		return holds(e, left.gathered(), right)
	}
}

// size counts a string's characters or a container's children.
func (e *evaluator) size(v *jsonvalue.Value) (size int, ok bool) {
	if v.Kind() == jsonvalue.String {
		e.Spend(int64(v.Len() / 8))
		return utf8.RuneCountInString(v.Text()), true
	}
	return v.Len(), v.IsContainer()
}

// truncate rounds a numeric value toward zero, to within a range that no size reaches.
func truncate(v *jsonvalue.Value) int64 { return int64(max(-1e15, min(v.Float(), 1e15))) }
