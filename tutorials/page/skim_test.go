package page

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestSkimFindsTheBlocksThatLoadDoes(t *testing.T) {
	const text = "See *this*[^a] and [that].\n\n[that]: x\n\n[^a]: A note\n\n    ```redis\n    GET note\n    ```\n\n" +
		"| a |\n|---|\n| redis> GET cell |\n\n- [x] Done\n\n  ```redis\n  GET item\n  ```\n\n<pre>redis> GET stray</pre>\n"
	path := filepath.Join(t.TempDir(), "page.md")
	if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
	for name, open := range map[string]func(string) (*Page, error){"Load": Load, "Skim": Skim} {
		p, err := open(path)
		if err != nil {
			t.Fatal(err)
		}
		var texts []string
		for _, b := range p.Blocks {
			texts = append(texts, b.Text)
		}
		if !slices.Equal(texts, []string{"GET item", "GET note"}) || !slices.Equal(p.Unread, []int{21}) {
			t.Errorf("%s found %q, and left lines %v unread", name, texts, p.Unread)
		}
	}
}

func TestContainerPrefix(t *testing.T) {
	for line, want := range map[string]string{
		"text": "", " \t> - 12. * 3) text": " \t> - 12. * 3) ", "-text": "", "-": "", "- ": "- ", "1.5 m": "", ". a": "", ">> +": ">> ",
	} {
		if got := containerPrefix(line); got != want {
			t.Errorf("%q starts with %q", line, got)
		}
	}
}
