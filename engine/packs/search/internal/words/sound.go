package words

import "strings"

// A spelling is letters and how they sound. ^ and $ stand for the ends of the word, and
// the letters after a | must follow, but are left for the next spelling.
type spelling struct{ letters, sound string }

// spellings are the common rules of Metaphone. The first that fits is taken.
var spellings = []spelling{
	{"^kn", "N"}, {"^gn", "N"}, {"^pn", "N"}, {"^ps", "S"}, {"^wr", "R"}, {"^x", "S"}, {"^gh", "K"}, {"^wh", "A"},
	{"^a", "A"}, {"^e", "A"}, {"^i", "A"}, {"^o", "A"}, {"^u", "A"}, {"^y", "A"}, {"^w", "A"},
	{"^ha", "H"}, {"^he", "H"}, {"^hi", "H"}, {"^ho", "H"}, {"^hu", "H"}, {"^hy", "H"},
	{"mb$", "M"}, {"gn$", "N"}, {"augh$", "F"}, {"ough$", "F"}, {"gh", ""},
	{"sch", "X"}, {"tch", "X"}, {"ch|r", "K"}, {"ch|l", "K"}, {"ch|ae", "K"}, {"ch", "X"}, {"sh", "X"},
	{"tion", "XN"}, {"tia", "X"}, {"cia", "X"}, {"th|om", "T"}, {"th", "0"}, {"ph", "F"},
	{"cc|e", "KS"}, {"cc|i", "KS"}, {"c|e", "S"}, {"c|i", "S"}, {"c|y", "S"}, {"ck", "K"},
	{"dg|e", "J"}, {"dg|i", "J"}, {"dt", "T"}, {"g|e", "J"}, {"g|i", "J"}, {"g|y", "J"},
	{"b", "P"}, {"c", "K"}, {"d", "T"}, {"f", "F"}, {"g", "K"}, {"j", "J"}, {"k", "K"}, {"l", "L"}, {"m", "M"},
	{"n", "N"}, {"p", "P"}, {"q", "K"}, {"r", "R"}, {"s", "S"}, {"t", "T"}, {"v", "F"}, {"x", "KS"}, {"z", "S"},
}

const soundLength = 4

// MinSounded is the bytes that a word needs to be matched by its sound.
const MinSounded = 3

// Sound returns a code that Normal words share if they sound alike in English, or "".
func Sound(word string) string {
	code, last := "", ""
	for rest := "^" + word[:min(len(word), maxStemmed)] + "$"; rest != "" && len(code) < soundLength; {
		sound, width := firstSound(rest)
		if sound != last { // Doubled letters sound as one.
			code += sound
		}
		last, rest = sound, rest[width:]
	}
	return code[:min(len(code), soundLength)]
}

func firstSound(text string) (sound string, width int) {
	for _, s := range spellings {
		if letters, next, _ := strings.Cut(s.letters, "|"); strings.HasPrefix(text, letters) && strings.HasPrefix(text[len(letters):], next) {
			return s.sound, len(letters)
		}
	}
	return "", 1
}
