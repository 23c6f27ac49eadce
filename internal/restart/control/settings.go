// Package control says how long a restarted run goes on, for every problem family:
// its tolerance and limits, the steps between two tests, and when it has stalled.
package control

import (
	"context"
	"errors"
	"math"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart"
)

const (
	// Unlimited is the IterationLimit that never strikes.
	Unlimited = -1

	// ShortestBatch is the least number of steps between two tests, and between two
	// samples. A test with its sample costs about as much as three steps.
	ShortestBatch = 40
)

// Settings steer a run. A time limit is the deadline of its context.
type Settings struct {
	Tolerance      float64
	IterationLimit int
	Threads        int // at most; 0 is automatic
	Restart        restart.Rule

	// Paper runs the paper's method and nothing more, with a test for a restart at every step.
	Paper bool
}

// Default is where every family starts.
func Default() Settings {
	return Settings{Tolerance: 1e-6, IterationLimit: Unlimited, Restart: restart.Rule{Kind: restart.Adaptive}}
}

// AsInPaper sets Paper, under which the adaptive rule is the paper's own.
func (s Settings) AsInPaper() Settings {
	s.Paper = true
	if s.Restart.Kind == restart.Adaptive {
		s.Restart.Kind = restart.Distance
	}
	return s
}

// Batch grows like √t, which balances the cost of tests against that of a late restart.
func (s Settings) Batch(state restart.State) int {
	steps := max(ShortestBatch, int(2*math.Sqrt(float64(state.Steps))))
	if s.Paper || s.Restart.Kind == restart.Function {
		steps = 1
	}
	if s.IterationLimit != Unlimited {
		steps = min(steps, s.IterationLimit-state.Iterations)
	}
	return steps
}

// LimitReached is the status of the limit or interrupt that has struck, or empty.
func (s Settings) LimitReached(ctx context.Context, state restart.State) lp.Status {
	if err := ctx.Err(); err != nil {
		return StatusOf(err)
	}
	if s.IterationLimit != Unlimited && state.Iterations >= s.IterationLimit {
		return lp.IterationLimit
	}
	return ""
}

// StatusOf is the status of a run that an error ended: that of its context, or else a numerical one. No error gives "".
func StatusOf(err error) lp.Status {
	switch {
	case err == nil:
		return ""
	case errors.Is(err, context.DeadlineExceeded):
		return lp.TimeLimit
	case errors.Is(err, context.Canceled):
		return lp.Interrupted
	}
	return lp.NumericalError
}
