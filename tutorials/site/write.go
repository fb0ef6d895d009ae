package site

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"fmt"
	"html/template"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"kvplay/tutorials/page"
)

//go:embed layout.html
var layout string

var templates = template.Must(template.New("").Parse(layout))

// assetFolder is where a site keeps its copy of siteAssets.
const assetFolder = "kvplay/"

var siteAssets = append([]string{"site.css", "site.js", "icon.svg"}, consoleAssets...)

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

// Write makes the site at out, which is a file's path for SingleFile. It writes nothing
// until all is rendered, and removes nothing.
func (s *Site) Write(out string) error {
	render := s.renderFolder
	if s.SingleFile {
		render = s.renderSingleFile
	}
	files, err := render()
	if err != nil {
		return err
	}
	return writeFiles(out, files)
}

func writeFiles(out string, files map[string][]byte) (err error) {
	for name, data := range files {
		file := filepath.Join(out, filepath.FromSlash(name))
		if err = os.MkdirAll(filepath.Dir(file), 0o755); err == nil {
			err = os.WriteFile(file, data, 0o644)
		}
		if err != nil {
			return page.FileError(file, err)
		}
	}
	return nil
}

func (s *Site) renderFolder() (files map[string][]byte, err error) {
	files = map[string][]byte{}
	views := place{Site: s}.Views()
	if !slices.ContainsFunc(s.entries, func(e *entry) bool { return e.Name == "index" }) {
		if files["index.html"], err = execute("page", views[0]); err != nil {
			return nil, err
		}
	}
	for _, v := range views {
		v.root = strings.Repeat("../", strings.Count(v.Page.Name, "/"))
		if files[v.Page.Name+".html"], err = execute("page", v); err != nil {
			return nil, err
		}
	}
	for _, name := range s.files {
		if files[name], err = s.readFile(name); err != nil {
			return nil, err
		}
	}
	if s.AssetsURL != "" {
		return files, nil
	}
	assets, err := readAssets(s.Assets, siteAssets)
	for name, data := range assets {
		files[assetFolder+name] = data
	}
	return files, err
}

// endsScript matches what an HTML parser acts on inside a script.
var endsScript = regexp.MustCompile(`(?i)<(/?script|!--)`)

func (s *Site) renderSingleFile() (map[string][]byte, error) {
	assets, err := readAssets(s.Assets, siteAssets)
	if err != nil {
		return nil, err
	}
	script := func(name string) template.JS {
		return template.JS(endsScript.ReplaceAll(assets[name], []byte(`\x3C$1`)))
	}
	module, ok := assets["kvplay-full.wasm.gz"]
	if !ok {
		module = assets["kvplay-full.wasm"]
	}

	data, err := execute("single", map[string]any{
		"View":    view{place: place{Site: s}},
		"Icon":    template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(assets["icon.svg"])),
		"Style":   template.CSS(assets["site.css"]),
		"Scripts": []template.JS{script("site.js"), script("kvplay.js")},
		"Worker":  string(assets["worker.js"]),
		"Module":  template.JS(`"` + base64.StdEncoding.EncodeToString(module) + `"`),
		"Notices": string(assets["LICENSE"]) + "\n\n" + string(assets["THIRD-PARTY-NOTICES.txt"]),
	})
	return map[string][]byte{"": data}, err
}

// readAssets adds the packed forms of each module that dist has. A page does without those that are missing.
func readAssets(dist fs.FS, names []string) (assets map[string][]byte, err error) {
	assets = map[string][]byte{}
	for _, name := range names {
		if assets[name], err = fs.ReadFile(dist, name); err != nil {
			return nil, fmt.Errorf("kvplay's own %s was not found; run `make dist`, or name that folder with --dist", name)
		}
		if path.Ext(name) != ".wasm" {
			continue
		}
		for _, packed := range []string{name + ".gz", name + ".br"} {
			if data, err := fs.ReadFile(dist, packed); err == nil {
				assets[packed] = data
			}
		}
	}
	return assets, nil
}

func execute(name string, data any) ([]byte, error) {
	var out bytes.Buffer
	err := templates.ExecuteTemplate(&out, name, data)
	return out.Bytes(), err
}
