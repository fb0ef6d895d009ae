package console

import (
	"slices"
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/num"
)

// This file finds the slips that a command's syntax gives away: a value in several words, and two arguments swapped.

var (
	textParameters   = []string{"value", "member", "element", "message", "item"}
	numberParameters = []string{"score", "increment", "decrement", "seconds", "milliseconds", "index", "offset", "count"}
)

// layout is where a line's required arguments stand.
type layout struct {
	// before and last are the names of the last two. at is the place of the last among the words.
	before, last string
	at           int
	// inPairs says that those two may be repeated.
	inPairs bool
}

// layoutOf follows the syntax as far as its required arguments go. Among them it passes over options of one word.
func layoutOf(l *Line) (out layout) {
	out.at = l.Spec.Words() - 1
	depth, options := 0, ""
	for _, term := range strings.Split(l.Spec.Syntax, " ") {
		if depth == 0 && !strings.HasPrefix(term, "[") {
			for out.at++; out.at < len(l.Words) && isKeywordIn(options, l.Words[out.at]); {
				out.at++
			}
			out.before, out.last, options = out.last, term, ""
		} else {
			options += " " + term
		}
		depth += strings.Count(term, "[") + strings.Count(term, "<") - strings.Count(term, "]") - strings.Count(term, ">")
	}
	out.inPairs = options == " ["+out.before+" "+out.last+" ...]"
	return out
}

func isKeywordIn(syntax, word string) bool {
	word = command.Upper(word)
	for _, term := range strings.Split(syntax, " ") {
		if strings.Trim(term, "[]<>") == word && isCapitals(word) {
			return true
		}
	}
	return false
}

func isCapitals(word string) bool { return word == command.Upper(word) && word != command.Lower(word) }

func isNumber(word string) bool {
	_, ok := num.ParseFloat(word)
	return ok
}

// spacedValue finds a value that fell apart at its spaces.
func (*Console) spacedValue(l *Line) Advice {
	if l.Spec == nil || len(l.Text) > longestMended || !l.isMalformed() && !l.failedWith(string(command.ErrNotFloat)) {
		return Advice{}
	}
	words, value := joined(l)
	if words == nil {
		return Advice{}
	}
	return Advice{
		Note: "A space starts a new argument. To send " + shown(value) + " as one " + layoutOf(l).last + ", put it in quotes.",
		Fix:  l.with(words...),
	}
}

// joined returns a line's words with the pieces of each value put together, and the last such value. It returns nil if there is none.
func joined(l *Line) (words []string, value string) {
	out, words := layoutOf(l), slices.Clone(l.Words)
	if !slices.Contains(textParameters, out.last) || out.at+1 >= len(words) || out.before == "score" && !isNumber(words[out.at-1]) {
		return nil, ""
	}
	for at := out.at; at+1 < len(words); at += 2 {
		if end := valueEnd(l.Spec, out, words, at); end > at+1 {
			value = strings.Join(words[at:end], " ")
			words[at] = value
			words = append(words[:at+1], words[end:]...)
		}
		if !out.inPairs {
			break
		}
	}
	if value == "" || out.inPairs && (len(words)-out.at)%2 == 0 {
		return nil, ""
	}
	return words, value
}

// valueEnd guesses where the value that starts at a word ends.
func valueEnd(spec *command.Spec, out layout, words []string, at int) int {
	end := at + 1
	switch {
	case out.before == "score":
		for end < len(words) && !isNumber(words[end]) {
			end++
		}
	case out.inPairs: // Names of fields and keys seldom start with a capital, and a number is seldom half a value.
		for end < len(words) && isCapitals(words[end][:min(1, len(words[end]))]) {
			end++
		}
		left := len(words) - end
		if isNumber(words[len(words)-1]) { // That is the last pair's value.
			left -= 2
		}
		if end == at+1 && left == 1 && !isNumber(words[at]) {
			end++
		}
	case isCapitals(words[end]) && len(words[end]) > 1 && !isCapitals(words[at]): // An option, perhaps mistyped.
	default:
		end = len(words)
		for i := end - 1; i > at && (isNumber(words[i]) || isKeywordIn(spec.Syntax, words[i])); i-- {
			if !isNumber(words[i]) {
				end = i
			}
		}
	}
	return end
}

// swapped finds a number and the argument beside it in each other's places.
func (*Console) swapped(l *Line) Advice {
	if l.Spec == nil || !l.failedWith(string(command.ErrNotFloat), string(command.ErrNotInt)) {
		return Advice{}
	}
	out, words := layoutOf(l), slices.Clone(l.Words)
	numberIsLast := slices.Contains(numberParameters, out.last)
	if numberIsLast == slices.Contains(numberParameters, out.before) || out.before == "" {
		return Advice{}
	}
	isSwapped := false
	for at := out.at; at < len(words) && (at == out.at || out.inPairs); at += 2 {
		if isNumber(words[at-1]) == numberIsLast && isNumber(words[at]) != numberIsLast {
			words[at-1], words[at], isSwapped = words[at], words[at-1], true
		}
	}
	if !isSwapped {
		return Advice{}
	}
	return Advice{Note: l.Spec.Name + " takes the " + out.before + " first, and then the " + out.last + ".", Fix: l.with(words...)}
}
