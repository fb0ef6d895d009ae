// Package firstrelease runs a line so that whatever kvplay's first release refused is
// refused still. That release stored lines with no outcomes, in saved work of format 1
// and links of version 1, so a command added since must not bring one of them to life.
// It may import the engine, but not its packs.
//
// Adding a command, an option or a setting needs no edit here, provided that a new
// option is named in its command's Syntax.
package firstrelease

import (
	"slices"
	"strings"

	"kvplay/engine"
	"kvplay/engine/command"
	"kvplay/engine/num"
	"kvplay/engine/reply"
)

// Rules are the first release's, for one engine.
type Rules struct {
	swaps []swap
	// words are the first words of the commands that the release had.
	words []string
}

// swap is an entry of the engine's table, and what stands in its place while a line runs.
type swap struct {
	entry *command.Spec
	other command.Spec
}

// For compares an engine's commands with those of the first release.
func For(e *engine.Engine) *Rules {
	r := &Rules{words: []string{"HELP", "?", "CLEAR"}}
	rows := strings.Split(commands, "\n")
	for _, spec := range e.Commands() {
		former, differs := *spec, true
		if at := slices.IndexFunc(rows, func(row string) bool { return strings.HasPrefix(row, spec.Name+":") }); at < 0 {
			former.Flags |= command.Unavailable
		} else {
			r.words = append(r.words, strings.Split(spec.Name, " ")[0])
			differs = narrow(&former, strings.Split(rows[at][len(spec.Name)+1:], " "))
		}
		if differs {
			r.swaps = append(r.swaps, swap{spec, former})
		}
	}
	return r
}

// Run is Client.Run under the rules. They hold for the commands that the line runs
// through EXEC or a script too, and for no other line.
func (r *Rules) Run(c *engine.Client, line string) engine.Result {
	r.exchange()
	defer r.exchange()
	words, err := r.misread(line)
	if err != nil {
		return engine.Result{Text: reply.Text(reply.Fail(err), 2), Kind: engine.KindError}
	}
	if words != nil { // As an unknown command, it dooms an open transaction.
		return engine.Result{Text: reply.Text(c.Do(words...), 2), Kind: engine.KindError, Alters: c.State().InMulti}
	}
	return c.Run(line)
}

func (r *Rules) exchange() {
	for i := range r.swaps {
		s := &r.swaps[i]
		*s.entry, s.other = s.other, *s.entry
	}
}

// narrow takes from a command what it has gained since its row was written, and reports
// whether there was any such thing.
func narrow(spec *command.Spec, row []string) bool {
	arity, _ := num.ParseInt(row[0])
	least := int(max(arity, -arity))
	isLooser := spec.Arity < 0 && spec.Arity != int(arity) && spec.Takes(least)
	if isLooser {
		spec.Arity = int(arity)
	}
	added := slices.DeleteFunc(keywords(spec.Syntax), func(word string) bool { return slices.Contains(row, word) })
	run := spec.Run
	if run == nil || len(added) == 0 && spec.Name != "CONFIG SET" && !spec.Has(command.DenyOOM) {
		return isLooser
	}
	spec.Run = func(call *command.Call) reply.Value {
		if err := refusal(call, call.Words[min(least, len(call.Words)):], added); err != nil {
			return reply.Fail(err)
		}
		return withinMemory(call, run)
	}
	return true
}

// refusal is the error for a setting or, among the optional words, an option that was added.
func refusal(call *command.Call, optional, added []string) error {
	if call.Spec.Name == "CONFIG SET" {
		return checkSettings(call.Args)
	}
	keys, _ := call.Spec.Keys.In(call.Words)
	for _, word := range optional {
		if isAmong(word, added) && !slices.Contains(keys, word) {
			return command.ErrSyntax
		}
	}
	return nil
}

// keywords picks the words in capitals out of a command's syntax.
func keywords(syntax string) (found []string) {
	for _, word := range strings.Split(syntax, " ") {
		if word = strings.Trim(word, "[]<>"); word != "" && word[0] >= 'A' && word[0] <= 'Z' {
			found = append(found, word)
		}
	}
	return found
}

func isAmong(word string, capitals []string) bool {
	return slices.ContainsFunc(capitals, func(other string) bool { return command.Is(word, other) })
}
