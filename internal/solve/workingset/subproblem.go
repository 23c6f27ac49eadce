package workingset

import (
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/kernel/ranks"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Subproblem is the LP that a selection leaves. It is scaled anew, which lengthens the steps of the rows and columns that have lost entries.
type Subproblem struct {
	*saddle.Model
	whole         *saddle.Model
	columns, rows embedding
	view          restart.Point // of the whole; its dropped entries never change
}

// embedding has, for each position of a subproblem, its position in the whole and the factor that leads there.
type embedding struct {
	places  []int32
	factors []float64
}

func newEmbedding(side *kernel.Side, places []int32, factors []float64) embedding {
	e := embedding{make([]int32, len(places)), side.Arrange(func(k int) float64 { return factors[k] })}
	for position, k := range side.Order {
		e.places[position] = places[k]
	}
	return e
}

func newSubproblem(m *saddle.Model, s Selection, threads int) *Subproblem {
	if s.Whole() {
		return &Subproblem{Model: m, whole: m}
	}
	sub := &Subproblem{whole: m, view: m.NewPoint()}
	for j, status := range s.Columns {
		if sub.view.X[j] = m.ColumnLower[j]; status == AtUpper {
			sub.view.X[j] = m.ColumnUpper[j]
		}
	}
	p, columns, rows := extract(m, s, sub.view.X)
	factors := scale.Balance(p)
	sub.Model = saddle.NewModel(p, factors, threads)
	sub.columns, sub.rows = newEmbedding(sub.Columns, columns, factors.Column), newEmbedding(sub.Rows, rows, factors.Row)
	return sub
}

// extract returns the kept rows and columns as scaled, in the model's own order, and their positions. Dropped columns are fixed at their values in rest.
func extract(m *saddle.Model, s Selection, rest []float64) (p *lp.Problem, columns, rows []int32) {
	keptRows, keptColumns := s.keptRows(m), countKept(s.Columns)
	p, rowOf, rows := extractRows(m, keptRows)
	room := func() []float64 { return make([]float64, 0, keptColumns) }
	p.Cost, p.ColumnLower, p.ColumnUpper, columns = room(), room(), room(), make([]int32, 0, keptColumns)
	var a lp.Columns
	a.Grow(keptColumns, s.entries(m, keptRows))
	for j, position := range m.Columns.Positions() {
		kept, x := s.Columns[position] == Kept, rest[position]
		if !kept && x == 0 {
			continue
		}
		index, values := m.Problem.Column(j)
		for k, i := range index {
			switch row, value := rowOf[i], m.Factors.Row[i]*values[k]*m.Factors.Column[j]; {
			case row < 0:
			case kept:
				a.Add(row, value)
			default:
				p.RowLower[row], p.RowUpper[row] = p.RowLower[row]-value*x, p.RowUpper[row]-value*x
			}
		}
		if kept {
			a.End()
			columns, p.Cost = append(columns, position), append(p.Cost, m.Cost[position])
			p.ColumnLower, p.ColumnUpper = append(p.ColumnLower, m.ColumnLower[position]), append(p.ColumnUpper, m.ColumnUpper[position])
		}
	}
	p.A = a.Matrix(len(p.RowLower))
	p.Share.Join(ranks.Add, p.RowLower)
	p.Share.Join(ranks.Add, p.RowUpper)
	return p, columns, rows
}

// extractRows returns a problem with the kept rows, the new number of each row or −1, and the positions of the rank's own.
// The bounds of a copy start at 0, so that they add up to what its columns take from the owner's.
func extractRows(m *saddle.Model, kept []uint8) (p *lp.Problem, rowOf []int, rows []int32) {
	rowOf, count := make([]int, len(kept)), 0
	for i, one := range kept {
		if rowOf[i] = -1; one == 1 {
			rowOf[i], count = count, count+1
		}
	}
	p = &lp.Problem{RowLower: make([]float64, count), RowUpper: make([]float64, count), Share: m.Problem.Share.Restrict(rowOf)}
	for i, position := range m.Rows.Positions() {
		if row := rowOf[i]; row >= 0 {
			p.RowLower[row], p.RowUpper[row], rows = m.RowLower[position], m.RowUpper[position], append(rows, position)
		}
	}
	return p, rowOf, rows
}

// Restrict maps a point of the whole to the subproblem. Where nothing is dropped, the result is the point itself.
func (p *Subproblem) Restrict(point restart.Point) restart.Point {
	if p.Model == p.whole {
		return point
	}
	restricted := p.NewPoint()
	for k, place := range p.columns.places {
		restricted.X[k] = point.X[place] / p.columns.factors[k]
	}
	for k, place := range p.rows.places {
		restricted.Y[k] = point.Y[place] / p.rows.factors[k]
	}
	return restricted
}

// Lift maps a point of the subproblem to the whole. Where nothing is dropped, the result is the point itself. Otherwise it is new.
func (p *Subproblem) Lift(point restart.Point) restart.Point {
	if p.Model == p.whole {
		return point
	}
	return p.liftInto(p.view.CloneInto(restart.Point{}), point)
}

// View is Lift without an allocation. The result is valid until the next View, and while the point does not change.
func (p *Subproblem) View(point restart.Point) restart.Point {
	if p.Model == p.whole {
		return point
	}
	return p.liftInto(p.view, point)
}

func (p *Subproblem) liftInto(lifted, point restart.Point) restart.Point {
	for k, place := range p.columns.places {
		switch x := point.X[k]; {
		case x <= p.ColumnLower[k]:
			lifted.X[place] = p.whole.ColumnLower[place]
		case x >= p.ColumnUpper[k]:
			lifted.X[place] = p.whole.ColumnUpper[place]
		default:
			lifted.X[place] = x * p.columns.factors[k]
		}
	}
	for k, place := range p.rows.places {
		lifted.Y[place] = point.Y[k] * p.rows.factors[k]
	}
	return lifted
}

// ratioFactor turns a step ratio of the whole into one of the subproblem, judged by a move in the whole.
func (p *Subproblem) ratioFactor(e kernel.Executor, from, to restart.Point) float64 {
	inside, whole := pdhg.MovementOf(e, p.Restrict(from), p.Restrict(to)), pdhg.MovementOf(e, from, to)
	if !(inside.Primal > 0 && inside.Dual > 0 && whole.Primal > 0 && whole.Dual > 0) {
		return 1
	}
	root := inside.Primal / whole.Primal * whole.Dual / inside.Dual
	return root * root
}
