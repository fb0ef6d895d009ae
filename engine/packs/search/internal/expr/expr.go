// Package expr parses and evaluates the expressions of APPLY and FILTER. It may import
// value, words, work, command, geo and num.
package expr

import (
	"errors"
	"math"

	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/work"
)

// Row is what an expression is evaluated on.
type Row struct {
	// Values holds each property at the place that Parse was given for it.
	Values []value.Value
	// Terms lists the terms of the query that the row's document has. It may be nil.
	Terms func() []string
	// Budget also takes the error of an evaluation.
	Budget *work.Budget
}

// Expr is a parsed expression.
type Expr interface {
	Eval(row *Row) value.Value
}

type literal struct{ value.Value }

func (l literal) Eval(*Row) value.Value { return l.Value }

type property struct {
	name  string
	place int
}

func (p property) Eval(row *Row) value.Value {
	v := row.Values[p.place]
	if v.Kind == value.Missing {
		row.Budget.Fail(errors.New("Could not find the value for a parameter name, consider using EXISTS if applicable for " + p.name))
	}
	return v
}

type negation struct{ operand Expr }

func (n negation) Eval(row *Row) value.Value { return value.OfBool(!n.operand.Eval(row).True()) }

// chain is operators of one precedence, applied from the left. It is a list rather than
// a tree, so that a long sum needs no deep stack.
type chain struct {
	first Expr
	links []link
}

type link struct {
	operator string
	operand  Expr
}

func (c chain) Eval(row *Row) value.Value {
	result := c.first.Eval(row)
	for _, l := range c.links {
		if !row.Budget.Read(result.Bytes()) {
			break
		}
		switch l.operator {
		case "&&":
			result = value.OfBool(result.True() && l.operand.Eval(row).True())
		case "||":
			result = value.OfBool(result.True() || l.operand.Eval(row).True())
		case "==", "!=", "<", "<=", ">", ">=":
			result = value.OfBool(holds(l.operator, value.Compare(result, l.operand.Eval(row))))
		default:
			result = value.Of(calculate(l.operator, row.number(result), row.number(l.operand.Eval(row))))
		}
	}
	return result
}

var errNotNumber = errors.New("Could not convert value to a number")

func (r *Row) number(v value.Value) float64 {
	f, ok := v.Float()
	if !ok {
		r.Budget.Fail(errNotNumber)
	}
	return f
}

func holds(operator string, order int) bool {
	switch operator {
	case "==":
		return order == 0
	case "!=":
		return order != 0
	case "<":
		return order < 0
	case "<=":
		return order <= 0
	case ">":
		return order > 0
	}
	return order >= 0
}

func calculate(operator string, a, b float64) float64 {
	switch operator {
	case "+":
		return a + b
	case "-":
		return a - b
	case "*":
		return a * b
	case "/":
		return a / b
	case "%":
		return math.Mod(a, b)
	}
	return math.Pow(a, b)
}
