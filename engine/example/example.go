// Package example is the one reader of a docs page's blocks. It finds the examples, reads
// them, decides where each starts, plays them and compares their replies, for `kvplay
// check`, `kvplay build`, consoles and pastes alike. The core build links it. It may
// import engine and the packages below it, except packs.
package example

import "kvplay/engine/example/internal/transcript"

// Step is a command with its documented reply, a comment or a line of prose.
type Step = transcript.Step

// Start says which data a block begins with.
type Start uint8

const (
	// Auto leaves it to Page.
	Auto Start = iota
	// Fresh starts on an empty engine.
	Fresh
	// Continue starts from what the block before leaves.
	Continue
)

// Kind says what a block of code has turned out to be.
type Kind uint8

const (
	// Sure is an example by its prompts, or by its author's word.
	Sure Kind = iota
	// Guess is an example only because its lines read as commands.
	Guess
	// Code has nothing to do with Redis.
	Code
	// Refused looks like an example, and is not. Block.Reason says why.
	Refused
	// Replies holds the replies of the block before it.
	Replies
)

// Block is a block of code that has been read.
type Block struct {
	Steps  []Step
	Start  Start
	Kind   Kind
	Reason string
}

// IsExample reports whether the block is to be played.
func (b Block) IsExample() bool { return b.Kind == Sure || b.Kind == Guess }

// Commands returns the steps that are not comments or prose.
func (b Block) Commands() (commands []Step) {
	for _, step := range b.Steps {
		if step.IsCommand() {
			commands = append(commands, step)
		}
	}
	return commands
}

// Result is what came of a Step.
type Result struct {
	Reply string
	Note  string // the console's help for a newcomer, if it has any
	// Waits says that the command blocked with no timeout, and so has no reply.
	Waits bool
	// Matches says that the reply is the documented one or, if there is none, that it is no error.
	Matches bool
	// Varies says that the reply depends on chance, the clock or the server.
	Varies bool
	// Stamped says that a reply which does not match has an ID or a time from the engine's clock.
	Stamped bool
	// Unavailable says that only a real server, or another make of one, has the command.
	Unavailable bool
	// Unmade says that the command names a key or an index that the page never made.
	Unmade bool
}
