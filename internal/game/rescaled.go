package game

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/restart"
)

const (
	// leastScaledNorm keeps the step moderate where centring leaves nothing of the scaled payoffs.
	leastScaledNorm = 1e-3

	// A restart changes the step ratio by at most this factor, after raising it to the power ratioMemory.
	mostRatioChange = 100
	ratioMemory     = 0.9
)

// rescaled runs a method in the variables x/c and y/r, with new factors c and r and a new step ratio at each restart.
// The points of its Initialize and Output are probabilities.
type rescaled struct {
	pdhg.Method
	step    float64 // √(τσ)·‖A‖₂
	ratio   float64 // τ/σ
	scaling *scaling
	product *scaledProduct
	norm    func() (float64, error)
	point   restart.Point
}

func newRescaled(ctx context.Context, s *scaling, layout *kernel.Layout, executor kernel.Executor, settings Settings) *rescaled {
	product := &scaledProduct{Executor: executor, layout: layout, column: newFactors(layout.Columns), row: newFactors(layout.Rows)}
	space := pdhg.Space{Layout: layout, Executor: product, Projector: &players{
		column: newPlayer(layout.Columns, product, &weightedSimplex{weights: product.column.values}),
		row:    newPlayer(layout.Rows, product, &weightedSimplex{weights: product.row.values}),
	}}
	return &rescaled{
		Method: settings.Method.New(space, settings.Restart.Kind), step: settings.Method.Step(), ratio: 1,
		scaling: s, product: product, point: space.NewPoint(),
		norm: func() (float64, error) { return kernel.Norm(ctx, layout, centredProduct{product}) },
	}
}

// Initialize implements restart.Method.
func (r *rescaled) Initialize(from restart.Point) {
	p := r.product
	row, column := r.scaling.factors(restore(p.layout, from))
	p.row.set(p.layout.Rows, row)
	p.column.set(p.layout.Columns, column)

	r.ratio = nextRatio(r.ratio, r.Movement())
	var size float64 // stays 0 if the context has ended, so that the run's last step leaves the point where it is
	if norm, err := r.norm(); err == nil {
		size = r.step / max(norm, leastScaledNorm)
	}
	r.SetSteps(pdhg.NewSteps(size, r.ratio))

	p.column.divide(r.point.X, from.X)
	p.row.divide(r.point.Y, from.Y)
	r.Method.Initialize(r.point)
}

// nextRatio goes half way, in logarithms, to (‖Δx‖/‖Δy‖)², as PDLP does. That speeds up a player who
// drifts along payoffs that are nearly equal. The pull toward 1 keeps the ratio from running away.
func nextRatio(ratio float64, moved pdhg.Movement) float64 {
	if moved == (pdhg.Movement{}) {
		return ratio
	}
	change := moved.Primal / moved.Dual / math.Sqrt(ratio)
	return math.Pow(ratio, ratioMemory) * min(max(change, 1.0/mostRatioChange), mostRatioChange)
}

// Output implements restart.Method. It makes each sum 1, since a large value would magnify the projection's rounding.
func (r *rescaled) Output() restart.Point {
	scaled := r.Method.Output()
	x, y := r.product.column.multiply(r.point.X, scaled.X), r.product.row.multiply(r.point.Y, scaled.Y)
	floats.Scale(1/floats.Sum(x), x)
	floats.Scale(1/floats.Sum(y), y)
	return r.point
}
