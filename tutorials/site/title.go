package site

import (
	"cmp"
	"html"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/util"

	"kvplay/tutorials/page"
)

var (
	languageFolder = regexp.MustCompile(`^[a-z]{2}(?:[-_][A-Za-z]{2,4})?$`)
	// frontMatterHeading matches the headings that open a book without naming it.
	frontMatterHeading = regexp.MustCompile(`(?i)^(?:about\b|preface|foreword|introduction$|(?:table of )?contents|chapter|licen[cs]e|\d)`)
	// titleLine finds a title as pandoc and mdBook are given it.
	titleLine = regexp.MustCompile(`(?m)\A\x{feff}?%[ \t]*(\S.*?)\s*$|^title\s*[:=]\s*["']?(.*?)["']?\s*$`)
)

// findTitle names a book by what it says of itself, and any other site by its folder.
func (s *Site) findTitle(folder string) string {
	isTranslation := languageFolder.MatchString(filepath.Base(folder))
	title := ""
	if first := s.entries[0]; len(s.entries) == 1 || isTranslation {
		title = titleBeside(folder)
		if len(s.entries) == 1 || fullName(first.source) == "index" {
			title = cmp.Or(first.Title, title)
			if heading := textOf(openingHeading(first.Page), first.Source); !frontMatterHeading.MatchString(heading) {
				title = cmp.Or(title, heading)
			}
		}
	}
	if isTranslation {
		folder = filepath.Dir(folder)
	}
	return cmp.Or(title, titleFrom(filepath.Base(folder)))
}

func titleBeside(folder string) string {
	for _, name := range []string{"title.txt", "metadata.yaml", "metadata.yml", "book.toml"} {
		data, _ := os.ReadFile(filepath.Join(folder, name)) // Few folders have one.
		if m := titleLine.FindSubmatch(data); m != nil {
			return string(m[1]) + string(m[2])
		}
	}
	return ""
}

// takeTitleBlock removes pandoc's "% Title" lines from the top of a page, and returns the title.
func takeTitleBlock(p *page.Page) string {
	first, ok := p.Document.FirstChild().(*ast.Paragraph)
	if !ok || first.Lines().Len() == 0 {
		return ""
	}
	line := first.Lines().At(0)
	title, ok := strings.CutPrefix(string(line.Value(p.Source)), "% ")
	if !ok {
		return ""
	}
	p.Document.RemoveChild(p.Document, first)
	return strings.TrimSpace(title)
}

// titlePage gives a page its title, and removes the heading that would repeat it.
func (s *Site) titlePage(e *entry) {
	heading := openingHeading(e.Page)
	text := textOf(heading, e.Source)
	if len(s.entries) == 1 && frontMatterHeading.MatchString(text) {
		e.Title = cmp.Or(e.Title, s.Title)
	}
	if e.Title = cmp.Or(e.Title, text, titleFrom(path.Base(shortName(e.source)))); e.Title == text {
		e.Document.RemoveChild(e.Document, heading)
	}
}

// openingHeading returns nil unless the page starts with one of the first level.
func openingHeading(p *page.Page) *ast.Heading {
	if heading, ok := p.Document.FirstChild().(*ast.Heading); ok && heading.Level == 1 {
		return heading
	}
	return nil
}

func textOf(heading *ast.Heading, source []byte) string {
	if heading == nil {
		return ""
	}
	var text strings.Builder
	_ = ast.Walk(heading, func(node ast.Node, entering bool) (ast.WalkStatus, error) {
		if leaf, ok := node.(*ast.Text); ok && entering {
			text.Write(util.UnescapePunctuations(leaf.Value(source)))
		}
		return ast.WalkContinue, nil
	})
	return html.UnescapeString(text.String())
}

func titleFrom(name string) string {
	words := []rune(strings.NewReplacer("-", " ", "_", " ").Replace(name))
	return strings.ToUpper(string(words[:min(1, len(words))])) + string(words[min(1, len(words)):])
}
