package generate_test

import (
	"io"
	"math"
	"testing"

	"github.com/restartsolve/restartsolve/internal/experiment/generate"
	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/solve"
)

func TestPageRanksSumToTheirNumber(t *testing.T) {
	for _, n := range []int{generate.MinPages, 1001} {
		p := fixture.Generated(t, func(w io.Writer) error { return generate.WritePageRank(w, n, 3) })
		r := solve.Solve(t.Context(), p, solve.DefaultSettings())
		if p.Nonzeros() != generate.PageRankEntries*n || r.Status != lp.Optimal || math.Abs(r.Final.Objective/float64(n)-1) > 1e-4 {
			t.Errorf("%d pages: %d nonzeros, %s at %v", n, p.Nonzeros(), r.Status, r.Final.Objective)
		}
	}
}

func TestEveryElementHasACover(t *testing.T) {
	for _, n := range []int{generate.MinElements, 301} {
		p := fixture.Generated(t, func(w io.Writer) error { return generate.WriteCover(w, n, 3) })
		r := solve.Solve(t.Context(), p, solve.DefaultSettings())
		least := float64(n) / generate.CoverEntries // sets, each of cost 1 or more
		if p.Rows() != n || p.Nonzeros() != 2*generate.CoverEntries*n || r.Status != lp.Optimal || r.Final.Objective < least {
			t.Errorf("%d elements: %d nonzeros, %s at %v", n, p.Nonzeros(), r.Status, r.Final.Objective)
		}
	}
}
