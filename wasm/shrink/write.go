package main

import "slices"

// A function is put together again with a loop for each of its own, and with jumps that branch straight to their
// targets. Only a goroutine that resumes goes through a switch. No branch can enter a loop in the middle, so a loop
// that may be resumed has a switch of its own, which takes any place outside it for its start.

// A label is an open block: one that ends where a part starts, or that is the part, if that is a loop.
type label struct {
	part
	isLoop bool
}

const noStretch = -1

var leadsNowhere = label{part: part{first: noStretch}}

type writer struct {
	flow
	code []instruction
	open []label
}

func (f flow) write() []instruction {
	parts, sideDoors := f.findLoops()
	f.entries = slices.Concat(f.entries, sideDoors)
	w := writer{flow: f, code: slices.Clone(f.head)}
	w.writeParts(parts, noStretch)
	if last := w.code[len(w.code)-1]; last.op() != opReturn && last.op() != opUnreachable {
		w.code = append(w.code, instruction{opUnreachable})
	}
	return append(w.code, instruction{opEnd})
}

// writeParts writes the body of the function or of a loop, which the stretch next follows.
func (w *writer) writeParts(parts []part, next int) {
	index := map[int]int{} // of each stretch's part
	for i, p := range parts {
		for _, stretch := range p.stretches() {
			index[stretch] = i
		}
	}
	table := w.switchTable(index)
	starts := w.blockStarts(parts, index, table)
	for i, p := range parts {
		if i > 0 && starts[i] < i {
			w.end()
		}
		for j := len(parts) - 1; j > i; j-- {
			if starts[j] == i {
				w.begin(opBlock, label{part: parts[j]})
			}
		}
		if i == 0 && table != nil {
			w.writeSwitch(parts, table)
		}
		following := next
		if i+1 < len(parts) {
			following = parts[i+1].first
		}
		if p.body == nil {
			w.writeStretch(p.first, following)
			continue
		}
		w.begin(opLoop, label{part: p, isLoop: true})
		w.writeParts(p.body, following)
		w.end()
	}
}

// switchTable gives the part for each place, or nil if that is always the first.
func (w *writer) switchTable(index map[int]int) (table []int) {
	for place, stretch := range w.entries {
		if index[stretch] > 0 {
			table = append(append(table, make([]int, place-len(table))...), index[stretch])
		}
	}
	return table
}

// blockStarts gives, for each part, the one before which its block opens. That is itself if nothing branches to it.
func (w *writer) blockStarts(parts []part, index map[int]int, table []int) []int {
	starts := make([]int, len(parts))
	for i := range starts {
		starts[i] = i
	}
	for _, i := range table {
		starts[i] = 0
	}
	for i, p := range parts {
		for _, stretch := range p.stretches() {
			code := w.stretches[stretch]
			if p.body == nil && i+1 < len(parts) {
				code = runningOn(code, parts[i+1].first)
			}
			for _, in := range code {
				if in.isJump() && index[in.operand()] > i {
					starts[index[in.operand()]] = min(starts[index[in.operand()]], i)
				}
			}
		}
		for inner := i - 1; inner > starts[i]; inner-- { // Blocks must nest.
			starts[i] = min(starts[i], starts[inner])
		}
	}
	return starts
}

func (w *writer) writeSwitch(parts []part, table []int) {
	w.begin(opBlock, label{part: parts[0]})
	depths := make([]int, len(table)+1)
	for place, i := range table {
		depths[place], _ = w.find(parts[i].first)
	}
	place := placeSwitch[0]
	w.code = append(w.code, place, instruction{opI32IsZero}, newInstruction(opBrIf, 0), place, newSwitch(depths))
	w.end()
}

// runningOn drops a stretch's last jump if that is to the one that is written next.
func runningOn(code []instruction, next int) []instruction {
	if last := len(code) - 1; code[last].is(opGoto, next) {
		return code[:last]
	}
	return code
}

func (w *writer) writeStretch(stretch, next int) {
	for _, in := range runningOn(w.stretches[stretch], next) {
		switch {
		case in.opens():
			w.code, w.open = append(w.code, in), append(w.open, leadsNowhere)
		case in.op() == opEnd:
			w.end()
		case in.isJump():
			w.writeJump(in)
		default:
			w.code = append(w.code, in)
		}
	}
}

func (w *writer) writeJump(jump instruction) {
	target, branch := jump.operand(), byte(opBr)
	if jump.op() == opGotoIf {
		branch = opBrIf
	}
	depth, l := w.find(target)
	switch {
	case target != l.first && branch == opBrIf:
		w.begin(opIf, leadsNowhere)
		w.writeJump(newInstruction(opGoto, target))
		w.end()
		return
	case target != l.first: // A side door.
		w.setPlace(slices.Index(w.entries, target))
	case l.isLoop && slices.ContainsFunc(w.entries, func(entry int) bool { return entry != target && l.holds(entry) }):
		w.setPlace(0) // Or its switch would go where it went last time.
	}
	w.code = append(w.code, newInstruction(branch, depth))
}

func (w *writer) setPlace(place int) {
	w.code = append(w.code, newConstant(opI32Const, place), instruction{opLocalSet, placeLocal})
}

func (w *writer) begin(op byte, l label) {
	w.code, w.open = append(w.code, instruction{op, emptyType}), append(w.open, l)
}

func (w *writer) end() {
	w.code, w.open = append(w.code, instruction{opEnd}), w.open[:len(w.open)-1]
}

// find returns the open block that leads to a stretch, and how many lie inside it.
func (w *writer) find(stretch int) (depth int, found label) {
	for i, l := range slices.Backward(w.open) {
		if l.holds(stretch) {
			return len(w.open) - 1 - i, l
		}
	}
	panic("a jump has no block")
}
