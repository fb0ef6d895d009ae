package page

import (
	"cmp"
	"regexp"
	"strings"
	"unicode"

	"kvplay/engine/example"
)

// sourceLine is a line of Markdown, with the number of the file's line that it came from.
type sourceLine struct {
	text   string
	number int
}

// rewriter turns what Hugo, MkDocs, Docusaurus and MDX add to Markdown into plain Markdown.
// It leaves the inside of code alone.
type rewriter struct {
	in, out []sourceLine
	number  int // of the line being read
	isMDX   bool

	// nests are the open containers whose content is indented only for looks.
	nests []nest
	// opener is the indent of the container that the line before opened, or -1.
	opener int
	asides int
	tabs   []string // the labels still to come in a multitabs shortcode
}

// nest removes `by` columns from the lines that are indented by `from` or more.
type nest struct{ from, by int }

var (
	fenceStart     = regexp.MustCompile("^(?:(`{3,})[^`]*|(~{3,}).*)$")
	structural     = regexp.MustCompile("^[\\s\u00a0>]*(?:```|~~~|#|[-*+]\u00a0|\\d+[.)]\u00a0|:::|!!!|===)|\\{\\{[<%]|kvplay:")
	moduleLine     = regexp.MustCompile(`^(?:import\s.*(?:['"];?|\{)\s*$|export\s+(?:const|default|function|let)\s)`)
	component      = regexp.MustCompile(`^</?[A-Z][a-z][\w.]*(?:\s|/?>|$)`)
	componentTags  = regexp.MustCompile(`^(?:\s*</?[A-Z][\w.]*(?:"[^"]*"|'[^']*'|\{[^}]*\}+|[^>])*>)+`)
	componentLabel = regexp.MustCompile(`\b(?:label|title)="([^"]*)"`)
	pageBreak      = regexp.MustCompile(`^\\(?:clearpage|newpage|pagebreak|(?:this)?pagestyle\{\w*\})\s*$`) // a book's, for pandoc
	jsxComment     = regexp.MustCompile(`^\{/\*(.*)\*/\}$`)
	colonFence     = regexp.MustCompile(`^:{3,}\s*([\w-]*)\s*\[?(.*?)\]?$`)
	indentedBox    = regexp.MustCompile(`^(?:(?:!!!|\?\?\?\+?)\s+([\w-]+)[^"]*(?:"(.*)")?|===[+!]?\s+"(.*)")$`)
)

func plainMarkdown(lines []sourceLine, isMDX bool) ([]sourceLine, error) {
	r := &rewriter{in: lines, isMDX: isMDX, opener: -1}
	for len(r.in) > 0 {
		r.nest(r.in[0].text)
		if err := r.rewrite(r.next()); err != nil {
			return nil, err
		}
	}
	for r.asides > 0 {
		r.closeAside("")
	}
	return r.out, nil
}

// next takes a line, less the indent of the open containers.
func (r *rewriter) next() string {
	line := r.in[0]
	r.in, r.number = r.in[1:], line.number
	width, body := indentOf(line.text)
	if len(r.nests) > 0 {
		width = max(0, width-r.nests[len(r.nests)-1].by)
	}
	if indent := strings.Repeat(" ", width); indent != line.text[:len(line.text)-len(body)] {
		return indent + body
	}
	return line.text
}

// nest opens and closes containers by the indent of the line that comes next.
func (r *rewriter) nest(text string) {
	width, body := indentOf(text)
	if body == "" {
		return
	}
	for len(r.nests) > 0 && width < r.nests[len(r.nests)-1].from {
		r.nests = r.nests[:len(r.nests)-1]
	}
	if r.opener >= 0 {
		outer := 0
		if len(r.nests) > 0 {
			outer = r.nests[len(r.nests)-1].by
		}
		// An indented transcript is a block of code as it stands.
		if width-outer > r.opener && !example.NamesServer(body) {
			r.nests = append(r.nests, nest{from: width, by: width - r.opener})
		}
	}
	r.opener = -1
}

func (r *rewriter) emit(lines ...string) {
	for _, text := range lines {
		r.out = append(r.out, sourceLine{text, r.number})
	}
}

// emitApart emits a line between blank ones, so that it is a block of its own.
func (r *rewriter) emitApart(prefix, text string) {
	r.emit(continued(prefix), prefix+text, continued(prefix))
}

func (r *rewriter) rewrite(line string) error {
	if strings.Contains(line, "\u00a0") && structural.MatchString(line) {
		line = plainSpaces(line)
	}
	prefix := containerPrefix(line)
	body := trimEnd(line[len(prefix):])
	switch {
	case isProse(line, body):
		return r.rewriteShortcodes(line)
	case fenceStart.MatchString(body):
		r.copyFence(prefix, body)
	case pageBreak.MatchString(line):
		r.emit("")
	case consoleForm.MatchString(body) && r.rewriteForm(prefix, body):
	case strings.HasPrefix(body, "<!--"):
		r.emit(line)
		for !strings.Contains(line, "-->") && len(r.in) > 0 {
			line = r.next()
			r.emit(line)
		}
	case strings.HasPrefix(line, "    ") && example.PromptOf(line) != "" && !shortcodeStart.MatchString(body[:min(3, len(body))]):
		r.emit(line)
		for len(r.in) > 0 && continuesCode(r.in[0].text) {
			r.emit(r.next())
		}
	case moduleLine.MatchString(line) && (r.isMDX || strings.Contains(line, " from ")):
		r.dropModuleCode(line)
	case r.isMDX && strings.HasPrefix(body, "{/*") && !strings.Contains(body, "*/"):
		for !strings.Contains(line, "*/") && len(r.in) > 0 {
			line = r.next()
		}
	case !r.rewriteContainer(prefix, body):
		return r.rewriteShortcodes(line)
	}
	return nil
}

// isProse spares most lines the patterns of rewrite and rewriteContainer, none of which they could match.
func isProse(line, body string) bool {
	return (body == "" || strings.IndexByte("`~\\<{:!?=-", body[0]) < 0) &&
		!strings.HasPrefix(line, "    ") && !strings.HasPrefix(line, "import") && !strings.HasPrefix(line, "export")
}

// containerPrefix returns the indent, quote marks and list markers that start a line.
func containerPrefix(line string) string {
	for rest := line; ; {
		rest = strings.TrimLeft(rest, " \t>")
		marker, after, _ := strings.Cut(rest, " ")
		number := strings.TrimLeft(marker, "0123456789")
		isMarker := marker == "-" || marker == "*" || marker == "+" || number != marker && (number == "." || number == ")")
		if !isMarker || marker == rest {
			return line[:len(line)-len(rest)]
		}
		rest = after
	}
}

// dropModuleCode drops an import or export: up to a blank line that is in no braces.
func (r *rewriter) dropModuleCode(first string) {
	balance := func(line string) int { return strings.Count(line, "{") - strings.Count(line, "}") }
	for depth := balance(first); len(r.in) > 0; depth += balance(r.next()) {
		if next := r.in[0].text; isBlank(next) && depth <= 0 || fenceStart.MatchString(next) {
			return
		}
	}
}

// continuesCode reports whether a line belongs to the indented transcript above it.
func continuesCode(line string) bool {
	width, body := indentOf(line)
	return width >= 4 && body != "" && !strings.HasPrefix(body, "{{")
}

func (r *rewriter) copyFence(prefix, opening string) {
	m := fenceStart.FindStringSubmatch(opening)
	fence := m[1] + m[2]
	if len(r.out) > 0 && strings.HasSuffix(trimEnd(r.out[len(r.out)-1].text), ">") {
		r.emit(continued(prefix)) // Or the HTML above would swallow it.
	}
	r.emit(prefix + opening)
	quotes := strings.Count(prefix, ">")
	for len(r.in) > 0 && strings.Count(containerPrefix(plainSpaces(r.in[0].text)), ">") >= quotes {
		line := r.next()
		body := strings.TrimLeft(trimEnd(plainSpaces(line)), " >")
		if strings.HasPrefix(body, fence) && strings.Trim(body, fence[:1]) == "" && strings.Index(line, fence) < len(prefix)+4 {
			r.emit(trimEnd(plainSpaces(line)))
			return
		}
		r.emit(line)
	}
}

// rewriteContainer handles a line that opens or closes a tab, a note or a JSX component.
func (r *rewriter) rewriteContainer(prefix, body string) bool {
	if m := jsxComment.FindStringSubmatch(body); m != nil {
		r.emitApart(prefix, "<!--"+m[1]+"-->")
		return true
	}
	if body == "-tab-sep-" {
		r.nextTab(prefix)
		return true
	}
	if m := colonFence.FindStringSubmatch(body); m != nil {
		if m[1] == "" {
			r.closeAside(prefix)
		} else {
			r.openAside(prefix, m[2])
		}
	} else if m := indentedBox.FindStringSubmatch(body); m != nil {
		r.label(prefix, cmp.Or(m[3], m[2], m[1]))
	} else if component.MatchString(body) && r.dropComponent(prefix, body) {
		r.emit(continued(prefix))
	} else if r.isMDX && strings.HasPrefix(body, "<") && strings.HasSuffix(body, ">") {
		r.emitApart(prefix, body)
	} else {
		return false
	}
	r.opener = len(prefix)
	return true
}

// dropComponent drops the JSX tags that start a line, and keeps their label and what follows them.
func (r *rewriter) dropComponent(prefix, body string) bool {
	body, taken := r.peekUntil(body, componentTags.MatchString)
	tags := componentTags.FindString(body)
	if tags == "" || !r.isMDX && tags != body {
		return false
	}
	r.in = r.in[taken:]
	if m := componentLabel.FindStringSubmatch(tags); m != nil {
		r.label(prefix, m[1])
	}
	r.emit(prefix + strings.TrimSpace(body[len(tags):]))
	return true
}

// peekUntil adds the next lines to text until it is whole, and says how many that took.
func (r *rewriter) peekUntil(text string, whole func(string) bool) (string, int) {
	const mostLines = 50
	taken := 0
	for ; !whole(text) && taken < min(len(r.in), mostLines) && !fenceStart.MatchString(strings.TrimSpace(r.in[taken].text)); taken++ {
		text += " " + strings.TrimSpace(plainSpaces(r.in[taken].text))
	}
	return text, taken
}

func (r *rewriter) label(prefix, text string) {
	if text = strings.TrimSpace(text); text == "" {
		r.emit(continued(prefix))
	} else {
		r.emitApart(prefix, "**"+text+"**")
	}
}

func (r *rewriter) openAside(prefix, title string) {
	r.asides++
	r.emitApart(prefix, "<aside>")
	r.label(continued(prefix), title)
}

func (r *rewriter) closeAside(prefix string) {
	if r.asides > 0 {
		r.asides--
		r.emitApart(prefix, "</aside>")
	}
}

func (r *rewriter) nextTab(prefix string) {
	title := ""
	if len(r.tabs) > 0 {
		title, r.tabs = r.tabs[0], r.tabs[1:]
	}
	r.label(prefix, title)
}

// continued is the prefix of the later lines of a block: list markers become spaces.
func continued(prefix string) string {
	return strings.Map(func(char rune) rune {
		if char == '>' {
			return char
		}
		return ' '
	}, prefix)
}

// indentOf measures a line's indent in columns, and returns the rest.
func indentOf(line string) (width int, body string) {
	for at, char := range line {
		switch char {
		case ' ', '\u00a0':
			width++
		case '\t':
			width += 4 - width%4
		default:
			return width, line[at:]
		}
	}
	return width, ""
}

func join(lines []sourceLine) string {
	texts := make([]string, len(lines))
	for i, line := range lines {
		texts[i] = line.text
	}
	return strings.Join(texts, "\n")
}

func plainSpaces(s string) string { return strings.ReplaceAll(s, "\u00a0", " ") }
func isBlank(s string) bool       { return strings.TrimSpace(s) == "" }
func trimEnd(s string) string     { return strings.TrimRightFunc(s, unicode.IsSpace) }
