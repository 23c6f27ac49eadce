// Package extragradient is Korpelevich's method, as the paper's appendix restarts it.
package extragradient

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

// Method steps from u twice, the second time with the gradient g at the midpoint v:
//
//	v ← project(u − γ·g(u)),  u ← project(u − γ·g(v)),  with γ‖A‖₂ < 1.
//
// The output is the mean of the midpoints, for which the O(1/t) bound holds.
type Method struct {
	saddle.Averaging
	iterate, midpoint restart.Point
}

// New returns the method, to be given steps and initialised.
func New(space saddle.Space, lastOnly bool) *Method {
	return &Method{saddle.Averaging{Epoch: saddle.NewEpoch(space), LastOnly: lastOnly}, space.NewPoint(), space.NewPoint()}
}

// Initialize implements restart.Method.
func (m *Method) Initialize(from restart.Point) {
	m.Begin(from)
	m.iterate.Set(from)
	m.midpoint.Set(from)
}

// Advance implements restart.Method.
func (m *Method) Advance(ctx context.Context, steps int) int {
	u, v := m.iterate, m.midpoint
	return restart.Repeat(ctx, steps, func() {
		m.StepPrimal(saddle.HalfStep{From: u.X, Other: u.Y, Next: v.X, Keep: m.Keep()})
		m.StepDual(saddle.HalfStep{From: u.Y, Other: u.X, Next: v.Y, Keep: m.Keep()})
		m.Primal(saddle.HalfStep{From: u.X, Other: v.Y, Next: u.X, Step: m.Steps.Primal})
		m.Dual(saddle.HalfStep{From: u.Y, Other: v.X, Next: u.Y, Step: m.Steps.Dual})
		m.T++
	})
}

// Projected is the last midpoint.
func (m *Method) Projected() restart.Point { return m.midpoint }

// Expose implements saddle.Stateful.
func (m *Method) Expose(s *saddle.State) {
	m.Averaging.Expose(s)
	s.Vectors = append(s.Vectors, m.iterate.X, m.iterate.Y, m.midpoint.X, m.midpoint.Y)
}
