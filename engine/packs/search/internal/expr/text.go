package expr

import (
	"errors"
	"strings"

	"kvplay/engine/packs/search/internal/value"
)

// The functions on strings count bytes, and change the case of ASCII letters only.

const (
	// maxFormatted bounds a string that grows from one call to the next.
	maxFormatted = 1 << 20
	maxPieces    = 1024
)

var errTooLong = errors.New("ERR the formatted string would exceed the playground's limit of 1 MiB")

func recase(change func(string) string) func(*invocation) value.Value {
	return func(c *invocation) value.Value {
		if v := c.arg(0); v.Kind == value.String {
			return value.OfText(change(v.Text()))
		}
		return value.Nil
	}
}

func strlen(c *invocation) value.Value { return value.Of(float64(len(c.text(0)))) }

func startsWith(c *invocation) value.Value {
	return value.OfBool(strings.HasPrefix(c.text(0), c.text(1)))
}

// contains counts occurrences, overlapping ones too.
func contains(c *invocation) value.Value {
	text, part := c.text(0), c.text(1)
	count := 0
	for at := strings.Index(text, part); at >= 0 && c.Budget.Read(len(part)); at = strings.Index(text, part) {
		if count++; text == "" {
			break
		}
		text = text[at+1:]
	}
	return value.Of(float64(count))
}

// substr takes a negative offset from the end. A negative count leaves so many bytes off the end.
func substr(c *invocation) value.Value {
	text := c.text(0)
	from := func(i int) int {
		n := int(max(min(c.number(c.arg(i)), 1<<30), -1<<30))
		if n < 0 {
			n += len(text)
		}
		return min(max(n, 0), len(text))
	}
	text = text[from(1):]
	return value.OfText(text[:from(2)])
}

func format(c *invocation) value.Value {
	var out strings.Builder
	layout, next := c.text(0), 1
	for c.Budget.Err() == nil {
		before, after, found := strings.Cut(layout, "%")
		out.WriteString(before)
		switch {
		case out.Len() > maxFormatted:
			c.Budget.Fail(errTooLong)
		case !found:
			return value.OfText(out.String())
		case after == "":
			c.Budget.Fail(errors.New("Bad format string!"))
		case after[0] == '%':
			out.WriteByte('%')
		case next == len(c.args):
			c.Budget.Fail(errors.New("Not enough arguments for format"))
		case after[0] != 's':
			c.Budget.Fail(errors.New("Unknown format specifier passed"))
		default:
			v := c.arg(next)
			if next++; v.Absent() {
				v = value.OfText("(null)")
			}
			out.WriteString(v.Text())
		}
		layout = after[min(1, len(after)):]
	}
	return value.Nil
}

func split(c *invocation) value.Value {
	text, separators, strip := c.text(0), c.textOr(1, ","), c.textOr(2, " ")
	var items []value.Value
	if !c.Budget.Spend(len(text) * (1 + len(separators+strip)/16)) {
		return value.Nil
	}
	for piece := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(separators, r) }) {
		if piece = strings.Trim(piece, strip); piece != "" && len(items) < maxPieces {
			items = append(items, value.OfText(piece))
		}
	}
	return value.OfItems(value.List, items)
}
