package ldl

import "slices"

const none = -1

// tree is the elimination tree.
type tree struct {
	parent         []int32
	child, sibling []int32 // the first child, and the next one of the same parent
	postorder      []int32
}

func nones(n int) []int32 { return slices.Repeat([]int32{none}, n) }

// newTree is Liu's algorithm with path compression.
func newTree(a *permuted) *tree {
	n := len(a.byRow.start) - 2
	t := &tree{parent: nones(n), child: nones(n), sibling: nones(n), postorder: make([]int32, n)}
	ancestor := nones(n)
	for i := range int32(n) {
		for _, j := range a.byRow.at(int(i)) {
			for j != none && j != i {
				next := ancestor[j]
				if ancestor[j] = i; next == none {
					t.parent[j] = i
				}
				j = next
			}
		}
	}
	t.link()
	return t
}

// link lists the children, and numbers each subtree from its root down.
func (t *tree) link() {
	n := len(t.parent)
	size, end := make([]int32, n), make([]int32, n) // end is the end of what is left of a subtree's range
	for j, p := range t.parent {
		if size[j]++; p != none {
			size[p] += size[j]
		}
	}
	forest := int32(n)
	for j := int32(n) - 1; j >= 0; j-- {
		left := &forest
		if p := t.parent[j]; p != none {
			left = &end[p]
			t.child[p], t.sibling[j] = j, t.child[p]
		}
		end[j] = *left - 1
		t.postorder[end[j]] = j
		*left -= size[j]
	}
}

// columnCounts is the number of entries in each column of L, with its diagonal, by the method of Gilbert, Ng
// and Peyton. Row i of L is a subtree. Each of its leaves counts +1, and the common ancestor
// of successive leaves −1, so that a sum over the descendants of j counts row i once if it has column j.
func columnCounts(a *permuted, t *tree) []int32 {
	n := len(t.parent)
	counts, set := make([]int32, n), make([]int32, n)
	first, lastFirst, lastLeaf := nones(n), nones(n), nones(n) // first is the place of the first descendant
	for k, j := range t.postorder {
		set[j] = j
		for ; j != none && first[j] == none; j = t.parent[j] {
			first[j] = int32(k)
		}
	}
	for _, j := range t.postorder {
		for _, i := range a.byColumn.at(int(j)) {
			if first[j] <= lastFirst[i] {
				continue
			}
			counts[j]++
			if lastLeaf[i] != none {
				counts[find(set, lastLeaf[i])]--
			}
			lastFirst[i], lastLeaf[i] = first[j], j
		}
		if p := t.parent[j]; p != none {
			set[j] = p
			counts[p] += counts[j] - 1 // row j ends at j
		}
	}
	return counts
}

// find is the root of j's set. It halves the path.
func find(set []int32, j int32) int32 {
	for set[j] != j {
		set[j] = set[set[j]]
		j = set[j]
	}
	return j
}
