package main

import "slices"

// depths returns the operands of a branch: how many open blocks lie between it and each block that it may go to.
func (in instruction) depths() []int {
	switch r := reader(in[1:]); in.op() {
	case opBr, opBrIf:
		return []int{r.number()}
	case opBrTable:
		depths := make([]int, r.number()+1)
		for i := range depths {
			depths[i] = r.number()
		}
		return depths
	}
	return nil
}

func newBranch(op byte, depths []int) instruction {
	in := instruction{op}
	if op == opBrTable {
		in = appendNumber(in, len(depths)-1)
	}
	for _, depth := range depths {
		in = appendNumber(in, depth)
	}
	return in
}

// wholeFunction is the label of a function's body. Any other block's is the index of the instruction that opens it.
const wholeFunction = -1

// labels returns, for each instruction, the blocks that it may branch to, or the one that it ends.
func labels(code []instruction) [][]int {
	found := make([][]int, len(code))
	open := []int{wholeFunction}
	for i, in := range code {
		for _, depth := range in.depths() {
			found[i] = append(found[i], open[len(open)-1-depth])
		}
		if last := len(open) - 1; in.op() == opEnd {
			found[i], open = []int{open[last]}, open[:last]
		} else if in.opens() {
			open = append(open, i)
		}
	}
	return found
}

// dropUnusedBlocks removes the blocks and loops that nothing branches to.
func dropUnusedBlocks(code []instruction) []instruction {
	targets := labels(code)
	kept := map[int]bool{wholeFunction: true}
	for i, in := range code {
		if in.op() == opIf {
			kept[i] = true
		} else if in.op() != opEnd {
			for _, label := range targets[i] {
				kept[label] = true
			}
		}
	}
	var out []instruction
	open := []int{wholeFunction}
	for i, in := range code {
		switch {
		case in.opens() && !kept[i], in.op() == opEnd && !kept[targets[i][0]]:
			continue
		case in.opens():
			open = append(open, i)
		case in.op() == opEnd:
			open = open[:len(open)-1]
		case targets[i] != nil:
			depths := make([]int, len(targets[i]))
			for j, label := range targets[i] {
				at, _ := slices.BinarySearch(open, label)
				depths[j] = len(open) - 1 - at
			}
			in = newBranch(in.op(), depths)
		}
		out = append(out, in)
	}
	return out
}
