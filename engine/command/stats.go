package command

import (
	"strings"

	"kvplay/engine/reply"
	"kvplay/engine/store"
)

// Stats are the counters that the runtime keeps for INFO.
type Stats struct {
	StartedAt   int64 // Unix ms
	Connections int64
	Commands    int64
	Errors      int64
	// EvictedScripts counts those that EVAL dropped from its cache.
	EvictedScripts int64

	rows      [indexSize]uint16 // by a Spec's place: where it is in byCommand, from 1
	byCommand []CommandStats
	byError   []ErrorStats
}

// CommandStats count what became of one command.
type CommandStats struct {
	Spec                    *Spec
	Calls, Rejected, Failed int64
}

// ErrorStats count the errors that start with one word.
type ErrorStats struct {
	Code  string
	Count int64
}

// Scripts can make up error codes, so their number and length are bounded.
const (
	maxErrorCodes = 128
	maxErrorCode  = 32
)

// Of returns a command's counters, which may move when another command is first counted.
func (s *Stats) Of(spec *Spec) *CommandStats {
	row := &s.rows[spec.place]
	if *row == 0 {
		s.byCommand = append(s.byCommand, CommandStats{Spec: spec})
		*row = uint16(len(s.byCommand))
	}
	return &s.byCommand[*row-1]
}

// ByCommand lists the commands that have been counted.
func (s *Stats) ByCommand() []CommandStats { return s.byCommand }

// CountError counts an error reply.
func (s *Stats) CountError(err reply.Error) {
	s.Errors++
	code, _, found := strings.Cut(string(err[:min(len(err), maxErrorCode)]), " ")
	if !found {
		code = "ERR"
	}
	at := store.Search(len(s.byError), func(i int) bool { return s.byError[i].Code >= code })
	if at < len(s.byError) && s.byError[at].Code == code {
		s.byError[at].Count++
	} else if len(s.byError) < maxErrorCodes {
		s.byError = append(s.byError, ErrorStats{})
		copy(s.byError[at+1:], s.byError[at:])
		s.byError[at] = ErrorStats{strings.Clone(code), 1}
	}
}

// ByError lists the codes that have been counted, in order.
func (s *Stats) ByError() []ErrorStats { return s.byError }

// Encode writes the counters for a checkpoint, except those that its version 1 had.
func (s *Stats) Encode(w *store.Writer) {
	w.Int(s.Connections)
	w.Int(s.Errors)
	w.Int(s.EvictedScripts)
	w.Count(len(s.byCommand))
	for _, counts := range s.byCommand {
		w.String(counts.Spec.Name)
		w.Int(counts.Calls)
		w.Int(counts.Rejected)
		w.Int(counts.Failed)
	}
	w.Count(len(s.byError))
	for _, counts := range s.byError {
		w.String(counts.Code)
		w.Int(counts.Count)
	}
}

// DecodeFrom reads what Encode wrote. It drops the counters of commands that t lacks.
func (s *Stats) DecodeFrom(r *store.Reader, t *Table) {
	s.Connections, s.Errors, s.EvictedScripts = r.Int(), r.Int(), r.Int()
	for range r.Each() {
		if counts := (CommandStats{t.Find(r.String()), r.Int(), r.Int(), r.Int()}); counts.Spec != nil {
			*s.Of(counts.Spec) = counts
		}
	}
	for i := range r.Each() {
		s.byError = append(s.byError, ErrorStats{r.String(), r.Int()})
		r.Require(i == 0 || i < maxErrorCodes && s.byError[i-1].Code < s.byError[i].Code)
	}
}
