// Package ascii sorts bytes into the classes that the parsers share. Any package of the
// engine may import it, and it imports nothing.
package ascii

// IsDigit is true of 0 to 9.
func IsDigit(b byte) bool { return b-'0' < 10 }

// IsLetter is true of A to Z in either case.
func IsLetter(b byte) bool { return (b|0x20)-'a' < 26 }

// IsWord is true of a letter, a digit and the underscore.
func IsWord(b byte) bool { return IsLetter(b) || IsDigit(b) || b == '_' }
