package kernel

import (
	"fmt"
	"path"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// BenchmarkIteration times both passes of an iteration, for each nonzero of A.
// The second thread is forced on: no tuner may turn it off.
func BenchmarkIteration(b *testing.B) {
	b.Run("random", func(b *testing.B) { benchmarkModel(b, fixture.Plant(1, 3000, 8000, 10).Problem) })
	for _, file := range []string{"mittelmann/qap15.mps.gz", "large/pds-100.mps.bz2"} {
		b.Run(path.Base(file), func(b *testing.B) { benchmarkModel(b, fixture.Read(b, fixture.Data(b, file))) })
	}
}

func benchmarkModel(b *testing.B, p *lp.Problem) {
	b.Helper()
	w := newWorkspace(p)
	w.dualStep.Next = w.dualStep.From // in place, as the method runs it
	for _, method := range []struct {
		name         string
		primal, dual Pass
	}{
		{"product", &w.transposed, &w.product},
		{"halpern", &w.halpernPrimal, &w.halpernDual},
		{"averaged", &w.primalStep, &w.dualStep},
	} {
		for _, r := range append(tuned(), portable) {
			for threads := 1; threads <= UsableThreads(2); threads++ {
				if threads > 1 && r.name != active.name {
					continue
				}
				b.Run(fmt.Sprintf("%s/%s/threads=%d", method.name, r.name, threads), func(b *testing.B) {
					defer use(r)()
					team := NewWorkers(threads)
					defer team.Close()
					for b.Loop() {
						team.force(w.layout.Columns, method.primal, threads)
						team.force(w.layout.Rows, method.dual, threads)
					}
					b.ReportMetric(float64(b.Elapsed())/float64(b.N)/float64(p.Nonzeros()), "ns/nonzero")
				})
			}
		}
	}
}
