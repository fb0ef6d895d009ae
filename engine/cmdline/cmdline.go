// Package cmdline turns a typed or pasted line into a command's arguments.
// It may import ascii, num and reply.
package cmdline

import (
	"errors"
	"strconv"
	"strings"

	"kvplay/engine/internal/ascii"
)

// Line is a line that has been read.
type Line struct {
	Args []string // empty for a blank line or a comment
	// Options is what a shell line's flags ask for.
	Options
}

// ErrQuotes is returned, in redis-cli's words, for a line whose quotes do not balance.
var ErrQuotes = errors.New("Invalid argument(s)")

// Parse reads a bare command or a redis-cli shell line, after any pasted prompt.
func Parse(line string) (Line, error) { return ParseInto(nil, line) }

// ParseInto is Parse, and may use the capacity of room for the arguments.
func ParseInto(room []string, line string) (Line, error) {
	long := len(line) > sharedMax
	if isBare(line) {
		args, err := appendSplit(room[:0], line, long)
		return Line{Args: args}, err
	}
	line = TrimPrompt(line)
	if line == "" || line[0] == '#' || strings.HasPrefix(line, "//") {
		return Line{}, nil
	}
	if shell, ok := cutShell(line); ok {
		return parseShell(shell)
	}
	args, err := appendSplit(room[:0], line, long)
	if len(args) > 1 && isCount(args[0]) {
		repeat, err := repeatCount(args[0])
		if err != nil {
			return Line{}, err
		}
		return Line{Args: args[1:], Options: Options{Repeat: repeat}}, nil
	}
	return Line{Args: args}, err
}

// isBare reports whether the first word is all letters, and so starts no prompt, comment, program or count.
func isBare(line string) bool {
	end := 0
	for end < len(line) && ascii.IsLetter(line[end]) {
		end++
	}
	return end > 0 && end < len(line) && line[end] == ' ' && line[:end] != "redis"
}

// MaxRepeat is the most times that one line may run its command.
const MaxRepeat = 10_000

var (
	errRepeat         = errors.New("Invalid redis-cli repeat command option value.")
	errTooManyRepeats = errors.New("(error) ERR a line may repeat its command at most 10,000 times in this playground")
)

func isCount(word string) bool {
	if word != "" && (word[0] == '+' || word[0] == '-') {
		word = word[1:]
	}
	return word != "" && word[0] <= '9' && strings.Trim(word, "0123456789") == ""
}

func repeatCount(word string) (int, error) {
	count, err := strconv.ParseInt(word, 10, 64)
	switch {
	case err != nil || count <= 0:
		return 0, errRepeat
	case count > MaxRepeat:
		return 0, errTooManyRepeats
	}
	return int(count), nil
}

// TrimPrompt drops leading space and a prompt such as "redis> ", "> " or
// "127.0.0.1:6379[2](TX)> ".
func TrimPrompt(line string) string {
	line = trimSpace(strings.TrimPrefix(line, "\ufeff"))
	start := 0
	// Old versions print "redis 127.0.0.1:6379> ".
	if strings.HasPrefix(line, "redis ") {
		start = len("redis ")
	}
	for i := start; i < len(line); i++ {
		switch b := line[i]; {
		case b == '>':
			if rest := line[i+1:]; rest == "" || isSpace(rest[0]) || isKnownPrompt(line[:i]) {
				return trimSpace(strings.TrimPrefix(rest, "\u00a0"))
			}
			return line
		case b == '(' && strings.HasPrefix(line[i:], subscribedMode):
			i += len(subscribedMode) - 1
		case isSpace(b) || b == '"' || b == '\'' || b == '#':
			return line
		}
	}
	return line
}

const subscribedMode = "(subscribed mode)"

// isKnownPrompt reports whether name is surely a prompt, even with no space after it.
func isKnownPrompt(name string) bool {
	return name == "" || name == "redis" || name == "valkey" || strings.Contains(name, ":")
}

func trimSpace(s string) string {
	for s != "" && isSpace(s[0]) {
		s = s[1:]
	}
	return s
}

func isSpace(b byte) bool { return b == ' ' || b >= '\t' && b <= '\r' }
