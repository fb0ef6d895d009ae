package transcript

import (
	"slices"
	"strings"

	"kvplay/engine/command"
)

// MaxClients bounds the connections of one transcript.
const MaxClients = 16

// assignClients gives each prompt a connection of its own. A command that has a reply, though
// its prompt is busy listening, was typed in another terminal that looks the same.
func assignClients(steps []Step) {
	var names []string
	listening, mayTalk := map[int]bool{}, false
	for i := range steps {
		step := &steps[i]
		if step.Prompt == "" || !step.IsCommand() {
			continue
		}
		spec := Find(step.Command)
		name := withoutModes(step.Prompt)
		if isShellPrompt(name) {
			name = "$"
		}
		isListeners := spec != nil && spec.Has(command.WhileSubscribed)
		isAnswered := step.Reply != "" && !strings.HasPrefix(step.Reply, "(error)")
		step.Client = slices.Index(names, name)
		if listening[step.Client] && (name == "$" || isAnswered && !isListeners && !mayTalk) {
			names[step.Client], step.Client = "", -1
		}
		if step.Client < 0 {
			step.Client, names = len(names), append(names, name)
		}
		if spec != nil {
			mayTalk = mayTalk || spec.Name == "HELLO" // RESP3 lets a subscriber send anything.
			ends := strings.HasSuffix(spec.Name, "UNSUBSCRIBE") || spec.Name == "RESET"
			listening[step.Client] = !ends && (listening[step.Client] || strings.HasSuffix(spec.Name, "SUBSCRIBE") || spec.Name == "MONITOR")
		}
		step.Client = min(step.Client, MaxClients-1)
	}
}
