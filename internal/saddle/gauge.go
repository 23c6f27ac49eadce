package saddle

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Gauge estimates a point's errors in the units of the model as read, at the
// cost of about two iterations. It steers a run; only residual.Check can call a point optimal.
type Gauge struct {
	team    *kernel.Team
	norms   residual.Norms
	columns columnErrors
	rows    rowErrors

	rowScaledNorm float64 // ‖A·diag(Column)‖_F
}

// Reading is what a Gauge finds.
type Reading struct {
	residual.Errors

	// Rounding bounds the part of Primal that the exact check may put down to rounding.
	Rounding float64

	// Doubt is the violations, each priced by its multiplier. The gap can miss that much of the objective's error.
	Doubt float64
}

// NewGauge returns a gauge that runs on the team. The norms are those of the model as read.
func NewGauge(m *Model, team *kernel.Team, norms residual.Norms) *Gauge {
	p := m.problem
	g := &Gauge{team: team, norms: norms}
	g.columns = columnErrors{model: m, unscale: m.Columns.Arrange(func(j int) float64 { return 1 / m.factors.Column[j] })}
	g.rows = rowErrors{model: m, unscale: m.Rows.Arrange(func(i int) float64 { return 1 / m.factors.Row[i] })}
	g.columns.product.Out, g.rows.product.Out = m.Columns.NewVector(), m.Rows.NewVector()
	for j, factor := range m.factors.Column {
		_, values := p.Column(j)
		for _, value := range values {
			g.rowScaledNorm += (value * factor) * (value * factor)
		}
	}
	g.rowScaledNorm = math.Sqrt(g.rowScaledNorm)
	return g
}

// The sums of the two passes.
const (
	squaredViolation = iota
	dualTerms
	primalTerms
	squaredX
	doubt
)

// Read measures a point whose x is within its bounds and whose y has admissible signs.
func (g *Gauge) Read(point restart.Point) Reading {
	m := g.rows.model
	g.columns.x, g.columns.product.In = point.X, point.Y
	g.rows.y, g.rows.product.In = point.Y, point.X
	columns, rows := g.team.Sum(m.Columns, &g.columns), g.team.Sum(m.Rows, &g.rows)
	sign, offset := m.problem.Sense.Sign(), m.problem.Offset
	return Reading{
		Errors: residual.Errors{
			Objective:     offset + sign*columns[primalTerms],
			DualObjective: offset + sign*(columns[dualTerms]+rows[dualTerms]),
			Primal:        math.Sqrt(rows[squaredViolation]),
			Dual:          math.Sqrt(columns[squaredViolation]),
			Norms:         g.norms,
		},
		Rounding: residual.Rounding * g.rowScaledNorm * math.Sqrt(columns[squaredX]), // by Cauchy–Schwarz
		Doubt:    math.Abs(columns[doubt]) + math.Abs(rows[doubt]),
	}
}

type columnErrors struct {
	model      *Model
	product    kernel.Product
	x, unscale []float64
}

func (p *columnErrors) Run(b *kernel.Block) kernel.Sums {
	p.product.Run(b)
	m := p.model
	x, aty, unscale := b.Of(p.x), b.Of(p.product.Out), b.Of(p.unscale)
	lower, upper := b.Of(m.ColumnLower), b.Of(m.ColumnUpper)
	var violations, dual, primal, squares, priced float64
	for j, cost := range b.Of(m.Cost) {
		reduced := cost - aty[j]
		term, carried := residual.DualTerm(lp.Minimize, reduced, lower[j], upper[j])
		dual += term
		if !carried {
			violation := reduced * unscale[j]
			violations, priced = violations+violation*violation, priced+reduced*x[j]
		}
		primal += cost * x[j]
		squares += x[j] * x[j]
	}
	return kernel.Sums{squaredViolation: violations, dualTerms: dual, primalTerms: primal, squaredX: squares, doubt: priced}
}

type rowErrors struct {
	model      *Model
	product    kernel.Product
	y, unscale []float64
}

func (p *rowErrors) Run(b *kernel.Block) kernel.Sums {
	p.product.Run(b)
	y, unscale := b.Of(p.y), b.Of(p.unscale)
	lower, upper := b.Of(p.model.RowLower), b.Of(p.model.RowUpper)
	var violations, dual, priced float64
	for i, activity := range b.Of(p.product.Out) {
		excess := activity - min(max(activity, lower[i]), upper[i])
		violation := excess * unscale[i]
		violations, priced = violations+violation*violation, priced+excess*y[i]
		term, _ := residual.DualTerm(lp.Minimize, y[i], lower[i], upper[i])
		dual += term
	}
	return kernel.Sums{squaredViolation: violations, dualTerms: dual, doubt: priced}
}
