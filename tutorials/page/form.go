package page

import (
	"html"
	"regexp"
	"slices"
	"strings"
)

var (
	consoleForm = regexp.MustCompile(`^<form\s[^>]*class=["']?(?:[^"'>]*\s)?redis-cli[\s"'>][^>]*>?$`)
	codeTag     = regexp.MustCompile(`</?(?:pre|code)\b[^>]*>`)
)

// rewriteForm makes a fence of what redis.io's shortcode becomes, if its tags have lines of their own.
func (r *rewriter) rewriteForm(prefix, opening string) bool {
	end := slices.IndexFunc(r.in, func(line sourceLine) bool { return strings.Contains(line.text, "</form>") })
	if end < 0 || strings.TrimSpace(codeTag.ReplaceAllString(r.in[end].text, "")) != "</form>" {
		return false
	}
	r.emit(continued(prefix), prefix+longFence+"redis "+strings.Join(pageWord.FindAllString(opening, -1), " "))
	for range end {
		r.emit(html.UnescapeString(codeTag.ReplaceAllString(r.next(), "")))
	}
	r.next()
	r.emit(continued(prefix) + longFence)
	return true
}

var pageWord = regexp.MustCompile(`\b(?:fresh|continue|skip)\b`)
