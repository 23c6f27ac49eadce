package residual

import (
	"cmp"
	"math"
	"slices"

	"github.com/restartsolve/restartsolve/internal/lp"
)

// Admit returns a copy of s with x projected onto its bounds, and duals of a forbidden sign set to zero. So are missing duals.
func Admit(p *lp.Problem, s lp.Solution) lp.Solution {
	admitted := lp.Solution{X: make([]float64, p.Columns()), Y: make([]float64, p.Rows())}
	for j, x := range s.X {
		admitted.X[j] = min(max(x, p.ColumnLower[j]), p.ColumnUpper[j])
	}
	for i, y := range s.Y {
		if _, allowed := DualTerm(p.Sense, y, p.RowLower[i], p.RowUpper[i]); allowed && y != 0 {
			admitted.Y[i] = y
		}
	}
	return admitted
}

// Largest lists the indices of at most count values that are not zero, the largest first.
func Largest(values []float64, count int) (places []int) {
	size := func(k int) float64 {
		if math.IsNaN(values[k]) {
			return math.Inf(1)
		}
		return values[k]
	}
	for k, value := range values {
		if value != 0 && (len(places) < count || size(k) > size(places[count-1])) {
			places = append(places[:min(len(places), count-1)], k)
			slices.SortStableFunc(places, func(a, b int) int { return cmp.Compare(size(b), size(a)) })
		}
	}
	return places
}
