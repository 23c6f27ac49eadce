package order

// level is one graph of the multilevel hierarchy.
type level struct {
	weighted
	coarse []int32 // each node's number in the next level
	side   []uint8
}

// coarsen builds coarse by joining pairs of fine's nodes, none heavier than heaviest together.
func (b *bisector) coarsen(fine, coarse *level, heaviest int32) {
	b.matchHeavyEdges(&fine.weighted, heaviest)
	b.matchSiblings(&fine.weighted, heaviest)
	b.contract(fine, &coarse.weighted)
	b.work += 60*fine.size() + 9*len(fine.edges)
}

// matchHeavyEdges pairs each node with the free neighbour of the greatest edge weight for its own weight.
// It visits nodes at random within blocks, which keeps to the cache.
func (b *bisector) matchHeavyEdges(g *weighted, heaviest int32) {
	const block = 1024
	n := g.size()
	b.mate, b.scratch = resized(b.mate, n), resized(b.scratch, n)
	mate, visits := b.mate, b.scratch
	for v := range n {
		at := v&^(block-1) + b.random(v&(block-1)+1)
		mate[v], visits[v] = none, visits[at]
		visits[at] = int32(v)
	}
	for _, v := range visits {
		if mate[v] != none {
			continue
		}
		best, bestEdge, bestWeight, room := int32(none), 0, 1, heaviest-g.weight[v]
		for _, e := range g.neighbours(v) {
			if mate[e.to] != none {
				continue
			}
			if weight := g.weight[e.to]; int(e.weight)*bestWeight > bestEdge*int(weight) && weight <= room {
				best, bestEdge, bestWeight = e.to, int(e.weight), int(weight)
			}
		}
		if best != none {
			mate[v], mate[best] = best, v
		}
	}
}

// matchSiblings pairs unmatched nodes whose heaviest edges lead to the same node. Without it a star would hardly shrink.
func (b *bisector) matchSiblings(g *weighted, heaviest int32) {
	mate, waiting := b.mate, b.scratch
	unmatched := 0
	for v := range waiting {
		waiting[v] = none
		if mate[v] == none {
			unmatched++
		}
	}
	if unmatched < g.size()/4 {
		return
	}
	for v := range int32(g.size()) {
		if mate[v] != none || 2*g.weight[v] > heaviest {
			continue
		}
		hub := edge{to: v}
		for _, e := range g.neighbours(v) {
			if e.weight > hub.weight {
				hub = e
			}
		}
		if u := waiting[hub.to]; u != none {
			mate[u], mate[v], waiting[hub.to] = v, u, none
		} else {
			waiting[hub.to] = v
		}
	}
}

// contract makes a node of each pair and of each unmatched node, and adds up parallel edges.
func (b *bisector) contract(fine *level, coarse *weighted) {
	fine.coarse = resized(fine.coarse, fine.size())
	mate, number, n := b.mate, fine.coarse, int32(0)
	for v, u := range mate {
		if u == none || int(u) > v {
			number[v], b.scratch[n] = n, none
			n++
		} else {
			number[v] = number[u]
		}
	}
	coarse.reset(int(n), len(fine.edges))
	for v, u := range mate {
		if u != none && int(u) < v {
			continue
		}
		self, weight := number[v], fine.weight[v]
		start := coarse.start[self]
		coarse.edges = mergeEdges(coarse.edges, fine.neighbours(int32(v)), number, b.scratch, start, self)
		if u != none {
			coarse.edges = mergeEdges(coarse.edges, fine.neighbours(u), number, b.scratch, start, self)
			weight += fine.weight[u]
		}
		coarse.add(weight)
	}
}

// mergeEdges adds fine edges to edges[start:], those of the coarse node self. place says where the last edge to each node went.
func mergeEdges(edges, fine []edge, number, place []int32, start, self int32) []edge {
	end := int32(len(edges))
	edges = edges[:len(edges)+len(fine)]
	clear(edges[end:])
	for _, e := range fine {
		to := number[e.to]
		if to == self {
			continue
		}
		// Two conditional moves, since a branch here cannot be predicted.
		at := place[to]
		step := (at - start) >> 31
		at ^= (at ^ end) & step
		end -= step
		place[to] = at
		edges[at] = edge{to, edges[at].weight + e.weight}
	}
	return edges[:end]
}
