package page

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"strings"
	"testing"
)

// outline lists a page's commands as "line:command=reply", with " | " between blocks. In text, three apostrophes stand for a fence.
func outline(t *testing.T, name, text string) string {
	t.Helper()
	p, err := Parse(name, []byte(strings.ReplaceAll(text, "'''", "```")))
	if err != nil {
		return err.Error()
	}
	var blocks []string
	for _, b := range p.Blocks {
		if b.Role == Plain {
			continue
		}
		var words []string
		if b.Role != Example {
			words = append(words, string(b.Role))
		} else if b.Start != 0 {
			words = append(words, []string{"", "fresh", "continue"}[b.Start])
		}
		for _, step := range b.Commands() {
			words = append(words, fmt.Sprintf("%d:%s=%s", step.Line, step.Command, step.Reply))
		}
		blocks = append(blocks, strings.Join(words, " "))
	}
	return strings.Join(blocks, " | ")
}

func TestFindsExamples(t *testing.T) {
	for _, c := range [][3]string{
		{"fence", "'''\nredis> PING\nPONG\n'''", "2:PING=PONG"},
		{"tildes, unclosed", "~~~bash\n127.0.0.1:7379> PING\nPONG", "2:PING=PONG"},
		{"no prompt", "'''redis\nPING\n'''", "2:PING="},
		{"bare prompt", "'''\n> ping\nPONG\n'''", "2:ping=PONG"},
		{"any prompt", "'''text\ndice> PING\n'''", "2:PING="},
		{"shell line", "'''sh\n$ redis-cli GET a\n(nil)\n'''", "2:redis-cli GET a=(nil)"},
		{"syntax", "'''\nSADD key member [member ...]\n'''", ""},
		{"other programs", "'''\nmysql> SELECT 1\n'''\n'''\n> npm test\n'''\n'''js\n> get x\n'''", ""},
		{"program that quotes a session", "'''python\ndoc = \"\"\"\nredis> PING\n\"\"\"\n'''", ""},
		{"indented", "Text\n\n\tredis> PING\n\tPONG\n", "3:PING=PONG"},
		{"indented among prose", "    Words.\n\n    redis> PING\n    PONG\n\n    More words.\n\n    redis> TIME\n\n    redis>", "3:PING=PONG | continue 8:TIME="},
		{"in a list", "1. Do:\n\n   '''\n   > PING\n   PONG\n   '''", "4:PING=PONG"},
		{"in a quotation", "> '''\n> > PING\n> PONG\n> '''\n\n'''redis\nTIME\n'''", "2:PING=PONG | 7:TIME="},
		{"under HTML", "<details>\n'''redis\nPING\n'''\n</details>", "3:PING="},
		{"commented out", "<!--\n'''redis\nPING\n'''\n-->", ""},
		{"a fence shown in a fence", "''''md\n'''redis\nPING\n'''\n''''", ""},
		{"YAML", "---\nx: |\n    redis> NO\n---\n'''redis\nPING\n'''", "6:PING="},
		{"TOML", "+++\nx = \"\"\"\n\n    redis> NO\n\"\"\"\n+++\n'''redis\nPING\n'''", "8:PING="},
		{"rules are not front matter", "---\n'''redis\nPING\n'''\n---", "3:PING="},
		{"redis-cli", "Try\n{{% redis-cli %}}\nSET a 1\n\nGET a\n{{% /redis-cli %}}", "3:SET a 1= 5:GET a="},
		{"redis-cli with replies", "{{< redis-cli >}}\nredis> PING\nPONG\n{{< /redis-cli >}}", "2:PING=PONG"},
		{"redis-cli on one line", "A {{<redis-cli continue>}}PING{{</redis-cli>}} b", "continue 1:PING="},
		{"redis-cli in a list", "- a\n\n  {{% redis-cli %}}\nPING\n  {{% /redis-cli %}}", "4:PING="},
		{"redis-cli indented", "a\n\n    {{% redis-cli %}}\n    PING\n    {{% /redis-cli %}}", "4:PING="},
		{"redis.io's form", "<form class=\"redis-cli\">\nECHO &lt;\n</form>\n\n<form class=\"redis-cli fresh\">\n<pre>PING\n</pre></form>", "2:ECHO <= | fresh 6:PING="},
		{"a reply in the next block", "'''redis\nPING\n'''\nIt prints:\n\n    PONG", "2:PING=PONG"},
		{"no prompt and no language", "Text\n\n    sadd s a\n\n    scard s", "3:sadd s a= 5:scard s="},
		{"clients-example", "{{< clients-example a b />}}\n{{< clients-example set=\"a\"\n  step=\"b > c\" >}}\n> PING\nPONG\n{{< /clients-example >}}", "4:PING=PONG"},
		{"highlight", "{{< highlight bash \"linenos=table\" >}}\nredis> PING\n{{< / highlight >}}\n{{< highlight go >}}\nget()\n{{< /highlight >}}", "2:PING="},
		{"a shortcode in a transcript", "'''redis\nECHO '{{< x >}}'\n'''\n\n    redis> ECHO '{{< y >}}'", "2:ECHO '{{< x >}}'= | 5:ECHO '{{< y >}}'="},
		{"MkDocs", "=== \"CLI\"\n\n    !!! note\n\n        '''redis\n        PING\n        '''\n\n'''redis\nTIME\n'''", "6:PING= | 10:TIME="},
		{"words", "'''redis fresh\nA\n'''\n'''{.redis .skip}\nB\n'''\n'''redis title=\"skip it\"\nC\n'''", "fresh 2:A= | skip 5:B= | 8:C="},
		{"directive", "<!-- kvplay: skip -->\n    redis> A\n\n<!--kvplay:continue-->\n{{% redis-cli %}}\nB\n{{% /redis-cli %}}\n'''redis\nC\n'''", "skip 2:A= | continue 6:B= | 9:C="},
		{"no-break spaces", "'''\u00a0redis\n>\u00a0GET\u00a0a\u00a0\n'''\u00a0\n\n\u00a0\u00a0\u00a0\u00a0redis> PING", "2:GET a= | 5:PING="},
		{"attributes and no language", "'''title=\"x\"\n> PING\n'''\n'''{hl_lines=[1]}\n> TIME\n'''", "2:PING= | 5:TIME="},
		{"MyST", "'''{code-block} redis\nPING\n'''", "2:PING="},
		{"wrong directive", "\n<!-- kvplay: frsh -->", `p.md:2: "frsh" is not a kvplay directive; write fresh, continue, skip or db=NAME`},
		{"unclosed shortcode", "\n{{% redis-cli %}}\nPING", "p.md:2: the redis-cli shortcode is never closed"},
		{"half an exercise", "'''redis exercise\n'''", "p.md:1: the exercise has no goal block"},
	} {
		if got := outline(t, "p.md", strings.ReplaceAll(c[1], "''''", "````")); got != c[2] {
			t.Errorf("%s:\n got %q\nwant %q", c[0], got, c[2])
		}
	}
}

func TestMDX(t *testing.T) {
	text := `import Tabs from '@theme/Tabs';

<Tabs values={[{a: 1}]}>
  <TabItem
    label="CLI">
    {/* kvplay: fresh */}
    '''redis
    > PING
    PONG
    '''
  </TabItem>
</Tabs>

export const a = {
  b: 1,

    redis> NO
}

{/* Not yet:
'''redis
NO
'''
*/}`
	if got, want := outline(t, "p.mdx", text), "fresh 8:PING=PONG"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestEncodings(t *testing.T) {
	const clean = "# é\n'''redis\n> ECHO café\nx\n'''\n"
	want := outline(t, "p.md", clean)
	fenced := strings.ReplaceAll(clean, "'''", "```")
	for name, saved := range map[string]string{
		"BOM":            "\ufeff" + fenced,
		"CRLF":           strings.ReplaceAll(fenced, "\n", " \r\n"),
		"CR":             strings.ReplaceAll(fenced, "\n", "\r"),
		"Windows-1252":   strings.ReplaceAll(fenced, "é", "\xe9"),
		"UTF-16LE":       string(toUTF16("\ufeff"+fenced, binary.LittleEndian)),
		"UTF-16BE":       string(toUTF16("\ufeff"+fenced, binary.BigEndian)),
		"UTF-16, no BOM": string(toUTF16(fenced, binary.LittleEndian)),
	} {
		if got := outline(t, "p.md", saved); got != want {
			t.Errorf("%s: got %q, want %q", name, got, want)
		}
	}
	for saved, cause := range map[string]string{"\xff\xfea\x00b": "UTF-16", "\xff\xfe\x00\x00a\x00\x00\x00": "UTF-32"} {
		if got := outline(t, "p.md", saved); !strings.Contains(got, cause) {
			t.Errorf("%q: got %q", saved, got)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"", "---\na: 1\n---", "\xff\xfea\x00", "caf\xe9\r", "- ```redis\n  > GET a\n  (nil)", "    a\n\n    redis> b",
		"{{< note >}}{{% redis-cli %}}A{{% /redis-cli %}}{{< /note >}}", ":::tip\n<Tabs>\n!!! note\n\t```",
	} {
		f.Add([]byte(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if p, err := Parse("p.mdx", data); err == nil && !bytes.Equal(p.Text.Bytes(), data) {
			t.Errorf("%q would be saved as %q", data, p.Text.Bytes())
		}
	})
}
