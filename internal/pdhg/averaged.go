// Package pdhg has two forms of the primal-dual hybrid gradient method:
// the paper's, which averages, and reflected Halpern PDHG.
package pdhg

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

// Averaged is the paper's PDHG. From x̂ = x at the restart, a step is
//
//	y ← dual(y, x̂),  x⁺ ← primal(x, y),  x̂ ← 2x⁺ − x,
//
// and the output is the mean of the iterates since the restart.
type Averaged struct {
	saddle.Averaging
	iterate   restart.Point
	reflected []float64
}

// NewAveraged returns the method, to be given steps and initialised.
func NewAveraged(space saddle.Space, lastOnly bool) *Averaged {
	return &Averaged{saddle.Averaging{Epoch: saddle.NewEpoch(space), LastOnly: lastOnly}, space.NewPoint(), space.Columns.NewVector()}
}

// Initialize implements restart.Method.
func (a *Averaged) Initialize(from restart.Point) {
	a.Begin(from)
	a.iterate.Set(from)
	copy(a.reflected, from.X)
}

// Advance implements restart.Method.
func (a *Averaged) Advance(ctx context.Context, steps int) int {
	x, y := a.iterate.X, a.iterate.Y
	return restart.Repeat(ctx, steps, func() {
		a.StepDual(saddle.HalfStep{From: y, Other: a.reflected, Next: y, Keep: a.Keep()})
		a.StepPrimal(saddle.HalfStep{From: x, Other: y, Next: x, Reflected: a.reflected, Keep: a.Keep()})
		a.T++
	})
}

// Projected is the last iterate.
func (a *Averaged) Projected() restart.Point { return a.iterate }

// Expose implements saddle.Stateful.
func (a *Averaged) Expose(s *saddle.State) {
	a.Averaging.Expose(s)
	s.Vectors = append(s.Vectors, a.iterate.X, a.iterate.Y, a.reflected)
}
