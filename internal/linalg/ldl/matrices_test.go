package ldl

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/linalg/order"
	"github.com/restartsolve/restartsolve/internal/lp"
)

// matrix is a quasi-definite matrix.
type matrix struct {
	Pattern
	values []float64
	signs  []int8
}

// build takes the rows below the diagonal of each column. Its values are random, and its diagonal dominant.
func build(n int, negativeShare float64, below func(j int, add func(i int))) *matrix {
	random := rand.New(rand.NewPCG(1, uint64(n)))
	m := &matrix{Pattern: Pattern{Start: []int{0}}, signs: make([]int8, n)}
	sums := make([]float64, n)
	for j := range n {
		m.Index, m.values = append(m.Index, int32(j)), append(m.values, 0)
		below(j, func(i int) {
			value := random.NormFloat64()
			m.Index, m.values = append(m.Index, int32(i)), append(m.values, value)
			sums[i] += math.Abs(value)
			sums[j] += math.Abs(value)
		})
		if m.signs[j] = 1; random.Float64() < negativeShare {
			m.signs[j] = -1
		}
		m.values[m.Start[j]] = float64(m.signs[j]) * (1 + sums[j])
		m.Start = append(m.Start, len(m.Index))
	}
	return m
}

func grid(side, dimensions int, negativeShare float64) *matrix {
	n := int(math.Pow(float64(side), float64(dimensions)))
	return build(n, negativeShare, func(j int, add func(int)) {
		for step := 1; step < n; step *= side {
			if j/step%side < side-1 {
				add(j + step)
			}
		}
	})
}

func full(n int, negativeShare float64) *matrix {
	return build(n, negativeShare, func(j int, add func(int)) {
		for i := j + 1; i < n; i++ {
			add(i)
		}
	})
}

// scattered has perColumn entries a column on average, and may repeat one.
func scattered(n, perColumn int, negativeShare float64) *matrix {
	random := rand.New(rand.NewPCG(2, uint64(n)))
	return build(n, negativeShare, func(j int, add func(int)) {
		for range min(n-1-j, random.IntN(2*perColumn+1)) {
			add(j + 1 + random.IntN(n-1-j))
		}
	})
}

// normalPattern has the pattern of A·Aᵀ + I, without the columns of A that are denser than a limit.
func normalPattern(p *lp.Problem, limit int) *matrix {
	columns := make([][]int, p.Rows())
	for j := range p.Columns() {
		if rows, _ := p.Column(j); len(rows) <= limit {
			for _, i := range rows {
				columns[i] = append(columns[i], j)
			}
		}
	}
	seen := make([]int, p.Rows())
	return build(p.Rows(), 0, func(k int, add func(int)) {
		for _, j := range columns[k] {
			rows, _ := p.Column(j)
			for _, i := range rows {
				if i > k && seen[i] != k+1 {
					seen[i] = k + 1
					add(i)
				}
			}
		}
	})
}

func (m *matrix) graph() order.Graph {
	neighbours := make([][]int32, len(m.signs))
	for j := range neighbours {
		seen := map[int32]bool{}
		for _, i := range m.Index[m.Start[j]+1 : m.Start[j+1]] {
			if !seen[i] {
				neighbours[i], neighbours[j], seen[i] = append(neighbours[i], int32(j)), append(neighbours[j], i), true
			}
		}
	}
	g := order.Graph{Start: []int{0}}
	for _, list := range neighbours {
		g.Index = append(g.Index, list...)
		g.Start = append(g.Start, len(g.Index))
	}
	return g
}

func (m *matrix) minimumDegree(tb testing.TB) []int32 {
	tb.Helper()
	perm, _ := order.MinimumDegree(tb.Context(), m.graph(), math.MaxInt)
	return perm
}

func (m *matrix) analyse(tb testing.TB, perm []int32) *Symbolic {
	tb.Helper()
	s, err := Analyse(tb.Context(), m.Pattern, perm)
	if err != nil {
		tb.Fatal(err)
	}
	return s
}

// factor runs exactly that many threads, whatever the CPUs.
func (m *matrix) factor(tb testing.TB, s *Symbolic, threads int) (f *Factor, replaced int) {
	tb.Helper()
	workers := kernel.NewWorkers(threads)
	tb.Cleanup(workers.Close)
	f = NewFactor(s, m.signs, workers)
	replaced, err := f.Compute(tb.Context(), m.values)
	if err != nil {
		tb.Fatal(err)
	}
	return f, replaced
}

func (m *matrix) times(x []float64) []float64 {
	b := make([]float64, len(x))
	for j := range x {
		for q := m.Start[j]; q < m.Start[j+1]; q++ {
			i := int(m.Index[q])
			if b[i] += m.values[q] * x[j]; i != j {
				b[j] += m.values[q] * x[i]
			}
		}
	}
	return b
}

func identity(n int) []int32 {
	perm := make([]int32, n)
	for k := range perm {
		perm[k] = int32(k)
	}
	return perm
}

func wave(n int) []float64 {
	x := make([]float64, n)
	for j := range x {
		x[j] = math.Sin(float64(j + 1))
	}
	return x
}

func distance(x, y []float64) (d float64) {
	for j := range x {
		d = max(d, math.Abs(x[j]-y[j]))
	}
	return d
}
