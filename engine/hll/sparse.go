package hll

// A sparse Sketch is a list of runs of registers that hold the same rank:
//
//	00llllll           1 to 64 zeros
//	01llllll llllllll  1 to 16,384 zeros
//	1rrrrrll           1 to 4 registers of rank 1 to 32
const (
	longZerosTag = 0x40
	rankedTag    = 0x80

	maxShortZeros = 64
	maxRankedRun  = 4
	maxSparseRank = 32
	// joinSteps is how far Redis looks for runs to join after a change.
	joinSteps = 5
)

type run struct {
	rank   byte
	length int
}

// runAt reads the run at a byte offset, and returns the offset of the next. A run that
// is cut short has length 0.
func (s Sketch) runAt(at int) (r run, next int) {
	switch b := s[at]; {
	case b >= rankedTag:
		return run{b>>2%maxSparseRank + 1, int(b%maxRankedRun) + 1}, at + 1
	case b < longZerosTag:
		return run{0, int(b) + 1}, at + 1
	case at+1 == len(s):
		return run{}, at + 1
	default:
		return run{0, int(b-longZerosTag)<<8 + int(s[at+1]) + 1}, at + 2
	}
}

func (r run) appendTo(out []byte) []byte {
	switch n := r.length - 1; {
	case r.length == 0:
		return out
	case r.rank > 0:
		return append(out, rankedTag|(r.rank-1)<<2|byte(n))
	case r.length <= maxShortZeros:
		return append(out, byte(n))
	default:
		return append(out, longZerosTag|byte(n>>8), byte(n))
	}
}

// raiseSparse splits the run that holds a register. The bytes depend on the order of
// the changes, so encoding the registers afresh would not give Redis's.
func (s *Sketch) raiseSparse(index int, rank byte, maxSparse int64) (changed, ok bool) {
	if len(*s) > headerBytes+2*registerCount { // more runs than registers
		return false, false
	}
	previous, at, first := headerBytes, headerBytes, 0
	for at < len(*s) && first < registerCount {
		r, next := s.runAt(at)
		if index >= first+r.length {
			previous, at, first = at, next, first+r.length
			continue
		}
		if r.rank >= rank {
			return false, true
		}
		parts := run{r.rank, index - first}.appendTo(make([]byte, 0, 5))
		parts = run{rank, 1}.appendTo(parts)
		parts = run{r.rank, first + r.length - index - 1}.appendTo(parts)
		if growth := len(parts) - (next - at); rank > maxSparseRank || growth > 0 && int64(len(*s)+growth) > maxSparse {
			if !s.Densify() {
				return false, false
			}
			return s.raise(index, rank, maxSparse)
		}
		s.splice(at, next, parts)
		s.joinRuns(previous)
		return true, true
	}
	return false, false
}

// joinRuns makes one run of neighbours with the same rank, from a byte offset on.
func (s *Sketch) joinRuns(at int) {
	for range joinSteps {
		r, next := s.runAt(at)
		if next == len(*s) {
			return
		}
		following, end := s.runAt(next)
		if r.length += following.length; r.rank > 0 && r.rank == following.rank && r.length <= maxRankedRun {
			s.splice(at, end, r.appendTo(nil))
		} else {
			at = next
		}
	}
}

func (s *Sketch) splice(from, to int, with []byte) {
	tail := (*s)[to:]
	grown := append(*s, with...)
	end := from + len(with)
	copy(grown[end:], tail)
	copy(grown[from:], with)
	*s = grown[:end+len(tail)]
}
