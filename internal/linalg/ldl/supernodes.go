package ldl

import (
	"slices"

	"github.com/restartsolve/restartsolve/internal/kernel/dense"
)

// supernode is columns that are stored with the same rows.
type supernode struct {
	columns int32
	below   int32 // rows under the diagonal block
	parent  int32
	task    int32 // the group of subtrees that it is in, or none at the top of the tree

	first, panel int32 // its first slot and panel
}

// supernodes are in postorder.
type supernodes struct {
	all []supernode
	of  []int32 // by column
}

// width counts the empty slots too.
func (s *supernode) width() int {
	if s.columns <= 2 {
		return int(s.columns)
	}
	return roundUp(int(s.columns), dense.Quad)
}

func (s *supernode) height() int { return s.width() + int(s.below) }

// panelWidth is that of all its panels but the last, which may be narrower.
func (s *supernode) panelWidth() int {
	if s.width() <= dense.MaxWidth {
		return s.width()
	}
	panels := (s.width()-1)/dense.MaxWidth + 1
	return roundUp((s.width()-1)/panels+1, dense.Strip)
}

func roundUp(n, multiple int) int { return (n + multiple - 1) / multiple * multiple }

// group is the columns that have merged into one so far.
type group struct{ columns, zeros int }

func (g *group) entries(below int) int { return g.columns * (below + g.columns/2) }

// Wider panels run faster. That pays for more zeros, up to these fractions of the child's entries and of all the group's.
const childZeroShare, zeroShare = 8, 16

// absorb merges a child's group, if the stored zeros cost less than a list of rows, which each
// update and each solve would pass over. The counts are the rows below each group.
func (g *group) absorb(child group, below, childBelow int) bool {
	added := child.columns * (g.columns + below - childBelow)
	merged := group{g.columns + child.columns, g.zeros + child.zeros + added}
	saved := dense.Quad + childBelow
	if added > 0 && (added > saved+child.entries(childBelow)/childZeroShare || merged.zeros > saved+merged.entries(below)/zeroShare) {
		return false
	}
	*g = merged
	return true
}

// amalgamate finds relaxed supernodes. Each column tries its tallest child first.
func amalgamate(t *tree, counts []int32) *supernodes {
	n := len(counts)
	groups, merged := make([]group, n), make([]bool, n)
	total := n
	try := func(j, c int32) {
		if merged[c] = groups[j].absorb(groups[c], int(counts[j]-1), int(counts[c]-1)); merged[c] {
			total--
		}
	}
	for j := range int32(n) {
		groups[j].columns = 1
		tallest := t.child[j]
		for c := tallest; c != none; c = t.sibling[c] {
			if counts[c] > counts[tallest] {
				tallest = c
			}
		}
		if tallest != none {
			try(j, tallest)
		}
		for c := t.child[j]; c != none; c = t.sibling[c] {
			if c != tallest {
				try(j, c)
			}
		}
	}
	s := &supernodes{all: make([]supernode, total), of: make([]int32, n)}
	for _, j := range slices.Backward(t.postorder) {
		parent := int32(none)
		if p := t.parent[j]; p != none {
			parent = s.of[p]
		}
		if s.of[j] = parent; !merged[j] {
			total--
			s.of[j], s.all[total] = int32(total), supernode{columns: int32(groups[j].columns), below: counts[j] - 1, parent: parent}
		}
	}
	return s
}
