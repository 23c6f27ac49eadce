package solve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/solve/kkt"
)

// mostBatchWork keeps a batch to about a tenth of a second.
const mostBatchWork = 3e8

// step takes batches of PDHG steps until a measurement is due, or a limit strikes.
// Between two batches the state is consistent, so that is where it is saved.
func (r *run) step(ctx context.Context) (limit *verdict) {
	for r.Restarts.Due == "" && r.Restarts.Iterations < r.NextMeasurement {
		if limit := r.limit(ctx); limit != nil {
			return limit
		}
		work := r.workingSet.Layout.Work()
		batch := min(r.Batch(r.Restarts), max(control.ShortestBatch/4, mostBatchWork/work))
		if r.Restarts.Iterations+batch == r.IterationLimit {
			r.saver.hold(r)
		}
		work *= r.Restarts.Advance(r.saver.uninterrupted(ctx), r.method, r.Restart, batch)
		r.Work += work
		r.workingSet.Work += work
		r.Changes.note(r.method.ActiveSetChanges(), r.Restarts.Iterations)
	}
	if r.Restarts.Due != "" || r.detector.Due(r.Restarts) {
		r.saver.hold(r)
	}
	return nil
}

// limit saves a checkpoint if one is due, and ends the run if a limit has struck.
func (r *run) limit(ctx context.Context) *verdict {
	status := r.LimitReached(ctx, r.Restarts)
	if r.saver.saveIfDue(r, status); status != "" {
		return &verdict{status: status}
	}
	return nil
}

// changes counts the times that a column was seen to reach or leave a bound.
type changes struct {
	Count, Last int // Last is an iteration, or 0
	Earlier     int // the Count when the method was made
}

func (c *changes) note(byMethod, iteration int) {
	if count := c.Earlier + byMethod; count > c.Count {
		c.Count, c.Last = count, iteration
	}
}

// measurement is a point of the whole model, with its errors. Its vectors are valid until the next step or measurement.
type measurement struct {
	kkt.Estimate
	point restart.Point

	// previous is the iterate one measurement earlier, when a search for a ray is due. Otherwise it is empty.
	previous restart.Point

	// stepReduction is the factor by which the steps have proved too long, or 0.
	stepReduction float64
}

// measure estimates the errors of the method's output.
func (r *run) measure() measurement {
	r.NextMeasurement = r.Restarts.Iterations + int(control.ShortestBatch*math.Sqrt(r.workingSetSpeedup()))
	now := r.estimate(r.workingSet.View(r.method.Output()))
	if !now.Finite() {
		now.stepReduction = 2
	} else if r.detector.Due(r.Restarts) {
		now.previous = r.detector.Watch(r.Restarts, r.workingSet.Lift(r.method.Projected()))
		now.stepReduction = r.excessStep(now.previous)
	}
	return now
}

// workingSetSpeedup is the work of an iteration on the whole model over that on the working set. A measurement is always on the whole.
func (r *run) workingSetSpeedup() float64 {
	return float64(r.model.Work()) / float64(r.workingSet.Layout.Work())
}

// estimate measures any point of the whole model. A search for a feasible point has no dual errors.
func (r *run) estimate(point restart.Point) measurement {
	e := r.estimator.Measure(point)
	if r.improving != nil && e.Finite() {
		e.Dual, e.DualObjective, e.ObjectiveError = 0, e.Objective, 0
	}
	return measurement{Estimate: e, point: point}
}

// excessStep finds from the iterates' own moves whether ‖A‖₂ was underestimated, and by what factor. It is 0 if not.
func (r *run) excessStep(previous restart.Point) float64 {
	if previous.X == nil {
		return 0
	}
	set := r.workingSet
	seen := max(
		set.NormAlong(r.executor, set.Restrict(previous), r.method.Projected()),
		set.NormAlong(r.executor, r.method.Start(), r.method.Output()),
	)
	if assumed := r.StepReduction * set.Norm; seen*r.Method.Step() > assumed {
		return 1.02 * seen / assumed
	}
	return 0
}
