package transcript

import (
	"slices"
	"strings"

	"kvplay/engine/cmdline"
	"kvplay/engine/command"
)

// This file reads what comes along when commands are copied out of Markdown, or out of MONITOR.

// isFence reports whether a line opens or closes a block of Markdown. Any other text than commands only quotes one.
func (r *reader) isFence(line string) bool {
	line = trim(line)
	return r.Declared && hasAnyPrefix(line, "```", "~~~") && !strings.Contains(strings.TrimLeft(line, "`"), "`")
}

// startSection takes stock of the lines from index up to the next fence. Each stretch is read afresh. Where
// there are fences, one that does not start with a command is prose or another language.
func (r *reader) startSection(index int) {
	lines := r.lines[index:]
	end := slices.IndexFunc(lines, r.isFence)
	if end >= 0 {
		lines = lines[:end]
	}
	r.prompted, r.inShell, r.hasPrompts = false, false, false
	first := ""
	for _, line := range lines {
		r.hasPrompts = r.hasPrompts || r.promptOf(line) != ""
		if first == "" && !IsComment(trim(line)) {
			first = trim(line)
		}
	}
	r.inProse = (index > 0 || end >= 0) && first != "" && !readsAsCommand(first)
}

// takeMonitored reads a line of MONITOR's as the command that it shows, unless the text has the MONITOR that
// it answers. It reports false for any other line.
func (r *reader) takeMonitored(step Step, index int) bool {
	if !r.Declared || r.monitors || step.Prompt != "" {
		return false
	}
	m, ok := cmdline.ParseMonitored(step.Text)
	if !ok && step.Text == "OK" && index+1 < len(r.lines) { // MONITOR's own reply.
		_, ok = cmdline.ParseMonitored(trim(r.lines[index+1]))
		return ok
	}
	if !ok || m.Sender == "lua" { // The script's own line does these again.
		return ok
	}
	if m.DB != r.monitoredDB && !strings.HasPrefix(command.Upper(m.Command), `"SELECT"`) {
		r.Steps = append(r.Steps, Step{Line: step.Line, Text: "SELECT " + m.DB, Command: "SELECT " + m.DB})
	}
	step.Text, step.Command = m.Command, m.Command
	r.Steps, r.answered, r.monitoredDB = append(r.Steps, step), -1, m.DB
	return true
}
