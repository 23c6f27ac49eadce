package saddle

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Standing says whether a line is in the hot loop.
type Standing uint8

// A row that is left out has a dual of zero.
const (
	Kept Standing = iota
	AtLower
	AtUpper
	Slack
)

// Selection is a working set, by position. The zero Selection keeps every line.
type Selection struct {
	Columns, Rows []Standing
}

// Whole reports whether every line is kept.
func (s Selection) Whole() bool { return s.Columns == nil && s.Rows == nil }

// Include also keeps the lines that another selection keeps.
func (s Selection) Include(other Selection) {
	include := func(own, others []Standing) {
		for k, standing := range others {
			if standing == Kept {
				own[k] = Kept
			}
		}
	}
	include(s.Columns, other.Columns)
	include(s.Rows, other.Rows)
}

// Select leaves out the lines that have settled: the columns at a bound whose reduced cost, and the rows whose
// slack, is more than margin times its own change since before, and the typical change. now must be the point last read.
func (g *Gauge) Select(before, now restart.Point, margin float64) Selection {
	m := g.rows.model
	products, changes := restart.Point{X: g.columns.product.Out, Y: g.rows.product.Out}, m.NewPoint()
	g.team.Multiply(m.Columns, changes.X, before.Y)
	g.team.Multiply(m.Rows, changes.Y, before.X)
	s := Selection{make([]Standing, len(m.Columns.Order)), make([]Standing, len(m.Rows.Order))}

	typical := typicalChange(changes.X, products.X)
	for j := range s.Columns {
		reduced, safe := m.Cost[j]-products.X[j], margin*max(typical, math.Abs(changes.X[j]))
		switch x := now.X[j]; {
		case x != before.X[j]:
		case x == m.ColumnLower[j] && reduced > safe:
			s.Columns[j] = AtLower
		case x == m.ColumnUpper[j] && reduced < -safe:
			s.Columns[j] = AtUpper
		}
	}
	typical = typicalChange(changes.Y, products.Y)
	for i := range s.Rows {
		slack := min(products.Y[i]-m.RowLower[i], m.RowUpper[i]-products.Y[i])
		if now.Y[i] == 0 && before.Y[i] == 0 && slack > margin*max(typical, math.Abs(changes.Y[i])) {
			s.Rows[i] = Slack
		}
	}
	return s
}

// typicalChange turns the values before into changes, and returns their root mean square.
func typicalChange(before, now []float64) float64 {
	floats.Sub(before, now)
	return math.Sqrt(floats.Dot(before, before) / float64(len(now)))
}

// WorkOf estimates that of an iteration on a selection.
func (m *Model) WorkOf(s Selection) int {
	var lines, entries int
	keptRows := make([]uint8, len(s.Rows))
	for position, i := range m.Rows.Order {
		if s.Rows[position] == Kept {
			keptRows[i], lines = 1, lines+1
		}
	}
	for position, j := range m.Columns.Order {
		if s.Columns[position] == Kept {
			lines++
			rows, _ := m.problem.Column(int(j))
			for _, i := range rows {
				entries += int(keptRows[i])
			}
		}
	}
	return kernel.WorkOf(lines, entries)
}

// Neglect is how far a step would move the lines that are left out, for steps of 1, at the point last read.
func (g *Gauge) Neglect(s Selection) (moved Movement) {
	m := g.rows.model
	for j, standing := range s.Columns {
		if reduced := m.Cost[j] - g.columns.product.Out[j]; standing == AtLower && reduced < 0 || standing == AtUpper && reduced > 0 {
			moved.Primal += reduced * reduced
		}
	}
	for i, standing := range s.Rows {
		if standing == Slack {
			activity := g.rows.product.Out[i]
			violation := activity - min(max(activity, m.RowLower[i]), m.RowUpper[i])
			moved.Dual += violation * violation
		}
	}
	return Movement{math.Sqrt(moved.Primal), math.Sqrt(moved.Dual)}
}
