package transcript

import (
	"strings"

	"kvplay/engine/command"
	"kvplay/engine/internal/ascii"
)

// OtherPrograms are parts of the prompts of programs that have commands such as SET and SELECT too.
var OtherPrograms = []string{"sql", "mongo", "maria", "ftp", "gdb", "lldb", "irb", "pry", "iex", "php", "scala", "hbase", "hive"}

const longestPrompt = 100

// PromptOf returns the prompt that starts a line, or "".
func PromptOf(line string) string {
	body := trim(line)
	if prompt := shellPromptOf(body); prompt != "" {
		return prompt
	}
	end := strings.IndexByte(body[:min(len(body), longestPrompt)], '>') + 1
	if strings.HasPrefix(body, "❯") {
		end = len("❯")
	} else if end == 0 {
		return ""
	}
	for end < len(body) && body[end] == '>' {
		end++
	}
	prompt, rest := body[:end], body[end:]
	name := strings.TrimRight(withoutModes(prompt), ">❯")
	first, second, isTwoWords := strings.Cut(name, " ")
	switch {
	case !isName(first) || !isName(second) || IsComment(first):
		return ""
	case NamesServer(prompt), name == "not connected":
		return prompt
	case isTwoWords && (second == "" || Find(first) != nil && !command.Is(first, "CLIENT")):
		return ""
	case !isTwoWords && (rest == "" || rest != trimStart(rest)) && !strings.HasSuffix(prompt, ">>"):
		return prompt
	case Find(rest) != nil || IsShellLine(trimStart(rest)): // Anything less usual needs a command to speak for it.
		return prompt
	}
	return ""
}

// isName admits what people call a server or a client, and not the "->" of a redirect or the "<b" of HTML.
func isName(word string) bool {
	for i := range len(word) {
		b := word[i]
		if !ascii.IsLetter(b) && !ascii.IsDigit(b) && b < 0x80 && !strings.ContainsRune(`_.-:@$/\~[]()`, rune(b)) {
			return false
		}
	}
	return word == "" || word[0] != '-' && word[0] != '.'
}

// shellPromptOf finds "$", "%", "user@host:~$" and "[root@host ~]#". A lone "#" starts a comment.
func shellPromptOf(body string) string {
	for i := 0; i < min(len(body), longestPrompt); i++ {
		if !strings.ContainsRune("$%#", rune(body[i])) || body[i+1:] == trimStart(body[i+1:]) && i+1 < len(body) {
			continue
		}
		before := body[:i]
		host, _, _ := strings.Cut(before, " ")
		if before == "" && body[i] != '#' || strings.IndexByte(host, '@') > 0 && isName(host) && !strings.ContainsAny(before, `>"'`) {
			return body[:i+1]
		}
		break
	}
	return ""
}

func isShellPrompt(prompt string) bool { return prompt != "" && shellPromptOf(prompt) == prompt }

// withoutModes drops the database and the states that redis-cli writes into its prompt.
func withoutModes(prompt string) string {
	name, ok := strings.CutSuffix(prompt, ">")
	if !ok {
		return prompt
	}
	name = strings.TrimSuffix(strings.TrimSuffix(name, "(subscribed mode)"), "(TX)")
	if before, ok := strings.CutSuffix(name, "]"); ok {
		if rest := strings.TrimRight(before, "0123456789"); rest != before && strings.HasSuffix(rest, "[") {
			name = rest[:len(rest)-1]
		}
	}
	return name + ">"
}

// NamesServer reports whether a prompt is surely that of redis-cli: "redis>", "valkey>" or "host:port>".
func NamesServer(prompt string) bool {
	name, ok := strings.CutSuffix(withoutModes(prompt), ">")
	name = strings.TrimSuffix(name, "$")
	program, socket, _ := strings.Cut(name, " ")
	if ok && (program == "redis" || program == "valkey") && (socket == "" || socket[0] == '/') {
		return true
	}
	host := strings.TrimRight(name, "0123456789")
	isOneWord := socket == "" || program == "redis" || program == "valkey"
	return ok && isOneWord && host != name && len(host) > 1 && strings.HasSuffix(host, ":")
}

// runsAt is false of another program's line, and of one that only leaves redis-cli.
func runsAt(prompt, text string) bool {
	if IsShellLine(text) {
		return true
	}
	if isShellPrompt(prompt) || command.Is(text, "EXIT") {
		return false
	}
	lower := command.Lower(prompt)
	for _, program := range OtherPrograms {
		if strings.Contains(lower, program) && !NamesServer(prompt) {
			return false
		}
	}
	return true
}
