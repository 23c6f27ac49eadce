package solve

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/finish/newton"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

const (
	// The finish may lose this share of the work that the iterations have done. Its first try needs firstTry iterations' worth.
	finishingShare = 0.3
	firstTry       = 600

	// A step earns back the work of the iterations that it stands for, up to this many times the run's so far.
	mostEarnings = 8

	// The length of its steps, in those of PDHG. It adapts so that a step takes about fewSystems.
	firstLength, leastLength, mostLength = 1e3, 10, 1e7
	fewSystems, mostSystems              = 12, 100
)

// finishing is what one try of the finish hands on to the next.
type finishing struct {
	Lost, Needed int // work; Needed is the least budget that is worth another try
	Length       float64
}

// tryFinish takes exact proximal steps while they pay. Each brings the point nearer to every optimum, so the run goes on from the last.
func (r *run) tryFinish(ctx context.Context) {
	f := &r.Finishing
	budget := int(finishingShare*float64(r.Work)) - f.Lost
	if budget < max(f.Needed, firstTry*r.model.Work()) {
		return
	}
	stepper, point := newton.NewStepper(r.model, r.team, budget), r.output().CloneInto(restart.Point{})
	length, earnings := max(f.Length, firstLength), mostEarnings*r.Work
	for r.result.Status == "" && length >= leastLength {
		next, systems, ok := stepper.Step(ctx, point, saddle.NewSteps(length/r.norm, r.Now.Ratio), mostSystems)
		if systems == 0 || !ok && systems < mostSystems {
			break
		}
		if ok && r.arrive(ctx, point, next) {
			earned := min(earnings, int(length)*r.model.Work())
			point, stepper.Budget, earnings = next, stepper.Budget+earned, earnings-earned
		}
		length = min(mostLength, length*min(10, max(0.2, fewSystems/float64(systems))))
	}
	*f = finishing{f.Lost + max(0, budget-stepper.Budget), max(budget, stepper.Needed), length}
	r.saver.spoilt = r.saver.spoilt || ctx.Err() != nil
}

// arrive judges a step of the finish, and reports whether the run can go on from there.
func (r *run) arrive(ctx context.Context, from, to restart.Point) bool {
	reading := r.read(to)
	if !reading.Finite() {
		return false
	}
	r.leap, r.NextCheck, r.Now.Errors = &leap{to: to}, 0, reading.Errors
	r.FinishingSteps++
	if r.judge(to, reading); r.result.Status == "" {
		r.tryRays(ctx, from, r.model.HeadingOf(r.team, from, to))
	}
	return true
}
