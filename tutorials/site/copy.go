package site

import (
	"bytes"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"

	"kvplay/tutorials/page"
)

// ownSiteOnly matches the playground's service worker and its links to the course and the manual.
var ownSiteOnly = regexp.MustCompile(`(?m)^.*"(?:keep-offline\.js|(?:tutorials|manual)/index\.html)".*\n`)

// Copy puts in a folder the files of dist/ that a site needs for its consoles and their playground.
func Copy(assets fs.FS, out string) (count int, err error) {
	index := filepath.Join(out, "index.html")
	if old, err := os.ReadFile(index); err == nil && !bytes.Contains(old, []byte(`src="playground.js"`)) {
		return 0, page.FileError(index, errors.New("this is not kvplay's, and would be replaced; name a folder for kvplay alone"))
	}
	files, err := readAssets(assets, slices.Concat(consoleAssets, playgroundAssets))
	if err != nil {
		return 0, err
	}
	files["index.html"] = ownSiteOnly.ReplaceAll(files["index.html"], nil)
	return len(files), writeFiles(out, files)
}
