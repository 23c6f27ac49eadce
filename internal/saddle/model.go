package saddle

import (
	"math"

	"github.com/james-bowman/sparse"
	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Model is an LP as a scaled minimisation in the kernel's order, with the saddle function
//
//	cᵀx − yᵀAx + Σᵢ min(Lᵢyᵢ, Uᵢyᵢ)  over  l ≤ x ≤ u.
//
// Rows keep both their bounds, so there are no slack columns. A Model never
// changes, so any number of runs may share it.
type Model struct {
	*kernel.Layout
	Cost                     []float64
	ColumnLower, ColumnUpper []float64
	RowLower, RowUpper       []float64

	problem *lp.Problem
	factors scale.Factors
}

// NewModel applies x = diag(Column)·x̃ and y = ±diag(Row)·ỹ, the sign being that of the sense.
func NewModel(p *lp.Problem, f scale.Factors) *Model {
	layout := kernel.NewLayout(p.A, f.Row, f.Column)
	rows, columns := layout.Rows, layout.Columns
	return &Model{
		Layout:      layout,
		Cost:        columns.Arrange(func(j int) float64 { return p.Sense.Sign() * p.Cost[j] * f.Column[j] }),
		ColumnLower: columns.Arrange(func(j int) float64 { return p.ColumnLower[j] / f.Column[j] }),
		ColumnUpper: columns.Arrange(func(j int) float64 { return p.ColumnUpper[j] / f.Column[j] }),
		RowLower:    rows.Arrange(func(i int) float64 { return p.RowLower[i] * f.Row[i] }),
		RowUpper:    rows.Arrange(func(i int) float64 { return p.RowUpper[i] * f.Row[i] }),
		problem:     p,
		factors:     f,
	}
}

// NewPoint returns zeros.
func (m *Model) NewPoint() restart.Point { return newPoint(m.Layout) }

// Origin returns the point within the bounds that is nearest to zero.
func (m *Model) Origin() restart.Point {
	point := m.NewPoint()
	for j := range point.X {
		point.X[j] = min(max(0, m.ColumnLower[j]), m.ColumnUpper[j])
	}
	return point
}

// WayTo is the movement from the Origin to a point.
func (m *Model) WayTo(point restart.Point) Movement {
	var squares float64
	for j, x := range point.X {
		x -= min(max(0, m.ColumnLower[j]), m.ColumnUpper[j])
		squares += x * x
	}
	return Movement{math.Sqrt(squares), math.Sqrt(floats.Dot(point.Y, point.Y))}
}

// NaturalRatio is the ratio of the steps if x moves like b and y like c: ((1 + ‖b‖)/(1 + ‖c‖))².
func (m *Model) NaturalRatio() float64 {
	norms := residual.NormsOf(m.Cost, m.RowLower, m.RowUpper)
	root := (1 + norms.Bounds) / (1 + norms.Cost)
	return root * root
}

// Place is the reverse of Restore, for a point that is within its bounds.
func (m *Model) Place(s lp.Solution) restart.Point {
	return restart.Point{
		X: m.Columns.Arrange(func(j int) float64 { return s.X[j] / m.factors.Column[j] }),
		Y: m.Rows.Arrange(func(i int) float64 { return m.problem.Sense.Sign() * s.Y[i] / m.factors.Row[i] }),
	}
}

// Restore undoes the order, the scaling and the sense. A column at a bound lands exactly on it.
func (m *Model) Restore(point restart.Point) lp.Solution {
	p := m.problem
	s := lp.Solution{X: make([]float64, p.Columns()), Y: make([]float64, p.Rows())}
	for position, j := range m.Columns.Order {
		switch x := point.X[position]; {
		case x <= m.ColumnLower[position]:
			s.X[j] = p.ColumnLower[j]
		case x >= m.ColumnUpper[position]:
			s.X[j] = p.ColumnUpper[j]
		default:
			s.X[j] = min(max(x*m.factors.Column[j], p.ColumnLower[j]), p.ColumnUpper[j])
		}
	}
	for position, i := range m.Rows.Order {
		if y := point.Y[position]; y != 0 { // never −0
			s.Y[i] = p.Sense.Sign() * y * m.factors.Row[i]
		}
	}
	return s
}

// Matrix returns A as scaled, by position.
func (m *Model) Matrix() *sparse.CSC {
	var a lp.Columns
	a.Grow(m.problem.Columns(), m.problem.Nonzeros())
	positions := m.Rows.Positions()
	for _, j := range m.Columns.Order {
		rows, values := m.problem.Column(int(j))
		for k, i := range rows {
			a.Add(int(positions[i]), m.factors.Row[i]*values[k]*m.factors.Column[j])
		}
		a.End()
	}
	return a.Matrix(len(positions))
}
