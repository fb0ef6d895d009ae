package site

import (
	"path"
	"strings"
)

// view is what the layout is given for one page.
type view struct {
	place
	Page, Previous, Next *entry
}

// section is the pages of one folder.
type section struct {
	Title   string
	Entries []*entry
}

// Sections is the navigation.
func (s *Site) Sections() (sections []section) {
	for i, e := range s.entries {
		if i == 0 || e.Folder() != s.entries[i-1].Folder() {
			name, _ := path.Split(shortName(e.source))
			sections = append(sections, section{Title: titleFrom(strings.TrimSuffix(name, "/"))})
		}
		last := &sections[len(sections)-1]
		last.Entries = append(last.Entries, e)
	}
	return sections
}

// Exercises counts the pages that have one.
func (s *Site) Exercises() (count int) {
	for _, e := range s.entries {
		if e.Exercise != nil {
			count++
		}
	}
	return count
}

// Views has a view of each page from this place.
func (p place) Views() []view {
	views := make([]view, len(p.entries))
	for i, e := range p.entries {
		views[i] = view{place: p, Page: e}
		if i > 0 {
			views[i].Previous, views[i-1].Next = p.entries[i-1], e
		}
	}
	return views
}

// Home is the address of the first page.
func (p place) Home() string { return p.PageURL(p.entries[0], "") }

// AssetURL is the address of a file of dist/.
func (p place) AssetURL(name string) string {
	if p.AssetsURL == "" {
		return p.root + assetFolder + name
	}
	return p.FromRoot(strings.TrimSuffix(p.AssetsURL, "/") + "/" + name)
}
