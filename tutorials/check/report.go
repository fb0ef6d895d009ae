package check

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"strings"
)

// Print writes each miss with a diff, and then the count.
func (r *Report) Print(out io.Writer) {
	w := bufio.NewWriter(out)
	for _, miss := range r.Misses {
		fmt.Fprintf(w, "%s:%d: ", miss.File, miss.Line)
		miss.print(w)
		fmt.Fprintln(w)
	}
	if len(r.Blocks)+r.Exercises > 0 {
		fmt.Fprintln(w, r.summary())
	}
	_ = w.Flush() // A reader that has left does not change the result.
}

func (m Miss) print(w io.Writer) {
	fmt.Fprintln(w, strings.ReplaceAll(m.Command, "\n", "\n    "))
	printDiff(w, replyLines(m.Expected), replyLines(m.Actual))
	if m.Note != "" {
		fmt.Fprintf(w, "  %s\n", strings.ReplaceAll(m.Note, "\n", "\n  "))
	}
}

func (r *Report) summary() string {
	text := fmt.Sprintf("%s in %s", plural(r.Commands, "command", "commands"), plural(r.Examples, "example", "examples"))
	if r.Exercises > 0 {
		text += ", and " + plural(r.Exercises, "exercise", "exercises") + ","
	}
	text += " on " + plural(r.Pages, "page", "pages")
	if r.Skipped > 0 {
		text += fmt.Sprintf(" (%d skipped)", r.Skipped)
	}
	text += ": "
	updated := r.updated()
	if updated > 0 {
		text += plural(updated, "reply", "replies") + " updated, "
	}
	return text + plural(len(r.Misses)-updated, "miss", "misses") + r.byCause()
}

// byCause has a line for each cause of the misses that remain.
func (r *Report) byCause() (text string) {
	counts := map[Cause]int{}
	for _, miss := range r.Misses {
		if !miss.Updated {
			counts[miss.Cause]++
		}
	}
	for _, cause := range []Cause{Wrong, Unavailable, MissingData} {
		if counts[cause] > 0 {
			text += "\n  " + plural(counts[cause], causes[cause].one, causes[cause].many)
		}
	}
	return text
}

var (
	annotationText     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	annotationProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

// Annotate writes the misses that remain as the commands that GitHub Actions shows beside a file's lines.
func (r *Report) Annotate(w io.Writer) {
	for _, miss := range r.Misses {
		if miss.Updated {
			continue
		}
		var text strings.Builder
		miss.print(&text)
		fmt.Fprintf(w, "::error file=%s,line=%d,title=%s::%s\n", annotationProperty.Replace(filepath.ToSlash(filepath.Clean(miss.File))),
			miss.Line, annotationProperty.Replace("kvplay: "+causes[miss.Cause].reason), annotationText.Replace(strings.TrimSpace(text.String())))
	}
}

func plural(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

// printDiff marks documented lines with - and computed ones with +, within a little of what they share.
func printDiff(w io.Writer, documented, computed []string) {
	const context = 2
	head, tail, shortest := 0, 0, min(len(documented), len(computed))
	for head < shortest && documented[head] == computed[head] {
		head++
	}
	for head+tail < shortest && documented[len(documented)-1-tail] == computed[len(computed)-1-tail] {
		tail++
	}
	show := func(sign string, lines []string) {
		for _, line := range lines {
			fmt.Fprintf(w, "  %s %s\n", sign, line)
		}
	}
	end := len(documented) - tail
	show(" ", documented[max(0, head-context):head])
	show("-", documented[head:end])
	show("+", computed[head:len(computed)-tail])
	show(" ", documented[end:end+min(tail, context)])
}
