// Package saddle puts an LP in the form that the methods work on, and maps their points back.
package saddle

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Model is an LP as a scaled minimisation in the kernel's order, with the saddle function
//
//	cᵀx − yᵀAx + Σᵢ min(Lᵢyᵢ, Uᵢyᵢ)  over  l ≤ x ≤ u.
//
// Rows keep both their bounds, so there are no slack columns. A Model never
// changes, so any number of runs may share it. The points that it returns are the caller's.
type Model struct {
	*kernel.Layout
	Cost                     []float64
	ColumnLower, ColumnUpper []float64
	RowLower, RowUpper       []float64

	Problem *lp.Problem // before the scaling, and in its own order
	Factors scale.Factors
}

// NewModel applies x = diag(Column)·x̃ and y = ±diag(Row)·ỹ, the sign being that of the sense.
func NewModel(p *lp.Problem, f scale.Factors, threads int) *Model {
	layout := kernel.NewShareLayout(p.A, f.Row, f.Column, p.Share, threads)
	rows, columns := layout.Rows, layout.Columns
	return &Model{
		Layout:      layout,
		Cost:        columns.Arrange(func(j int) float64 { return p.Sense.Sign() * p.Cost[j] * f.Column[j] }),
		ColumnLower: columns.Arrange(func(j int) float64 { return p.ColumnLower[j] / f.Column[j] }),
		ColumnUpper: columns.Arrange(func(j int) float64 { return p.ColumnUpper[j] / f.Column[j] }),
		RowLower:    rows.Arrange(func(i int) float64 { return p.RowLower[i] * f.Row[i] }),
		RowUpper:    rows.Arrange(func(i int) float64 { return p.RowUpper[i] * f.Row[i] }),
		Problem:     p,
		Factors:     f,
	}
}

// NewPoint returns zeros.
func (m *Model) NewPoint() restart.Point { return pdhg.Space{Layout: m.Layout}.NewPoint() }

// Origin returns the point within the bounds that is nearest to zero.
func (m *Model) Origin() restart.Point {
	point := m.NewPoint()
	for j := range point.X {
		point.X[j] = min(max(0, m.ColumnLower[j]), m.ColumnUpper[j])
	}
	return point
}

// FromOrigin is the movement from the Origin to a point, without the columns that have come to rest at a bound.
func (m *Model) FromOrigin(e kernel.Executor, point restart.Point) pdhg.Movement {
	var squares float64
	for j, x := range point.X {
		if lower, upper := m.ColumnLower[j], m.ColumnUpper[j]; lower < x && x < upper {
			x -= min(max(0, lower), upper)
			squares += x * x
		}
	}
	return pdhg.Movement{Primal: math.Sqrt(e.Reduce(kernel.Add, squares)), Dual: math.Sqrt(kernel.Dot(e, point.Y, point.Y))}
}

// NormAlong is ‖AΔx‖₂/‖Δx‖₂ for Δx = to − from, a lower bound on ‖A‖₂.
func (m *Model) NormAlong(e kernel.Executor, from, to restart.Point) float64 {
	move, product := floats.SubTo(m.Columns.NewVector(), to.X, from.X), m.Rows.NewVector()
	e.Multiply(m.Rows, product, move)
	if length := kernel.Length(e, move); length > 0 {
		return kernel.Length(e, product) / length
	}
	return 0
}

// Norms are ‖b‖₂ and ‖c‖₂ as scaled. A model without right-hand sides has the norm of its columns' bounds instead.
func (m *Model) Norms(e kernel.Executor) residual.Norms {
	local := residual.NormsOf(m.Cost, m.RowLower, m.RowUpper)
	norms := residual.Norms{Bounds: e.Reduce(kernel.Hypot, local.Bounds), Cost: e.Reduce(kernel.Hypot, local.Cost)}
	if norms.Bounds == 0 {
		norms.Bounds = e.Reduce(kernel.Hypot, residual.NormsOf(nil, m.ColumnLower, m.ColumnUpper).Bounds)
	}
	return norms
}

// Place is the reverse of Restore, for a point that is within its bounds.
func (m *Model) Place(s lp.Solution) restart.Point {
	return restart.Point{
		X: m.Columns.Arrange(func(j int) float64 { return s.X[j] / m.Factors.Column[j] }),
		Y: m.Rows.Arrange(func(i int) float64 { return m.Problem.Sense.Sign() * s.Y[i] / m.Factors.Row[i] }),
	}
}

// Restore undoes the order, the scaling and the sense. A column at a bound lands exactly on it.
func (m *Model) Restore(point restart.Point) lp.Solution {
	p := m.Problem
	s := lp.Solution{X: make([]float64, p.Columns()), Y: make([]float64, p.Rows())}
	for position, j := range m.Columns.Order {
		switch x := point.X[position]; {
		case x <= m.ColumnLower[position]:
			s.X[j] = p.ColumnLower[j]
		case x >= m.ColumnUpper[position]:
			s.X[j] = p.ColumnUpper[j]
		default:
			s.X[j] = min(max(x*m.Factors.Column[j], p.ColumnLower[j]), p.ColumnUpper[j])
		}
	}
	for position, i := range m.Rows.Order {
		if y := point.Y[position]; y != 0 { // never −0
			s.Y[i] = p.Sense.Sign() * y * m.Factors.Row[i]
		}
	}
	ranks.Spread(p.Share, s.Y)
	return s
}
