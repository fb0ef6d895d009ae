package expr

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"

	"kvplay/engine/command"
	"kvplay/engine/geo"
	"kvplay/engine/packs/search/internal/value"
	"kvplay/engine/packs/search/internal/words"
)

type function struct {
	name        string
	least, most int // arguments
	run         func(c *invocation) value.Value
}

var functions = []function{
	{"exists", 1, 1, exists},
	{"case", 3, 3, choose},
	{"to_number", 1, 1, func(c *invocation) value.Value { return value.Of(c.number(c.arg(0))) }},
	{"to_str", 1, 1, func(c *invocation) value.Value { return value.OfText(c.arg(0).Text()) }},
	{"geodistance", 2, 4, geodistance},
	{"matched_terms", 0, 1, matchedTerms},

	{"abs", 1, 1, numeric(math.Abs)},
	{"ceil", 1, 1, numeric(math.Ceil)},
	{"floor", 1, 1, numeric(math.Floor)},
	{"exp", 1, 1, numeric(math.Exp)},
	{"log", 1, 1, numeric(math.Log)},
	{"log2", 1, 1, numeric(math.Log2)},
	{"sqrt", 1, 1, numeric(math.Sqrt)},

	{"lower", 1, 1, recase(command.Lower)},
	{"upper", 1, 1, recase(command.Upper)},
	{"strlen", 1, 1, strlen},
	{"startswith", 2, 2, startsWith},
	{"contains", 2, 2, contains},
	{"substr", 3, 3, substr},
	{"format", 1, math.MaxInt32, format},
	{"split", 1, 3, split},

	{"timefmt", 1, 2, timefmt},
	{"parsetime", 2, 2, parsetime},
	{"minute", 1, 1, calendar(func(t time.Time) int64 { return t.Truncate(time.Minute).Unix() })},
	{"hour", 1, 1, calendar(func(t time.Time) int64 { return t.Truncate(time.Hour).Unix() })},
	{"day", 1, 1, calendar(midnight)},
	{"month", 1, 1, calendar(func(t time.Time) int64 { return midnight(t.AddDate(0, 0, 1-t.Day())) })},
	{"dayofweek", 1, 1, calendar(func(t time.Time) int64 { return int64(t.Weekday()) })},
	{"dayofmonth", 1, 1, calendar(func(t time.Time) int64 { return int64(t.Day()) })},
	{"dayofyear", 1, 1, calendar(func(t time.Time) int64 { return int64(t.YearDay() - 1) })},
	{"monthofyear", 1, 1, calendar(func(t time.Time) int64 { return int64(t.Month() - 1) })},
	{"year", 1, 1, calendar(func(t time.Time) int64 { return int64(t.Year()) })},
}

type call struct {
	*function
	args []Expr
}

func newCall(name string, args []Expr) (Expr, error) {
	for i := range functions {
		f := &functions[i]
		if f.name != words.Fold(name) {
			continue
		}
		if len(args) >= f.least && len(args) <= f.most {
			return &call{f, args}, nil
		}
		wanted := strconv.Itoa(f.least)
		if f.most != f.least {
			wanted = "between " + wanted + " and " + strconv.Itoa(f.most)
		}
		return nil, errors.New("Function '" + f.name + "' expects " + wanted + " arguments, but got " + strconv.Itoa(len(args)))
	}
	return nil, errors.New("Unknown function name '" + name + "'")
}

// invocation is a call on one row. A function evaluates only the arguments that it needs.
type invocation struct {
	*call
	*Row
}

func (c *call) Eval(row *Row) value.Value {
	if !row.Budget.Spend(2) {
		return value.Nil
	}
	return c.run(&invocation{c, row})
}

func (c *invocation) arg(i int) value.Value {
	v := c.args[i].Eval(c.Row)
	c.Budget.Read(v.Bytes())
	return v
}

// text returns an argument that must be a string.
func (c *invocation) text(i int) string {
	v := c.arg(i)
	if v.Kind != value.String {
		c.Budget.Fail(errors.New("Invalid type for argument " + strconv.Itoa(i) + " in function '" + c.name + "': expected a string"))
	}
	return v.Text()
}

// textOr is text for an argument that may be left out.
func (c *invocation) textOr(i int, otherwise string) string {
	if i >= len(c.args) {
		return otherwise
	}
	return c.text(i)
}

func exists(c *invocation) value.Value {
	if p, isProperty := c.args[0].(property); isProperty {
		return value.OfBool(!c.Values[p.place].Absent())
	}
	return value.OfBool(!c.arg(0).Absent())
}

func choose(c *invocation) value.Value {
	if c.arg(0).True() {
		return c.arg(1)
	}
	return c.arg(2)
}

func numeric(f func(float64) float64) func(*invocation) value.Value {
	return func(c *invocation) value.Value {
		if x, ok := c.arg(0).Float(); ok {
			return value.Of(f(x))
		}
		return value.Of(math.NaN())
	}
}

// geodistance takes two places, each as one string or as two numbers.
func geodistance(c *invocation) value.Value {
	var places []geo.Point
	for i := 0; i < len(c.args); i++ {
		v := c.arg(i)
		place, ok := value.ParsePlace(v.Text())
		if lon, isNumber := v.Float(); isNumber && i+1 < len(c.args) {
			i++
			place.Lon = lon
			place.Lat, ok = c.arg(i).Float()
		}
		if ok {
			places = append(places, place)
		}
	}
	if len(places) != 2 {
		return value.Of(math.NaN())
	}
	return value.Of(math.Round(geo.Distance(places[0], places[1])*100) / 100)
}

func matchedTerms(c *invocation) value.Value {
	limit := 100.0
	if len(c.args) > 0 {
		limit = min(limit, c.number(c.arg(0)))
	}
	if c.Terms == nil {
		return value.Nil
	}
	var items []value.Value
	for _, term := range c.Terms() {
		if float64(len(items)) < limit && !strings.HasPrefix(term, words.StemMark) {
			items = append(items, value.OfText(term))
		}
	}
	if items == nil {
		return value.Nil
	}
	return value.OfItems(value.List, items)
}
