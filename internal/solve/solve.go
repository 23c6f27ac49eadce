// Package solve is the one way from an LP to its answer: presolve, scale, lay out, run a
// restarted method, undo, and check against the model as read. The run itself is in loop.go.
package solve

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

// Solve solves a problem. It stops early, with the best point that it has, when ctx ends.
func Solve(ctx context.Context, p *lp.Problem, settings Settings) Result {
	if crossing := residual.FindCrossing(p); crossing != nil {
		return Result{Status: lp.Infeasible, Crossing: crossing}
	}
	a, resumed := attempt{Settings: settings, original: p, problem: p}.resume()
	result, exact := a.run(ctx)
	for next, ok := a.next(result); ok; next, ok = a.next(result) {
		a = next
		result, _ = a.run(ctx)
	}
	if result.Resumed = resumed; resumed != nil {
		resumed.Exact = exact
	}
	if a.improving != nil {
		a.settleUnbounded(&result)
	}
	if settings.Record != nil && (result.Answer != nil || result.Final.Ratio > 0) {
		settings.Record(result.Final)
	}
	return result
}

// attempt is one search for an optimum or, once an improving ray is known, for a feasible point. Most solves need one.
type attempt struct {
	Settings
	original    *lp.Problem
	problem     *lp.Problem // the original or, if improving is set, that without its objective
	improving   *lp.Ray
	unpresolved bool   // presolve was tried, and given up
	before      Sample // where the count of iterations goes on from
	snapshot    []byte // the exact state to go on from, or nil
}

// next returns the attempt that must follow a result, if one must.
func (a attempt) next(result Result) (_ attempt, ok bool) {
	a.before, a.snapshot = result.Final, nil
	switch {
	case result.Ray != nil && !result.Ray.OverRows && a.improving == nil:
		return a.seekingFeasiblePoint(result.Ray), true
	case result.Status == lp.NumericalError && result.Presolved != nil:
		if a.unpresolved = true; result.Answer != nil && result.Final.Relative() < 1 {
			a.Start = &result.Answer.Solution
		}
		return a, true
	}
	return a, false
}

// seekingFeasiblePoint starts from zero: far out along the ray, any row's violation looks small.
func (a attempt) seekingFeasiblePoint(improving *lp.Ray) attempt {
	withoutCost := *a.original
	withoutCost.Cost = make([]float64, withoutCost.Columns())
	a.problem, a.improving, a.unpresolved, a.Start = &withoutCost, improving, false, nil
	return a
}

// settleUnbounded turns the outcome of a search for a feasible point into that of the model, which has an improving ray.
func (a attempt) settleUnbounded(result *Result) {
	switch result.Status {
	case lp.Optimal:
		result.Status, result.Ray = lp.Unbounded, a.improving
		result.adopt(residual.Check(a.original, result.Answer.Solution), a.Tolerance)
	case lp.TimeLimit, lp.IterationLimit:
		result.Status, result.Ray, result.Answer = lp.InfeasibleOrUnbounded, a.improving, nil
	case lp.Interrupted, lp.NumericalError:
		result.Answer = nil
	}
}

// run prepares the model and runs the loop. It also reports whether it went on from the snapshot.
func (a attempt) run(ctx context.Context) (result Result, exact bool) {
	result.Final = a.before
	if a.Start != nil {
		if report := a.check(*a.Start); report.Finite() {
			if result.adopt(report, a.Tolerance); a.snapshot == nil && a.passes(report) {
				result.Status = lp.Optimal
				return result, false
			}
		}
	}
	settings := a.Settings
	settings.Presolve = a.Presolve && !a.unpresolved
	work, err := prepare(ctx, a.problem, settings)
	if err != nil {
		result.Status, result.Presolved = control.StatusOf(err), work.reduced.Removed
		if result.Status == lp.NumericalError {
			result.Trouble = lp.Overflow
		}
		return result, false
	}
	r := newRun(a, work)
	defer r.executor.Close()
	if exact = r.load(a.snapshot); !exact {
		if result.Status = r.begin(ctx, result.Answer); result.Status != "" {
			return result, false
		}
	}
	return r.conclude(r.loop(ctx)), exact
}

// check measures a point on the model as read. A search for a feasible point needs no duals.
func (a *attempt) check(s lp.Solution) residual.Report {
	if a.improving != nil {
		s.Y = nil
	}
	return residual.Check(a.problem, residual.Admit(a.problem, s))
}

func (a *attempt) passes(report residual.Report) bool {
	return report.Optimal(a.Tolerance) && a.Residual(report.Errors) <= a.Tolerance
}
