package page

import (
	"html"
	"regexp"
	"slices"
	"strings"

	"github.com/yuin/goldmark/ast"

	"kvplay/engine/example"
)

// Role says what a block is for. The parts of an exercise are named by the word that marks them.
type Role string

// The roles.
const (
	Plain    Role = "" // code that is not an example
	Example  Role = "example"
	Skipped  Role = "skip"
	Setup    Role = "exercise"
	Goal     Role = "goal"
	Hint     Role = "hint"
	Solution Role = "solution"
)

// Block is a block of code, or a stretch of one that mixes prose and transcript.
type Block struct {
	// Block's steps have the lines of the file, not of the block.
	example.Block
	Node     ast.Node
	Line     int
	Role     Role
	Language string
	// DB, if not "", makes the block one of several connections to an engine of that name.
	DB   string
	Text string

	lines []sourceLine
}

var (
	directive = regexp.MustCompile(`<!--\s*kvplay:(.*?)-->`)
	infoWord  = regexp.MustCompile(`[\w+#-]+(?:=(?:"[^"]*"|'[^']*'|[^\s,}]*))?|"[^"]*"|\[[^\]]*\]`)

	leadingMarkup = regexp.MustCompile("^(?:\\s|<[^>]*>|\\{`)*")
	htmlConsole   = regexp.MustCompile(`^\s*<(?:kv-console\b|form\s[^>]*redis-cli)`)
)

// finder walks a document in order, carrying a directive to the block after it.
type finder struct {
	source []byte
	lines  []sourceLine
	starts []int // the offset in source of each line
	marks  []string
	blocks []*Block
	strays []int // the lines of examples that are in no block of code
}

func findBlocks(document ast.Node, source []byte, lines []sourceLine) (*finder, error) {
	f := &finder{source: source, lines: lines, starts: []int{0}}
	for i, line := range lines {
		f.starts = append(f.starts, f.starts[i]+len(line.text)+1)
	}
	err := ast.Walk(document, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if !entering {
			return ast.WalkContinue, nil
		}
		switch node := node.(type) {
		case *ast.Paragraph, *ast.TextBlock:
			f.findStray(node)
		case *ast.HTMLBlock:
			if node.HTMLBlockType != ast.HTMLBlockType2 { // Not a comment.
				f.findStray(node)
			}
			return ast.WalkContinue, f.readDirectives(node)
		case *ast.FencedCodeBlock, *ast.CodeBlock:
			f.readCode(node)
		}
		return ast.WalkContinue, nil
	})
	readExamples(f.blocks)
	return f, err
}

func (f *finder) numberAt(offset int) int {
	index, _ := slices.BinarySearch(f.starts, offset+1)
	return f.lines[min(index, len(f.lines))-1].number
}

func (f *finder) linesOf(node ast.Node) []sourceLine {
	lines := make([]sourceLine, node.Lines().Len())
	for i := range lines {
		segment := node.Lines().At(i)
		lines[i] = sourceLine{plainSpaces(strings.TrimSuffix(string(segment.Value(f.source)), "\n")), f.numberAt(segment.Start)}
	}
	return lines
}

// findStray notes a transcript in raw HTML, JSX or a template's tag, so that it is not passed over in silence.
func (f *finder) findStray(node ast.Node) {
	for _, line := range f.linesOf(node) {
		if !strings.ContainsAny(line.text, "<>&") { // Each prompt and each tag has one of these.
			continue
		}
		text := html.UnescapeString(line.text[len(leadingMarkup.FindString(line.text)):])
		prompt := example.PromptOf(text)
		if example.NamesServer(prompt) && !isBlank(strings.TrimPrefix(text, prompt)) || htmlConsole.MatchString(line.text) {
			if !slices.Contains(f.marks, string(Skipped)) {
				f.strays = append(f.strays, line.number)
			}
			f.marks = nil
			return
		}
	}
}

func (f *finder) readDirectives(node ast.Node) error {
	for _, line := range f.linesOf(node) {
		for _, m := range directive.FindAllStringSubmatch(line.text, -1) {
			for _, word := range infoWord.FindAllString(m[1], -1) {
				if !new(Block).mark(word) {
					return errorAt(line.number, "%q is not a kvplay directive; write fresh, continue, skip or db=NAME", word)
				}
				f.marks = append(f.marks, word)
			}
		}
	}
	return nil
}

// mark applies a word of a directive or an info string, and reports whether it is one of ours.
func (b *Block) mark(word string) bool {
	word = strings.ToLower(word)
	switch name, value, _ := strings.Cut(word, "="); {
	case word == "fresh":
		b.Start = example.Fresh
	case word == "continue":
		b.Start = example.Continue
	case word == "skip":
		b.Role = Skipped
	case name == "db" && value != "":
		b.DB = strings.Trim(value, `"'`)
	default:
		return false
	}
	return true
}

func (f *finder) readCode(node ast.Node) {
	block := Block{Node: node}
	fence, isFenced := node.(*ast.FencedCodeBlock)
	if isFenced && fence.Info != nil {
		block.Line = f.numberAt(fence.Info.Segment.Start)
		block.readInfo(string(fence.Info.Segment.Value(f.source)))
	}
	for _, word := range f.marks {
		block.mark(word)
	}
	f.marks = nil

	block.lines = trimBlank(f.linesOf(node))
	if isFenced {
		f.add(block)
		return
	}
	for _, part := range splitProse(block) {
		f.add(part)
	}
}

func (f *finder) add(b Block) {
	if b.Line == 0 && len(b.lines) > 0 {
		b.Line = b.lines[0].number
	}
	f.blocks = append(f.blocks, &b)
}

func (b *Block) readInfo(info string) {
	for i, word := range infoWord.FindAllString(info, -1) {
		switch role := Role(strings.ToLower(word)); {
		case b.mark(word):
		case role == Hint && i == 0,
			slices.Contains([]Role{Setup, Goal, Solution}, role) && example.IsRedisLanguage(b.Language):
			b.Role = role
		case i == 0 && !strings.ContainsAny(word, `="[`), i == 1 && strings.HasPrefix(b.Language, "code"): // MyST's {code-block} NAME
			b.Language = strings.ToLower(word)
		}
	}
}
