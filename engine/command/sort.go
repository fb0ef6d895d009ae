package command

import (
	"math"
	"slices"
	"strings"

	"kvplay/engine/num"
	"kvplay/engine/reply"
	"kvplay/engine/store"
)

const sortSyntax = "key [BY pattern] [LIMIT offset count] [GET pattern [GET pattern ...]] [ASC | DESC] [ALPHA]"

var sortCommands = []Spec{
	{Name: "SORT", Arity: -2, Flags: Write | DenyOOM, Keys: Keys{First: 1, Last: 1, Step: 1, Find: sortDestination}, Keywords: []Keyword{{}, {}},
		Use: Reads, LaterUse: Overwrites, Run: sortKey, Event: "sortstore", Since: "1.0.0", Syntax: sortSyntax + " [STORE destination]",
		Summary: "Orders the elements of a list, set or sorted set, by their own values or by those of other keys."},
	{Name: "SORT_RO", Arity: -2, Flags: ReadOnly, Keys: Keys{First: 1, Last: 1, Step: 1, Find: func([]string) []int { return nil }}, Keywords: []Keyword{{}},
		Run: sortKey, Since: "7.0.0", Syntax: sortSyntax, Summary: "Does what SORT does, without STORE."},
}

// sortDestination finds the key after the last STORE.
func sortDestination(words []string) (positions []int) {
	for i := 2; i+1 < len(words); i++ {
		switch Upper(words[i]) {
		case "LIMIT":
			i += 2
		case "BY", "GET":
			i++
		case "STORE":
			i++
			positions = []int{i}
		}
	}
	return positions
}

// sortRequest is a request of SORT.
type sortRequest struct {
	by            string // "" for the elements themselves
	unsorted      bool   // a BY pattern had no "*"
	offset, count int64
	get           []string
	desc, alpha   bool
	stores        bool
	destination   string
}

func parseSort(c *Call, p *Parser) sortRequest {
	o := sortRequest{count: -1}
	for p.More() {
		switch option := p.Keyword(); option {
		case "ASC", "DESC":
			o.desc = option == "DESC"
		case "ALPHA":
			o.alpha = true
		case "LIMIT":
			p.Check(len(p.Rest) >= 2, ErrSyntax)
			o.offset, o.count = p.Int(), p.Int()
		case "BY":
			o.by = p.Next()
			looksUp := strings.Contains(num.BeforeNUL(o.by), "*")
			o.unsorted = o.unsorted || !looksUp
			p.Check(!looksUp || c.mayReadAnyKey(), "ERR BY option of SORT denied due to insufficient ACL permissions.")
		case "GET":
			o.get = append(o.get, p.Next())
			p.Check(c.mayReadAnyKey(), "ERR GET option of SORT denied due to insufficient ACL permissions.")
		case "STORE":
			p.Check(c.Spec.Has(Write), ErrSyntax)
			o.stores, o.destination = true, p.Next()
		default:
			p.Fail(ErrSyntax)
		}
	}
	return o
}

func sortKey(c *Call) reply.Value {
	p := c.Parse(1)
	o := parseSort(c, p)
	if p.Err != nil {
		return reply.Fail(p.Err)
	}
	elements, err := o.ordered(c)
	if err != nil {
		return reply.Fail(err)
	}
	elements = elements[min(max(o.offset, 0), int64(len(elements))):]
	if o.count >= 0 {
		elements = elements[:min(o.count, int64(len(elements)))]
	}
	if o.get == nil {
		o.get = []string{"#"}
	} else if !affordable(elements, o.get...) {
		return ErrReplyTooLarge
	}
	var values reply.Array
	stored := store.Make[store.List](c.DB)
	for _, element := range elements {
		for _, pattern := range o.get {
			if value, found := follow(c.DB, pattern, element); o.stores {
				stored.Push(store.Right, value)
			} else {
				values = append(values, reply.Optional(value, found))
			}
		}
	}
	if o.stores {
		return c.StoreResult(o.destination, stored)
	}
	return c.Room.Bounded(values)
}

// affordable reports whether the keys that the patterns make of the elements fit in MaxValue.
func affordable(elements []string, patterns ...string) bool {
	var elementBytes, total int64
	for _, element := range elements {
		elementBytes += reply.ElementSize + int64(len(element))
	}
	for _, pattern := range patterns {
		if total += elementBytes + int64(len(elements))*int64(len(pattern)); total > MaxValue {
			return false
		}
	}
	return true
}

// ordered returns all the elements of the key, in the order asked for.
func (o *sortRequest) ordered(c *Call) ([]string, error) {
	var elements []string
	switch source := c.DB.Get(c.Args[0]).(type) {
	case nil:
	case *store.List:
		elements = source.Members()
	case *store.SortedSet:
		source.Expect(math.MaxInt) // Redis sorts only from a skiplist, and leaves it one.
		elements = source.Members()
	case *store.Set:
		if elements = source.Members(); o.unsorted && !o.stores && !c.Caller.InScript() {
			return elements, nil
		}
		if o.unsorted { // What is stored, or what a script sees, must not depend on a set's chance order.
			o.unsorted, o.alpha, o.by = false, true, ""
		}
	default:
		return nil, store.ErrWrongType
	}
	if !o.unsorted {
		return o.sort(c, elements)
	}
	if o.desc {
		slices.Reverse(elements)
	}
	return elements, nil
}

func (o *sortRequest) sort(c *Call, elements []string) ([]string, error) {
	if o.by != "" && !affordable(elements, o.by) {
		return nil, ErrReplyTooLarge
	}
	weights := make([]store.Scored, len(elements))
	var work int64
	for i, element := range elements {
		text, found := element, true
		if o.by != "" {
			text, found = follow(c.DB, o.by, element)
		}
		if work += int64(len(text)); c.Afford(work) != nil { // Many elements can share one long weight.
			return nil, ErrTooMuchWork
		}
		var ok bool
		if weights[i], ok = o.weigh(element, text, found); !ok {
			return nil, reply.Error("ERR One or more scores can't be converted into double")
		}
	}
	sorted := make([]string, len(elements))
	for to, from := range sortedIndexes(len(elements), func(i, j int) bool {
		if o.desc {
			i, j = j, i
		}
		return weights[i].Before(weights[j])
	}) {
		sorted[to] = elements[from]
	}
	return sorted, nil
}

// weigh returns what an element is compared by, and false if that should be a number and is not.
func (o *sortRequest) weigh(element, text string, found bool) (store.Scored, bool) {
	switch {
	case !o.alpha:
		score, ok := sortScore(text)
		return store.Scored{Member: element, Score: score}, ok
	case !found:
		return store.Scored{Score: -1}, true // before any text
	case o.stores:
		return store.Scored{Member: text}, true
	}
	return store.Scored{Member: num.BeforeNUL(text)}, true
}

// sortScore reads a number as C's strtod does, and refuses one that it calls out of range.
func sortScore(text string) (float64, bool) {
	const smallestNormal = 0x1p-1022
	if text = num.BeforeNUL(text); text == "" {
		return 0, true
	}
	score, ok := num.ParseFloat(strings.TrimLeft(text, " \t\n\v\f\r"))
	return score, ok && (score == 0 || math.Abs(score) >= smallestNormal)
}

// follow reads what a pattern names for an element: the element for "#", the string at
// the key with the element in place of "*", or the field after "->" of the hash there.
func follow(db *store.DB, pattern, element string) (value string, found bool) {
	visible := num.BeforeNUL(pattern)
	star := strings.IndexByte(visible, '*')
	if star < 0 {
		if visible == "#" {
			return element, true
		}
		return "", false
	}
	suffix, field := pattern[star+1:], ""
	if arrow := strings.Index(visible[star+1:], "->"); arrow >= 0 && star+arrow+3 < len(visible) {
		suffix, field = suffix[:arrow], suffix[arrow+2:]
	}
	switch v := db.Get(pattern[:star] + element + suffix).(type) {
	case *store.String:
		if field == "" {
			return v.String(), true
		}
	case *store.Hash:
		if field != "" {
			return v.Get(field)
		}
	}
	return "", false
}
