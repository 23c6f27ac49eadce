package residual

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/lp"
)

// The tolerances of a certificate. They do not depend on that of the solve, and the first two not on any scaling.
const (
	// RayLeak is the share of a line's terms by which a ray may break its sign.
	// The ray is exact for a matrix whose entries differ by no more than that share.
	RayLeak = 1e-12

	// RayMargin is the least share of its terms that a ray's gain must be.
	RayMargin = 1e-10

	// RayReach bounds the leaks by the gain. Even with the matrix as it is, what the ray rules out has no point shorter than 1/RayReach.
	RayReach = 1e-8
)

// RayReport is the outcome of the tests of a certificate.
type RayReport struct {
	// Admissible says that each entry has a sign that its bounds allow.
	Admissible bool

	// Gain is what the ray achieves: by how much it misses the bounds that it combines, or improves the objective.
	Gain, Terms float64

	Leaks    []float64 // of each line on the other side, as a share of its terms
	LeakNorm float64   // of the leaks themselves

	// Weights are the entries times the largest coefficient of their lines, so that no line's unit matters.
	Weights []float64
}

// Holds reports whether the ray proves its case.
func (r RayReport) Holds() bool {
	return r.Admissible && r.Gain > RayMargin*r.Terms && r.LeakNorm <= RayReach*r.Gain && allWithin(r.Leaks, RayLeak)
}

// CheckRay measures a certificate.
func CheckRay(p *lp.Problem, ray *lp.Ray) RayReport {
	if ray.OverRows {
		return checkFarkas(p, ray.Values)
	}
	return checkImproving(p, ray.Values)
}

// checkFarkas uses that any feasible x has yᵀAx ≥ Σᵢ min(Lᵢyᵢ, Uᵢyᵢ). The gain is by how much that exceeds max yᵀAx over l ≤ x ≤ u.
func checkFarkas(p *lp.Problem, y []float64) RayReport {
	r := RayReport{Admissible: true}
	rows, columns := lineSizes(p, lp.Solution{X: make([]float64, p.Columns()), Y: y})
	for i, multiplier := range y {
		term, carried := DualTerm(lp.Minimize, multiplier, p.RowLower[i], p.RowUpper[i])
		r.Gain, r.Terms, r.Admissible = r.Gain+term, r.Terms+math.Abs(term), r.Admissible && carried
	}
	leaks := make([]float64, p.Columns())
	p.A.MulVecTo(leaks, true, y)
	for j, product := range leaks {
		if term, carried := DualTerm(lp.Minimize, -product, p.ColumnLower[j], p.ColumnUpper[j]); carried {
			r.Gain, r.Terms, leaks[j] = r.Gain+term, r.Terms+math.Abs(term), 0
			if term != 0 { // the product's own rounding, times the bound
				r.Terms += RayLeak / RayMargin * math.Abs(term/product) * columns[j].terms
			}
		}
	}
	r.finish(y, rows, leaks, columns)
	return r
}

func checkImproving(p *lp.Problem, d []float64) RayReport {
	r := RayReport{Admissible: true}
	rows, columns := lineSizes(p, lp.Solution{X: d, Y: make([]float64, p.Rows())})
	for j, move := range d {
		term := -p.Sense.Sign() * p.Cost[j] * move
		r.Gain, r.Terms = r.Gain+term, r.Terms+math.Abs(term)
		r.Admissible = r.Admissible && Unstopped(move, p.ColumnLower[j], p.ColumnUpper[j])
	}
	leaks := make([]float64, p.Rows())
	p.A.MulVecTo(leaks, false, d)
	for i, move := range leaks {
		if Unstopped(move, p.RowLower[i], p.RowUpper[i]) {
			leaks[i] = 0
		}
	}
	r.finish(d, columns, leaks, rows)
	return r
}

// Unstopped reports whether a move can go on for ever within bounds.
func Unstopped(move, lower, upper float64) bool {
	return move == 0 || move > 0 && math.IsInf(upper, 1) || move < 0 && math.IsInf(lower, -1)
}

func (r *RayReport) finish(values []float64, own []lineSize, leaks []float64, others []lineSize) {
	r.LeakNorm, r.Leaks, r.Weights = floats.Norm(leaks, 2), leaks, make([]float64, len(values))
	for k, leak := range leaks {
		if leak != 0 {
			r.Leaks[k] = math.Abs(leak) / others[k].terms
		}
	}
	for k, value := range values {
		if r.Weights[k] = math.Abs(value); own[k].largest > 0 {
			r.Weights[k] *= own[k].largest
		}
	}
}
