package search_test

import (
	"testing"

	"kvplay/engine/enginetest"
	"kvplay/engine/packs"
)

func TestTranscripts(t *testing.T) { enginetest.Play(t, "testdata/*.txt", packs.All()...) }
