package regexsize

import (
	"regexp/syntax"
	"testing"
)

func TestStepsAreNearTheProgramsLength(t *testing.T) {
	for _, source := range []string{"a long literal", "[a-z]{1000}", "(ab|cd){2,300}", "((a{10}){10}){10}", `(\w+@\w+){50,}`} {
		tree, err := syntax.Parse(source, syntax.Perl)
		if err != nil {
			t.Fatal(err)
		}
		steps := Steps(tree)
		program, err := syntax.Compile(tree.Simplify())
		if length := int64(len(program.Inst)); err != nil || steps < length/2 || steps > 2*length {
			t.Errorf("%s: %d steps for a program of %d (%v)", source, steps, length, err)
		}
	}
}
