package workingset

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Status says whether a row or column is in the working set and, if not, why it was dropped.
type Status uint8

// A row that is left out has a dual of zero.
const (
	Kept Status = iota
	AtLower
	AtUpper
	Slack
)

// Selection is a working set, by position. The zero Selection keeps the whole model.
type Selection struct {
	Columns, Rows []Status
}

// Whole reports whether every row and column is kept.
func (s Selection) Whole() bool { return s.Columns == nil && s.Rows == nil }

// include also keeps what another selection keeps.
func (s Selection) include(other Selection) {
	include := func(own, others []Status) {
		for k, status := range others {
			if status == Kept {
				own[k] = Kept
			}
		}
	}
	include(s.Columns, other.Columns)
	include(s.Rows, other.Rows)
}

// selectUnsettled drops the columns at a bound whose reduced cost, and the rows whose slack, is more than
// margin times both its own change since before and the typical change. The products are Aᵀy and Ax at now.
func selectUnsettled(m *saddle.Model, e kernel.Executor, before, now, products restart.Point, margin float64) Selection {
	changes := m.NewPoint()
	e.Multiply(m.Columns, changes.X, before.Y)
	e.Multiply(m.Rows, changes.Y, before.X)
	s := Selection{make([]Status, len(m.Columns.Order)), make([]Status, len(m.Rows.Order))}

	typical := typicalChange(e, changes.X, products.X)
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
	typical = typicalChange(e, changes.Y, products.Y)
	for i := range s.Rows {
		slack := min(products.Y[i]-m.RowLower[i], m.RowUpper[i]-products.Y[i])
		if now.Y[i] == 0 && before.Y[i] == 0 && slack > margin*max(typical, math.Abs(changes.Y[i])) {
			s.Rows[i] = Slack
		}
	}
	return s
}

// typicalChange turns the values before into changes, and returns their root mean square.
func typicalChange(e kernel.Executor, before, now []float64) float64 {
	floats.Sub(before, now)
	return math.Sqrt(kernel.Dot(e, before, before) / e.Reduce(kernel.Add, float64(len(now))))
}

// work estimates that of an iteration on the selection, as a mean over the ranks.
func (s Selection) work(m *saddle.Model) int {
	g := m.Problem.Ranks()
	return g.Count(kernel.WorkOf(countKept(s.Columns)+countKept(s.Rows), s.entries(m, s.keptRows(m)))) / g.Size()
}

// keptRows has a 1 for each, in the model's own order. That includes a rank's copies.
func (s Selection) keptRows(m *saddle.Model) []uint8 {
	kept := make([]uint8, m.Problem.Rows())
	for position, i := range m.Rows.Order {
		if s.Rows[position] == Kept {
			kept[i] = 1
		}
	}
	ranks.Spread(m.Problem.Share, kept)
	return kept
}

func countKept(statuses []Status) (kept int) {
	for _, status := range statuses {
		if status == Kept {
			kept++
		}
	}
	return kept
}

// entries counts those whose row and column are both kept.
func (s Selection) entries(m *saddle.Model, keptRows []uint8) (entries int) {
	allRows := !slices.Contains(keptRows, 0)
	for position, j := range m.Columns.Order {
		if s.Columns[position] != Kept {
			continue
		}
		rows, _ := m.Problem.Column(int(j))
		if allRows {
			entries += len(rows)
			continue
		}
		for _, i := range rows {
			entries += int(keptRows[i])
		}
	}
	return entries
}

// violations are the norms of the dual violations of the dropped columns, and the violations of the dropped rows.
func (s Selection) violations(m *saddle.Model, e kernel.Executor, products restart.Point) (moved pdhg.Movement) {
	for j, status := range s.Columns {
		if reduced := m.Cost[j] - products.X[j]; status == AtLower && reduced < 0 || status == AtUpper && reduced > 0 {
			moved.Primal += reduced * reduced
		}
	}
	for i, status := range s.Rows {
		if status == Slack {
			activity := products.Y[i]
			violation := activity - min(max(activity, m.RowLower[i]), m.RowUpper[i])
			moved.Dual += violation * violation
		}
	}
	return pdhg.Movement{Primal: math.Sqrt(e.Reduce(kernel.Add, moved.Primal)), Dual: math.Sqrt(e.Reduce(kernel.Add, moved.Dual))}
}
