package pdhg

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/restart"
)

// Epoch is the state that every saddle-point method keeps between two restarts.
type Epoch struct {
	Space
	Steps Steps

	T      int           // steps since the restart
	Anchor restart.Point // the restart point
	Out    restart.Point
	moved  Movement // from Anchor to Out
}

// NewEpoch returns an epoch that is yet to begin.
func NewEpoch(space Space) Epoch {
	return Epoch{Space: space, Anchor: space.NewPoint(), Out: space.NewPoint()}
}

// Begin puts the anchor and the output at a point.
func (e *Epoch) Begin(from restart.Point) {
	e.T, e.moved = 0, Movement{}
	e.Anchor.Set(from)
	e.Out.Set(from)
}

// Weight is t/(t+1): the share of the reflection in Halpern's zᵗ, and of the old mean after t steps.
func Weight(t int) float64 { return float64(t) / float64(t+1) }

// StepPrimal takes a half step whose running mean is the output.
func (e *Epoch) StepPrimal(h HalfStep) {
	h.Step, h.Mean, h.Anchor = e.Steps.Primal, e.Out.X, e.Anchor.X
	e.moved.Primal = e.Primal(h)
}

// StepDual takes a half step whose running mean is the output.
func (e *Epoch) StepDual(h HalfStep) {
	h.Step, h.Mean, h.Anchor = e.Steps.Dual, e.Out.Y, e.Anchor.Y
	e.moved.Dual = e.Dual(h)
}

// SetSteps sets the steps for the next epoch.
func (e *Epoch) SetSteps(steps Steps) { e.Steps = steps }

// Start is the restart point.
func (e *Epoch) Start() restart.Point { return e.Anchor }

// Output implements restart.Method.
func (e *Epoch) Output() restart.Point { return e.Out }

// Movement is from the start of the epoch to Output.
func (e *Epoch) Movement() Movement { return e.moved }

// Distance implements restart.Method, in the norm √(‖x‖²/τ + ‖y‖²/σ).
func (e *Epoch) Distance() float64 {
	return math.Hypot(e.moved.Primal/math.Sqrt(e.Steps.Primal), e.moved.Dual/math.Sqrt(e.Steps.Dual))
}

// Rate implements restart.Method: φ(t) = t.
func (*Epoch) Rate(t int) float64 { return float64(t) }

// Beta implements restart.Method.
func (*Epoch) Beta() float64 { return 0.5 }
