package newton

import (
	"cmp"
	"slices"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/pdhg"
)

// kink is where a value reaches or leaves a bound along the line, and what that adds to the curvature.
type kink struct{ at, curvature float64 }

// lineSearch finds the exact minimum along Newton's direction, up to the full step. The slope is piecewise linear.
func (n *stepper) lineSearch(steps pdhg.Steps) float64 {
	n.kinks = n.kinks[:0]
	least := kernel.Dot(n.executor, n.increase, n.increase) / steps.Dual
	slope, curvature, at := kernel.Dot(n.executor, n.gradient, n.increase), least+n.addKinks(&n.x, steps)+n.addKinks(&n.s, steps), 0.0
	slices.SortFunc(n.kinks, func(a, b kink) int { return cmp.Compare(a.at, b.at) })
	n.budget -= kinkCost * len(n.kinks)
	for _, k := range n.kinks {
		next := slope + curvature*(k.at-at)
		if next >= 0 {
			break
		}
		slope, curvature, at = next, max(least, curvature+k.curvature), k.at
	}
	return min(1, at-slope/curvature)
}

// addKinks returns the curvature at the start.
func (n *stepper) addKinks(c *clamped, steps pdhg.Steps) (curvature float64) {
	for k, change := range c.change {
		raw, lower, upper := c.raw[k], c.lower[k], c.upper[k]
		if end := raw + change; raw <= lower && end <= lower || raw >= upper && end >= upper || change == 0 || lower == upper {
			continue
		}
		enters, leaves, own := (lower-raw)/change, (upper-raw)/change, change*change/steps.Primal
		if change < 0 {
			enters, leaves = leaves, enters
		}
		if enters <= 0 {
			curvature += own
		} else {
			n.kinks = append(n.kinks, kink{enters, own})
		}
		if leaves < 1 {
			n.kinks = append(n.kinks, kink{leaves, -own})
		}
	}
	return curvature
}
