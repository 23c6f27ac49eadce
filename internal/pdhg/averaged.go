package pdhg

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/restart"
)

// averaged is the paper's PDHG. From x̂ = x at the restart, a step is
//
//	y ← dual(y, x̂),  x⁺ ← primal(x, y),  x̂ ← 2x⁺ − x,
//
// and the output is the mean of the iterates since the restart.
type averaged struct {
	Averaging
	iterate   restart.Point
	reflected []float64
}

func newAveraged(space Space, lastOnly bool) *averaged {
	return &averaged{Averaging{Epoch: NewEpoch(space), LastOnly: lastOnly}, space.NewPoint(), space.Columns.NewVector()}
}

// Initialize implements restart.Method.
func (a *averaged) Initialize(from restart.Point) {
	a.Begin(from)
	a.iterate.Set(from)
	copy(a.reflected, from.X)
}

// Advance implements restart.Method.
func (a *averaged) Advance(ctx context.Context, steps int) int {
	x, y := a.iterate.X, a.iterate.Y
	return restart.Repeat(ctx, steps, func() {
		a.StepDual(HalfStep{From: y, Other: a.reflected, Next: y, Keep: a.Keep()})
		a.StepPrimal(HalfStep{From: x, Other: y, Next: x, Reflected: a.reflected, Keep: a.Keep()})
		a.T++
	})
}

// Projected is the last iterate.
func (a *averaged) Projected() restart.Point { return a.iterate }

// Expose implements Stateful.
func (a *averaged) Expose(s *State) {
	a.Averaging.Expose(s)
	s.Vectors = append(s.Vectors, a.iterate.X, a.iterate.Y, a.reflected)
}
