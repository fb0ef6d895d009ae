// Package check runs the examples of pages, compares their replies with the documented
// ones, and rewrites those that are wrong. It may import page and the engine.
package check

import (
	"path/filepath"
	"strings"

	"kvplay/tutorials/page"
)

// Report is what a check found. Its JSON is the output of `kvplay check --json`.
type Report struct {
	Pages     int           `json:"pages"`
	Examples  int           `json:"examples"`
	Exercises int           `json:"exercises"`
	Skipped   int           `json:"skipped"`
	Commands  int           `json:"commands"`
	Blocks    []Block       `json:"blocks"`
	Misses    []Miss        `json:"misses"`
	Errors    []*page.Error `json:"errors"`
	Warnings  []*page.Error `json:"warnings"`
}

// Block is what came of a block that is, or looks like, an example.
type Block struct {
	File   string `json:"file"`
	Line   int    `json:"line"`
	Status Status `json:"status"`
	Reason string `json:"reason,omitempty"`
}

// Status is the verdict on a block.
type Status string

// The verdicts.
const (
	StatusPass        Status = "pass"
	StatusMiss        Status = "miss"
	StatusUnavailable Status = "unavailable"
	StatusSkipped     Status = "skipped"
)

// Options say how to check.
type Options struct {
	Update bool // rewrite the wrong replies
	// Progress, if set, is told before each page how many have been checked, and of how many.
	Progress func(done, all int)
}

// Paths checks files and folders.
func Paths(paths []string, o Options) *Report {
	r := &Report{Blocks: []Block{}, Misses: []Miss{}, Errors: []*page.Error{}, Warnings: []*page.Error{}}
	files := r.find(paths)
	for i, file := range files {
		if o.Progress != nil {
			o.Progress(i, len(files))
		}
		r.fail(file, r.checkFile(file, o.Update))
	}
	if len(r.Blocks)+r.Exercises == 0 && len(r.Errors) == 0 {
		r.Errors = append(r.Errors, &page.Error{
			File:    strings.Join(paths, ", "),
			Message: "no example found; an example is a block with a prompt such as redis>, or one marked ```redis",
		})
	}
	return r
}

// find lists each page once.
func (r *Report) find(paths []string) (files []string) {
	seen := map[string]bool{}
	for _, root := range paths {
		found, err := page.Find(root)
		r.fail(root, err)
		for _, file := range found {
			if name := filepath.Clean(file); !seen[name] {
				seen[name], files = true, append(files, file)
			}
		}
	}
	return files
}

// ExitCode is 2 if the check could not be made in full, 1 if a miss remains, and otherwise 0.
func (r *Report) ExitCode() int {
	switch {
	case len(r.Errors) > 0:
		return 2
	case r.updated() < len(r.Misses):
		return 1
	}
	return 0
}

func (r *Report) updated() (count int) {
	for _, miss := range r.Misses {
		if miss.Updated {
			count++
		}
	}
	return count
}

func (r *Report) fail(path string, err error) {
	if err != nil {
		r.Errors = append(r.Errors, page.FileError(path, err))
	}
}

func (r *Report) checkFile(path string, update bool) error {
	p, err := page.Skim(path)
	if err != nil {
		return err
	}
	r.Pages++
	r.warn(p)
	misses := r.play(p)
	if update {
		err = rewrite(p, misses)
	}
	r.Misses = append(r.Misses, misses...)
	return err
}

func (r *Report) warn(p *page.Page) {
	if warning := p.Warning(); warning != nil {
		r.Warnings = append(r.Warnings, warning)
	}
	for _, line := range p.Unread {
		r.Warnings = append(r.Warnings, &page.Error{
			File: p.Path, Line: line, Message: "this example is not checked, because it is in no Markdown code block",
		})
	}
}
