// Package kkt estimates the KKT errors of an iterate on the tuned kernels, at the cost of about two iterations.
// An estimate steers a run. Only package residual can call a point optimal.
package kkt

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Estimator measures points of a scaled model in the units of the model as read.
type Estimator struct {
	executor kernel.Executor
	norms    residual.Norms
	columns  columnErrors
	rows     rowErrors

	rowScaledNorm float64 // ‖A·diag(Column)‖_F
}

// Estimate is what an Estimator finds.
type Estimate struct {
	residual.Errors

	// Rounding bounds the part of Primal that the exact check may put down to rounding.
	Rounding float64

	// ObjectiveError is the objective error estimate: the violations, each times its multiplier. The gap can miss that much.
	ObjectiveError float64

	// Scaled are the norms of the point and of its violations, in the scaled model.
	Scaled Sizes

	// Products are Aᵀy in X, and Ax in Y. They are the estimator's, and valid until it measures again.
	Products restart.Point
}

// Sizes are the norms of x and y, and of the row and dual violations.
type Sizes struct {
	X, Y, Primal, Dual float64
}

// NewEstimator returns an estimator for a model. The norms are those of the model as read.
func NewEstimator(m *saddle.Model, executor kernel.Executor, norms residual.Norms) *Estimator {
	p := m.Problem
	e := &Estimator{executor: executor, norms: norms}
	e.columns = columnErrors{model: m, unscale: m.Columns.Arrange(func(j int) float64 { return 1 / m.Factors.Column[j] })}
	e.rows = rowErrors{model: m, unscale: m.Rows.Arrange(func(i int) float64 { return 1 / m.Factors.Row[i] })}
	e.columns.product.Out, e.rows.product.Out = m.Columns.NewVector(), m.Rows.NewVector()
	for j, factor := range m.Factors.Column {
		_, values := p.Column(j)
		for _, value := range values {
			e.rowScaledNorm += (value * factor) * (value * factor)
		}
	}
	e.rowScaledNorm = math.Sqrt(executor.Reduce(kernel.Add, e.rowScaledNorm))
	return e
}

// The sums of the two passes.
const (
	squaredViolation = iota
	dualTerms
	primalTerms
	squaredPoint
	squaredScaledViolation
	pricedViolation
)

// Measure takes a point whose x is within its bounds and whose y has admissible signs.
func (e *Estimator) Measure(point restart.Point) Estimate {
	m := e.rows.model
	e.columns.x, e.columns.product.In = point.X, point.Y
	e.rows.y, e.rows.product.In = point.Y, point.X
	columns, rows := e.executor.Sum(m.Columns, &e.columns), e.executor.Sum(m.Rows, &e.rows)
	sign, offset := m.Problem.Sense.Sign(), m.Problem.Offset
	return Estimate{
		Errors: residual.Errors{
			Objective:     offset + sign*columns[primalTerms],
			DualObjective: offset + sign*(columns[dualTerms]+rows[dualTerms]),
			Primal:        math.Sqrt(rows[squaredViolation]),
			Dual:          math.Sqrt(columns[squaredViolation]),
			Norms:         e.norms,
		},
		Rounding:       residual.Rounding * e.rowScaledNorm * math.Sqrt(columns[squaredPoint]), // by Cauchy–Schwarz
		ObjectiveError: columns[pricedViolation] + rows[pricedViolation],
		Scaled: Sizes{
			X: math.Sqrt(columns[squaredPoint]), Primal: math.Sqrt(rows[squaredScaledViolation]),
			Y: math.Sqrt(rows[squaredPoint]), Dual: math.Sqrt(columns[squaredScaledViolation]),
		},
		Products: restart.Point{X: e.columns.product.Out, Y: e.rows.product.Out},
	}
}

type columnErrors struct {
	model      *saddle.Model
	product    kernel.Product
	x, unscale []float64
}

func (p *columnErrors) Operand() *[]float64 { return &p.product.In }

func (p *columnErrors) Run(b *kernel.Block) kernel.Sums {
	p.product.Run(b)
	m := p.model
	x, aty, unscale := b.Of(p.x), b.Of(p.product.Out), b.Of(p.unscale)
	lower, upper := b.Of(m.ColumnLower), b.Of(m.ColumnUpper)
	var violations, dual, primal, squares, scaled, priced float64
	for j, cost := range b.Of(m.Cost) {
		reduced := cost - aty[j]
		term, allowed := residual.DualTerm(lp.Minimize, reduced, lower[j], upper[j])
		dual += term
		if !allowed {
			violation := reduced * unscale[j]
			violations, scaled, priced = violations+violation*violation, scaled+reduced*reduced, priced+math.Abs(reduced*x[j])
		}
		primal += cost * x[j]
		squares += x[j] * x[j]
	}
	return kernel.Sums{
		squaredViolation: violations, dualTerms: dual, primalTerms: primal,
		squaredPoint: squares, squaredScaledViolation: scaled, pricedViolation: priced,
	}
}

type rowErrors struct {
	model      *saddle.Model
	product    kernel.Product
	y, unscale []float64
}

func (p *rowErrors) Operand() *[]float64 { return &p.product.In }

func (p *rowErrors) Run(b *kernel.Block) kernel.Sums {
	p.product.Run(b)
	y, unscale := b.Of(p.y), b.Of(p.unscale)
	lower, upper := b.Of(p.model.RowLower), b.Of(p.model.RowUpper)
	var violations, dual, squares, scaled, priced float64
	for i, activity := range b.Of(p.product.Out) {
		excess := activity - min(max(activity, lower[i]), upper[i])
		violation := excess * unscale[i]
		violations, scaled, priced = violations+violation*violation, scaled+excess*excess, priced+math.Abs(excess*y[i])
		squares += y[i] * y[i]
		term, _ := residual.DualTerm(lp.Minimize, y[i], lower[i], upper[i])
		dual += term
	}
	return kernel.Sums{squaredViolation: violations, dualTerms: dual, squaredPoint: squares, squaredScaledViolation: scaled, pricedViolation: priced}
}
