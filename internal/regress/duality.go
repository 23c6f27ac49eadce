package regress

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/restart/gap"
)

// evaluation is the problem at one point. It uses plain loops over the data, and not the tuned kernels.
type evaluation struct {
	x        []float64
	slopes   []float64 // of each sample's loss
	gradient []float64 // of their sum
	gap.Bounds
}

// evaluate bounds the optimum from below by the dual problem: maximise Σᵢ dualᵢ(θᵢ) subject
// to ‖Aᵀθ‖∞ ≤ λ. The slopes become such a θ once they are scaled down far enough.
func (p *Problem) evaluate(x []float64) *evaluation {
	e := &evaluation{x: x, slopes: p.predict(x), gradient: make([]float64, len(x))}
	e.Upper = p.lambda * floats.Norm(x, 1)
	for i, prediction := range e.slopes {
		e.Upper += p.loss.value(prediction, p.labels[i])
		e.slopes[i] = p.loss.slope(prediction, p.labels[i])
	}
	p.a.MulVecTo(e.gradient, true, e.slopes)
	scale := min(1, p.lambda/floats.Norm(e.gradient, math.Inf(1)))
	for i, slope := range e.slopes {
		e.Lower += p.loss.dual(scale*slope, p.labels[i])
	}
	// The slopes are rounded, and the scale passes that on magnified by 1/λ.
	e.Unit, e.Size = e.Upper, e.Upper+floats.Norm(x, 1)*floats.Norm(p.labels, 2)
	return e
}

// predict is Ax, at the cost of x's nonzeros alone.
func (p *Problem) predict(x []float64) []float64 {
	predictions := make([]float64, len(p.labels))
	for j, weight := range x {
		if weight != 0 {
			samples, values := p.column(j)
			for k, i := range samples {
				predictions[i] += weight * values[k]
			}
		}
	}
	return predictions
}

// Objective is that of weights on the preprocessed columns.
func (p *Problem) Objective(x []float64) float64 { return p.evaluate(x).Upper }
