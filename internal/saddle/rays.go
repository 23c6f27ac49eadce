package saddle

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Heading is a direction in which the iterates move, and what it says of the model.
type Heading struct {
	restart.Point // with the entries of a forbidden sign dropped

	// A feasible x is at least Farkas long, and a feasible y at least Improving.
	// Far beyond the iterates' own lengths, these hint that there is none.
	Farkas, Improving float64
}

// HeadingOf measures the direction to − from, at the cost of some five iterations.
func (m *Model) HeadingOf(team *kernel.Team, from, to restart.Point) Heading {
	h, products := Heading{Point: m.NewPoint()}, m.NewPoint()
	floats.SubTo(h.X, to.X, from.X)
	floats.SubTo(h.Y, to.Y, from.Y)
	h.Farkas, h.Improving = m.farkasReach(team, h.Y, products.X), m.improvingReach(team, h.X, products.Y)
	return h
}

// Stretch is a lower bound on ‖A‖₂, from the move of x.
func (m *Model) Stretch(team *kernel.Team, from, to restart.Point) float64 {
	move, product := floats.SubTo(m.Columns.NewVector(), to.X, from.X), m.Rows.NewVector()
	team.Multiply(m.Rows, product, move)
	if length := floats.Norm(move, 2); length > 0 {
		return floats.Norm(product, 2) / length
	}
	return 0
}

func (m *Model) farkasReach(team *kernel.Team, y, product []float64) float64 {
	var gain, leaks float64
	for i := range y {
		term, carried := residual.DualTerm(lp.Minimize, y[i], m.RowLower[i], m.RowUpper[i])
		if gain += term; !carried {
			y[i] = 0
		}
	}
	team.Multiply(m.Columns, product, y)
	for j, aty := range product {
		term, carried := residual.DualTerm(lp.Minimize, -aty, m.ColumnLower[j], m.ColumnUpper[j])
		if gain += term; !carried {
			leaks += aty * aty
		}
	}
	return reach(gain, leaks)
}

func (m *Model) improvingReach(team *kernel.Team, x, product []float64) float64 {
	for j, move := range x {
		if !residual.Unstopped(move, m.ColumnLower[j], m.ColumnUpper[j]) {
			x[j] = 0
		}
	}
	team.Multiply(m.Rows, product, x)
	var leaks float64
	for i, move := range product {
		if !residual.Unstopped(move, m.RowLower[i], m.RowUpper[i]) {
			leaks += move * move
		}
	}
	return reach(-floats.Dot(m.Cost, x), leaks)
}

func reach(gain, squaredLeaks float64) float64 {
	if !(gain > 0) {
		return 0
	}
	return gain / math.Sqrt(squaredLeaks)
}

// RestoreRay undoes the order and the scaling of one side of a heading. Entries below noise times the largest are dropped.
func (m *Model) RestoreRay(h Heading, overRows bool, noise float64) *lp.Ray {
	values, factors := m.Columns.Collect(h.X), m.factors.Column
	if overRows {
		values, factors = m.Rows.Collect(h.Y), m.factors.Row
	}
	least := noise * floats.Norm(values, math.Inf(1))
	for k, value := range values {
		if values[k] *= factors[k]; math.Abs(value) < least {
			values[k] = 0
		}
	}
	return &lp.Ray{OverRows: overRows, Values: values}
}
