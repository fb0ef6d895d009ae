package page

import (
	"cmp"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

var (
	shortcodeStart = regexp.MustCompile(`\{\{[<%]`)
	shortcodeTag   = regexp.MustCompile(`^\{\{[<%]\s*(/?)\s*([\w.-]+(?:/[\w.-]+)*)((?:"(?:[^"\\]|\\.)*"|.)*?)(/?)\s*[>%]\}\}`)
	shortcodeArg   = regexp.MustCompile("(?:([\\w-]+)=)?(?:\"((?:[^\"\\\\]|\\\\.)*)\"|`([^`]*)`|(\\S+))")
	escapedTag     = regexp.MustCompile(`(?s)\{\{([<%])/\*(.*?)\*/([>%])\}\}`)
	codeSpanOrTag  = regexp.MustCompile("``.*?``|`[^`]*`|\\{\\{[<%]")
)

var (
	codeShortcodes = []string{"redis-cli", "clients-example", "highlight"}
	noteShortcodes = []string{"note", "warning", "tip", "info", "alert", "hint", "notice", "callout"}
)

// longFence holds any code that was in none.
const longFence = "~~~~~~~~~~~~~~~~"

type shortcode struct {
	name, args       string
	closing, isEmpty bool
}

// arg returns the argument of that name or, for "0", "1" and so on, at that position.
func (s shortcode) arg(name string) string {
	for i, m := range shortcodeArg.FindAllStringSubmatch(s.args, -1) {
		if cmp.Or(m[1], strconv.Itoa(i)) == name {
			return m[2] + m[3] + m[4]
		}
	}
	return ""
}

// unescapeShortcodes shows Hugo's {{</* name */>}} as Hugo does.
func unescapeShortcodes(text string) string {
	if !strings.Contains(text, "{{") {
		return text
	}
	return escapedTag.ReplaceAllString(text, "{{$1$2$3}}")
}

// rewriteShortcodes emits a line of prose. A shortcode that is not known is dropped, and its content stays.
func (r *rewriter) rewriteShortcodes(line string) error {
	if !strings.Contains(line, "{{") {
		r.emit(line)
		return nil
	}
	prefix := containerPrefix(line)
	done, rest, found := "", line[len(prefix):], false
	for at := codeSpanOrTag.FindStringIndex(rest); at != nil; at = codeSpanOrTag.FindStringIndex(rest) {
		tag, after, ok := r.readTag(rest[at[0]:])
		if !ok {
			done, rest = done+rest[:at[1]], rest[at[1]:]
			continue
		}
		done, rest, found = done+rest[:at[0]], after, true
		if !tag.isBlock() || strings.HasPrefix(done, "|") {
			done += tag.inline()
			continue
		}
		if !isBlank(done) {
			r.emit(prefix + unescapeShortcodes(done))
			prefix = continued(prefix)
		}
		var err error
		if rest, err = r.emitShortcode(prefix, tag, rest); err != nil {
			return err
		}
		done, rest, prefix = "", strings.TrimLeft(rest, " "), continued(prefix)
	}
	if found && isBlank(done+rest) {
		r.opener = len(prefix)
	}
	r.emit(prefix + unescapeShortcodes(done+rest))
	return nil
}

// readTag reads the tag that starts text, taking in further lines if it runs over them.
func (r *rewriter) readTag(text string) (tag shortcode, after string, ok bool) {
	if text[0] != '{' || strings.HasPrefix(text[3:], "/*") {
		return tag, "", false
	}
	text, taken := r.peekUntil(text, shortcodeTag.MatchString)
	m := shortcodeTag.FindStringSubmatch(text)
	if m == nil {
		return tag, "", false
	}
	for range taken {
		r.next()
	}
	return shortcode{name: m[2], args: m[3], closing: m[1] != "", isEmpty: m[4] != ""}, text[len(m[0]):], true
}

func (s shortcode) isBlock() bool {
	return slices.Contains(codeShortcodes, s.name) || slices.Contains(noteShortcodes, s.name) || s.name == "multitabs"
}

// inline is the Markdown that stands for a shortcode within a line.
func (s shortcode) inline() string {
	switch s.name {
	case "ref", "relref":
		return cmp.Or(s.arg("0"), s.arg("path"))
	case "figure", "image":
		if source := cmp.Or(s.arg("src"), s.arg("filename")); source != "" {
			return "![" + s.arg("alt") + "](<" + source + ">)"
		}
	}
	return ""
}

// emitShortcode emits a block, and returns what is left of the line on which it ends.
func (r *rewriter) emitShortcode(prefix string, tag shortcode, rest string) (string, error) {
	isNote := slices.Contains(noteShortcodes, tag.name)
	switch {
	case isNote && tag.closing:
		r.closeAside(prefix)
	case tag.closing || tag.isEmpty:
		r.emit(continued(prefix))
	case isNote:
		if _, closed := r.findClosing(tag.name, rest); closed {
			r.openAside(prefix, tag.arg("title"))
		}
	case tag.name == "multitabs":
		r.tabs = nil
		for n := 1; tag.arg("tab"+strconv.Itoa(n)) != ""; n++ {
			r.tabs = append(r.tabs, tag.arg("tab"+strconv.Itoa(n)))
		}
		r.nextTab(prefix)
	default:
		return r.emitCode(prefix, tag, rest)
	}
	return rest, nil
}

// tagPatterns match, by a shortcode's name, its closing tag or the start of another that opens.
var tagPatterns = func() map[string]*regexp.Regexp {
	patterns := map[string]*regexp.Regexp{}
	for _, name := range slices.Concat(codeShortcodes, noteShortcodes) {
		patterns[name] = regexp.MustCompile(`\{\{[<%][\s\x{a0}]*(?:/[\s\x{a0}]*` + name + `[\s\x{a0}]*[>%]\}\}|(` + name + `)[\s\x{a0}>%])`)
	}
	return patterns
}()

// findClosing says how many more lines must be taken to reach a shortcode's closing tag.
func (r *rewriter) findClosing(name, rest string) (lines int, ok bool) {
	pattern := tagPatterns[name]
	for ; ; lines++ {
		if m := pattern.FindStringSubmatch(rest); m != nil {
			return lines, m[1] == ""
		}
		if lines == len(r.in) {
			return 0, false
		}
		rest = r.in[lines].text
	}
}

// emitCode turns a shortcode whose body is code into a fence.
func (r *rewriter) emitCode(prefix string, tag shortcode, rest string) (string, error) {
	count, closed := r.findClosing(tag.name, rest)
	if !closed && tag.name == "clients-example" {
		return rest, nil // It may stand alone, and then names code that is kept elsewhere.
	}
	if !closed {
		return "", errorAt(r.number, "the %s shortcode is never closed", tag.name)
	}
	// Hugo lets a shortcode be indented as a block of code would be.
	if r.afterTopLevelText() && strings.Trim(prefix, " ") == "" {
		prefix = ""
	}
	r.emit(continued(prefix), prefix+longFence+tag.info())
	inner := continued(prefix)
	body := []sourceLine{{rest, r.number}}
	for range count {
		line := r.next()
		if strings.Contains(inner, ">") {
			line = strings.TrimPrefix(line, trimEnd(inner))
		}
		body = append(body, sourceLine{line, r.number})
	}
	last := &body[len(body)-1]
	at := tagPatterns[tag.name].FindStringIndex(last.text)
	last.text, rest = last.text[:at[0]], last.text[at[1]:]
	for _, line := range unfenced(body) {
		r.out = append(r.out, sourceLine{inner + line.text, line.number})
	}
	r.emit(inner + longFence)
	return rest, nil
}

// afterTopLevelText reports whether the nearest unindented line above is outside any list.
func (r *rewriter) afterTopLevelText() bool {
	for _, line := range slices.Backward(r.out) {
		if width, body := indentOf(line.text); width == 0 && body != "" {
			return containerPrefix(body) == ""
		}
	}
	return true
}

func (s shortcode) info() string {
	switch s.name {
	case "redis-cli":
		return "redis " + s.args
	case "highlight":
		return s.arg("0")
	}
	return "redis"
}

// unfenced drops the blank lines around a shortcode's body, and a fence if the author wrote one too.
func unfenced(body []sourceLine) []sourceLine {
	body = trimBlank(body)
	isFence := func(line sourceLine) bool { return fenceStart.MatchString(strings.TrimSpace(line.text)) }
	if len(body) >= 2 && isFence(body[0]) && isFence(body[len(body)-1]) {
		return body[1 : len(body)-1]
	}
	return body
}

func trimBlank(lines []sourceLine) []sourceLine {
	for len(lines) > 0 && isBlank(lines[0].text) {
		lines = lines[1:]
	}
	for len(lines) > 0 && isBlank(lines[len(lines)-1].text) {
		lines = lines[:len(lines)-1]
	}
	return lines
}
