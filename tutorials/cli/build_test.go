package cli

import (
	"os"
	"strings"
	"testing"
)

func inSite(t *testing.T, files map[string]string) {
	t.Helper()
	for _, name := range strings.Fields("site.js kvplay.js worker.js kvplay.wasm kvplay-full.wasm icon.svg LICENSE THIRD-PARTY-NOTICES.txt") {
		files["dist/"+name] = `"</script><!--"`
	}
	files["dist/site.css"] = ""
	inFolder(t, files)
}

func wantNone(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q in:\n%s", part, text)
		}
	}
}

func TestNavigationAndLinks(t *testing.T) {
	inSite(t, map[string]string{
		"docs/10-late.md":    "# The `end`\n[a](2-early.md#top) [b]({{< relref \"/manual/more/deep\" >}}) [gone](../x) ![](p.png) [out](https://example.com/)",
		"docs/2-early.md":    "Words",
		"docs/z.md":          "+++\ntitle = 'A <first>'\nweight = 1\n+++",
		"docs/more/deep.mdx": "---\ntitle: \"Deep: down\"\n---\n[up](../10-late.md) ![](../../secret.png)",
		"docs/p.png":         "picture",
		"secret.png":         "outside the folder",
	})
	wantAll(t, call(t, 0, "build docs"), "4 pages to site")
	late := read(t, "site/late.html")
	wantAll(t, late, "<h1>The end</h1>", `href="early.html#top"`, `href="more/deep.html">b</a> gone <img src="p.png"`, `href="https://example.com/"`)
	wantAll(t, late, `rel="prev" href="early.html"`, `rel="next" href="more/deep.html"`, `aria-current="page">The end`)
	wantAll(t, read(t, "site/index.html"), "<h1>A &lt;first&gt;</h1>")
	wantAll(t, read(t, "site/more/deep.html"), "<title>Deep: down · Docs", `href="../late.html">up`, `src="../kvplay/kvplay.js"`)
	wantAll(t, read(t, "site/p.png")+read(t, "site/kvplay/kvplay.wasm"), "picture")
	wantNone(t, late+read(t, "site/more/deep.html"), "secret", "offline", "service-worker")

	call(t, 0, "build --single-file docs -o one")
	single := read(t, "one/index.html")
	wantAll(t, single, `href="#early#top"`, `src="data:image/png;base64,`, `<template data-page="more/deep"`)
	wantNone(t, single, "</script><!", "<!--", "<script src")
}

func TestABookInOneFile(t *testing.T) {
	const chapters = "\n# Keys\n## Naming `them`\n### Deep\n\\clearpage\n# Lists"
	for want, files := range map[string]map[string]string{
		"A Small Book":  {"guide/en/book.md": "# A Small Book" + chapters},
		"From Matter":   {"guide/en/book.md": "---\ntitle: From Matter\n---" + chapters},
		"From Pandoc":   {"guide/en/book.md": "% From Pandoc\n% An Author\n" + chapters},
		"From Its File": {"guide/en/book.md": "# About This Book" + chapters, "guide/en/title.txt": "% From Its File\r\n% An Author"},
		"Guide":         {"guide/en/book.md": "# Preface" + chapters},
	} {
		inSite(t, files)
		call(t, 0, "build guide/en")
		html := read(t, "site/index.html")
		wantAll(t, html, "<title>"+want+"</title>", "<h1>"+want+"</h1>", `data-site="En"`,
			`<li><a href="#keys">Keys</a></li>`+"\n"+`<li class="minor"><a href="#naming-them">Naming them</a></li>`+"\n"+`<li><a href="#lists">`)
		wantNone(t, html, "An Author", "clearpage")
		call(t, 0, "build guide/en --single-file")
		wantAll(t, read(t, "site.html"), `<a href="#book#lists">`)
	}
}

func TestAPageIsToldWhatItsBlocksAre(t *testing.T) {
	inSite(t, map[string]string{"docs/p.md": fence("sh", "> PING") + fence("sh", "SADD s a") + fence("", "(integer) 1") + fence("redis", "GET <key>")})
	call(t, 0, "build docs")
	wantAll(t, read(t, "site/p.html"), `<pre><code class="language-redis">&gt; PING`, `<pre><code class="language-sh">SADD`,
		"<pre><code>(integer) 1", `<pre data-kvplay="skip"><code class="language-redis">GET`)
}

func TestPagesWithOneNameAreAllKept(t *testing.T) {
	inSite(t, map[string]string{"docs/1-a.md": "one", "docs/2-a.md": "two", "docs/README.md": "three", "docs/index.md": "four"})
	call(t, 0, "build docs -o out --assets-url=/kv")
	for name, text := range map[string]string{"1-a": "one", "2-a": "two", "README.md": "three", "index.md": "four"} {
		wantAll(t, read(t, "out/"+name+".html"), "<p>"+text, `src="/kv/kvplay.js"`)
	}
	if _, err := os.Stat("out/kvplay"); err == nil {
		t.Error("the assets were copied")
	}
}

func TestShortcodesAreNeverShownAndTranscriptsAreText(t *testing.T) {
	inSite(t, map[string]string{"docs/p.md": `
{{< note >}}
Be **careful**{{< badge text="a >}} b" />}}.
{{< /note >}}
{{< multitabs id="x"
    tab1="Old" tab2="New" >}}
one
-tab-sep-
two
{{< /multitabs >}}

{{% unknown/thing
   a=1

   b=2 %}}
    kept
{{% /unknown/thing %}}

| {{< note >}}cell{{< /note >}} |
|---|

{{% redis-cli %}}
SET *a* "</code><b>&amp; [x](y)"
{{% /redis-cli %}}
` + fence("redis db=a", "ECHO </kv-console>") + exercise("# <i>\n> GET n\n\"'><b>\"", "SET n <b>")})
	call(t, 0, "build docs")
	html := read(t, "site/p.html")
	wantAll(t, html, "<aside>\n<p>Be <strong>careful</strong>.</p>\n</aside>", "<strong>New</strong>", "<p>kept</p>", "<th>cell</th>",
		`<pre><code class="language-redis">SET *a* &#34;&lt;/code&gt;&lt;b&gt;&amp;amp; [x](y)&#34;</code>`,
		"ECHO &lt;/kv-console&gt;", "Try <code>INCR</code>")
	wantNone(t, html, "{{", "}}", "tab-sep", "<b>", "<i>")
}

func TestPackedModulesGoWithTheSite(t *testing.T) {
	inSite(t, map[string]string{
		"docs/a.md": "Words", "dist/index.html": "", "dist/playground.js": "", "dist/playground.css": "",
		"dist/kvplay.wasm.gz": "a", "dist/kvplay.wasm.br": "b", "dist/kvplay-full.wasm.gz": "zipped", "dist/kvplay-full.wasm.br": "d",
	})
	call(t, 0, "build docs")
	wantAll(t, call(t, 0, "copy static"), "Copied 14 files")
	for _, folder := range []string{"site/kvplay/", "static/"} {
		for _, name := range strings.Fields("kvplay.wasm.gz kvplay.wasm.br kvplay-full.wasm.gz kvplay-full.wasm.br") {
			if read(t, folder+name) != read(t, "dist/"+name) {
				t.Errorf("%s%s differs from dist's", folder, name)
			}
		}
	}
	call(t, 0, "build --single-file docs -o one")
	wantAll(t, read(t, "one/index.html"), `"emlwcGVk"`) // "zipped" in base64
}

func TestCopyReplacesOnlyItsOwnPage(t *testing.T) {
	const script = `<script src="playground.js"></script>` + "\n"
	inSite(t, map[string]string{
		"dist/index.html":    script + `<script src="keep-offline.js"></script>` + "\n" + `<a href="manual/index.html">Manual</a>` + "\n",
		"dist/playground.js": "", "dist/playground.css": "", "dist/cli.wasm": "", "static/index.html": "mine",
	})
	wantAll(t, call(t, 2, "copy static"), "would be replaced")
	wantAll(t, call(t, 2, "copy"), "needs one folder")
	for range 2 {
		wantAll(t, call(t, 0, "copy static/kvplay"), "Copied 10 files")
	}
	if got := read(t, "static/index.html") + read(t, "static/kvplay/index.html"); got != "mine"+script {
		t.Errorf("the pages are %q", got)
	}
}
