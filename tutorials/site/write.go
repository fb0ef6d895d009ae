package site

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"os"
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

func execute(name string, data any) ([]byte, error) {
	var out bytes.Buffer
	err := templates.ExecuteTemplate(&out, name, data)
	return out.Bytes(), err
}
