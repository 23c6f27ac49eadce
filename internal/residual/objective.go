package residual

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// farShare weighs the second estimate of ObjectiveError. That one is nearly a bound, so it may use half of the promised 100·tol.
const farShare = 1.0 / 50

// ObjectiveError is the figure of test 6, relative to the objective's size. The optimum (x*, y*) has
//
//	dual objective − Σⱼ |x*ⱼ|·dual violationⱼ  ≤  optimal value  ≤  objective + Σᵢ |y*ᵢ|·violationᵢ,
//
// so the gap alone does not bound the error. The figure is the larger of two estimates of those sums:
//   - near: x* and y* are like the present point. If they are up to 100 times larger, the error is within 100·tol.
//   - far: each column with a dual violation moves as far as the rows allow.
//
// A figure that is at most enough may be too high: that saves finding the bounds that the rows imply.
func (r Report) ObjectiveError(enough float64) float64 {
	size, p := r.ObjectiveSize(), r.checker.problem
	near := r.pricedNear() / size
	far := farShare * r.pricedFar(impliedBounds{p.ColumnLower, p.ColumnUpper}) / size
	if far > max(near, enough) {
		far = farShare * r.pricedFar(r.checker.implied()) / size
	}
	return max(near, far)
}

// pricedNear prices each violation by its multiplier. One that is small or zero counts as the
// least at which it would outweigh all the terms of some row or column that it enters.
func (r Report) pricedNear() (sum float64) {
	p, s := r.checker.problem, r.Answer.Solution
	duals := slices.Repeat([]float64{math.Inf(1)}, p.Rows())
	for j, violation := range r.dualViolations {
		value, terms := math.Inf(1), math.Abs(p.Cost[j])+r.columns[j].terms
		rows, entries := p.Column(j)
		for k, i := range rows {
			if r.rowViolations[i] > 0 && terms > 0 {
				duals[i] = min(duals[i], terms/math.Abs(entries[k]))
			}
			if violation > 0 {
				value = min(value, r.rows[i].terms/math.Abs(entries[k]))
			}
		}
		sum += violation * atLeast(value, s.X[j])
	}
	for i, violation := range r.rowViolations {
		sum += violation * atLeast(duals[i], s.Y[i])
	}
	return sum
}

func atLeast(estimate, multiplier float64) float64 {
	if math.IsInf(estimate, 1) {
		return math.Abs(multiplier)
	}
	return max(estimate, math.Abs(multiplier))
}

// pricedFar prices each dual violation by the way to its column's bound. Bounds can be loose or absent,
// so no column is taken to move further than the largest of ‖x‖∞, ‖b‖₂ and the unit.
func (r Report) pricedFar(bounds impliedBounds) (sum float64) {
	a, sign := r.Answer, r.checker.problem.Sense.Sign()
	furthest := max(floats.Norm(a.X, math.Inf(1)), r.Bounds, r.quantity())
	for j, violation := range r.dualViolations {
		if violation <= Rounding*r.columns[j].terms {
			continue
		}
		bound := bounds.upper[j]
		if sign*a.ReducedCosts[j] > 0 {
			bound = bounds.lower[j]
		}
		sum += violation * min(furthest, math.Abs(bound-a.X[j]))
	}
	return sum
}
