package regress

import (
	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/regress/agd"
)

// whole is the problem itself as an agd.Function, in the kernel's order. An image is the predictions.
type whole struct {
	*Problem
	layout         *kernel.Layout
	executor       kernel.Executor
	labels, slopes []float64
}

func newWhole(p *Problem, threads int) *whole {
	layout := kernel.NewProductLayout(p.a, 1)
	labels := layout.Rows.Arrange(func(i int) float64 { return p.labels[i] })
	return &whole{p, layout, kernel.NewTeam(layout, threads), labels[:len(p.labels)], layout.Rows.NewVector()}
}

func (w *whole) NewPoint() agd.Point {
	return agd.Point{X: w.layout.Columns.NewVector(), Image: w.layout.Rows.NewVector()}
}

func (w *whole) Map(p agd.Point) { w.executor.Multiply(w.layout.Rows, p.Image, p.X) }

func (w *whole) Value(p agd.Point) float64 {
	sum := w.lambda * floats.Norm(p.X, 1)
	for i, label := range w.labels {
		sum += w.loss.value(p.Image[i], label)
	}
	return sum
}

func (w *whole) Gradient(out []float64, at agd.Point) {
	for i, label := range w.labels {
		w.slopes[i] = w.loss.slope(at.Image[i], label)
	}
	w.executor.Multiply(w.layout.Columns, out, w.slopes)
}

func (w *whole) Divergence(to, from agd.Point) (sum float64) {
	for i := range w.labels {
		sum += w.loss.divergence(to.Image[i]-from.Image[i], w.slopes[i])
	}
	return sum
}

func (w *whole) Prox(x []float64, step float64) {
	for j := range x {
		x[j] = shrink(x[j], step*w.lambda)
	}
}
