package solve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/solve/certificate"
)

const (
	// mostMagnification is the factor by which postsolve may magnify the residual before presolve is given up.
	mostMagnification = 1e5

	// A run goes on past the five tests while its objective error estimate is above this many tolerances.
	mostObjectiveError = 20

	mostRollbacks = 8

	// Iterates that move by less than this share of their length are moved by rounding alone.
	stillness = 1e-12
)

// stop ends a run that is optimal, or that can get no further.
func (r *run) stop(now measurement) *verdict {
	if now.Finite() {
		if end := r.testOptimality(now); end != nil {
			return end
		}
	}
	switch {
	case now.stepReduction > 0 && (r.Rollbacks == mostRollbacks || r.Best.X == nil):
		return numericalError(lp.Overflow)
	case now.stepReduction == 0 && now.previous.X != nil && r.Progress.Stalled(r.Restarts.Iterations) && r.atRoundingLevel(now):
		return numericalError(lp.OutOfDigits)
	}
	return nil
}

// testOptimality keeps the best point, and checks one that might pass on the model as read.
func (r *run) testOptimality(now measurement) *verdict {
	iterations, errors := r.Restarts.Iterations, now.Errors
	if r.Progress.Improves(r.Residual(errors), iterations) {
		r.Best = now.point.CloneInto(r.Best)
	}
	if errors.Primal = max(0, errors.Primal-now.Rounding); iterations < r.NextCheck || r.Residual(errors) > r.Tolerance {
		return nil
	}
	if !r.Paper && now.ObjectiveError > mostObjectiveError*r.Tolerance*(1+math.Abs(now.Objective)) {
		return nil
	}
	// The check costs some 25 steps, so it backs off as batches do.
	r.NextCheck = iterations + int(8*math.Sqrt(float64(iterations)*float64(r.model.Work())/float64(r.workingSet.Layout.Work())))
	report := r.check(r.restore(now.point))
	switch {
	case r.passes(report):
		return &verdict{status: lp.Optimal, optimum: &report}
	case r.reduced.Removed != nil && r.Residual(report.Errors) > mostMagnification*max(r.Tolerance, r.Residual(now.Errors)):
		return numericalError(lp.OutOfDigits)
	}
	return nil
}

// atRoundingLevel reports whether the residual is down at rounding, or the iterates have stopped.
func (r *run) atRoundingLevel(now measurement) bool {
	still := func(a, b []float64) bool {
		return kernel.Distance(r.executor, a, b) <= stillness*kernel.Length(r.executor, b)
	}
	start, last := r.method.Start(), r.method.Projected()
	return r.Progress.Least <= stillness/10 ||
		r.Restarts.Steps > 0 && r.workingSet.ViolationOutside(r.epoch(now)) == 0 && still(start.X, last.X) && still(start.Y, last.Y)
}

// certificate ends a run whose iterates move along a ray. It tries their last difference, their drift in the epoch, and the iterate itself.
func (r *run) certificate(ctx context.Context, now measurement) *verdict {
	if now.previous.X == nil || now.stepReduction > 0 {
		return nil
	}
	start, iterate := r.workingSet.Lift(r.method.Start()), r.workingSet.Lift(r.method.Projected())
	return r.searchRay(ctx, iterate,
		certificate.Move{From: now.previous, To: iterate},
		certificate.Move{From: start, To: now.point},
		certificate.Move{From: r.model.NewPoint(), To: iterate},
	)
}

func (r *run) searchRay(ctx context.Context, iterate restart.Point, moves ...certificate.Move) *verdict {
	ray := r.detector.Search(ctx, r.Work+r.Finish.Lost, iterate, moves...)
	switch r.saver.noteInterruption(ctx); {
	case ray == nil:
		return nil
	case ray.OverRows:
		return &verdict{status: lp.Infeasible, ray: ray}
	}
	return &verdict{status: lp.InfeasibleOrUnbounded, ray: ray}
}
