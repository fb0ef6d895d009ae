package inspect_test

import (
	"testing"

	"kvplay/engine/enginetest"
	"kvplay/engine/packs/inspect"
	"kvplay/engine/packs/lua"
)

func TestTranscripts(t *testing.T) { enginetest.Play(t, "testdata/*.txt", lua.Pack(), inspect.Pack()) }
