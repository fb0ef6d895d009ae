// Package regexsize weighs a regular expression before it is compiled, since a few bytes
// can stand for a huge program. It imports nothing of the project.
package regexsize

import "regexp/syntax"

// Steps is about the length of the compiled program. Package syntax limits the nesting.
func Steps(tree *syntax.Regexp) int64 {
	if tree.Op == syntax.OpLiteral {
		return int64(len(tree.Rune))
	}
	steps := int64(1)
	for _, sub := range tree.Sub {
		steps += Steps(sub) * int64(max(1, tree.Min, tree.Max))
	}
	return steps
}
