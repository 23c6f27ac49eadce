package newton

import (
	"context"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
	"github.com/restartsolve/restartsolve/internal/restart"
)

const (
	// The finish's budget is this share of the PDHG work so far. Its first try needs firstTry iterations' worth.
	finishingShare = 0.3
	firstTry       = 600

	// A step adds the work of the iterations that it stands for to the budget, up to this many times the run's so far.
	mostEarnings = 8

	// The length of its steps, in those of PDHG. It adapts so that a step takes about fewSystems.
	firstLength, leastLength, mostLength = 1e3, 10, 1e7
	fewSystems, mostSystems              = 12, 100
)

// Problem is a model, with the ‖A‖₂ and the step ratio that PDHG has on it.
type Problem struct {
	Model       *saddle.Model
	Executor    kernel.Executor
	Norm, Ratio float64
}

// Finish is what one try hands on to the next.
type Finish struct {
	Steps        int // that were usable
	Work         int // in all
	Lost, Needed int // the work that no step has paid for, and the least budget that is worth another try
	Length       float64
}

func (f *Finish) budget(pdhgWork int) int { return int(finishingShare*float64(pdhgWork)) - f.Lost }

// Affordable reports whether the PDHG work so far pays for a try.
func (f *Finish) Affordable(m *saddle.Model, pdhgWork int) bool {
	return f.budget(pdhgWork) >= max(f.Needed, firstTry*m.Work())
}

// Try takes steps from a point while its budget lasts, and shows each to judge, which may keep both points.
func (f *Finish) Try(ctx context.Context, p Problem, pdhgWork int, start restart.Point, judge func(from, to restart.Point) (usable, done bool)) {
	budget := f.budget(pdhgWork)
	stepper, point := newStepper(p.Model, p.Executor, budget), start.CloneInto(restart.Point{})
	length, earnings := max(f.Length, firstLength), mostEarnings*pdhgWork
	for done := false; !done && length >= leastLength; {
		next, systems, ok := stepper.step(ctx, point, pdhg.NewSteps(length/p.Norm, p.Ratio), mostSystems)
		if systems == 0 || !ok && systems < mostSystems {
			break
		}
		if ok {
			ok, done = judge(point, next)
		}
		if ok {
			earned := min(earnings, int(length)*p.Model.Work())
			point, stepper.budget, earnings, f.Steps = next, stepper.budget+earned, earnings-earned, f.Steps+1
		}
		length = min(mostLength, length*min(10, max(0.2, fewSystems/float64(systems))))
	}
	f.Work += budget + mostEarnings*pdhgWork - earnings - stepper.budget
	f.Lost, f.Needed, f.Length = f.Lost+max(0, budget-stepper.budget), max(budget, stepper.needed), length
}
