package solve

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

const (
	// A line has settled if it is this many of the last epoch's changes away from mattering. Each call-back widens that.
	firstMargin = 1
	widening    = 2

	// A smaller working set must cut the work to this share, after the run has done setUpCost iterations on the last.
	worthwhile = 0.55
	setUpCost  = 200

	// Lines are called back when they would move by this share of what the others do in a step.
	neglectInEpoch   = 1
	neglectAtRestart = 0.2
)

// leg is a stretch of a run on one working set.
type leg struct {
	Selection saddle.Selection
	Norm      float64 // of the part, which the steps are taken from
	Tilt      float64 // turns the run's ratio into the part's
	Began     int     // the run's work at the start
	Changes   int     // of the active set, in earlier legs
}

// leap breaks off an epoch, and says where the next begins.
type leap struct {
	to        restart.Point
	selection saddle.Selection
	from      restart.Point // an earlier point, if there is a selection
}

func (r *run) output() restart.Point    { return r.part.Lift(r.method.Output()) }
func (r *run) projected() restart.Point { return r.part.Lift(r.method.Projected()) }

// epochStart is a copy.
func (r *run) epochStart() restart.Point {
	return r.part.Lift(r.method.Start()).CloneInto(restart.Point{})
}

// enter sets up the method for the leg, to be initialised or loaded.
func (r *run) enter(start restart.Point) restart.Point {
	r.part = r.model.Part(r.Leg.Selection)
	start = r.part.Restrict(start)
	r.method = r.Method.New(r.part.Space(r.team, start), r.Restart.Kind)
	return start
}

func (r *run) takeLeap(ctx context.Context) {
	l := r.leap
	r.Leg = leg{Selection: l.selection, Norm: r.norm, Tilt: 1, Began: r.Work, Changes: r.Now.ActiveSetChanges}
	start := r.enter(l.to)
	if !l.selection.Whole() {
		norm, err := kernel.Norm(ctx, r.part.Layout, r.team)
		if r.Leg.Norm = 1; err == nil && norm > 0 { // its scaling bounds the norm by 1
			r.Leg.Norm = norm
		}
		r.Leg.Tilt = r.part.Tilt(l.from, l.to)
		r.saver.spoilt = r.saver.spoilt || err != nil
	}
	r.setRatio(r.Now.Ratio)
	r.method.Initialize(start)
	r.State = r.State.Restarted()
}

// reviewWorkingSet calls lines back if they are missed, and at a restart leaves out those that have settled.
// The gauge must have just read the output.
func (r *run) reviewWorkingSet() {
	neglect := r.neglect()
	missed := neglect > neglectInEpoch || r.State.Restarting && neglect > neglectAtRestart
	afresh := r.State.Restarting && r.Work-r.Leg.Began >= setUpCost*r.part.Work()
	if !missed && !afresh {
		return
	}
	if missed {
		r.Margin *= widening
	} else {
		r.Margin = max(firstMargin, r.Margin/math.Sqrt(widening))
	}
	from, to := r.epochStart(), r.output()
	selection := r.gauge.Select(from, to, r.Margin)
	if !afresh {
		selection.Include(r.Leg.Selection)
	}
	work := r.model.WorkOf(selection)
	if float64(work) > worthwhile*float64(r.model.Work()) {
		selection = saddle.Selection{}
	}
	if missed || !selection.Whole() && float64(work) <= worthwhile*float64(r.part.Work()) {
		r.leap = &leap{to, selection, from}
	}
}

// neglect compares the step that the lines left out would take with the mean step of the others, in the method's norm.
func (r *run) neglect() float64 {
	if r.Leg.Selection.Whole() {
		return 0
	}
	moved, steps := r.gauge.Neglect(r.Leg.Selection), saddle.NewSteps(1/r.norm, r.Now.Ratio)
	missed := math.Hypot(moved.Primal*math.Sqrt(steps.Primal), moved.Dual*math.Sqrt(steps.Dual))
	return missed * float64(r.State.Steps) / r.method.Distance()
}
