package example

import (
	"slices"
	"strings"

	"kvplay/engine/example/internal/transcript"
)

// Source is a block of code as a page has it.
type Source struct {
	Text     string
	Language string // in lower case
	Start    Start
	// Chosen says that its author has made it an example, whatever its language.
	Chosen bool
	// Apart says that later blocks do not start from it, as when it is marked skip.
	Apart  bool
	Prompt string // one to accept besides the usual ones
	// Lines, if set, has the number that each line of Text has in its file.
	Lines []int
}

// The languages that blocks are marked with.
var (
	// RedisLanguages say that a block is an example. A name may go on after "redis-shortcode".
	RedisLanguages = []string{"redis", "redis-cli", "valkey", "valkey-cli", "redis-shortcode"}
	// PlainLanguages say nothing against it.
	PlainLanguages = []string{
		"", "text", "txt", "plain", "plaintext", "none", "default", "fallback", "console", "terminal", "cli", "cmd",
		"sh", "bash", "zsh", "shell", "shellscript", "shell-session", "shellsession", "sh-session", "powershell",
	}
)

// IsRedisLanguage reports whether a block's language makes it an example.
func IsRedisLanguage(language string) bool {
	return slices.Contains(RedisLanguages, language) || strings.HasPrefix(language, "redis-shortcode")
}

// Read reads the blocks of a page, in order. It returns one for each source.
func Read(sources []Source) []Block {
	blocks := make([]Block, len(sources))
	for i, source := range sources {
		if i > 0 && blocks[i-1].IsExample() && answer(blocks[i-1], source) {
			blocks[i].Kind = Replies
		} else {
			blocks[i] = source.Read()
		}
	}
	return blocks
}

// Chain returns the examples that come before a page's block, and last that block, which is read as an example whatever it is.
func Chain(sources []Source, at int) (chain []Block) {
	blocks := Read(sources[:min(at+2, len(sources))])
	for i, b := range blocks[:at] {
		if b.IsExample() && !sources[i].Apart {
			chain = append(chain, b)
		}
	}
	if own := sources[at]; !blocks[at].IsExample() {
		own.Chosen = true
		blocks[at] = own.Read()
	}
	return append(chain, blocks[at])
}

// Read reads a block by itself.
func (s Source) Read() Block {
	declared := s.Chosen || IsRedisLanguage(s.Language)
	t := transcript.Read(s.Text, transcript.Options{Declared: declared, Prompt: s.Prompt})
	for i := range t.Steps {
		step := &t.Steps[i]
		step.Line, step.ReplyLines = s.numbers([]int{step.Line})[0], s.numbers(step.ReplyLines)
	}
	b := Block{Steps: t.Steps, Start: s.Start}
	commands := b.Commands()
	switch {
	case len(commands) == 0:
		b.Kind = Code
	case slices.ContainsFunc(commands, func(step Step) bool { return step.Prompt != "" }):
		b.Kind, b.Reason = s.judgePrompted(commands, t.Preamble, declared)
	case declared:
		b.Kind, b.Reason = judgeDeclared(commands)
	default:
		b.Kind, b.Reason = s.judgeBare(commands, t)
	}
	return b
}

// numbers turns the numbers of lines in the block into those in its file.
func (s Source) numbers(lines []int) []int {
	for i := 0; i < len(lines) && s.Lines != nil; i++ {
		lines[i] = s.Lines[min(lines[i], len(s.Lines))-1]
	}
	return lines
}

const (
	reasonPlaceholder = "it has a placeholder, or shows a command's syntax"
	reasonForeign     = "it is not Redis"
)

func (s Source) judgePrompted(commands []Step, preamble []string, declared bool) (Kind, string) {
	isPlain := slices.Contains(PlainLanguages, s.Language)
	known := count(commands, isKnown)
	// Other languages have a ">" prompt too, and words such as get.
	speaksForItself := isPlain || slices.ContainsFunc(commands, func(step Step) bool { return len(step.Prompt) > 3 || isUpper(step) })
	switch {
	case !declared && len(preamble) > 0 && (!isPlain || slices.ContainsFunc(preamble, opensQuotation)):
		return Code, "" // A program that quotes a session.
	case declared, slices.ContainsFunc(commands, namesServer):
	case 2*known < len(commands) || !speaksForItself:
		return Code, ""
	}
	switch len(commands) {
	case count(commands, isForeign):
		return Refused, reasonForeign
	case count(commands, hasPlaceholder):
		return Refused, reasonPlaceholder
	}
	return Sure, ""
}

func opensQuotation(line string) bool {
	return strings.Contains(line, `"""`) || strings.Contains(line, "'''") || strings.HasPrefix(line, "/*")
}

// judgeDeclared leaves an unknown word in capitals to be reported, as a slip or a module's command.
func judgeDeclared(commands []Step) (Kind, string) {
	first := commands[0]
	switch {
	case isForeign(first), count(commands, isKnown) == 0 && (!isUpper(first) || transcript.IsPrinted(first.Command)):
		return Refused, reasonForeign
	case hasPlaceholder(first), 2*count(commands, hasPlaceholder) > len(commands):
		return Refused, reasonPlaceholder
	}
	return Sure, ""
}

func (s Source) judgeBare(commands []Step, t transcript.Transcript) (Kind, string) {
	isShell := transcript.IsShellLine(commands[0].Command)
	// Highlighters do well with search commands as SQL, so pages call them that.
	inLanguage := slices.Contains(PlainLanguages, s.Language) || s.Language == "sql" && isUpper(commands[0])
	switch {
	case !inLanguage, t.Strays > 0 && !isShell, count(commands, isForeign) > 0,
		count(commands, func(step Step) bool { return transcript.IsShellsToo(step.Command) }) == len(commands):
		return Code, ""
	case slices.ContainsFunc(t.Steps, isElided), count(commands, hasPlaceholder) > 0,
		len(commands) == 1 && commands[0].Reply == "" && transcript.IsSyntax(commands[0].Command):
		return Refused, reasonPlaceholder
	}
	return Guess, ""
}

// answer gives a block the replies that the next one holds, if that is all that it holds. They are its last commands'.
func answer(b Block, next Source) bool {
	if next.Apart || !IsRedisLanguage(next.Language) && !slices.Contains(PlainLanguages, next.Language) {
		return false
	}
	var waiting []*Step
	for i := range b.Steps {
		if step := &b.Steps[i]; step.Reply != "" {
			waiting = nil
		} else if step.IsCommand() {
			waiting = append(waiting, step)
		}
	}
	replies := transcript.Replies(next.Text)
	if len(waiting) == 0 || len(replies) == 0 {
		return false
	}
	for i, reply := range replies {
		step := waiting[len(waiting)-1]
		if len(replies) <= len(waiting) {
			step = waiting[len(waiting)-len(replies)+i]
		}
		step.Reply = strings.TrimPrefix(step.Reply+"\n"+reply.Reply, "\n")
		step.ReplyLines = append(step.ReplyLines, next.numbers(reply.ReplyLines)...)
	}
	return true
}

func count(steps []Step, test func(Step) bool) (n int) {
	for _, step := range steps {
		if test(step) {
			n++
		}
	}
	return n
}

func isKnown(step Step) bool {
	return transcript.IsShellLine(step.Command) || transcript.Find(step.Command) != nil && !isForeign(step)
}

// isElided is true of a "..." among commands, which in a block with no prompt may be read as a reply.
func isElided(step Step) bool { return step.Command == "" && step.Text == "..." || step.Reply == "..." }

func isUpper(step Step) bool        { return transcript.IsUpper(step.Command) }
func isForeign(step Step) bool      { return transcript.IsForeign(step.Command) }
func namesServer(step Step) bool    { return transcript.NamesServer(step.Prompt) }
func hasPlaceholder(step Step) bool { return step.Loose && transcript.HasPlaceholder(step.Command) }
