package order

// worker holds the buffers of one thread of a dissection. What it computes does not depend on what it did before.
type worker struct {
	graph     *compressed
	local     []int32 // each node's number in the part at hand; all none between tasks
	label     []int32 // the part that each node goes to
	buffer    []int32
	haloLists []int32
	bisector  bisector
	quotient  quotient
}

// number gives the nodes of a part their local numbers, and returns the sum of their degrees.
func (w *worker) number(nodes []int32) (entries int) {
	if w.local == nil {
		w.local = filled(w.graph.size(), none)
		w.bisector.levels = []*level{new(level)}
	}
	for i, v := range nodes {
		w.local[v] = int32(i)
		entries += w.graph.degree(v)
	}
	return entries
}

func (w *worker) forget(nodes []int32) {
	for _, v := range nodes {
		w.local[v] = none
	}
}

// divide rearranges nodes into its components or, if it is connected, into two halves and their separator.
// It returns the parts that remain to be ordered.
func (w *worker) divide(nodes []int32, leafSize int, m *meter) []part {
	whole := []part{{nodes: nodes, leaf: true}}
	top := w.extract(nodes)
	m.work += 60*len(nodes) + 7*len(top.edges)
	if count := w.labelComponents(&top.weighted, leafSize); count != 2 || len(w.buffer) < len(nodes) {
		parts := w.group(nodes, count)
		parts[0].leaf = true
		return parts
	}
	if len(top.edges) > len(nodes)*len(nodes)/3 { // too dense to have a small separator
		return whole
	}
	w.bisector.meter = *m
	s := w.bisector.bisect(scramble(nodes[0]) + uint64(len(nodes)))
	*m = w.bisector.meter
	// A separator that outweighs both halves, or only chips the graph, saves less than it costs.
	if s[separator] > max(s[0], s[1]) || min(s[0], s[1]) <= top.total/50 {
		return whole
	}
	for v, side := range top.side {
		w.label[v] = int32(side)
	}
	return w.group(nodes, 3)[:separator]
}

// extract makes the subgraph on nodes the bisector's first level.
func (w *worker) extract(nodes []int32) *level {
	entries := w.number(nodes)
	defer w.forget(nodes)
	top, local, share := w.bisector.levels[0], w.local, w.graph.share
	top.reset(len(nodes), entries)
	for _, v := range nodes {
		edges := top.edges
		for _, u := range w.graph.neighbours(v) {
			if local[u] != none {
				edges = append(edges, edge{local[u], share[u] + share[v]})
			}
		}
		top.edges = edges
		top.add(w.graph.weight[v])
	}
	return top
}

// labelComponents labels the components above leafSize from 1, and all the others 0. It returns the number of labels,
// and leaves the last component in w.buffer.
func (w *worker) labelComponents(g *weighted, leafSize int) int {
	w.label, w.buffer = resized(w.label, g.size()), resized(w.buffer, g.size())
	label, count := w.label, int32(1)
	for v := range label {
		label[v] = none
	}
	for root := range int32(g.size()) {
		if label[root] != none {
			continue
		}
		found := w.buffer[:1]
		found[0], label[root] = root, count
		for i := 0; i < len(found) && len(found) < len(label); i++ {
			for _, e := range g.neighbours(found[i]) {
				if label[e.to] == none {
					label[e.to] = count
					found = append(found, e.to)
				}
			}
		}
		if w.buffer = found; len(found) > leafSize {
			count++
			continue
		}
		for _, v := range found {
			label[v] = 0
		}
	}
	return int(count)
}

// group sorts nodes stably by their labels, and returns a part for each label.
func (w *worker) group(nodes []int32, labels int) []part {
	sizes, parts := make([]int, labels), make([]part, labels)
	for _, label := range w.label {
		sizes[label]++
	}
	start := 0
	for label, size := range sizes {
		parts[label].nodes = nodes[start : start : start+size]
		start += size
	}
	w.buffer = append(w.buffer[:0], nodes...)
	for i, v := range w.buffer {
		p := &parts[w.label[i]]
		p.nodes = append(p.nodes, v)
	}
	return parts
}
