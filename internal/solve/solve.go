// Package solve is the one way from an LP to its answer: presolve, scale, lay out, run a
// restarted method, undo, and check against the model as read.
package solve

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart/control"
)

// task is a search for an optimum or, once an improving ray is known, for a feasible point.
type task struct {
	Settings
	original    *lp.Problem
	problem     *lp.Problem // the original or, if improving is set, that without its objective
	improving   *lp.Ray
	unpresolved bool   // presolve was tried, and given up
	before      Sample // where the count of iterations goes on from
}

// Solve solves a problem. It stops early, with the best point that it has, when ctx ends.
func Solve(ctx context.Context, p *lp.Problem, settings Settings) Result {
	if crossing := residual.FindCrossing(p); crossing != nil {
		return Result{Status: lp.Infeasible, Crossing: crossing}
	}
	t := task{Settings: settings, original: p, problem: p}
	result := Result{Ray: t.savedRay()}
	if result.Ray == nil {
		result = t.search(ctx)
		t.Checkpoints = t.Checkpoints.afresh()
	}
	if result.Ray != nil && !result.Ray.OverRows {
		result = t.tellApart(ctx, result)
	}
	if result.Answer != nil || result.Final.Ratio > 0 {
		t.record(result.Final)
	}
	return result
}

// tellApart finds whether a model with an improving ray is unbounded or infeasible.
// It starts from zero: far out along the ray, any row's violation looks small.
func (t task) tellApart(ctx context.Context, first Result) Result {
	aimless := *t.problem
	aimless.Cost = make([]float64, aimless.Columns())
	t.problem, t.improving, t.before, t.Start = &aimless, first.Ray, first.Final, nil
	result := t.search(ctx)
	if result.Resumed == nil {
		result.Resumed = first.Resumed
	}
	switch result.Status {
	case lp.Optimal:
		result.Status, result.Ray = lp.Unbounded, t.improving
		result.adopt(residual.Check(t.original, result.Answer.Solution), t.Tolerance)
	case lp.TimeLimit, lp.IterationLimit:
		result.Status, result.Ray, result.Answer = lp.InfeasibleOrUnbounded, t.improving, nil
	case lp.Interrupted, lp.NumericalError:
		result.Answer = nil
	}
	return result
}

// search goes on without presolve if the presolved model has run out of digits.
func (t task) search(ctx context.Context) Result {
	if t.unpresolved = t.savedUnpresolved(); t.unpresolved {
		return t.attempt(ctx)
	}
	first := t.attempt(ctx)
	if first.Status != lp.NumericalError || first.Presolved == nil {
		return first
	}
	t.unpresolved, t.before, t.Checkpoints = true, first.Final, t.Checkpoints.afresh()
	if first.Answer != nil && first.Final.Relative() < 1 {
		t.Start = &first.Answer.Solution
	}
	result := t.attempt(ctx)
	result.Resumed = first.Resumed
	return result
}

func (t task) attempt(ctx context.Context) Result {
	result := Result{Final: t.before}
	if start := t.startingPoint(); start != nil {
		if report := t.check(*start); report.Finite() {
			if result.adopt(report, t.Tolerance); t.saved() == nil && t.passes(report) {
				result.Status = lp.Optimal
				return result
			}
		}
	}
	settings := t.Settings
	settings.Presolve = t.Presolve && !t.unpresolved
	work, err := prepare(ctx, t.problem, settings)
	if err != nil {
		result.Status, result.Presolved = control.StatusOf(err), work.reduced.Removed
		if result.Status == lp.NumericalError {
			result.Trouble = lp.Overflow
		}
		return result
	}
	r := newRun(t, work)
	defer r.close()
	if result.Status = r.begin(ctx, result.Answer); result.Status != "" {
		return result
	}
	return r.solve(ctx)
}

// check measures a point on the model as read. A search for a feasible point needs no duals.
func (t *task) check(s lp.Solution) residual.Report {
	if t.improving != nil {
		s.Y = nil
	}
	return residual.Check(t.problem, residual.Admit(t.problem, s))
}

func (t *task) passes(report residual.Report) bool {
	return report.Optimal(t.Tolerance) && t.Residual(report.Errors) <= t.Tolerance
}

func (t *task) record(sample Sample) {
	if t.Record != nil {
		t.Record(sample)
	}
}
