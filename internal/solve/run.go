package solve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/control"
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/method"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

// run watches one restarted method: it takes samples, adapts the ratio, and decides when to stop.
type run struct {
	prepared
	settings Settings
	method   method.Method
	stepSize float64
	gauge    *saddle.Gauge
	balancer *saddle.Balancer // nil unless the ratio adapts

	result     Result
	nextSample int // iterations at which the next sample is due
	nextCheck  int // iterations before which a failed exact check is not repeated
}

func newRun(work prepared, team *kernel.Team, settings Settings, ratio float64) *run {
	r := &run{prepared: work, settings: settings, gauge: saddle.NewGauge(work.model, team)}
	r.method = settings.Method.New(work.model.Space(team, work.model.Origin()), settings.Restart.Kind)
	r.stepSize = settings.Method.Step() / work.norm
	if settings.Ratio.Mode == AutoRatio {
		r.balancer = saddle.NewBalancer(ratio)
	}
	r.setRatio(ratio)
	return r
}

func (r *run) setRatio(ratio float64) {
	r.result.Final.Ratio = ratio
	r.method.SetSteps(saddle.NewSteps(r.stepSize, ratio))
}

func (r *run) solve(ctx context.Context) Result {
	scheme := restart.Scheme{
		Rule:    r.settings.Restart,
		Batch:   r.settings.Batch,
		Observe: func(state restart.State, restarting bool) bool { return r.observe(ctx, state, restarting) },
	}
	scheme.Run(ctx, r.method, r.model.Origin())
	return r.result
}

// observe returns whether to go on.
func (r *run) observe(ctx context.Context, state restart.State, restarting bool) bool {
	now := &r.result.Final
	if changes := r.method.ActiveSetChanges(); changes > now.ActiveSetChanges {
		now.ActiveSetChanges, r.result.LastActiveSetChange = changes, state.Iterations
	}
	limit := r.settings.LimitReached(ctx, state)
	if limit == "" && !restarting && state.Iterations < r.nextSample {
		return true
	}
	r.nextSample = state.Iterations + control.ShortestBatch

	reading := r.gauge.Read(r.method.Output())
	now.Iterations, now.Restarts, now.Errors = state.Iterations, state.Restarts, reading.Errors
	switch {
	case !reading.Finite():
		r.result.Status = lp.NumericalError
	case limit != "" || state.Iterations >= r.nextCheck && r.promising(reading):
		r.check(limit)
	}
	goOn := r.result.Status == ""
	r.record(restarting && goOn)
	if now.Restarting && r.balancer != nil {
		r.setRatio(r.balancer.Update(r.method.Movement(), reading.Errors))
	}
	return goOn
}

// promising reports whether the exact check might pass.
func (r *run) promising(reading saddle.Reading) bool {
	errors := reading.Errors
	errors.Primal = max(0, errors.Primal-reading.Rounding)
	return r.withinTolerance(errors)
}

func (r *run) withinTolerance(errors residual.Errors) bool {
	return r.settings.Residual(errors) <= r.settings.Tolerance
}

// check judges the output on the model as read, and sets the status if the run is over.
func (r *run) check(limit lp.Status) {
	now := &r.result.Final
	report := residual.Check(r.problem, r.model.Restore(r.method.Output()))
	switch {
	case report.Optimal(r.settings.Tolerance) && r.withinTolerance(report.Errors):
		r.result.Status = lp.Optimal
	case limit != "":
		r.result.Status = limit
	default:
		// The check costs some 25 steps, so it backs off as batches do.
		r.nextCheck = now.Iterations + int(8*math.Sqrt(float64(now.Iterations)))
		return
	}
	r.result.Answer, now.Errors = &report.Answer, report.Errors
}

func (r *run) record(restarting bool) {
	now := &r.result.Final
	now.Restarting, now.ActiveSet = restarting, saddle.ActiveSet{}
	if restarting {
		now.Restarts++
	}
	if restarting || r.result.Status != "" {
		now.ActiveSet = r.model.ActiveSet(r.method.Projected())
	}
	if r.settings.Record != nil {
		r.settings.Record(*now)
	}
}
