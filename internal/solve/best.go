package solve

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/solve/kkt"
)

// best is the point that a run returns if it is cut short, and goes back to after trouble.
type best struct {
	Point      restart.Point // empty before the first measurement
	Iterations int
	Errors     residual.Errors
	Scaled     kkt.Sizes
}

// consider keeps a copy of a point that is better. Relative errors compare two points only once those locate the
// objective: the start often has small ones, since with y = 0 no violation has a price and there is no gap.
// Until then the more feasible point wins, unless it is from the first half of the run: later iterates are nearer
// the optimum, as long as their residuals are no worse than those of zero.
func (b *best) consider(now measurement, iterations int, figure func(residual.Errors) float64) {
	mine, theirs := locates(b.Errors, b.Scaled, now.Scaled), locates(now.Errors, now.Scaled, now.Scaled)
	var better bool
	switch {
	case b.Point.X == nil:
		better = true
	case mine && theirs:
		better = figure(now.Errors) < figure(b.Errors)
	case mine || theirs:
		better = theirs
	default:
		diverged := now.Relative() > max(1, b.Errors.Relative())
		better = !diverged && (now.Primal <= b.Errors.Primal || 2*b.Iterations < iterations)
	}
	if better {
		*b = best{now.point.CloneInto(b.Point), iterations, now.Errors, now.Scaled}
	}
}

// locates reports whether a point's gap and violations leave its objective within half of its size.
// The violations are priced by the latest iterate, which knows the size of the optimum best.
func locates(e residual.Errors, own, latest kkt.Sizes) bool {
	return e.Gap()+own.Primal*latest.Y+own.Dual*latest.X < (e.ObjectiveSize()+math.Abs(e.DualObjective))/4
}
