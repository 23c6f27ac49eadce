package order

// Cost is the size of a Cholesky factor.
type Cost struct {
	Entries int     // the diagonal included
	Flops   float64 // Σ count², over the columns
}

// Count returns the cost of the factor whose k-th pivot is perm[k], in time near-linear in the size of g.
func Count(g Graph, perm []int32) Cost {
	position := make([]int32, len(perm))
	for k, v := range perm {
		position[v] = int32(k)
	}
	var cost Cost
	for _, count := range columnCounts(g, perm, position, eliminationTree(g, perm, position)) {
		cost.Entries += int(count)
		cost.Flops += float64(int(count) * int(count))
	}
	return cost
}

// eliminationTree returns the parent of each pivot, by Liu's algorithm with path compression.
func eliminationTree(g Graph, perm, position []int32) []int32 {
	parent, ancestor := filled(len(perm), none), filled(len(perm), none)
	for pivot, v := range perm {
		k := int32(pivot)
		for _, u := range g.neighbours(v) {
			for j := position[u]; j < k; {
				next := ancestor[j]
				ancestor[j] = k
				if next == none {
					parent[j] = k
					break
				}
				j = next
			}
		}
	}
	return parent
}

// postorder lists a forest whose parents follow their children. The subtree of j starts at post[first[j]].
func postorder(parent []int32) (post, first []int32) {
	n := len(parent)
	size := filled(n, 1)
	for j, p := range parent {
		if p != none {
			size[p] += size[j]
		}
	}
	post, first = make([]int32, n), make([]int32, n)
	end, endOfRoots := make([]int32, n), int32(n)
	for j := n - 1; j >= 0; j-- {
		room := &endOfRoots
		if parent[j] != none {
			room = &end[parent[j]]
		}
		end[j] = *room - 1
		post[end[j]] = int32(j)
		*room -= size[j]
		first[j] = *room
	}
	return post, first
}

// columnCounts is the algorithm of Gilbert, Ng and Peyton (1994). Each row of the factor is a subtree: it adds 1 at
// each of its leaves, and takes 1 off where consecutive leaves meet and above its root. A count is a sum over descendants.
func columnCounts(g Graph, perm, position, parent []int32) []int32 {
	n := len(perm)
	post, first := postorder(parent)
	count, set := make([]int32, n), filled(n, none)
	lastSeen, lastLeaf := filled(n, none), filled(n, none)
	for k, j := range post {
		if first[j] == int32(k) {
			count[j]++
		}
		for _, u := range g.neighbours(perm[j]) {
			i := position[u]
			if i < j {
				continue
			}
			if lastSeen[i] < first[j] {
				count[j]++
				if lastLeaf[i] != none {
					count[findRoot(set, lastLeaf[i])]--
				}
				lastLeaf[i] = j
			}
			lastSeen[i] = int32(k)
		}
		if p := parent[j]; p != none {
			count[p] += count[j] - 1
			set[j] = p
		}
	}
	return count
}

// findRoot returns the root of v in a forest of disjoint sets, and compresses the path to it.
func findRoot(set []int32, v int32) int32 {
	root := v
	for set[root] != none {
		root = set[root]
	}
	for v != root {
		v, set[v] = set[v], root
	}
	return root
}
