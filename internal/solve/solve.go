// Package solve is the one way from an LP to its answer: scale, lay out, run a
// restarted method, undo, and check against the model as read.
package solve

import (
	"context"
	"errors"
	"math"

	"github.com/restartsolve/restartsolve/internal/control"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/saddle"
	"github.com/restartsolve/restartsolve/internal/scale"
)

// Solve solves a problem. It stops early, with the point it has, when ctx ends.
func Solve(ctx context.Context, p *lp.Problem, settings Settings) Result {
	if crossing := residual.FindCrossing(p); crossing != nil {
		return Result{Status: lp.Infeasible, Crossing: crossing}
	}
	work, err := prepare(ctx, p, settings.Scaling, settings.Threads)
	if err != nil {
		return Result{Status: control.StatusOf(err)}
	}
	ratio, stopped := work.firstRatio(ctx, settings)
	if stopped != "" {
		return Result{Status: stopped}
	}
	team := kernel.NewTeam(work.model.Layout, settings.Threads)
	defer team.Close()
	return newRun(work, team, settings, ratio).solve(ctx)
}

var errOverflow = errors.New("the numbers overflow")

// prepared is a problem made ready for any number of runs.
type prepared struct {
	problem *lp.Problem
	model   *saddle.Model
	norm    float64 // ‖A‖₂ as scaled, or 1 if that is 0
}

func prepare(ctx context.Context, p *lp.Problem, scaling bool, threads int) (work prepared, err error) {
	factors := scale.None(p)
	if scaling {
		if factors, err = scale.Equilibrate(ctx, p); err != nil {
			return work, err
		}
	}
	work = prepared{problem: p, model: saddle.NewModel(p, factors)}
	team := kernel.NewTeam(work.model.Layout, threads)
	defer team.Close()
	work.norm, err = kernel.Norm(ctx, work.model.Layout, team)
	switch {
	case math.IsInf(work.norm, 0):
		err = errOverflow
	case work.norm == 0:
		work.norm = 1
	}
	return work, err
}

func (w prepared) firstRatio(ctx context.Context, settings Settings) (ratio float64, stopped lp.Status) {
	switch settings.Ratio.Mode {
	case FixedRatio:
		return settings.Ratio.Value, ""
	case SweptRatio:
		sweep := DefaultSweep()
		sweep.Threads, sweep.Progress = settings.Threads, settings.SweepProgress
		result := w.sweep(ctx, sweep)
		return result.BestRatio, result.Stopped
	default:
		return w.model.NaturalRatio(), ""
	}
}
