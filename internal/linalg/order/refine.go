package order

import "math"

// A node is in one of the halves 0 and 1, or between them.
const separator = 2

const (
	lopsided     = 3    // the ratio of the halves beyond which a split pays for its imbalance
	mostPasses   = 8    // on one level
	mostPatience = 1000 // moves without a gain
)

// split is the weight of the two halves and of the separator.
type split [3]int32

// cost is |S| / (|A|·|B|), with the larger half capped.
// It leaves the balance loose: halves of 70 and 30 win if their separator is 16% smaller.
func (s split) cost() float64 {
	if s[0] == 0 || s[1] == 0 {
		return math.Inf(1)
	}
	small, large := float64(min(s[0], s[1])), float64(max(s[0], s[1]))
	if large > lopsided*small {
		large = lopsided * small
	}
	return float64(s[separator]) / (small * large)
}

// refine improves the separator of l by passes to each half in turn, until neither helps.
func (b *bisector) refine(l *level) {
	to := uint8(0)
	if b.split[1] < b.split[0] {
		to = 1
	}
	for pass, failures := 0, 0; failures < 2 && pass < mostPasses && !b.exhausted(); pass, to = pass+1, 1-to {
		if failures++; b.pass(l, to, min(3*len(b.boundary), mostPatience)) {
			failures = 0
		}
	}
}

// lossBucket ranks a move by what it adds to the separator's weight.
func lossBucket(loss int32) int32 {
	if loss < 0 {
		return bucketCount/2 - logBucket(float32(-loss))
	}
	return bucketCount/2 + logBucket(float32(loss))
}

// pass is a one-sided Fiduccia–Mattheyses pass. It moves the cheapest separator node to the half to, which pulls its
// neighbours from the other half into the separator, until patience moves in a row have not beaten the best split.
// It then returns to the best, and reports whether that is a new one.
func (b *bisector) pass(l *level, to uint8, patience int) bool {
	other := 1 - to
	for _, v := range b.boundary {
		b.enqueue(l, v, other)
	}
	best, bestCost := b.split, b.split.cost()
	b.moved = b.moved[:0]
	keptMoves, keptBoundary := 0, len(b.boundary)
	for !b.queue.empty() && len(b.moved)-keptMoves < patience && b.split[other] > b.split[to]/8 {
		b.move(l, b.queue.lowest(), to)
		if cost := b.split.cost(); cost < bestCost {
			best, bestCost, keptMoves, keptBoundary = b.split, cost, len(b.moved), len(b.boundary)
		}
	}
	for _, v := range b.moved[keptMoves:] {
		l.side[v] = separator
	}
	for _, v := range b.boundary[keptBoundary:] {
		l.side[v] = other
	}
	b.queue.drop(b.boundary)
	b.work += 40 * (len(b.boundary) + len(b.moved))
	boundary := b.boundary[:0]
	for _, v := range b.boundary[:keptBoundary] {
		if l.side[v] == separator {
			boundary = append(boundary, v)
		}
	}
	b.split, b.boundary = best, boundary
	return keptMoves > 0
}

// enqueue prices the move of a separator node away from the half other.
func (b *bisector) enqueue(l *level, v int32, other uint8) {
	side, weight := l.side, l.weight
	loss, edges := -weight[v], l.neighbours(v)
	for _, e := range edges {
		w := weight[e.to]
		if side[e.to] != other {
			w = 0
		}
		loss += w
	}
	b.loss[v] = loss
	b.queue.insert(v, lossBucket(loss))
	b.work += 2 * len(edges)
}

// move puts the separator node v in the half to.
func (b *bisector) move(l *level, v int32, to uint8) {
	b.queue.remove(v)
	l.side[v] = to
	b.split[to] += l.weight[v]
	b.split[separator] -= l.weight[v]
	b.moved = append(b.moved, v)
	edges := l.neighbours(v)
	for _, e := range edges {
		if l.side[e.to] == 1-to {
			b.pull(l, e.to, 1-to)
		}
	}
	b.work += len(edges)
}

// pull takes v from the half other into the separator, which makes the moves of its neighbours there cheaper.
func (b *bisector) pull(l *level, v int32, other uint8) {
	side, weight := l.side, l.weight[v]
	side[v] = separator
	b.split[other] -= weight
	b.split[separator] += weight
	b.boundary = append(b.boundary, v)
	loss, edges, updates := -weight, l.neighbours(v), 0
	for _, e := range edges {
		switch u := e.to; side[u] {
		case other:
			loss += l.weight[u]
		case separator:
			b.loss[u] -= weight
			b.queue.update(u, lossBucket(b.loss[u]))
			updates++
		}
	}
	b.loss[v] = loss
	b.queue.insert(v, lossBucket(loss))
	b.work += 4*len(edges) + 12*updates
}
