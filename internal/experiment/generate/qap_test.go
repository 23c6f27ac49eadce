package generate

import (
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/combin"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/solve"
)

func relaxation(t *testing.T, q QAP) string {
	t.Helper()
	var text strings.Builder
	if err := q.WriteRelaxation(&text); err != nil {
		t.Fatal(err)
	}
	return text.String()
}

func TestSize15HasTheShapeOfQap15(t *testing.T) {
	p := fixture.Parse(t, relaxation(t, NewQAP(15, 1)))
	if p.Rows() != 6330 || p.Columns() != 22275 || p.Nonzeros() != 94950 {
		t.Errorf("got %d rows, %d columns, %d nonzeros", p.Rows(), p.Columns(), p.Nonzeros())
	}
}

// Up to three facilities the relaxation is exact, and beyond that it is a lower bound.
func TestRelaxationBoundsTheBestAssignment(t *testing.T) {
	for n := MinQAPSize; n <= 6; n++ {
		q, best := NewQAP(n, uint64(n)), math.Inf(1)
		for _, site := range combin.Permutations(n, n) {
			cost := 0
			for i := range n {
				for k := range n {
					cost += q.flow[i][k] * q.distance[site[i]][site[k]]
				}
			}
			best = min(best, float64(cost))
		}
		result := solve.Solve(t.Context(), fixture.Parse(t, relaxation(t, q)), solve.DefaultSettings())
		got, slack := result.Final.Objective, 1e-4*(1+best)
		if result.Status != lp.Optimal || got > best+slack || n <= 3 && got < best-slack || got < 0.9*best-slack {
			t.Errorf("size %d: %s at %v, where the best assignment costs %v", n, result.Status, got, best)
		}
	}
}
