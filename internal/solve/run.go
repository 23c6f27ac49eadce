package solve

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/finish/interior"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/solve/certificate"
	"github.com/restartsolve/restartsolve/internal/solve/kkt"
	"github.com/restartsolve/restartsolve/internal/solve/ratio"
	"github.com/restartsolve/restartsolve/internal/solve/workingset"
)

// run is one restarted method on one prepared model. The method's points are those of the working set's
// subproblem. All others are those of the whole model.
type run struct {
	attempt
	prepared
	state

	executor   kernel.Executor
	method     pdhg.Method
	estimator  *kkt.Estimator
	workingSet *workingset.Set
	detector   certificate.Detector
	saver      saver

	scaledNorms  residual.Norms
	orderings    *interior.Planner    // nil until the first is tried
	orderedAhead func() firstOrdering // waits for the first ordering; nil if none is under way
	interior     *interior.Method     // while the finish runs
}

// state is what the loop itself carries from one measurement to the next. A checkpoint holds it.
type state struct {
	Restarts restart.State
	Work     int // of the iterations, in the units of kernel.Layout.Work
	Changes  changes

	HandOver   handOver
	Controller ratio.Controller
	Finish     finishing

	Best        best
	Progress    control.Progress // of the residual that the tolerance bounds
	Feasibility control.Progress // of the same without the gap

	Rollbacks     int
	StepReduction float64 // the factor by which those have shortened the steps

	NextMeasurement int // in iterations
	NextCheck       int // iterations before which a failed check on the model as read is not repeated
}

// newRun returns a run that is yet to begin or be loaded. Its executor must be closed.
func newRun(a attempt, work prepared) *run {
	executor, p := kernel.NewTeam(work.model.Layout, a.Threads), a.problem
	return &run{
		attempt: a, prepared: work, executor: executor, saver: newSaver(a), scaledNorms: work.model.Norms(executor),
		estimator:  kkt.NewEstimator(work.model, executor, a.checker.Norms),
		workingSet: workingset.New(work.model, executor, work.norm),
		detector:   certificate.Detector{Original: p, Presolved: work.reduced, Model: work.model, Executor: executor},
	}
}

// begin starts the first epoch at a point of the model as read, or at the origin. It returns a status if it is stopped first.
func (r *run) begin(ctx context.Context, from *lp.Answer) lp.Status {
	start := r.model.Origin()
	if from != nil {
		start = r.model.Place(residual.Admit(r.reduced.Problem, r.reduced.Reduce(from.Solution)))
	}
	first, stopped := r.firstRatio(ctx)
	r.state = state{
		Restarts:   restart.State{Iterations: r.before.Iterations, Restarts: r.before.Restarts, Earlier: r.before.Iterations},
		Changes:    changes{Count: r.before.ActiveSetChanges},
		Controller: ratio.NewController(first, r.scaledNorms), StepReduction: 1,
		HandOver: handOver{From: 1},
	}
	if given := r.Residual(r.estimate(start).Errors); given < 1 {
		r.HandOver.From = max(given, r.Tolerance)
	}
	r.newMethod(start)
	r.setSteps()
	r.method.Initialize(start)
	return stopped
}

func (r *run) firstRatio(ctx context.Context) (first float64, stopped lp.Status) {
	switch r.Ratio.Mode {
	case FixedRatio:
		return r.Ratio.Value, ""
	case SweptRatio:
		sweep := DefaultSweep()
		sweep.Threads, sweep.Progress = r.Threads, r.SweepProgress
		result := r.sweep(ctx, sweep)
		return result.BestRatio, result.Stopped
	default:
		return ratio.Natural(r.scaledNorms), ""
	}
}
