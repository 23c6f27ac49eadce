package order

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/restartsolve/restartsolve/internal/kernel"
)

// Dissection stops at parts of 1/leaves of the graph. Below that, minimum fill is as good and much faster.
const (
	leaves    = 16
	leastLeaf = 200
)

// NestedDissection orders g by splitting it at small separators, which go last, and its leaves as MinimumDegree would.
// perm[k] is the k-th pivot, and is the caller's. It is nil if ctx ended or the work, in counted units of about a
// nanosecond, would pass mostWork; the work returned never does. Neither result depends on threads, where 0 means all.
func NestedDissection(ctx context.Context, g Graph, threads, mostWork int) (perm []int32, work int) {
	d := dissection{ctx: ctx, mostWork: mostWork}
	if g.tooLarge() || !d.spend(4*len(g.Index)+100*g.size()) {
		return nil, 0
	}
	most := denseDegree(g)
	d.graph = compress(g, most)
	nodes := make([]int32, d.graph.size())
	for v := range nodes {
		nodes[v] = int32(v)
	}
	d.leafSize = max(leastLeaf, len(nodes)/leaves)
	d.idle = make(chan *worker, max(1, kernel.UsableThreads(threads)))
	for range cap(d.idle) {
		d.idle <- &worker{graph: &d.graph}
	}
	d.order(part{nodes: nodes})
	d.tasks.Wait()
	if !d.spend(0) {
		return nil, min(int(d.work.Load()), mostWork)
	}
	return append(d.graph.expand(make([]int32, 0, g.size()), nodes), denseNodes(g, most)...), int(d.work.Load())
}

// dissection is what the tasks of one ordering share.
type dissection struct {
	ctx      context.Context
	graph    compressed
	leafSize int
	idle     chan *worker
	tasks    sync.WaitGroup
	work     atomic.Int64
	mostWork int
}

// part is a stretch of the ordering, which one task rearranges in place. Its neighbours outside are all in later separators.
type part struct {
	nodes []int32
	leaf  bool // whatever its size
}

// spend counts work, and reports whether the ordering may go on.
func (d *dissection) spend(work int) bool {
	return int(d.work.Add(int64(work))) <= d.mostWork && d.ctx.Err() == nil
}

// order starts a task that orders p, or splits it and starts others.
func (d *dissection) order(p part) {
	d.tasks.Go(func() {
		w := <-d.idle
		defer func() { d.idle <- w }()
		if !d.spend(0) {
			return
		}
		m := meter{ctx: d.ctx, most: d.mostWork - int(d.work.Load())}
		if p.leaf || len(p.nodes) <= d.leafSize {
			w.orderLeaf(p.nodes, &m)
			d.spend(m.work)
			return
		}
		parts := w.divide(p.nodes, d.leafSize, &m)
		d.spend(m.work)
		for _, child := range parts {
			d.order(child)
		}
	})
}
