package packs_test

import (
	"os"
	"strings"
	"testing"

	"kvplay/engine"
	"kvplay/engine/enginetest"
	"kvplay/engine/packs"
)

// The snapshot is what the first release made of the commands in v1.redis, and is never written
// again. It has the values whose stored form has changed since.
func TestValuesOfTheFirstReleaseOpen(t *testing.T) {
	read := func(name string) []byte {
		data, err := os.ReadFile("testdata/stored/" + name)
		if err != nil {
			t.Fatal(err)
		}
		return data
	}
	e, err := engine.Restore(read("v1.snapshot"), engine.Options{Now: enginetest.Start, Packs: packs.All()})
	if err != nil {
		t.Fatal(err)
	}
	for _, step := range enginetest.Parse(string(read("v1.txt")))[0].Steps {
		if got := step.Run(e); strings.TrimSpace(got) != strings.TrimSpace(step.Want) {
			t.Errorf("line %d: %s\n--- want\n%s--- got\n%s", step.Line, step.Input, step.Want, got)
		}
	}
}
