package firstrelease

import (
	"strings"

	"kvplay/engine/cmdline"
	"kvplay/engine/reply"
)

// The options of a redis-cli shell line that the release took, without a value and with one.
const (
	plainFlags  = " -2 -3 -c -e -4 -6 --tls --insecure --no-auth-warning --no-raw --raw "
	valuedFlags = " -n -u -h -p -s -a -t --user --pass --sni --cacert --cert --key "
)

// misread finds a line that the release took for no command of its own, and that may be
// read otherwise now: one with a repeat count, say. It gives the words that the release
// sent, or the error with which it sent nothing. For any other line it gives neither.
func (r *Rules) misread(line string) ([]string, error) {
	text := cmdline.TrimPrompt(line)
	if prompt := line[:len(line)-len(text)]; !strings.Contains(prompt, ">") { // It knew no other prompts.
		text = strings.TrimLeft(strings.TrimPrefix(line, "\ufeff"), spaces)
	}
	if text == "" || text[0] == '#' || strings.HasPrefix(text, "//") {
		return nil, nil
	}
	program, rest := nextWord(strings.TrimLeft(text, "$%"))
	if program = "/" + program; strings.HasSuffix(program, "/redis-cli") || strings.HasSuffix(program, "/valkey-cli") {
		return nil, checkFlags(rest)
	}
	if words, _ := cmdline.Split(text); len(words) > 0 && !isAmong(words[0], r.words) {
		return words, nil
	}
	return nil, nil
}

func checkFlags(text string) error {
	for flag, rest := nextWord(text); strings.HasPrefix(flag, "-"); flag, rest = nextWord(rest) {
		if strings.Contains(valuedFlags, " "+flag+" ") {
			_, rest = nextWord(rest)
		} else if !strings.Contains(plainFlags, " "+flag+" ") {
			return reply.Error("ERR the redis-cli option '" + flag + "' is not available in a browser playground")
		}
	}
	return nil
}

const spaces = " \t\n\v\f\r"

// nextWord passes over a shell's continued lines too.
func nextWord(text string) (word, rest string) {
	text = strings.TrimLeft(text, spaces+`\`)
	if end := strings.IndexAny(text, spaces); end >= 0 {
		return text[:end], text[end:]
	}
	return text, ""
}
