// Package compare runs the paper's experiments: one problem under no restarts,
// each fixed period of a grid, and adaptive restarts.
package compare

import (
	"context"
	"math"
	"slices"

	"github.com/restartsolve/restartsolve/internal/experiment/curve"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/restart/gap"
)

// Settings steer a comparison. Each run gets the tolerance and the iteration limit.
type Settings struct {
	control.Settings
	Periods []int

	// Progress, if set, is called after each run, one call at a time.
	Progress func(done, total int)
}

// Run is the outcome under one rule.
type Run struct {
	Rule       restart.Rule // Adaptive stands for the paper's test
	Status     lp.Status
	Iterations int
	Restarts   int
	Residual   float64 // NaN if there is none
	Curve      curve.Curve

	// Spread is set where the run stands for many problems. The figures above are then medians.
	Spread *Spread
}

// Converged reports whether the run reached the tolerance.
func (r Run) Converged() bool { return r.Status == lp.Optimal }

// Experiment is the runs on one problem, or on one family of them.
type Experiment struct {
	Name string
	Runs []Run
}

// BestFixed is the fixed period that converged first or, if none did, came nearest. It is nil if none has a residual.
func (e Experiment) BestFixed() (best *Run) {
	for k, run := range e.Runs {
		switch {
		case run.Rule.Kind != restart.Fixed || math.IsNaN(run.Residual):
		case best == nil,
			run.Converged() && (!best.Converged() || run.Iterations < best.Iterations),
			!run.Converged() && !best.Converged() && run.Residual < best.Residual:
			best = &e.Runs[k]
		}
	}
	return best
}

// Result is the outcome of a comparison.
type Result struct {
	Experiments []Experiment
	Ratio       float64   // of the steps on an LP, or 0
	Optimum     *float64  // that the residuals of a minimisation are measured from
	Stopped     lp.Status // why the comparison is not whole, or empty
}

// runner runs one problem, and fills in all but the rule.
type runner func(settings control.Settings, run *Run)

func (s Settings) rules(more ...restart.Kind) []restart.Rule {
	rules := []restart.Rule{{Kind: restart.None}}
	for _, period := range s.Periods {
		rules = append(rules, restart.Rule{Kind: restart.Fixed, Period: period})
	}
	for _, kind := range append(more, restart.Adaptive) {
		rules = append(rules, restart.Rule{Kind: kind})
	}
	return rules
}

// runAll runs every problem under every rule, side by side on the cores.
func (s Settings) runAll(ctx context.Context, rules []restart.Rule, problems ...runner) (runs [][]Run, stopped lp.Status) {
	for range problems {
		row := make([]Run, len(rules))
		for k, rule := range rules {
			row[k] = Run{Rule: rule, Residual: math.NaN()}
		}
		runs = append(runs, row)
	}
	pool := kernel.Pool{Tasks: len(problems) * len(rules), Threads: s.Threads, Progress: s.Progress}
	err := pool.Run(ctx, func(task, threads int) error {
		run, settings := &runs[task/len(rules)][task%len(rules)], s.Settings
		settings.Restart, settings.Threads = run.Rule, threads
		problems[task/len(rules)](settings.AsInPaper(), run)
		if slices.Contains([]lp.Status{lp.TimeLimit, lp.Interrupted}, run.Status) {
			return ctx.Err()
		}
		return nil
	})
	return runs, control.StatusOf(err)
}

// single is the comparison on one problem.
func (s Settings) single(ctx context.Context, rules []restart.Rule, problem runner) Result {
	runs, stopped := s.runAll(ctx, rules, problem)
	return Result{Experiments: []Experiment{{Runs: runs[0]}}, Stopped: stopped}
}

// record adds a sample of a run that closes a gap.
func (r *Run) record(sample gap.Sample) {
	r.Curve.Add(curve.OfGap(sample))
}

func (r *Run) finish(result gap.Result) {
	r.Status, r.Iterations, r.Restarts = result.Status, result.Final.Iterations, result.Final.Restarts
	r.Curve.LastActiveSetChange = result.LastActiveSetChange
	if marks := r.Curve.Marks(); len(marks) > 0 { // the paper shows the last point, not the best
		r.Residual = marks[len(marks)-1].Residual
	}
}
