package solve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/control"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/method"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

// run watches one restarted method: it takes samples, adapts the ratio, and decides when to stop.
type run struct {
	task
	prepared
	memory

	team   *kernel.Team
	gauge  *saddle.Gauge
	method method.Method
	saver  saver

	result Result
	leap   *restart.Point // set to break off the epoch, and begin the next here
}

// memory is all that a run carries from one test to the next, beside its method's state. A checkpoint holds it.
type memory struct {
	State      restart.State
	Now        Sample
	LastChange int // of the active set

	Norm     float64 // that the steps are taken from
	Balancer saddle.Balancer
	Retreats int // after trouble

	Best     restart.Point
	Progress control.Progress

	NextSample int // iterations at which the next sample is due
	NextCheck  int // iterations before which a failed exact check is not repeated
	Lookout    lookout
}

func newRun(t task, work prepared) *run {
	r := &run{task: t, prepared: work, team: kernel.NewTeam(work.model.Layout, t.Threads)}
	r.gauge = saddle.NewGauge(work.model, r.team)
	return r
}

func (r *run) close() { r.team.Close() }

// begin puts the run at its first test, or where a checkpoint left it. It returns a status if it is stopped first.
func (r *run) begin(ctx context.Context, from *lp.Answer) lp.Status {
	start := r.model.Origin()
	if from != nil {
		start = r.model.Place(from.Solution)
	}
	r.method = r.Method.New(r.model.Space(r.team, start), r.Restart.Kind)
	if r.resume() {
		return ""
	}
	ratio, stopped := r.firstRatio(ctx)
	r.Now, r.Norm, r.Balancer = r.before, r.norm, saddle.NewBalancer(ratio)
	r.State = restart.State{Iterations: r.before.Iterations, Restarts: r.before.Restarts, Earlier: r.before.Iterations}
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
	r.method.SetSteps(saddle.NewSteps(r.Method.Step()/r.Norm, ratio))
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
	for r.observe(ctx, r.State) {
		if scheme.Continue(stepping, r.method, r.State); r.leap == nil {
			break
		}
	}
	r.result.Final.Iterations, r.result.LastActiveSetChange = r.Now.Iterations, r.LastChange
	return r.result
}

// mostBatchWork keeps a batch to about a tenth of a second, in nonzeros.
const mostBatchWork = 1e8

func (r *run) batch(state restart.State) int {
	return min(r.Batch(state), max(control.ShortestBatch/4, mostBatchWork/(1+r.reduced.Nonzeros())))
}

// observe returns whether the epochs go on undisturbed.
func (r *run) observe(ctx context.Context, state restart.State) bool {
	r.State, r.leap = state, nil
	if changes := r.method.ActiveSetChanges(); changes > r.Now.ActiveSetChanges {
		r.Now.ActiveSetChanges, r.LastChange = changes, state.Iterations
	}
	if state.Iterations >= r.NextSample || state.Restarting && state.Iterations > r.Now.Iterations {
		r.sample(ctx)
	}
	if r.leap != nil {
		r.takeLeap()
	}
	limit := r.LimitReached(ctx, state)
	if r.result.Status == "" {
		r.saveIfDue(limit)
		r.result.Status = limit
	}
	if r.result.Status != "" {
		r.leap = nil
		r.conclude()
		return false
	}
	return r.leap == nil
}

func (r *run) takeLeap() {
	r.method.Initialize(*r.leap)
	r.State = r.State.Restarted()
}

// sample reads the gauge, and acts on it.
func (r *run) sample(ctx context.Context) {
	now := &r.Now
	reading := r.read(r.method.Output())
	now.Iterations, now.Restarts, now.Errors = r.State.Iterations, r.State.Restarts, reading.Errors
	r.NextSample = now.Iterations + control.ShortestBatch
	if !reading.Finite() {
		r.retreat(2 * r.Norm)
		return
	}
	if r.Progress.Improves(r.Residual(reading.Errors), now.Iterations) {
		r.Best = r.method.Output().CloneInto(r.Best)
	}
	if now.Iterations >= r.NextCheck && r.promising(reading) {
		r.checkOutput()
	}
	if r.result.Status == "" {
		r.lookOut(ctx)
	}
	if r.result.Status != "" || r.State.Iterations == r.IterationLimit {
		return // the last sample is recorded with the answer
	}
	now.Restarting, now.ActiveSet = r.State.Restarting || r.leap != nil, saddle.ActiveSet{}
	if now.Restarting {
		now.Restarts++
		now.ActiveSet = r.model.ActiveSet(r.method.Projected())
	}
	r.record(*now)
	if r.State.Restarting && r.leap == nil && r.Ratio.Mode == AutoRatio {
		r.setRatio(r.Balancer.Update(r.method.Movement(), reading.Errors))
	}
}

func (r *run) read(point restart.Point) saddle.Reading {
	reading := r.gauge.Read(point)
	if r.improving != nil && reading.Finite() {
		reading.Dual, reading.DualObjective = 0, reading.Objective
	}
	return reading
}

// promising reports whether the exact check might pass.
func (r *run) promising(reading saddle.Reading) bool {
	errors := reading.Errors
	errors.Primal = max(0, errors.Primal-reading.Rounding)
	return r.Residual(errors) <= r.Tolerance
}

// checkOutput judges the output on the model as read.
func (r *run) checkOutput() {
	if report := r.check(r.restore(r.method.Output())); r.passes(report) {
		r.result.Status = lp.Optimal
		r.result.adopt(report, r.Tolerance)
	}
	// The check costs some 25 steps, so it backs off as batches do.
	r.NextCheck = r.Now.Iterations + int(8*math.Sqrt(float64(r.Now.Iterations)))
}

func (r *run) restore(point restart.Point) lp.Solution { return r.model.Restore(point) }

// conclude gives a run that was cut short its best point, and records the last sample.
func (r *run) conclude() {
	result := &r.result
	if result.Answer == nil && result.Ray == nil {
		r.adoptBest()
	}
	final := r.Now
	final.Iterations, final.Restarts, final.Restarting = r.State.Iterations, r.State.Restarts, false
	final.ActiveSet = r.model.ActiveSet(r.method.Projected())
	if result.Answer != nil {
		final.Errors = result.Final.Errors
	}
	r.Now, result.Final = final, final
	r.record(final)
}

// adoptBest weighs the last point against the best that was sampled. The paper's experiments want the last.
func (r *run) adoptBest() {
	report := r.check(r.restore(r.method.Output()))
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
