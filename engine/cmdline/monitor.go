package cmdline

import "strings"

// Monitored is a line that MONITOR has printed: 1700000000.000123 [0 127.0.0.1:50001] "get" "k"
type Monitored struct {
	DB      string
	Sender  string // an address, or "lua"
	Command string // still quoted, so it can be run as it is
}

// ParseMonitored reports false for any other line.
func ParseMonitored(line string) (m Monitored, ok bool) {
	stamp, rest, _ := strings.Cut(strings.TrimPrefix(line, "+"), " [")
	seconds, micros, _ := strings.Cut(stamp, ".")
	source, words, found := strings.Cut(rest, `] "`)
	m.DB, m.Sender, _ = strings.Cut(source, " ")
	m.Command = `"` + words
	return m, found && isCount(seconds) && isCount(micros) && isCount(m.DB)
}
