// Package site turns a folder of Markdown into a static site with live consoles, or into
// one HTML file. It may import page.
package site

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/BurntSushi/toml"
	"go.yaml.in/yaml/v3"

	"kvplay/tutorials/page"
)

// Options say what to build.
type Options struct {
	Source string // the folder of Markdown
	Title  string // "" for the book's own, or else the folder's name
	// Assets is kvplay's dist/ folder.
	Assets     fs.FS
	SingleFile bool
	// AssetsURL, if set, is where dist/ is already served, so that the site carries no copy.
	AssetsURL string
	// Links go in the header, and Scripts on every page. Relative URLs start at the site's root.
	Links   []Link
	Scripts []string
}

// Link is a labelled address.
type Link struct{ Label, URL string }

// Site is a folder that has been read and can be written.
type Site struct {
	Options
	// Key names the site in its readers' stored progress, so it does not follow a title that is found in the pages.
	Key      string
	Warnings []*page.Error
	entries  []*entry
	files    []string // the images and downloads that pages link to, from Source
}

// entry is a page with its place in the site.
type entry struct {
	*page.Page
	Title string
	// Name is the page's address, and the key of its progress. It leaves out the numbers that order files.
	Name   string
	source string // its path from Options.Source, with slashes
	weight float64
}

// Read loads every page below o.Source.
func Read(o Options) (*Site, error) {
	paths, err := page.Find(o.Source)
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, &page.Error{File: o.Source, Message: "holds no .md or .mdx file"}
	}
	s := &Site{Options: o}
	if paths[0] == o.Source {
		s.Source = filepath.Dir(o.Source)
	}
	var faults []error
	for _, file := range paths {
		faults = append(faults, s.add(file))
	}
	if err := errors.Join(faults...); err != nil {
		return nil, err
	}
	slices.SortStableFunc(s.entries, inReadingOrder)
	folder, err := filepath.Abs(s.Source)
	if err != nil {
		return nil, err
	}
	s.Key = cmp.Or(s.Title, titleFrom(filepath.Base(folder)))
	s.Title = cmp.Or(s.Title, s.findTitle(folder))
	for _, e := range s.entries {
		s.titlePage(e)
	}
	return s, s.name()
}

// Pages counts the site's pages.
func (s *Site) Pages() int { return len(s.entries) }

func (s *Site) add(file string) error {
	p, err := page.Load(file)
	if err != nil {
		return err
	}
	source, err := filepath.Rel(s.Source, file)
	if err != nil {
		return err
	}
	if warning := p.Warning(); warning != nil {
		s.Warnings = append(s.Warnings, warning)
	}
	e := &entry{Page: p, source: filepath.ToSlash(source)}
	matter := s.frontMatter(p)
	e.Title, e.weight = cmp.Or(matter("title"), takeTitleBlock(p)), number(cmp.Or(matter("weight"), matter("sidebar_position")))
	s.entries = append(s.entries, e)
	return nil
}

// frontMatter returns a function that gives a field as text, or "".
func (s *Site) frontMatter(p *page.Page) func(string) string {
	fields, unmarshal := map[string]any{}, yaml.Unmarshal
	if p.IsTOML {
		unmarshal = toml.Unmarshal
	}
	if err := unmarshal([]byte(p.FrontMatter), &fields); err != nil {
		s.Warnings = append(s.Warnings, &page.Error{File: p.Path, Message: "the front matter is ignored: " + err.Error()})
	}
	return func(name string) string {
		if fields[name] == nil {
			return ""
		}
		return fmt.Sprint(fields[name])
	}
}

var (
	orderPrefix = regexp.MustCompile(`(^|/)\d+[-_ ]+([^/])`)
	digits      = regexp.MustCompile(`\d+`)
)

// fullName is a file's path with no extension, and "index" for each name of a folder's own page.
func fullName(source string) string {
	folder, name := path.Split(strings.TrimSuffix(source, path.Ext(source)))
	if name == "_index" || strings.EqualFold(name, "readme") {
		name = "index"
	}
	return folder + name
}

func shortName(source string) string { return orderPrefix.ReplaceAllString(fullName(source), "$1$2") }

// name gives each page the shortest of its names that no other page could have.
func (s *Site) name() error {
	claims := map[string]int{}
	candidates := func(e *entry) []string { return []string{shortName(e.source), fullName(e.source), e.source} }
	for _, e := range s.entries {
		for _, name := range slices.Compact(candidates(e)) {
			claims[strings.ToLower(name)]++ // Some file systems ignore case.
		}
	}
	for _, e := range s.entries {
		names := candidates(e)
		at := slices.IndexFunc(names, func(name string) bool { return claims[strings.ToLower(name)] == 1 })
		if at < 0 {
			return &page.Error{File: e.Path, Message: "another page has the same name; rename one"}
		}
		e.Name = names[at]
	}
	return nil
}

// inReadingOrder sorts by folder; then its index first, by weight, and by name with 2 before 10.
func inReadingOrder(a, b *entry) int {
	natural := func(text string) string {
		return digits.ReplaceAllStringFunc(strings.ToLower(text), func(n string) string { return fmt.Sprintf("%020s", n) })
	}
	rank := func(e *entry) float64 {
		if path.Base(fullName(e.source)) == "index" {
			return -1e300
		}
		return cmp.Or(e.weight, 1e300)
	}
	return cmp.Or(
		cmp.Compare(natural(a.Folder()), natural(b.Folder())),
		cmp.Compare(rank(a), rank(b)),
		cmp.Compare(natural(a.source), natural(b.source)),
	)
}

// Folder is the page's folder within the site, or "".
func (e *entry) Folder() string {
	folder, _ := path.Split(e.source)
	return folder
}

func number(text string) float64 {
	n, _ := strconv.ParseFloat(text, 64) // Anything else counts as no weight.
	return n
}

// readFile reads a file that a page links to.
func (s *Site) readFile(name string) ([]byte, error) {
	return os.ReadFile(filepath.Join(s.Source, filepath.FromSlash(name)))
}
