package saddle

import (
	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/presolve/scale"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Part is the LP that a selection leaves. It is scaled anew, which lengthens the steps of the lines that have lost entries.
type Part struct {
	*Model
	whole         *Model
	columns, rows embedding
	rest          restart.Point // of the whole: the values of the lines that are left out
}

// embedding has, for each position of a part, its position in the whole and the factor that leads there.
type embedding struct {
	places  []int32
	factors []float64
}

func newEmbedding(side *kernel.Side, places []int32, factors []float64) embedding {
	e := embedding{make([]int32, len(places)), side.Arrange(func(line int) float64 { return factors[line] })}
	for position, line := range side.Order {
		e.places[position] = places[line]
	}
	return e
}

// Part builds the part for a selection.
func (m *Model) Part(s Selection) *Part {
	if s.Whole() {
		return &Part{Model: m, whole: m}
	}
	part := &Part{whole: m, rest: m.NewPoint()}
	for j, standing := range s.Columns {
		if part.rest.X[j] = m.ColumnLower[j]; standing == AtUpper {
			part.rest.X[j] = m.ColumnUpper[j]
		}
	}
	p, columns, rows := m.extract(s, part.rest.X)
	factors := scale.Balance(p)
	part.Model = NewModel(p, factors)
	part.columns, part.rows = newEmbedding(part.Columns, columns, factors.Column), newEmbedding(part.Rows, rows, factors.Row)
	return part
}

// extract returns the kept lines as scaled, in the model's own order, and their positions.
func (m *Model) extract(s Selection, rest []float64) (p *lp.Problem, columns, rows []int32) {
	p = &lp.Problem{}
	rowOf := make([]int, len(s.Rows))
	for i, position := range m.Rows.Positions() {
		if rowOf[i] = -1; s.Rows[position] == Kept {
			rowOf[i], rows = len(rows), append(rows, position)
			p.RowLower, p.RowUpper = append(p.RowLower, m.RowLower[position]), append(p.RowUpper, m.RowUpper[position])
		}
	}
	var a lp.Columns
	for j, position := range m.Columns.Positions() {
		kept, x := s.Columns[position] == Kept, rest[position]
		if !kept && x == 0 {
			continue
		}
		index, values := m.problem.Column(j)
		for k, i := range index {
			switch row, value := rowOf[i], m.factors.Row[i]*values[k]*m.factors.Column[j]; {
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
	p.A = a.Matrix(len(rows))
	return p, columns, rows
}

// Restrict maps a point of the whole to the part.
func (p *Part) Restrict(point restart.Point) restart.Point {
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

// Lift maps a point of the part to the whole. The result is valid until the next Lift.
func (p *Part) Lift(point restart.Point) restart.Point {
	if p.Model == p.whole {
		return point
	}
	for k, place := range p.columns.places {
		switch x := point.X[k]; {
		case x <= p.ColumnLower[k]:
			p.rest.X[place] = p.whole.ColumnLower[place]
		case x >= p.ColumnUpper[k]:
			p.rest.X[place] = p.whole.ColumnUpper[place]
		default:
			p.rest.X[place] = x * p.columns.factors[k]
		}
	}
	for k, place := range p.rows.places {
		p.rest.Y[place] = point.Y[k] * p.rows.factors[k]
	}
	return p.rest
}

// Tilt is the factor that turns a ratio of steps in the whole into one in the part, judged by a move in the whole.
func (p *Part) Tilt(from, to restart.Point) float64 {
	inPart, inWhole := movementOf(p.Restrict(from), p.Restrict(to)), movementOf(from, to)
	if !isOrdinary(inPart.Primal) || !isOrdinary(inPart.Dual) {
		return 1
	}
	root := inPart.Primal / inWhole.Primal * inWhole.Dual / inPart.Dual
	return root * root
}

func movementOf(from, to restart.Point) Movement {
	return Movement{floats.Distance(from.X, to.X, 2), floats.Distance(from.Y, to.Y, 2)}
}
