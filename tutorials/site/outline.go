package site

import "github.com/yuin/goldmark/ast"

// outlineItem is a heading in the sidebar.
type outlineItem struct {
	Text, URL string
	IsMinor   bool
}

// Outline lists the two highest levels of headings of a site that is one page. It is nil for any other.
func (p place) Outline() (items []outlineItem) {
	if len(p.entries) != 1 {
		return nil
	}
	e, top := p.entries[0], 6
	var headings []*ast.Heading
	for node := e.Document.FirstChild(); node != nil; node = node.NextSibling() {
		if heading, ok := node.(*ast.Heading); ok {
			headings, top = append(headings, heading), min(top, heading.Level)
		}
	}
	for _, heading := range headings {
		id, _ := heading.AttributeString("id")
		if fragment, ok := id.([]byte); ok && heading.Level <= top+1 {
			url := "#" + string(fragment)
			if p.SingleFile {
				url = p.PageURL(e, string(fragment))
			}
			items = append(items, outlineItem{textOf(heading, e.Source), url, heading.Level > top})
		}
	}
	return items
}
