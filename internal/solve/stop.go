package solve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/solve/certificate"
)

const (
	// mostMagnification is the factor by which postsolve may magnify the residual before presolve is given up.
	mostMagnification = 1e5

	// A run has stalled when no error has halved since this share of the run, once that has leastStall iterations.
	stalledShare = 0.05
	leastStall   = 10_000

	mostRollbacks = 8

	// An error below this share of the terms that it is summed from may be rounding alone.
	roundingLevel = 1e-14
)

// stop ends a run that is optimal, or that can get no further.
func (r *run) stop(now measurement) *verdict {
	if now.Finite() {
		if end := r.testOptimality(now); end != nil {
			return end
		}
	}
	switch {
	case now.stepReduction > 0 && (r.Rollbacks == mostRollbacks || r.Best.Point.X == nil):
		return numericalError(lp.Overflow)
	case now.stepReduction > 0 || !r.Progress.Stalled(r.age()):
		return nil
	case r.atRounding(now):
		return numericalError(lp.OutOfDigits)
	case r.hasStalled():
		return numericalError(stalled)
	}
	return nil
}

// These end an attempt, and never reach a caller: the solve goes on with the model prepared in another way.
const (
	presolveFailed lp.Trouble = "postsolve loses the accuracy"
	stalled        lp.Trouble = "no error falls"
)

// hasStalled is false where there is no other way to prepare the model. Each attempt gets at least
// half the iterations of all before it, so a false alarm costs a bounded share of the solve.
func (r *run) hasStalled() bool {
	lastProgress := max(r.Progress.HalvedAt, r.Feasibility.HalvedAt)
	return (r.Presolve || r.mayRescale()) && r.age() >= max(leastStall, r.Restarts.Earlier/2) && float64(lastProgress) < stalledShare*float64(r.age())
}

// age is the iterations of this run alone.
func (r *run) age() int { return r.Restarts.Iterations - r.Restarts.Earlier }

// testOptimality keeps the best point, and checks one that might pass on the model as read.
func (r *run) testOptimality(now measurement) *verdict {
	iterations, errors := r.Restarts.Iterations, now.Errors
	r.Best.consider(now, r.age(), r.Residual)
	r.Progress.Improves(r.Residual(errors), r.age())
	r.Feasibility.Improves(max(errors.RelativePrimal(), errors.RelativeDual()), r.age())
	if errors.Primal = max(0, errors.Primal-now.Rounding); iterations < r.NextCheck || r.Residual(errors) > r.Tolerance {
		return nil
	}
	if !r.Paper && residual.NearShare*now.ObjectiveError > r.Tolerance*now.ObjectiveSize()+roundingLevel*r.norm*now.Scaled.X*now.Scaled.Y {
		return nil
	}
	// The check costs some 25 steps, so it backs off as batches do.
	r.NextCheck = iterations + int(8*math.Sqrt(float64(iterations)*float64(r.model.Work())/float64(r.workingSet.Layout.Work())))
	report := r.check(r.restore(now.point))
	switch {
	case r.passes(report):
		return &verdict{status: lp.Optimal, optimum: &report}
	case r.reduced.Removed != nil && r.Residual(report.Errors) > mostMagnification*max(r.Tolerance, r.Residual(now.Errors)):
		return numericalError(presolveFailed)
	}
	return nil
}

// atRounding reports whether every error is no more than rounding could explain.
func (r *run) atRounding(now measurement) bool {
	s, norms := now.Scaled, r.scaledNorms
	primal, dual := r.norm*s.X+norms.Bounds, r.norm*s.Y+norms.Cost
	return s.Primal <= roundingLevel*primal && s.Dual <= roundingLevel*dual && now.Gap() <= roundingLevel*primal*dual/r.norm &&
		now.Relative() <= math.Sqrt(roundingLevel) // else the iterates have merely grown far too large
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
	ray := r.detector.Search(ctx, r.Work+r.Finish.Work, iterate, moves...)
	switch {
	case ray == nil:
		return nil
	case ray.OverRows:
		return &verdict{status: lp.Infeasible, ray: ray}
	}
	return &verdict{status: lp.InfeasibleOrUnbounded, ray: ray}
}
