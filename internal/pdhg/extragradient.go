package pdhg

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/restart"
)

// extragradient is Korpelevich's method, as the paper's appendix restarts it.
// It steps from u twice, the second time with the gradient g at the midpoint v:
//
//	v ← project(u − γ·g(u)),  u ← project(u − γ·g(v)),  with γ‖A‖₂ < 1.
//
// The output is the mean of the midpoints, for which the O(1/t) bound holds.
type extragradient struct {
	Averaging
	iterate, midpoint restart.Point
}

func newExtragradient(space Space, lastOnly bool) *extragradient {
	return &extragradient{Averaging{Epoch: NewEpoch(space), LastOnly: lastOnly}, space.NewPoint(), space.NewPoint()}
}

// Initialize implements restart.Method.
func (m *extragradient) Initialize(from restart.Point) {
	m.Begin(from)
	m.iterate.Set(from)
	m.midpoint.Set(from)
}

// Advance implements restart.Method.
func (m *extragradient) Advance(ctx context.Context, steps int) int {
	u, v := m.iterate, m.midpoint
	return restart.Repeat(ctx, steps, func() {
		m.StepPrimal(HalfStep{From: u.X, Other: u.Y, Next: v.X, Keep: m.Keep()})
		m.StepDual(HalfStep{From: u.Y, Other: u.X, Next: v.Y, Keep: m.Keep()})
		m.Primal(HalfStep{From: u.X, Other: v.Y, Next: u.X, Step: m.Steps.Primal})
		m.Dual(HalfStep{From: u.Y, Other: v.X, Next: u.Y, Step: m.Steps.Dual})
		m.T++
	})
}

// Projected is the last midpoint.
func (m *extragradient) Projected() restart.Point { return m.midpoint }

// Expose implements Stateful.
func (m *extragradient) Expose(s *State) {
	m.Averaging.Expose(s)
	s.Vectors = append(s.Vectors, m.iterate.X, m.iterate.Y, m.midpoint.X, m.midpoint.Y)
}
