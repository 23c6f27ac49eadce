package certificate

import (
	"context"
	"math"
	"slices"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

const (
	mostRounds = 30

	// A constraint is held at zero if its sum is below this share of its terms.
	nearlyTight = 1e-9

	// An entry that a projection shrinks below this share was noise.
	vanished = 1e-6

	// A projection ends when no tight constraint's sum is above this share of its terms.
	projectedEnough = residual.RayTolerance / 100
)

// polisher works within a budget, counted in entries of the matrix that it visits.
type polisher struct {
	budget int

	problem     *lp.Problem
	ray         *lp.Ray
	constraints *sparse.CSC // a column for each sum whose sign the model limits: of Aᵀy for a Farkas ray, else of Ax
}

// Polish returns a ray that passes residual.CheckRay, with 1 as its largest entry, or nil. It also returns the work that it did.
//
// Each round finds the constraints whose sign the ray breaks or barely keeps, and moves it to where their
// sums vanish. It changes the entries by the least relative amounts, so scaling has no effect,
// zeros stay zeros, and entries that are mere noise drop out.
func Polish(ctx context.Context, p *lp.Problem, rough *lp.Ray, budget int) (ray *lp.Ray, work int) {
	s := polisher{budget: budget}
	ray = s.polish(ctx, p, rough)
	return ray, budget - s.budget
}

func (s *polisher) polish(ctx context.Context, p *lp.Problem, rough *lp.Ray) *lp.Ray {
	s.problem, s.ray, s.constraints = p, &lp.Ray{OverRows: rough.OverRows, Values: slices.Clone(rough.Values)}, p.A
	if !rough.OverRows {
		s.constraints = lp.Transpose(p.A)
	}
	for range mostRounds {
		if !s.tidy() {
			return nil
		}
		s.budget -= 4 * p.Nonzeros()
		report := residual.CheckRay(p, s.ray)
		if report.Holds() {
			return s.ray
		}
		if !(report.Objective > residual.RayMargin*report.Terms) || s.budget < 0 || ctx.Err() != nil {
			return nil
		}
		for k, factor := range s.project(ctx, s.tightConstraints(report.Violations)) {
			if s.ray.Values[k] *= factor; math.Abs(factor) < vanished {
				s.ray.Values[k] = 0
			}
		}
	}
	return nil
}

// tidy drops the entries of a forbidden sign and scales the rest. It reports whether any are left.
func (s *polisher) tidy() bool {
	p, values := s.problem, s.ray.Values
	for k, value := range values {
		var allowed bool
		if s.ray.OverRows {
			_, allowed = residual.DualTerm(lp.Minimize, value, p.RowLower[k], p.RowUpper[k])
		} else {
			allowed = residual.Recedes(value, p.ColumnLower[k], p.ColumnUpper[k])
		}
		if !allowed || value == 0 { // never −0
			values[k] = 0
		}
	}
	largest := floats.Norm(values, math.Inf(1))
	for k := range values {
		values[k] /= largest
	}
	return largest > 0 && largest <= math.MaxFloat64
}

// limitsSign reports whether a constraint forbids some sign.
func (s *polisher) limitsSign(constraint int) bool {
	if p := s.problem; s.ray.OverRows {
		return math.IsInf(p.ColumnLower[constraint], 0) || math.IsInf(p.ColumnUpper[constraint], 0)
	}
	return !math.IsInf(s.problem.RowLower[constraint], 0) || !math.IsInf(s.problem.RowUpper[constraint], 0)
}

// tightConstraints has the terms of each constraint that is to be held at zero, divided by their total size.
func (s *polisher) tightConstraints(violations []float64) *sparse.CSC {
	var tight lp.Columns
	values := s.ray.Values
	for constraint, violation := range violations {
		var sum, terms float64
		s.constraints.DoColNonZero(constraint, func(k, _ int, entry float64) {
			sum, terms = sum+entry*values[k], terms+math.Abs(entry*values[k])
		})
		if violation > 0 || math.Abs(sum) < nearlyTight*terms && s.limitsSign(constraint) {
			s.constraints.DoColNonZero(constraint, func(k, _ int, entry float64) { tight.Add(k, entry*values[k]/terms) })
			tight.End()
		}
	}
	return tight.Matrix(len(values))
}

// project returns the vector nearest to all ones that is orthogonal to the columns of b, by CGLS.
func (s *polisher) project(ctx context.Context, b *sparse.CSC) []float64 {
	rows, columns := b.Dims()
	factors, image := slices.Repeat([]float64{1}, rows), make([]float64, rows)
	sums, direction := make([]float64, columns), make([]float64, columns)
	before := math.Inf(1)
	for step := 0; step < 100+20*columns && s.budget > 0 && ctx.Err() == nil; step++ {
		clear(sums)
		b.MulVecTo(sums, true, factors)
		squares := floats.Dot(sums, sums)
		if !(floats.Norm(sums, math.Inf(1)) > projectedEnough) {
			break
		}
		floats.AddScaledTo(direction, sums, squares/before, direction)
		clear(image)
		b.MulVecTo(image, false, direction)
		floats.AddScaled(factors, -squares/floats.Dot(image, image), image)
		before = squares
		s.budget -= 2*b.NNZ() + rows + columns
	}
	return factors
}
