package solve

import (
	"context"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/ray"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

const (
	// A look comes each time that the run has grown by this share, but no more often than every leastLookSpacing iterations.
	lookSpacing      = 0.15
	leastLookSpacing = 200

	// A heading is worth polishing if it puts every feasible point this many times farther out than the iterate.
	suspicion = 10

	// Polishing may visit this share of the entries that the iterations do, and freePolishing more.
	polishingShare = 0.1
	freePolishing  = 1e6

	mostRetreats = 8

	// Iterates that move by less than this share of their length are moved by rounding alone.
	stillness = 1e-12
)

// noiseLevels are the shares of a heading's largest entry below which the others are tried as zeros.
var noiseLevels = [...]float64{1e-10, 1e-6, 1e-3}

// lookout watches where the iterates are heading: along a ray, out of control, or nowhere.
type lookout struct {
	Next   int           // iterations at which a look is due
	Mark   restart.Point // the iterate one sample before it, or empty
	Polish int           // entries visited so far
}

func (r *run) lookOut(ctx context.Context) {
	l := &r.Lookout
	switch {
	case r.State.Iterations < l.Next:
		return
	case l.Mark.X == nil:
		l.Mark = r.projected().CloneInto(l.Mark)
		return
	}
	stretch := max(r.part.Stretch(r.team, r.part.Restrict(l.Mark), r.method.Projected()), r.part.Stretch(r.team, r.method.Start(), r.method.Output()))
	switch norm := r.Caution * r.Leg.Norm; {
	case stretch*r.Method.Step() > norm: // the norm was underestimated, and the steps are too long
		r.retreat(1.02 * stretch / norm)
	case r.Progress.Stalled(r.State.Iterations) && r.isStill():
		r.result.Status, r.result.Trouble = lp.NumericalError, lp.OutOfDigits
	default:
		drift, now := r.model.HeadingOf(r.team, r.epochStart(), r.output()), r.projected()
		r.tryRays(ctx, now, r.model.HeadingOf(r.team, l.Mark, now), drift, r.model.HeadingOf(r.team, r.model.NewPoint(), now))
	}
	age := r.State.Iterations - r.State.Earlier
	l.Mark, l.Next = restart.Point{}, r.State.Iterations+max(leastLookSpacing, int(lookSpacing*float64(age)))
}

// isStill reports whether the residual is down at rounding, or the iterates have stopped.
func (r *run) isStill() bool {
	still := func(a, b []float64) bool { return floats.Distance(a, b, 2) <= stillness*floats.Norm(b, 2) }
	start, now := r.method.Start(), r.method.Projected()
	return r.Progress.Least <= stillness/10 || r.State.Steps > 0 && r.neglect() == 0 && still(start.X, now.X) && still(start.Y, now.Y)
}

// retreat goes back to the last good point with steps that are shorter by a factor, or gives up.
func (r *run) retreat(factor float64) {
	if r.Retreats++; r.Retreats > mostRetreats || r.Best.X == nil {
		r.result.Status, r.result.Trouble = lp.NumericalError, lp.Overflow
		return
	}
	r.Caution, r.leap = r.Caution*factor, &leap{to: r.Best}
	if r.Ratio.Mode == AutoRatio {
		r.Now.Ratio = r.Balancer.Reset()
	}
}

// tryRays polishes the most suspicious heading of each side.
func (r *run) tryRays(ctx context.Context, now restart.Point, headings ...saddle.Heading) {
	farkas, improving := headings[0], headings[0]
	for _, h := range headings {
		if h.Farkas > farkas.Farkas {
			farkas = h
		}
		if h.Improving > improving.Improving {
			improving = h
		}
	}
	if farkas.Farkas > suspicion*floats.Norm(now.X, 2) {
		r.polish(ctx, farkas, true)
	}
	if r.result.Status == "" && improving.Improving > suspicion*floats.Norm(now.Y, 2) {
		r.polish(ctx, improving, false)
	}
}

func (r *run) polish(ctx context.Context, heading saddle.Heading, overRows bool) {
	earned := freePolishing + polishingShare*float64(r.Work+r.Finishing.Lost)
	for k, noise := range noiseLevels {
		budget := (int(earned) - r.Lookout.Polish) / (len(noiseLevels) - k)
		if budget <= 0 {
			return
		}
		polisher := ray.Polisher{Budget: budget}
		r.result.Ray = polisher.Polish(ctx, r.problem, r.reduced.RestoreRay(r.model.RestoreRay(heading, overRows, noise)))
		r.Lookout.Polish += budget - polisher.Budget
		r.saver.spoilt = r.saver.spoilt || ctx.Err() != nil
		if r.result.Ray != nil {
			r.result.Status = map[bool]lp.Status{true: lp.Infeasible, false: lp.InfeasibleOrUnbounded}[overRows]
			return
		}
	}
}
