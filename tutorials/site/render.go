package site

import (
	"bytes"
	"encoding/json"
	"html"
	"html/template"
	"regexp"

	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/renderer"
	"github.com/yuin/goldmark/util"

	"kvplay/engine/example"
	"kvplay/tutorials/page"
)

// Body renders a page's Markdown.
func (p place) Body(e *entry) (template.HTML, error) {
	defer p.relink(e)()
	code := codeRenderer{entry: e, blocks: map[ast.Node][]*page.Block{}}
	for _, b := range e.Blocks {
		code.blocks[b.Node] = append(code.blocks[b.Node], b)
	}
	markdown := page.Markdown()
	markdown.Renderer().AddOptions(renderer.WithNodeRenderers(util.Prioritized(code, 0)))
	var out bytes.Buffer
	err := markdown.Renderer().Render(&out, e.Source, e.Document)
	return template.HTML(out.String()), err
}

// codeRenderer writes blocks of code in the markup that kvplay.js upgrades. The template escapes their text.
type codeRenderer struct {
	*entry
	blocks map[ast.Node][]*page.Block
}

func (r codeRenderer) RegisterFuncs(registry renderer.NodeRendererFuncRegisterer) {
	registry.Register(ast.KindCodeBlock, r.render)
	registry.Register(ast.KindFencedCodeBlock, r.render)
}

func (r codeRenderer) render(w util.BufWriter, _ []byte, node ast.Node, entering bool) (ast.WalkStatus, error) {
	if !entering {
		return ast.WalkContinue, nil
	}
	for _, b := range r.blocks[node] {
		name, data, err := r.view(b)
		if err == nil && name != "" {
			err = templates.ExecuteTemplate(w, name, data)
		}
		if err != nil {
			return ast.WalkStop, err
		}
	}
	return ast.WalkContinue, nil
}

var startWords = map[example.Start]string{example.Fresh: "fresh", example.Continue: "continue"}

// view picks a block's template. The parts of an exercise are all shown where its first stands.
func (r codeRenderer) view(b *page.Block) (name string, data map[string]any, err error) {
	switch {
	case b.Role == page.Plain && b.Kind == example.Replies, b.Role == page.Example && b.Kind == example.Guess && b.DB == "":
		return "code", map[string]any{"Text": b.Text, "Language": b.Language, "Word": startWords[b.Start]}, nil
	case b.Role == page.Plain || b.Role == page.Skipped:
		return "code", map[string]any{"Text": b.Text, "Language": b.Language, "Word": "skip"}, nil
	case b.Role == page.Example && b.DB == "":
		return "code", map[string]any{"Text": b.Text, "Language": "redis", "Word": startWords[b.Start]}, nil
	case b.Role == page.Example:
		return "connection", map[string]any{
			"Text": b.Text, "DB": r.Name + ":" + b.DB,
			"First": !r.shares(b, b.Node.PreviousSibling()), "Last": !r.shares(b, b.Node.NextSibling()),
		}, nil
	case b.Role == page.Setup:
		data, err = r.exercise()
		return "exercise", data, err
	}
	return "", nil, nil
}

func (r codeRenderer) shares(b *page.Block, neighbour ast.Node) bool {
	others := r.blocks[neighbour]
	return len(others) == 1 && len(r.blocks[b.Node]) == 1 && others[0].Role == page.Example && others[0].DB == b.DB
}

func (r codeRenderer) exercise() (map[string]any, error) {
	x := r.Exercise
	var hint bytes.Buffer
	if err := page.Markdown().Convert([]byte(x.Hint.Text), &hint); err != nil {
		return nil, err
	}
	var aims []map[string]any
	for _, aim := range x.Aims {
		probes, err := json.Marshal(aim.Probes)
		if err != nil {
			return nil, err
		}
		aims = append(aims, map[string]any{"Label": withCodeSpans(aim.Label), "Probes": string(probes), "AtOnce": aim.AtOnce})
	}
	return map[string]any{
		"Name": r.Name, "Setup": x.Setup.Text, "Aims": aims, "Hint": template.HTML(hint.String()), "Solution": x.Solution.Text,
	}, nil
}

var codeSpan = regexp.MustCompile("`([^`]+)`")

// withCodeSpans takes no other Markdown, since a label is part of a transcript.
func withCodeSpans(label string) template.HTML {
	return template.HTML(codeSpan.ReplaceAllString(html.EscapeString(label), "<code>$1</code>"))
}
