package page

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// IsMarkdown reports whether a file's name is that of a page.
func IsMarkdown(name string) bool {
	return slices.Contains([]string{".md", ".mdx", ".markdown"}, strings.ToLower(filepath.Ext(name)))
}

// Find lists the pages in a folder and below it, by name. A file is listed whatever its name.
func Find(root string) ([]string, error) {
	info, err := os.Stat(root)
	if err != nil {
		return nil, FileError(root, err)
	}
	if !info.IsDir() {
		return []string{root}, nil
	}
	return appendPages(nil, filepath.Clean(root))
}

// entry is a name in a folder. A link is no folder, wherever it leads.
type entry struct {
	name     string
	isFolder bool
}

func appendPages(paths []string, folder string) ([]string, error) {
	entries, err := readFolder(folder)
	if err != nil {
		return paths, FileError(folder, err)
	}
	for _, e := range entries {
		switch path := filepath.Join(folder, e.name); {
		case strings.HasPrefix(e.name, ".") || e.name == "node_modules":
		case e.isFolder:
			if paths, err = appendPages(paths, path); err != nil {
				return paths, err
			}
		case IsMarkdown(e.name):
			paths = append(paths, path)
		}
	}
	return paths, nil
}

// listFolder gives a folder's entries by name.
func listFolder(path string) ([]entry, error) {
	found, err := os.ReadDir(path)
	entries := make([]entry, len(found))
	for i, e := range found {
		entries[i] = entry{e.Name(), e.IsDir()}
	}
	return entries, err
}
