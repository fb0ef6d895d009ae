package cmdline

import (
	"errors"
	"slices"
	"strings"

	"github.com/google/shlex"

	"kvplay/engine/reply"
)

// Options are the flags of a shell line that change what its command does.
type Options struct {
	DB       string // -n, or the path of -u: the database for this command only
	Protocol int    // -2 or -3: the protocol for this command only; 0 if not given
	Format   reply.Format
	// Repeat is the count of -r, or the one before a bare command; 0 if not given.
	Repeat int
	// Scan is for --scan, which becomes a SCAN of one page. Only its keys are printed, a line each.
	Scan bool
}

// cutShell returns what follows the program in a line like "$ redis-cli GET k".
func cutShell(line string) (rest string, ok bool) {
	if line[0] == '$' || line[0] == '%' {
		line = trimSpace(line[1:])
	}
	end := 0
	for end < len(line) && !isSpace(line[end]) {
		end++
	}
	return line[end:], IsProgram(line[:end])
}

// IsProgram reports whether a word of a shell line is redis-cli, by any path.
func IsProgram(word string) bool {
	if len(word) < len("redis-cli") {
		return false
	}
	name := strings.TrimSuffix(word[strings.LastIndexAny(word, `/\`)+1:], ".exe")
	return name == "redis-cli" || name == "valkey-cli"
}

func parseShell(text string) (Line, error) {
	if blanks := excess(text, true); blanks != nil {
		return Line{Args: blanks}, nil
	}
	words, err := shlex.Split(strings.ReplaceAll(text, "\\\n", ""))
	if err != nil {
		return Line{}, ErrQuotes
	}
	var line Line
	pattern := "*"
	for len(words) > 0 && strings.HasPrefix(words[0], "-") {
		flag := words[0]
		if words = words[1:]; line.set(flag) {
			continue
		}
		switch {
		case !slices.Contains(flagsWithValues, flag):
			return Line{}, errors.New("(error) ERR the redis-cli option '" + flag + "' is not available in a browser playground")
		case len(words) == 0:
			return Line{}, errors.New("(error) ERR the redis-cli option '" + flag + "' needs a value")
		case flag == "--pattern":
			pattern = words[0]
		default:
			if err := line.take(flag, words[0]); err != nil {
				return Line{}, err
			}
		}
		words = words[1:]
	}
	if line.Args = words; line.Scan {
		line.Args = []string{"SCAN", "0", "MATCH", pattern, "COUNT", "1000000000"}
	}
	if line.Format == reply.JSON && line.Protocol == 0 {
		line.Protocol = 3
	}
	return line, nil
}

// set applies a flag that has no value, and reports whether it is one.
func (o *Options) set(flag string) bool {
	switch flag {
	case "-2", "-3":
		o.Protocol = int(flag[1] - '0')
	case "--no-raw":
		o.Format = reply.Standard
	case "--raw":
		o.Format = reply.Raw
	case "--csv":
		o.Format = reply.CSV
	case "--json":
		o.Format = reply.JSON
	case "--scan":
		o.Scan = true
	case "-c", "-e", "-4", "-6", "--tls", "--insecure", "--no-auth-warning":
		// These concern the connection or the terminal, and there is neither.
	default:
		return false
	}
	return true
}

var flagsWithValues = []string{
	"-n", "-u", "-r", "--pattern", "--count", "-i", "-h", "-p", "-s", "-a", "-t", "--user", "--pass", "--sni", "--cacert", "--cert", "--key",
}

// take applies a flag and its value. Hosts, credentials and pauses are ignored.
func (o *Options) take(flag, value string) (err error) {
	switch flag {
	case "-n":
		o.DB = value
	case "-u":
		_, address, _ := strings.Cut(value, "://")
		_, o.DB, _ = strings.Cut(address[strings.LastIndexByte(address, '@')+1:], "/")
	case "-r":
		if value == "-1" { // For ever.
			return errTooManyRepeats
		}
		o.Repeat, err = repeatCount(value)
	}
	return err
}
