package check

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"kvplay/engine/example"
	"kvplay/tutorials/page"
)

// rewrite puts the computed replies in place of the wrong ones, saves the file, and marks those misses.
func rewrite(p *page.Page, misses []Miss) error {
	original := p.Text.Lines
	edits := map[int][]page.Line{} // by the number of the line that they replace
	var edited []*Miss
	for i := range misses {
		miss := &misses[i]
		if miss.replyLines == nil {
			continue
		}
		if err := miss.edit(p.Text, edits); err != nil {
			miss.Note = strings.TrimSpace(miss.Note + "\nNot updated: " + err.Error() + ".")
		} else {
			edited = append(edited, miss)
		}
	}
	if len(edited) == 0 {
		return nil
	}

	text := *p.Text
	text.Lines = nil
	for i, line := range original {
		if lines, ok := edits[i+1]; ok {
			text.Lines = append(text.Lines, lines...)
		} else {
			text.Lines = append(text.Lines, line)
		}
	}
	if len(text.Lines) > 0 {
		text.Lines[len(text.Lines)-1].End = "" // The file ends as it did, with or without a line break.
	}
	data := text.Bytes()
	if after, err := page.Parse(p.Path, data); err != nil || !slices.Equal(commandsOf(p), commandsOf(after)) {
		return errors.New("not updated, because a new reply would be read as a command or as Markdown; give the commands prompts")
	}
	if err := replaceFile(p.Path, data); err != nil {
		return err
	}
	for _, miss := range edited {
		miss.Updated = true
	}
	return nil
}

// edit adds the lines that give the miss its computed reply. A line that is already right stays as it is.
func (m *Miss) edit(text *page.Text, edits map[int][]page.Line) error {
	if m.obstacle != "" {
		return errors.New(m.obstacle)
	}
	before, after := strings.Split(m.Expected, "\n"), replyLines(m.Actual)
	if err := keepRemarks(before, after); err != nil {
		return err
	}
	margin, ok := marginOf(text.Lines[m.replyLines[0]-1].Text, before[0])
	last := len(before) - 1
	if _, endsAlone := marginOf(text.Lines[m.replyLines[last]-1].Text, before[last]); !ok || !endsAlone {
		return errors.New("the reply shares a line with other text")
	}
	own := map[int][]page.Line{}
	for _, number := range m.replyLines {
		own[number] = nil
	}
	for i, reply := range after {
		number := m.replyLines[min(i, last)]
		line := text.Lines[number-1]
		if line.End == "" {
			line.End = text.Lines[m.Line-1].End
		}
		if i > last || reply != before[i] {
			var err error
			if line, err = text.NewLine(strings.TrimRight(margin+reply, " "), line.End); err != nil {
				return err
			}
		}
		own[number] = append(own[number], line)
	}
	for number, lines := range own {
		edits[number] = lines
	}
	return nil
}

// keepRemarks puts the comment on each old line after the new line that takes its place.
func keepRemarks(before, after []string) error {
	for i, line := range before {
		if remark := example.RemarkOn(line); remark != "" && len(before) != len(after) {
			return errors.New("the reply has comments, and another number of lines")
		} else if remark != "" {
			after[i] += remark
		}
	}
	return nil
}

// marginOf returns what stands before a reply on its line: indent, and the marks of a quotation.
func marginOf(line, reply string) (string, bool) {
	chars := []rune(strings.TrimRight(line, " \t\u00a0"))
	body := strings.TrimLeft(reply, " ")
	start := len(chars) - len([]rune(body))
	if start < 0 || strings.ReplaceAll(string(chars[start:]), "\u00a0", " ") != body {
		return "", false
	}
	// The spaces that align " 9)" with "10)" belong to the reply.
	for own := len(reply) - len(body); own > 0 && start > 0 && chars[start-1] != '\t'; own-- {
		start--
	}
	margin := string(chars[:start])
	return margin, strings.Trim(margin, " \t\u00a0>") == ""
}

func replyLines(reply string) []string {
	if reply == "" {
		return nil
	}
	return strings.Split(strings.ReplaceAll(reply, "\r\n", "\n"), "\n")
}

func commandsOf(p *page.Page) (commands []string) {
	for _, b := range p.Blocks {
		for _, step := range b.Commands() {
			commands = append(commands, step.Command)
		}
	}
	return commands
}

// replaceFile writes beside the file and renames, so that a full disk cannot leave half a page.
func replaceFile(path string, data []byte) error {
	path, err := filepath.EvalSymlinks(path)
	if err != nil {
		return err
	}
	info, err := os.Stat(path)
	if err != nil {
		return err
	}
	if info.Mode().Perm()&0o200 == 0 {
		return errors.New("not updated, because the file is read-only")
	}
	temporary := path + ".kvplay-new"
	defer os.Remove(temporary)
	if err := os.WriteFile(temporary, data, 0o600); err != nil {
		return err
	}
	if err := os.Chmod(temporary, info.Mode().Perm()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}
