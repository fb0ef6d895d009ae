package check

import (
	"testing"

	"kvplay/engine/example"
)

func TestWordsAfterAReplyAreNotOverwritten(t *testing.T) {
	for reply, want := range map[string]bool{
		`"4" is the value`: true, `1) "4" is the first`: true, `"4" # the value`: false, `"say \"4\" twice"`: false, `(integer) 4 in all`: false,
	} {
		if got := obstacleTo(example.Step{Command: "GET n", Reply: reply}, example.Result{Reply: `"3"`}); (got != "") != want {
			t.Errorf("%s: the obstacle is %q", reply, got)
		}
	}
}
