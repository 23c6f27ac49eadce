package ldl

import (
	"fmt"
	"math"
	"path"
	"strings"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/linalg/order"
	"github.com/restartsolve/restartsolve/internal/presolve"
)

func BenchmarkGenerated(b *testing.B) {
	b.Run("grid-20x20", func(b *testing.B) { measure(b, grid(20, 2, 0)) })
	b.Run("grid-300x300", func(b *testing.B) { measure(b, grid(300, 2, 0)) })
	b.Run("grid-40x40x40", func(b *testing.B) { measure(b, grid(40, 3, 0)) })
	b.Run("full-2400", func(b *testing.B) { measure(b, full(2400, 0)) })
}

// BenchmarkModels factors the normal equations of presolved models.
func BenchmarkModels(b *testing.B) {
	const denseColumn = 300
	for _, name := range []string{
		"netlib/25fv47.mps.gz", "netlib/pilot87.mps.gz", "netlib/dfl001.mps.gz", "hard/fxm4-6.mps.gz",
		"large/ken-18.mps.bz2", "large/world.mps.bz2", "large/pds-20.mps.bz2", "mittelmann/qap15.mps.gz",
	} {
		model, _, _ := strings.Cut(path.Base(name), ".")
		b.Run(model, func(b *testing.B) {
			p := fixture.Read(b, fixture.Data(b, name))
			measure(b, normalPattern(presolve.Run(b.Context(), p, presolve.Options{Reduce: true}).Problem, denseColumn))
		})
	}
}

// cheaperOrder is the better of minimum degree and nested dissection.
func (m *matrix) cheaperOrder(tb testing.TB) []int32 {
	tb.Helper()
	perm := m.minimumDegree(tb)
	if other, _ := order.NestedDissection(tb.Context(), m.graph(), 0, math.MaxInt); m.analyse(tb, other).Flops() < m.analyse(tb, perm).Flops() {
		return other
	}
	return perm
}

func measure(b *testing.B, m *matrix) {
	b.Helper()
	perm := m.cheaperOrder(b)
	b.Run("Analyse", func(b *testing.B) {
		for b.Loop() {
			m.analyse(b, perm)
		}
	})
	s, rhs, x := m.analyse(b, perm), wave(len(perm)), wave(len(perm))
	for threads := 1; threads <= s.usefulThreads(kernel.UsableThreads(0)); threads *= 2 {
		f, _ := m.factor(b, s, threads)
		b.Run(fmt.Sprint("Compute/threads=", threads), func(b *testing.B) {
			for b.Loop() {
				if _, err := f.Compute(b.Context(), m.values); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(s.Flops()*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "GFLOP/s")
		})
		b.Run(fmt.Sprint("Solve/threads=", threads), func(b *testing.B) {
			for b.Loop() {
				copy(x, rhs)
				f.Solve(x)
			}
			b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*s.Entries()), "ns/entry")
		})
	}
}
