package kernel

import (
	"math"
	"sync"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/lp"
)

// traffic is the least that a Halpern iteration moves to and from memory, in bytes: the matrix twice, each vector
// that a pass reads, the one that it writes, and the one that it gathers from, once. Padding does not count.
func traffic(l *Layout, nonzeros int) float64 {
	entry := 4 + 8
	if l.Rows.blocks[0].values == nil {
		entry = 4 + 4
	}
	return float64(2*entry*nonzeros + 8*(7*l.Columns.Len()+6*l.Rows.Len()))
}

// MeasureBandwidth alternates iterations with y += a·x on 512 MiB, on all cores. The best time of each counts, since noise only slows them.
func MeasureBandwidth(b *testing.B, p *lp.Problem) {
	b.Helper()
	const length = 32 << 20
	w, threads := newWorkspace(p), UsableThreads(0)
	team, x, y := NewWorkers(threads), aligned(length), aligned(length)
	defer team.Close()
	floats.AddConst(1, x)
	stream, iteration := math.Inf(1), math.Inf(1)
	for b.Loop() {
		began := time.Now()
		var group sync.WaitGroup
		for k := range threads {
			from, to := k*length/threads, (k+1)*length/threads
			group.Go(func() { floats.AddScaled(y[from:to], 0.5, x[from:to]) })
		}
		group.Wait()
		stream, began = min(stream, time.Since(began).Seconds()), time.Now()
		team.force(w.layout.Columns, &w.halpernPrimal, threads)
		team.force(w.layout.Rows, &w.halpernDual, threads)
		iteration = min(iteration, time.Since(began).Seconds())
	}
	machine, ours := 3*8*length/stream, traffic(w.layout, p.Nonzeros())/iteration
	b.ReportMetric(machine/1e9, "machine-GB/s")
	b.ReportMetric(ours/1e9, "iteration-GB/s")
	b.ReportMetric(100*ours/machine, "%")
}

// force runs a pass on so many threads, whatever the tuner would choose.
func (t *Team) force(side *Side, pass Pass, threads int) {
	t.side, t.pass = side, pass
	t.share(len(t.side.blocks), threads)
}
