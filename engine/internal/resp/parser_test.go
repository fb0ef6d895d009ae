package resp

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"kvplay/engine/reply"
)

// read feeds the input in pieces of a size, and describes the commands and the error.
func read(p *Parser, input string, size int) string {
	var got strings.Builder
	for ; input != ""; input = input[min(size, len(input)):] {
		for data := []byte(input[:min(size, len(input))]); len(data) > 0; {
			words, rest, err := p.Next(data)
			if err != nil {
				return got.String() + strings.TrimPrefix(err.Error(), "ERR Protocol error: ")
			}
			if words != nil {
				fmt.Fprintf(&got, "%q", words)
			}
			data = rest
		}
	}
	return got.String()
}

// The errors and the oddities are those of redis-server 7.0.15.
var cases = map[string]string{
	"*2\r\n$4\r\nECHO\r\n$4\r\na\r\nb\r\n*1\r\n$0\r\n\r\n": `["ECHO" "a\r\nb"][""]`,
	"*1\r\n$4\r\nPING\r":                  "",
	"*1\r\n$4\r\nPINGxxPING\n":            `["PING"]["PING"]`,
	"*1\rx$4\rxPING\r\n":                  `["PING"]`,
	"*1\n$4\nPING\n":                      "",
	"*0\r\n*-5\r\nPING\r\n":               `["PING"]`,
	"\r\n\n  \r\nECHO \"a\\x41\" 'b c'\n": `["ECHO" "aA" "b c"]`,
	"# a\r\n":                             `["#" "a"]`,
	"*2147483647\r\n":                     "",
	"PING\r\n*x\r\n":                      `["PING"]invalid multibulk length`,
	"*\r\n":                               "invalid multibulk length",
	"*01\r\n":                             "invalid multibulk length",
	"*2147483648\r\n":                     "invalid multibulk length",
	"*1\r\nfoo\r\n":                       "expected '$', got 'f'",
	"*1\r\n\r\n":                          "expected '$', got '\r'",
	"*1\r\n$-1\r\n":                       "invalid bulk length",
	"*1\r\n$04\r\nPING\r\n":               "invalid bulk length",
	"*1\r\n$4 \r\nPING\r\n":               "invalid bulk length",
	"*1\r\n$x\r\n":                        "invalid bulk length",
	"*1\r\n$67108865\r\n":                 "invalid bulk length",
	"ECHO \"a\r\n":                        "unbalanced quotes in request",
	"\x00" + strings.Repeat("PING\r\n", 12000): "too big inline request",
	strings.Repeat("a", 70000):                 "too big inline request",
	"*" + strings.Repeat("1", 70000):           "too big mbulk count string",
	"*1\r\n$" + strings.Repeat("1", 70000):     "too big bulk count string",
}

func TestCommandsAndErrorsInPiecesOfAnySize(t *testing.T) {
	for input, want := range cases {
		for _, size := range []int{1, 2, 3, 7, 1 << 20} {
			if got := read(new(Parser), input, size); got != want {
				t.Errorf("%.40q in pieces of %d gave %q, want %q", input, size, got, want)
			}
		}
	}
}

func TestAStrangerMaySendLittle(t *testing.T) {
	for input, want := range map[string]string{
		"*10\r\n$16384\r\n": "",
		"*11\r\n":           "unauthenticated multibulk length",
		"*1\r\n$16385\r\n":  "unauthenticated bulk length",
	} {
		if got := read(&Parser{IsStranger: func() bool { return true }}, input, 99); got != want {
			t.Errorf("%q gave %q, want %q", input, got, want)
		}
	}
}

func TestACommandMayNotGrowForEver(t *testing.T) {
	input := "*2000000000\r\n" + strings.Repeat("$0\r\n\r\n", 3e6)
	if got := read(new(Parser), input, 1<<16); got != "the command exceeds the playground's limit of 128 MiB" {
		t.Errorf("got %.80q", got)
	}
}

func TestAnnouncedLengthsTakeNoMemory(t *testing.T) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	read(new(Parser), "*2000000\r\n$60000000\r\nabc", 99)
	if runtime.ReadMemStats(&after); after.TotalAlloc-before.TotalAlloc > 1<<20 {
		t.Errorf("it took %d bytes", after.TotalAlloc-before.TotalAlloc)
	}
}

// FuzzParser checks that the cuts between pieces change nothing, and that any bytes read back as a word.
func FuzzParser(f *testing.F) {
	for input := range cases {
		f.Add(input[:min(len(input), 99)], uint8(2))
	}
	f.Fuzz(func(t *testing.T, input string, size uint8) {
		if whole, cut := read(new(Parser), input, len(input)), read(new(Parser), input, 1+int(size)); whole != cut {
			t.Errorf("whole it gave %q, and in pieces %q", whole, cut)
		}
		sent := reply.AppendRESP(nil, reply.Array{reply.Bulk("ECHO"), reply.Bulk(input)}, 2)
		if got, want := read(new(Parser), string(sent), 1+int(size)), fmt.Sprintf("%q", []string{"ECHO", input}); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	})
}
