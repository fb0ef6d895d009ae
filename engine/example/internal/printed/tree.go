package printed

import (
	"strconv"
	"strings"
)

// Value is a printed reply: a list, or else text.
type Value struct {
	Text  string // of several lines, if it is raw or has been wrapped
	Mark  byte   // what follows the numbers of a list's items: ')', '~' or '#'; 0 for text
	Items []Value
	// Number is its place in its list, from 1. It may leap after an elision.
	Number int
	// Elided says that a page has left out items, and Open that they may be the last.
	Elided, Open bool
}

// Parse reads a reply. Blank lines and the spaces at the ends of lines do not count.
func Parse(text string) Value { return parse(Lines(text)) }

// Lines returns the lines that count.
func Lines(text string) (lines []string) {
	for _, line := range strings.Split(strings.ReplaceAll(text, "\u00a0", " "), "\n") {
		if line = strings.TrimRight(line, " \t\r"); line != "" {
			lines = append(lines, line)
		}
	}
	return lines
}

func parse(lines []string) Value {
	if list, ok := parseList(lines); ok {
		return list
	}
	for len(lines) > 1 && IsElision(lines[len(lines)-1]) && (TypeOf(body(lines[0])) != "" || IsQuoted(body(lines[0]))) {
		lines = lines[:len(lines)-1] // It belongs to the list around this value.
	}
	return Value{Text: Flatten(lines)}
}

func parseList(lines []string) (list Value, ok bool) {
	var parts [][]string
	var numbers []int
	column := 0
	for _, line := range lines {
		number, mark, end := numbering(line)
		if list.Mark == 0 {
			column, list.Mark = end, mark
		}
		last := 0
		if len(numbers) > 0 {
			last = numbers[len(numbers)-1]
		}
		// Pages often lose the space that aligns " 9)" with "10)". A nested number is further in.
		switch {
		case mark != 0 && end <= column+2:
			if mark != list.Mark || number != last+1 && (!list.Open || number <= last) {
				return Value{}, false
			}
			// The number is blanked, so that the columns of a nested list stay put.
			parts, numbers, list.Open = append(parts, []string{strings.Repeat(" ", end) + line[end:]}), append(numbers, number), false
			continue
		case IsElision(line):
			list.Elided, list.Open = true, true
		case len(parts) == 0:
			return Value{}, false
		}
		if len(parts) > 0 {
			parts[len(parts)-1] = append(parts[len(parts)-1], line)
		}
	}
	for i, part := range parts {
		item := parse(part)
		item.Number = numbers[i]
		list.Items = append(list.Items, item)
	}
	if last := len(parts) - 1; last >= 0 && IsElision(list.Items[last].Text) {
		list.Items, list.Elided, list.Open = list.Items[:last], true, true
	}
	return list, len(parts) > 0
}

// numbering reads the "12)" that starts a line, and where it ends. mark is 0 if there is none.
func numbering(line string) (number int, mark byte, end int) {
	rest := strings.TrimLeft(body(line), "0123456789")
	number, err := strconv.Atoi(body(line)[:len(body(line))-len(rest)])
	if err != nil || rest == "" || !strings.Contains(")~#", rest[:1]) || len(rest) > 1 && !strings.Contains(" \t\"(", rest[1:2]) {
		return 0, 0, 0
	}
	return number, rest[0], len(line) - len(rest) + 1
}

// Unnumbered returns a line without the numbers of the lists that it is in.
func Unnumbered(line string) string {
	for {
		_, mark, end := numbering(line)
		if mark == 0 {
			return line
		}
		line = body(line[end:])
	}
}

func body(line string) string { return strings.TrimLeft(line, " \t") }

// Flatten joins lines without their indents.
func Flatten(lines []string) string {
	var text []byte
	for _, line := range lines {
		if line = body(line); line != "" && len(text) > 0 {
			text = append(text, '\n')
		}
		text = append(text, line...)
	}
	return string(text)
}

// IsList is true of an empty list too.
func (v Value) IsList() bool { return v.Mark != 0 || TypeOf(v.Text) == Empty }

// Leaves appends the texts in a value, in order.
func (v Value) Leaves(leaves []string) []string {
	if v.Mark == 0 {
		return append(leaves, v.Text)
	}
	for _, item := range v.Items {
		leaves = item.Leaves(leaves)
	}
	return leaves
}
