package site

import (
	"fmt"
	"io/fs"
	"path"
)

// consoleAssets are what kvplay.js needs beside it.
var consoleAssets = []string{"kvplay.js", "worker.js", "kvplay.wasm", "kvplay-full.wasm", "LICENSE", "THIRD-PARTY-NOTICES.txt"}

var playgroundAssets = []string{"index.html", "playground.js", "playground.css", "icon.svg"}

var siteAssets = append([]string{"site.css", "site.js", "icon.svg"}, consoleAssets...)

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
