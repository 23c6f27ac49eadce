package certificate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
)

// candidate is a move, one side of which may be a rough ray of the scaled model.
type candidate struct {
	move Move

	// reach is the ray objective over the norm of the ray's violations. Every feasible x (for a Farkas ray)
	// or feasible y (for an improving ray) is at least this long.
	reach float64
}

func (c candidate) better(other candidate) candidate {
	if other.reach > c.reach {
		return other
	}
	return c
}

// farkasRay sets y to the move of the duals, with the entries of a forbidden sign dropped. It returns the rows' part of the ray objective.
func (d *Detector) farkasRay(move Move, y []float64) (objective float64) {
	m := d.Model
	for i := range floats.SubTo(y, move.To.Y, move.From.Y) {
		term, allowed := residual.DualTerm(lp.Minimize, y[i], m.RowLower[i], m.RowUpper[i])
		if objective += term; !allowed {
			y[i] = 0
		}
	}
	return objective
}

// farkas is the reach of a move as a Farkas ray. It overwrites y and product.
func (d *Detector) farkas(move Move, y, product []float64) float64 {
	m := d.Model
	objective, violations := d.farkasRay(move, y), 0.0
	d.Executor.Multiply(m.Columns, product, y)
	for j, aty := range product {
		term, allowed := residual.DualTerm(lp.Minimize, -aty, m.ColumnLower[j], m.ColumnUpper[j])
		if objective += term; !allowed {
			violations += aty * aty
		}
	}
	return d.reach(objective, violations)
}

// improvingRay sets x to the move of the columns, with the entries of a forbidden sign dropped.
func (d *Detector) improvingRay(move Move, x []float64) {
	m := d.Model
	for j, change := range floats.SubTo(x, move.To.X, move.From.X) {
		if !residual.Recedes(change, m.ColumnLower[j], m.ColumnUpper[j]) {
			x[j] = 0
		}
	}
}

// improving is the reach of a move as an improving ray. It overwrites x and product.
func (d *Detector) improving(move Move, x, product []float64) float64 {
	m := d.Model
	d.improvingRay(move, x)
	d.Executor.Multiply(m.Rows, product, x)
	var violations float64
	for i, change := range product {
		if !residual.Recedes(change, m.RowLower[i], m.RowUpper[i]) {
			violations += change * change
		}
	}
	return d.reach(-floats.Dot(m.Cost, x), violations)
}

func (d *Detector) reach(objective, squaredViolations float64) float64 {
	objective, squaredViolations = d.Executor.Reduce(kernel.Add, objective), d.Executor.Reduce(kernel.Add, squaredViolations)
	if !(objective > 0) {
		return 0
	}
	return objective / math.Sqrt(squaredViolations)
}

// unscale undoes the order and the scaling. Entries below noise times the largest are dropped.
func (d *Detector) unscale(rough lp.Ray, noise float64) *lp.Ray {
	side, factors := d.Model.Columns, d.Model.Factors.Column
	if rough.OverRows {
		side, factors = d.Model.Rows, d.Model.Factors.Row
	}
	values := side.Collect(rough.Values)
	if values = append(values, make([]float64, len(factors)-len(values))...); rough.OverRows { // with the copies of other ranks' rows
		ranks.Spread(d.Model.Problem.Share, values)
	}
	least := noise * kernel.Largest(d.Executor, values)
	for k, value := range values {
		if values[k] *= factors[k]; math.Abs(value) < least {
			values[k] = 0
		}
	}
	return &lp.Ray{OverRows: rough.OverRows, Values: values}
}
