package order

import (
	"math"
	"slices"
)

const (
	coarsest = 60 // nodes in the graph that gets the first separator
	retryAt  = 30 // the levels this many times smaller than the graph are built more than once
	tries    = 3  // of those levels, and of first separators in each
)

// bisector finds vertex separators by the multilevel method (Karypis and Kumar, 1998). Its buffers serve one graph after another.
type bisector struct {
	levels        []*level // the first is the graph to bisect
	mate, scratch []int32
	state         uint64 // of the random numbers
	meter

	// The separator that is being refined.
	split    split
	boundary []int32 // its nodes and, during a pass, all that have been in it
	moved    []int32 // the nodes that have left it in this pass
	loss     []int32 // what moving a node would add to its weight
	queue    bucketQueue
}

// random returns a number below n, from a linear congruential generator.
func (b *bisector) random(n int) int {
	b.state = b.state*6364136223846793005 + 1442695040888963407
	return int(b.state >> 32 * uint64(n) >> 32)
}

// bisect sets the sides of levels[0], which must be connected, and returns their weights, or zeros if it gives up.
// It coarsens the graph part of the way once, and the rest of the way several times, since the matchings decide the separator.
func (b *bisector) bisect(seed uint64) split {
	n := b.levels[0].size()
	b.state, b.loss = seed, resized(b.loss, n)
	b.queue.reset(n)
	middle := b.descend(0, max(n/retryAt, coarsest))
	if b.exhausted() {
		return split{}
	}
	b.bestOf(b.levels[middle], func() {
		bottom := b.descend(middle, coarsest)
		b.bestOf(b.levels[bottom], func() { b.grow(b.levels[bottom]) })
		b.ascend(bottom, middle)
	})
	b.ascend(middle, 0)
	return b.split
}

// descend coarsens from a level until at most size nodes are left, or the graph stops shrinking, and returns the last level.
func (b *bisector) descend(depth, size int) int {
	heaviest := max(2, 2*b.levels[0].total/coarsest)
	for b.levels[depth].size() > size && !b.exhausted() {
		if depth++; depth == len(b.levels) {
			b.levels = append(b.levels, new(level))
		}
		fine, coarse := b.levels[depth-1], b.levels[depth]
		b.coarsen(fine, coarse, heaviest)
		if coarse.size() > fine.size()-fine.size()/10 {
			break
		}
	}
	return depth
}

// ascend carries the separator from one level up to a finer one, and refines it at each.
func (b *bisector) ascend(depth, top int) {
	for ; depth > top; depth-- {
		fine, sides := b.levels[depth-1], b.levels[depth].side
		fine.side = resized(fine.side, fine.size())
		for v, c := range fine.coarse {
			fine.side[v] = sides[c]
		}
		b.findBoundary(fine)
		b.refine(fine)
	}
}

func (b *bisector) findBoundary(l *level) {
	b.boundary = b.boundary[:0]
	for v, side := range l.side {
		if side == separator {
			b.boundary = append(b.boundary, int32(v))
		}
	}
	b.work += 3 * l.size()
}

// bestOf keeps the cheapest of the separators that several calls of try leave on l.
func (b *bisector) bestOf(l *level, try func()) {
	var best split
	var sides []uint8
	for i := range tries {
		if try(); i == 0 || b.split.cost() < best.cost() {
			best, sides = b.split, append(sides[:0], l.side...)
		}
	}
	b.split = best
	copy(l.side, sides)
	b.findBoundary(l)
}

// grow finds a separator by growing one half greedily from a random node.
func (b *bisector) grow(l *level) {
	seed := int32(b.random(l.size()))
	l.side = slices.Repeat([]uint8{1}, l.size())
	l.side[seed] = separator
	b.boundary = append(b.boundary[:0], seed)
	b.split = split{0, l.total - l.weight[seed], l.weight[seed]}
	b.pass(l, 0, math.MaxInt)
	b.refine(l)
}
