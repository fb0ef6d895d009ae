package sha

import (
	"crypto/sha1"
	"crypto/sha256"
	"fmt"
	"testing"
)

func TestDigestsAtEveryPadding(t *testing.T) {
	var data []byte
	for i := range 300 {
		got, want := Hex1(string(data))+" "+Hex256(string(data)), fmt.Sprintf("%x %x", sha1.Sum(data), sha256.Sum256(data))
		if got != want {
			t.Fatalf("the digests of %d bytes are %s, want %s", len(data), got, want)
		}
		data = append(data, byte(i*89))
	}
}
