package cmdline

// The engine's limit on one command, and what it counts for a word besides its text.
const (
	MaxWeight = 128 << 20
	WordBytes = 48
)

// excess returns nil, unless the line has so many words that the engine is sure to refuse it.
// Then it gives blank words that are past the same limit, which saves making millions of strings.
func excess(line string, shell bool) []string {
	const leastLength = 2 * MaxWeight / (WordBytes + 1) // of one-letter words
	if len(line) < leastLength || !overweight(line, shell) {
		return nil
	}
	return make([]string, MaxWeight/WordBytes+1)
}

// overweight weighs the words without making them. What is quoted or escaped counts as nothing.
func overweight(line string, shell bool) bool {
	var quote byte
	weight, inWord := 0, false
	for i := 0; i < len(line) && weight <= MaxWeight; i++ {
		switch b := line[i]; {
		case b == '\\' && escapes(line[i+1:], quote, shell):
			i++
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case b == ' ' || b == '\t' || b == '\n' || b == '\r':
			inWord = false
		case shell && !inWord && b == '#':
			return false
		case inWord || !isSpace(b):
			if !inWord {
				weight, inWord = weight+WordBytes, true
			}
			if b == '"' || b == '\'' {
				quote = b
			} else {
				weight++
			}
		}
	}
	return weight > MaxWeight
}

// escapes reports whether a backslash before rest takes the next byte with it.
func escapes(rest string, quote byte, shell bool) bool {
	if shell {
		return quote != '\''
	}
	return quote == '"' || quote == '\'' && rest != "" && rest[0] == quote
}
