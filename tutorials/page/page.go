// Package page reads a docs page as people write and save it, and finds its examples.
// It may import engine/example, which reads the blocks.
package page

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/parser"
	"github.com/yuin/goldmark/renderer/html"
	"github.com/yuin/goldmark/text"
)

// Page is a Markdown file that has been read.
type Page struct {
	Path string
	Text *Text
	// FrontMatter is without its delimiters. It is YAML unless IsTOML.
	FrontMatter string
	IsTOML      bool

	// Document is the tree of Source, which is the page rewritten as plain Markdown.
	Document ast.Node
	Source   []byte
	Blocks   []*Block
	Exercise *Exercise // nil if there is none
	// Unread has the line of each example that is in no block of code.
	Unread []int
}

// Error is a fault in a file, at a line if Line is not 0.
type Error struct {
	File    string `json:"file"`
	Line    int    `json:"line,omitempty"`
	Message string `json:"message"`
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.File + ": " + e.Message
	}
	return fmt.Sprintf("%s:%d: %s", e.File, e.Line, e.Message)
}

// FileError puts a path to an error, in place of any that it has.
func FileError(path string, err error) *Error {
	if own, ok := errors.AsType[*Error](err); ok {
		return &Error{cmp.Or(own.File, path), own.Line, own.Message}
	}
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		err = pathErr.Err
	}
	return &Error{File: path, Message: err.Error()}
}

func errorAt(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// Markdown returns the dialect that pages are parsed in. Their HTML is the author's own, so it is kept.
func Markdown() goldmark.Markdown {
	return goldmark.New(
		goldmark.WithExtensions(extension.GFM, extension.Footnote),
		goldmark.WithParserOptions(parser.WithAutoHeadingID(), parser.WithHeadingAttribute()),
		goldmark.WithRendererOptions(html.WithUnsafe()),
	)
}

var (
	fullParser = sync.OnceValue(func() parser.Parser { return Markdown().Parser() })
	// blockParser has those parts of Markdown that decide where blocks are.
	blockParser = sync.OnceValue(func() parser.Parser {
		blocks := parser.NewParser(
			parser.WithBlockParsers(parser.DefaultBlockParsers()...),
			parser.WithParagraphTransformers(parser.DefaultParagraphTransformers()...),
		)
		return goldmark.New(goldmark.WithParser(blocks), goldmark.WithExtensions(extension.Table, extension.Footnote)).Parser()
	})
)

// Load reads the page at a path.
func Load(path string) (*Page, error) { return load(path, fullParser()) }

// Skim is a quicker Load for a page that will not be rendered: its Document has no links, emphasis or the like.
func Skim(path string) (*Page, error) { return load(path, blockParser()) }

// Parse reads a page from its bytes.
func Parse(path string, data []byte) (*Page, error) { return read(path, data, fullParser()) }

func load(path string, markdown parser.Parser) (*Page, error) {
	data, err := readFile(path)
	if err != nil {
		return nil, FileError(path, err)
	}
	return read(path, data, markdown)
}

func read(path string, data []byte, markdown parser.Parser) (*Page, error) {
	p := &Page{Path: path}
	if err := p.parse(data, markdown); err != nil {
		return nil, FileError(path, err)
	}
	return p, nil
}

func (p *Page) parse(data []byte, markdown parser.Parser) (err error) {
	if p.Text, err = Decode(data); err != nil {
		return err
	}
	lines := make([]sourceLine, len(p.Text.Lines))
	for i, line := range p.Text.Lines {
		lines[i] = sourceLine{line.Text, i + 1}
	}
	lines, err = plainMarkdown(p.cutFrontMatter(lines), strings.EqualFold(filepath.Ext(p.Path), ".mdx"))
	if err != nil {
		return err
	}
	p.Source = []byte(join(lines) + "\n")
	p.Document = markdown.Parse(text.NewReader(p.Source))
	found, err := findBlocks(p.Document, p.Source, lines)
	if err != nil {
		return err
	}
	p.Blocks, p.Unread = found.blocks, found.strays
	p.Exercise, err = findExercise(p.Blocks)
	return err
}

// Warning names a guess that was made in reading the page, or is nil.
func (p *Page) Warning() *Error {
	if p.Text.LegacyLine == 0 {
		return nil
	}
	return &Error{p.Path, p.Text.LegacyLine, "not UTF-8, so it was read as Windows-1252; if that is wrong, save it as UTF-8"}
}

var frontMatterKey = regexp.MustCompile(`^\s*(?:[\w"'.-]+\s*[:=]|\[)`)

func (p *Page) cutFrontMatter(lines []sourceLine) []sourceLine {
	first := slices.IndexFunc(lines, func(l sourceLine) bool { return !isBlank(l.text) })
	if first < 0 {
		return lines
	}
	delimiter, rest := strings.TrimSpace(lines[first].text), lines[first+1:]
	end := slices.IndexFunc(rest, func(l sourceLine) bool { return trimEnd(l.text) == delimiter })
	if delimiter != "---" && delimiter != "+++" || end < 0 {
		return lines
	}
	for _, line := range rest[:end] {
		if frontMatterKey.MatchString(plainSpaces(line.text)) {
			break
		}
		if !isBlank(line.text) && !strings.HasPrefix(line.text, "#") {
			return lines // Two rules with text between them.
		}
	}
	p.FrontMatter, p.IsTOML = plainSpaces(join(rest[:end])), delimiter == "+++"
	return rest[end+1:]
}
