package solve

import (
	"slices"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
)

// record hands a measurement to the caller. The last one of a run is recorded with the answer instead.
func (r *run) record(now measurement, next nextEpoch) {
	if r.Record == nil || !now.Finite() || r.atIterationLimit() {
		return
	}
	sample := r.sample(now.Errors)
	if next.reason != "" {
		sample.Restarts, sample.Restarting, sample.ActiveSet = sample.Restarts+1, true, r.activeSet(nil)
	}
	r.Record(sample)
}

func (r *run) sample(errors residual.Errors) Sample {
	sample := Sample{
		Iterations: r.Restarts.Iterations, Restarts: r.Restarts.Restarts, Ratio: r.Controller.Ratio,
		Errors: errors, ActiveSetChanges: r.Changes.Count,
	}
	if r.Finish.Running {
		sample.InteriorStep = r.Finish.Steps
	}
	return sample
}

// activeSet is that of the latest projected point, on the model as read. Halpern's optimum is such a point.
func (r *run) activeSet(optimum *residual.Report) residual.ActiveSet {
	switch {
	case !r.CountActiveSet:
		return residual.ActiveSet{}
	case r.interior != nil && r.Finish.Iterate != nil:
		return residual.ActiveSetOf(r.problem, r.restore(r.interior.Settled()))
	case optimum != nil && r.Method == pdhg.Halpern:
		return residual.ActiveSetOf(r.problem, optimum.Answer.Solution)
	}
	return residual.ActiveSetOf(r.problem, r.restore(r.workingSet.Lift(r.method.Projected())))
}

// conclude turns a verdict into a result. A run that ends without a proof gets its best point.
func (r *run) conclude(end *verdict) Result {
	result := Result{
		Status: end.status, Trouble: end.trouble, Ray: end.ray, Final: r.sample(residual.Errors{}),
		LastActiveSetChange: r.Changes.Last, FinishingSteps: r.Finish.Steps, Presolved: r.reduced.Removed, SolvedBy: r.stage(),
		work: r.spent(),
	}
	report := end.optimum
	if report == nil && end.ray == nil {
		if report = r.pointToReturn(); r.passes(*report) {
			result.Status, result.Trouble, end.optimum = lp.Optimal, "", report
		}
	}
	if report != nil && report.Finite() {
		result.adopt(*report, r.Tolerance)
	}
	result.Final.ActiveSet = r.activeSet(end.optimum)
	return result
}

// stage is the one at work.
func (r *run) stage() Stage {
	switch {
	case r.Finish.Running && r.Finish.Steps > 0:
		return ByInterior
	case r.Restarts.Iterations == 0 && r.reduced.Removed != nil && r.reduced.Nonzeros() == 0:
		return ByPresolve
	}
	return ByPDHG
}

// pointToReturn is the best point, the last one included. The paper's experiments always take the last.
func (r *run) pointToReturn() *residual.Report {
	now := r.estimate(r.workingSet.View(r.method.Output()))
	last := r.check(r.restore(now.point))
	if now.Finite() && !r.Finish.Running {
		r.Best.consider(now, r.age(), r.Residual)
	}
	isBest := r.problem.Ranks().All(slices.Equal(r.Best.Point.X, now.point.X) && slices.Equal(r.Best.Point.Y, now.point.Y))
	if r.Best.Point.X == nil || isBest || r.passes(last) || r.Paper && last.Finite() {
		return &last
	}
	return new(r.check(r.restore(r.Best.Point)))
}
