package order

// weighted is a graph whose nodes and edges stand for several of a finer graph's.
type weighted struct {
	start  []int32
	edges  []edge
	weight []int32
	total  int32 // Σ weight
}

type edge struct{ to, weight int32 }

func (g *weighted) size() int                 { return len(g.weight) }
func (g *weighted) neighbours(v int32) []edge { return g.edges[g.start[v]:g.start[v+1]] }

// reset empties g, with room for the given nodes and edges.
func (g *weighted) reset(nodes, edges int) {
	g.start = resized(g.start, nodes+1)[:1]
	g.edges, g.weight, g.total = resized(g.edges, edges)[:0], resized(g.weight, nodes)[:0], 0
}

// add makes a node of the edges appended since the last one.
func (g *weighted) add(weight int32) {
	g.start, g.weight = append(g.start, int32(len(g.edges))), append(g.weight, weight)
	g.total += weight
}

// compressed is a graph without its dense nodes, and with one node for each set of indistinguishable ones.
type compressed struct {
	Graph
	weight []int32
	share  []int32 // an edge weighs the shares of its ends
	first  []int32 // the first original node of each set
	next   []int32 // the next original node of the same set, or none
}

// compress drops the nodes of degree above most, and merges those with the same closed neighbourhood (Ashcraft, 1995).
// Neighbours with the same 64-bit hash count as indistinguishable: a collision could only cost some fill.
func compress(g Graph, most int) compressed {
	n := g.size()
	hash := make([]uint64, n)
	for v := range int32(n) {
		sum := scramble(v)
		for _, u := range g.neighbours(v) {
			sum += scramble(u)
		}
		hash[v] = sum
	}
	c := compressed{next: filled(n, none), first: make([]int32, 0, n), weight: make([]int32, 0, n)}
	number, merged, entries := filled(n, none), make([]bool, n), 0
	for v := range int32(n) {
		if merged[v] || g.degree(v) > most {
			continue
		}
		weight := int32(1)
		for _, u := range g.neighbours(v) {
			if hash[u] == hash[v] && u > v && !merged[u] && g.degree(u) == g.degree(v) {
				merged[u], c.next[u], c.next[v] = true, c.next[v], u
				weight++
			}
		}
		number[v] = int32(len(c.first))
		c.first, c.weight = append(c.first, v), append(c.weight, weight)
		entries += g.degree(v)
	}
	c.Graph = g
	if len(c.first) < n {
		c.Graph = renumbered(g, c.first, number, entries)
	}
	// A separator cuts all the edges of a node at the price of one node, so an edge's price goes as 1/degree.
	c.share = make([]int32, c.size())
	for v := range c.share {
		c.share[v] = 1 + 1024/int32(1+c.degree(int32(v)))
	}
	return c
}

// renumbered is the subgraph on the given nodes, where number is each one's place among them and none for the rest.
func renumbered(g Graph, nodes, number []int32, entries int) Graph {
	sub := Graph{Start: make([]int, 1, len(nodes)+1), Index: make([]int32, 0, entries)}
	for _, v := range nodes {
		for _, u := range g.neighbours(v) {
			if number[u] != none {
				sub.Index = append(sub.Index, number[u])
			}
		}
		sub.Start = append(sub.Start, len(sub.Index))
	}
	return sub
}

// expand appends the original nodes that the given ones stand for.
func (c *compressed) expand(perm, nodes []int32) []int32 {
	for _, set := range nodes {
		for v := c.first[set]; v != none; v = c.next[v] {
			perm = append(perm, v)
		}
	}
	return perm
}

func scramble(v int32) uint64 {
	x := uint64(v+1) * 0x9E3779B97F4A7C15
	return (x ^ x>>32) * 0xD6E8FEB86659FD93
}
