package solve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/solve/ratio"
	"github.com/restartsolve/restartsolve/internal/solve/workingset"
)

// nextEpoch says why and where the method restarts. With no reason, the epoch goes on.
type nextEpoch struct {
	reason restart.Reason

	// Only a forced restart has these. Otherwise the method restarts from its own output.
	start         restart.Point        // in the whole model
	selection     workingset.Selection // the zero value is the whole model
	stepReduction float64              // of a rollback
}

// nextEpoch puts a rollback first, then a change of the working set, then the restart rule.
func (r *run) nextEpoch(now measurement) nextEpoch {
	switch {
	case now.stepReduction > 0:
		return nextEpoch{reason: restart.Rollback, start: r.Best.Point, stepReduction: now.stepReduction}
	case r.atIterationLimit():
		return nextEpoch{}
	case r.Uses(WorkingSet):
		if selection, change := r.workingSet.Review(r.epoch(now)); change {
			return nextEpoch{reason: restart.WorkingSet, start: now.point, selection: selection}
		}
	}
	return nextEpoch{reason: r.Restarts.Due}
}

func (r *run) atIterationLimit() bool { return r.Restarts.Iterations == r.IterationLimit }

func (r *run) epoch(now measurement) workingset.Epoch {
	return workingset.Epoch{
		Method: r.method, Steps: r.Restarts.Steps, Restarting: r.Restarts.Due != "",
		Ratio: r.Controller.Ratio, Output: now.point, Products: now.Products,
	}
}

// adaptRatio sets the step ratio for the next epoch. It ignores a short epoch that a forced restart ended.
func (r *run) adaptRatio(now measurement, next nextEpoch) {
	switch {
	case r.Ratio.Mode != AutoRatio || next.reason == "":
	case next.reason == restart.Rollback:
		r.Controller.Reset()
	case r.Restarts.Due != "" || r.Restarts.Steps > r.Restarts.Iterations/10:
		moved := r.method.Movement()
		moved.Primal /= math.Sqrt(r.workingSet.RatioFactor)
		r.Controller.Update(ratio.Epoch{Moved: moved, FromOrigin: r.model.FromOrigin(r.executor, now.point), Errors: now.Errors})
	}
}

// restart begins the next epoch, if there is a reason to. A forced restart makes the method anew, on its working set.
func (r *run) restart(ctx context.Context, next nextEpoch) {
	if next.reason == "" {
		r.Restarts.Due = "" // at the iteration limit
		return
	}
	if next.reason == restart.Rollback {
		r.Rollbacks, r.StepReduction = r.Rollbacks+1, r.StepReduction*next.stepReduction
	}
	start := r.method.Output()
	if next.start.X != nil {
		r.workingSet.Change(r.saver.uninterrupted(ctx), next.selection, r.workingSet.Lift(r.method.Start()), next.start)
		start = r.workingSet.Restrict(next.start)
		r.newMethod(start)
	}
	r.setSteps()
	r.Restarts.Restart(r.method, start, next.reason)
}

// newMethod makes the method for the working set. Its changes of the active set count from start.
func (r *run) newMethod(start restart.Point) {
	r.method = r.Method.New(r.workingSet.Space(r.executor, start), r.Restart.Kind)
	r.Changes.Earlier = r.Changes.Count
}

func (r *run) setSteps() {
	set := r.workingSet
	r.method.SetSteps(pdhg.NewSteps(r.Method.Step()/(r.StepReduction*set.Norm), r.Controller.Ratio*set.RatioFactor))
}
