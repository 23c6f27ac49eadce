// Package gap restarts a method until a duality gap closes. Games and regressions run on it.
package gap

import (
	"cmp"
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

const defaultRoundingLevel = 1e-12

// Bounds enclose the optimal value of a minimisation.
type Bounds struct {
	Upper, Lower float64
	Unit         float64 // the tolerance bounds Gap/Unit
	Size         float64 // of the terms that were summed, which sets the rounding
}

// Gap is never negative, though rounding may cross the bounds.
func (b Bounds) Gap() float64 { return math.Abs(b.Upper - b.Lower) }

// Residual is the figure that the tolerance bounds.
func (b Bounds) Residual() float64 {
	if b.Gap() == 0 {
		return 0
	}
	return b.Gap() / b.Unit
}

// Within reports whether the bounds meet a tolerance. One that is finer than their last digit proves nothing.
func (b Bounds) Within(tolerance float64) bool {
	return b.Residual() <= tolerance && tolerance*b.Unit >= 0x1p-53*math.Abs(b.Upper)
}

// Sample is the state of a run at one measurement.
type Sample struct {
	Iterations       int
	Restarts         int  // so far, this one included
	Restarting       bool // the method restarts from this point
	ActiveSetChanges int  // so far
	Bounds
}

// Result is how a run ended.
type Result struct {
	Status  lp.Status
	Trouble lp.Trouble
	Point   restart.Point // the best one met; empty if there is none
	Final   Sample        // with the proved bounds of Point

	// LastActiveSetChange is the iteration at which a change was last seen, or 0.
	LastActiveSetChange int
}

// Method is a restart.Method that knows its active set.
type Method interface {
	restart.Method
	ActiveSetChanges() int
}

// Run runs a method until the bounds at its output meet.
type Run struct {
	control.Settings
	Method Method

	// Prove gives bounds from the problem as read. Estimate, if set, is a faster guess at them.
	Prove, Estimate func(restart.Point) Bounds

	// Spacing is the least number of steps between two samples other than restarts. 0 is control.ShortestBatch.
	Spacing int

	// RoundingLevel is the share of its terms' size below which a gap that stalls is put down to rounding. 0 is 1e-12.
	RoundingLevel float64

	// Record, if set, gets every sample as it is taken.
	Record func(Sample)

	result     Result
	progress   control.Progress
	nextSample int
}

// Close runs from a start until the gap is within the tolerance, or a limit strikes.
func (r *Run) Close(ctx context.Context, start restart.Point) Result {
	if r.Estimate == nil {
		r.Estimate = r.Prove
	}
	scheme := restart.Scheme{
		Rule:    r.Restart,
		Batch:   r.Batch,
		Observe: func(state restart.State) bool { return r.observe(ctx, state) },
	}
	scheme.Run(ctx, r.Method, start)
	return r.result
}

func (r *Run) observe(ctx context.Context, state restart.State) (goOn bool) {
	now := &r.result.Final
	if changes := r.Method.ActiveSetChanges(); changes > now.ActiveSetChanges {
		now.ActiveSetChanges, r.result.LastActiveSetChange = changes, state.Iterations
	}
	limit := r.LimitReached(ctx, state)
	if limit == "" && state.Due == "" && state.Iterations < r.nextSample {
		return true
	}
	r.nextSample = state.Iterations + cmp.Or(r.Spacing, control.ShortestBatch)

	now.Iterations, now.Restarts, now.Bounds = state.Iterations, state.Restarts, r.Estimate(r.Method.Output())
	r.judge(limit)
	goOn = r.result.Status == ""
	if now.Restarting = state.Due != "" && goOn; now.Restarting {
		now.Restarts++
	}
	if r.Record != nil {
		r.Record(*now)
	}
	return goOn
}

// judge keeps the best point, and sets the status if the run is over.
func (r *Run) judge(limit lp.Status) {
	result, now := &r.result, r.result.Final
	overflowed := !(now.Gap() <= math.MaxFloat64)
	promising := now.Within(r.Tolerance)
	if !overflowed && (r.progress.Improves(now.Residual(), now.Iterations) || promising) {
		result.Point = r.Method.Output().CloneInto(result.Point)
	}
	switch {
	case promising && r.Prove(result.Point).Within(r.Tolerance):
		result.Status = lp.Optimal
	case overflowed:
		result.Status, result.Trouble = lp.NumericalError, lp.Overflow
	case limit != "":
		result.Status = limit
	case r.progress.Stalled(now.Iterations) && r.progress.Least*now.Unit <= cmp.Or(r.RoundingLevel, defaultRoundingLevel)*now.Size:
		result.Status, result.Trouble = lp.NumericalError, lp.OutOfDigits
	}
	if result.Status != "" && result.Point.X != nil {
		result.Final.Bounds = r.Prove(result.Point)
	}
}
