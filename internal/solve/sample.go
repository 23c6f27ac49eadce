package solve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/method"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

// sample reads the gauge, and acts on it.
func (r *run) sample(ctx context.Context) {
	now, retreats, output := &r.Now, r.Retreats, r.output()
	reading := r.read(output)
	now.Iterations, now.Restarts, now.Errors = r.State.Iterations, r.State.Restarts, reading.Errors
	// A sample costs the same on any part, so it comes less often on a small one.
	r.NextSample = now.Iterations + int(control.ShortestBatch*math.Sqrt(float64(r.model.Work())/float64(r.part.Work())))
	if !reading.Finite() {
		r.retreat(2)
		return
	}
	if r.judge(output, reading); r.result.Status == "" {
		r.lookOut(ctx)
	}
	if r.result.Status != "" || r.State.Iterations == r.IterationLimit {
		return // the last sample is recorded with the answer
	}
	if r.leap == nil && r.Uses(WorkingSet) {
		r.reviewWorkingSet()
	}
	now.Restarting, now.ActiveSet = r.State.Restarting || r.leap != nil, residual.ActiveSet{}
	if now.Restarting {
		now.Restarts, now.ActiveSet = now.Restarts+1, r.activeSet()
	}
	r.record(*now)
	if r.Ratio.Mode == AutoRatio && r.Retreats == retreats && (r.State.Restarting || r.leap != nil && r.State.Steps > now.Iterations/10) {
		r.adaptRatio()
	}
	if r.leap == nil && r.State.Restarting && r.Uses(Finish) {
		r.tryFinish(ctx)
	}
}

func (r *run) adaptRatio() {
	moved := r.method.Movement()
	moved.Primal /= math.Sqrt(r.Leg.Tilt)
	r.Balancer.Update(moved, r.Now.Errors)
	r.setRatio(r.Balancer.Pull(r.model.WayTo(r.output())))
}

func (r *run) read(point restart.Point) saddle.Reading {
	reading := r.gauge.Read(point)
	if r.improving != nil && reading.Finite() {
		reading.Dual, reading.DualObjective, reading.Doubt = 0, reading.Objective, 0
	}
	return reading
}

const (
	// mostMagnification is the factor by which postsolve may magnify the residual before presolve is given up.
	mostMagnification = 1e5

	// A run goes on past the five tests while its objective is in doubt by more than this many tolerances.
	mostDoubt = 20
)

// judge keeps the best point, and checks one that might pass on the model as read.
func (r *run) judge(point restart.Point, reading saddle.Reading) {
	iterations, errors := r.State.Iterations, reading.Errors
	if r.Progress.Improves(r.Residual(errors), iterations) {
		r.Best = point.CloneInto(r.Best)
	}
	if errors.Primal = max(0, errors.Primal-reading.Rounding); iterations < r.NextCheck || r.Residual(errors) > r.Tolerance {
		return
	}
	if !r.Paper && reading.Doubt > mostDoubt*r.Tolerance*(1+math.Abs(reading.Objective)) {
		return
	}
	report := r.check(r.restore(point))
	if r.passes(report) {
		r.result.Status = lp.Optimal
		r.result.adopt(report, r.Tolerance)
	} else if r.reduced.Removed != nil && r.Residual(report.Errors) > mostMagnification*max(r.Tolerance, r.Residual(reading.Errors)) {
		r.result.Status, r.result.Trouble = lp.NumericalError, lp.OutOfDigits
	}
	// The check costs some 25 steps, so it backs off as batches do.
	r.NextCheck = iterations + int(8*math.Sqrt(float64(iterations)*float64(r.model.Work())/float64(r.part.Work())))
}

// activeSet is that of the model as read.
func (r *run) activeSet() residual.ActiveSet {
	switch {
	case !r.CountActiveSet:
		return residual.ActiveSet{}
	case r.result.Status == lp.Optimal && r.Method == method.Halpern:
		return residual.ActiveSetOf(r.problem, r.result.Answer.Solution)
	}
	return residual.ActiveSetOf(r.problem, r.restore(r.projected()))
}
