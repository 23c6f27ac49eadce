package order

// orderLeaf rearranges nodes by minimum fill, unless m runs out. Their neighbours in the separators, the halo,
// count in the degrees (Pellegrini, Roman and Amestoy, 2000), so that the nodes beside a separator go late.
func (w *worker) orderLeaf(nodes []int32, m *meter) {
	entries := w.number(nodes)
	all, haloDegree, haloEntries := w.findHalo(nodes)
	defer w.forget(all)
	g, q, free := w.graph, &w.quotient, int32(len(nodes))
	q.reset(len(all), len(nodes), entries+haloEntries)

	// The lists of the halo are filled as the edges of the leaf go by.
	w.haloLists = resized(w.haloLists, haloEntries)
	ends, end := haloDegree, int32(0)
	for h, degree := range haloDegree {
		ends[h], end = end, end+degree
	}
	for i, v := range nodes {
		start, degree := len(q.lists), int32(0)
		for _, u := range g.neighbours(v) {
			j := w.local[u]
			q.lists = append(q.lists, j)
			degree += g.weight[u]
			if j >= free {
				w.haloLists[ends[j-free]] = int32(i)
				ends[j-free]++
			}
		}
		q.add(start, g.weight[v], degree)
	}
	begin := int32(0)
	for h, v := range all[free:] {
		start := len(q.lists)
		q.lists, begin = append(q.lists, w.haloLists[begin:ends[h]]...), ends[h]
		q.add(start, g.weight[v], 0)
	}
	m.work += 30*len(all) + 5*entries
	if q.eliminateAll(m) {
		for k, i := range q.perm {
			nodes[k] = all[i]
		}
	}
}

// findHalo numbers the neighbours of a numbered leaf after its own nodes. It returns both, each halo node's number of
// edges into the leaf, and their sum. The slices are the worker's.
func (w *worker) findHalo(nodes []int32) (all, haloDegree []int32, haloEntries int) {
	all, haloDegree = w.buffer[:0], w.label[:0]
	all = append(all, nodes...)
	free := int32(len(nodes))
	for _, v := range nodes {
		for _, u := range w.graph.neighbours(v) {
			if w.local[u] == none {
				w.local[u] = int32(len(all))
				all, haloDegree = append(all, u), append(haloDegree, 0)
			}
			if j := w.local[u]; j >= free {
				haloDegree[j-free]++
				haloEntries++
			}
		}
	}
	w.buffer, w.label = all, haloDegree
	return all, haloDegree, haloEntries
}
