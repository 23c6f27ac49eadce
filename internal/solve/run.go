package solve

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/method"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/restart/control"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

// run drives one restarted method, and decides when to stop. The method works on a part
// of the model. All other points are those of the whole.
type run struct {
	task
	prepared
	memory

	team   *kernel.Team
	gauge  *saddle.Gauge
	part   *saddle.Part
	method method.Method
	saver  saver

	result Result
	leap   *leap // or nil
}

// memory is all that a run carries from one test to the next, beside its method's state. A checkpoint holds it.
type memory struct {
	State      restart.State
	Work       int // of the iterations, in the units of kernel.Layout.Work
	Now        Sample
	LastChange int // of the active set

	Balancer saddle.Balancer
	Retreats int     // after trouble
	Caution  float64 // by which those have shortened the steps

	Best     restart.Point
	Progress control.Progress

	NextSample     int // iterations at which the next sample is due
	NextCheck      int // iterations before which a failed exact check is not repeated
	Lookout        lookout
	Leg            leg
	Margin         float64 // of the next working set
	Finishing      finishing
	FinishingSteps int
}

func newRun(t task, work prepared) *run {
	r := &run{task: t, prepared: work, team: kernel.NewTeam(work.model.Layout, t.Threads)}
	r.gauge = saddle.NewGauge(work.model, r.team, residual.NormsOf(t.problem.Cost, t.problem.RowLower, t.problem.RowUpper))
	r.result.Presolved = work.reduced.Removed
	return r
}

func (r *run) close() { r.team.Close() }

// begin puts the run at its first test, or where a checkpoint left it. It returns a status if it is stopped first.
func (r *run) begin(ctx context.Context, from *lp.Answer) lp.Status {
	if r.resume() {
		return ""
	}
	start := r.model.Origin()
	if from != nil {
		start = r.model.Place(residual.Admit(r.reduced.Problem, r.reduced.Reduce(from.Solution)))
	}
	ratio, stopped := r.firstRatio(ctx)
	r.memory = memory{
		State: restart.State{Iterations: r.before.Iterations, Restarts: r.before.Restarts, Earlier: r.before.Iterations},
		Now:   r.before, Balancer: saddle.NewBalancer(ratio), Caution: 1,
		Leg: leg{Norm: r.norm, Tilt: 1, Changes: r.before.ActiveSetChanges}, Margin: firstMargin,
	}
	r.enter(start)
	r.setRatio(ratio)
	r.method.Initialize(start)
	return stopped
}

func (r *run) firstRatio(ctx context.Context) (ratio float64, stopped lp.Status) {
	switch r.Ratio.Mode {
	case FixedRatio:
		return r.Ratio.Value, ""
	case SweptRatio:
		sweep := DefaultSweep()
		sweep.Threads, sweep.Progress = r.Threads, r.SweepProgress
		result := r.sweep(ctx, sweep)
		return result.BestRatio, result.Stopped
	default:
		return r.model.NaturalRatio(), ""
	}
}

func (r *run) setRatio(ratio float64) {
	r.Now.Ratio = ratio
	r.method.SetSteps(saddle.NewSteps(r.Method.Step()/(r.Caution*r.Leg.Norm), ratio*r.Leg.Tilt))
}

func (r *run) solve(ctx context.Context) Result {
	scheme := restart.Scheme{
		Rule:    r.Restart,
		Batch:   r.batch,
		Observe: func(state restart.State) bool { return r.observe(ctx, state) },
	}
	stepping := ctx
	if r.Checkpoints != nil { // a batch that was cut short would change the bits of all that follow
		stepping = context.WithoutCancel(ctx)
	}
	for r.observe(ctx, r.State); r.result.Status == ""; {
		scheme.Continue(stepping, r.method, r.State)
	}
	r.conclude()
	return r.result
}

// mostBatchWork keeps a batch to about a tenth of a second.
const mostBatchWork = 3e8

func (r *run) batch(state restart.State) int {
	return min(r.Batch(state), max(control.ShortestBatch/4, mostBatchWork/r.part.Work()))
}

// observe returns whether the epochs go on undisturbed.
func (r *run) observe(ctx context.Context, state restart.State) bool {
	r.Work += (state.Iterations - r.State.Iterations) * r.part.Work()
	r.State, r.leap = state, nil
	if changes := r.Leg.Changes + r.method.ActiveSetChanges(); changes > r.Now.ActiveSetChanges {
		r.Now.ActiveSetChanges, r.LastChange = changes, state.Iterations
	}
	if state.Iterations >= r.NextSample || state.Restarting && state.Iterations > r.Now.Iterations {
		r.sample(ctx)
	}
	if r.result.Status != "" {
		return false
	}
	if r.leap != nil {
		r.takeLeap(ctx)
	}
	r.result.Status = r.LimitReached(ctx, state)
	r.saveIfDue(r.result.Status)
	return r.result.Status == "" && r.leap == nil
}

// conclude gives a run that was cut short its best point, and fills in the last sample.
func (r *run) conclude() {
	result := &r.result
	if result.Answer == nil && result.Ray == nil {
		r.adoptBest()
	}
	final := r.Now
	final.Iterations, final.Restarts, final.Restarting = r.State.Iterations, r.State.Restarts, false
	if final.ActiveSet = r.activeSet(); result.Answer != nil {
		final.Errors = result.Final.Errors
	}
	result.Final, result.LastActiveSetChange, result.FinishingSteps = final, r.LastChange, r.FinishingSteps
}

// adoptBest weighs the last point against the best that was sampled. The paper's experiments want the last.
func (r *run) adoptBest() {
	report := r.check(r.restore(r.output()))
	if r.Best.X != nil && !r.passes(report) && (!r.Paper || !report.Finite()) {
		if best := r.check(r.restore(r.Best)); !(r.Residual(report.Errors) <= r.Residual(best.Errors)) {
			report = best
		}
	}
	if report.Finite() {
		r.result.adopt(report, r.Tolerance)
	}
	if r.passes(report) {
		r.result.Status, r.result.Trouble = lp.Optimal, ""
	}
}
