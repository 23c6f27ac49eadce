// Package newton finishes a run whose active set has nearly settled.
//
// A PDHG step approximates a proximal step of length 1/‖A‖. This package takes that step exactly, at up to ten
// million times the length, by solving the linear system of the active set and mending the set until it agrees.
// It is the proximal method of multipliers, with a semismooth Newton method inside.
package newton

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/lp"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
	"github.com/restartsolve/restartsolve/internal/residual"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// A step is done when its error is this share of its length (Solodov and Svaiter, 1999).
const accuracy = 0.3

// leastSystems is how many a budget must pay for. Fewer would seldom get anywhere.
const leastSystems = 20

// stepper takes proximal steps on a model. Each row has a slack s = Ax within its bounds. From (x⁰, s⁰, y⁰),
//
//	x(y) = clamp(x⁰ − τ(c − Aᵀy)),   s(y) = clamp(s⁰ − τy),
//
// and the step is the root of F(y) = A·x(y) − s(y) + (y − y⁰)/σ, the gradient of a convex function.
type stepper struct {
	budget int // in the units of kernel.Layout.Work

	needed int // the budget for a system that was refused, or 0

	affordable int // the cost of one system
	model      *saddle.Model
	executor   kernel.Executor
	system     *system

	x, s               clamped
	moved              []float64 // y − y⁰
	gradient, increase []float64 // F, and Newton's change of y
	kinks              []kink
}

// clamped is a vector within bounds.
type clamped struct {
	lower, upper []float64
	from, raw    []float64 // at the start of the step; before clamping
	value        []float64
	change       []float64 // of raw, along Newton's direction
}

func newClamped(side *kernel.Side, lower, upper []float64) clamped {
	return clamped{lower, upper, side.NewVector(), side.NewVector(), side.NewVector(), side.NewVector()}
}

func (c *clamped) clamp() {
	for k, raw := range c.raw {
		c.value[k] = min(max(raw, c.lower[k]), c.upper[k])
	}
}

func (c *clamped) between(k int) bool { return c.lower[k] < c.raw[k] && c.raw[k] < c.upper[k] }

// newStepper returns a stepper that may spend the budget.
func newStepper(m *saddle.Model, executor kernel.Executor, budget int) *stepper {
	return &stepper{
		budget: budget, affordable: budget / leastSystems, model: m, executor: executor, system: newSystem(m),
		x: newClamped(m.Columns, m.ColumnLower, m.ColumnUpper), s: newClamped(m.Rows, m.RowLower, m.RowUpper),
		moved: m.Rows.NewVector(), gradient: m.Rows.NewVector(), increase: m.Rows.NewVector(),
	}
}

// step returns the next point and the number of systems that it solved. It fails if the budget or mostSystems runs out.
func (n *stepper) step(ctx context.Context, from restart.Point, steps pdhg.Steps, mostSystems int) (to restart.Point, systems int, ok bool) {
	n.begin(from, steps)
	for ; !n.accurate(steps); systems++ {
		n.budget -= passCost * n.model.Work()
		if systems == mostSystems || n.budget < 0 || ctx.Err() != nil || !n.system.solve(ctx, n, steps) {
			return to, systems, false
		}
		n.executor.Multiply(n.model.Columns, n.x.change, n.increase)
		floats.Scale(steps.Primal, n.x.change)
		floats.ScaleTo(n.s.change, -steps.Primal, n.increase)
		length := n.lineSearch(steps)
		if !(length > 0) {
			return to, mostSystems, false
		}
		floats.AddScaled(n.moved, length, n.increase)
		floats.AddScaled(n.x.raw, length, n.x.change)
		floats.AddScaled(n.s.raw, length, n.s.change)
	}
	to = restart.Point{X: slices.Clone(n.x.value), Y: floats.AddTo(n.model.Rows.NewVector(), from.Y, n.moved)}
	for i, y := range to.Y {
		if _, allowed := residual.DualTerm(lp.Minimize, y, n.s.lower[i], n.s.upper[i]); !allowed {
			to.Y[i] = 0
		}
	}
	return to, systems, true
}

// passCost is what the products and loops of a Newton step cost, in iterations.
const passCost = 12

func (n *stepper) begin(from restart.Point, steps pdhg.Steps) {
	m := n.model
	copy(n.x.from, from.X)
	n.executor.Multiply(m.Columns, n.x.raw, from.Y)
	floats.AddScaledTo(n.x.raw, from.X, steps.Primal, floats.SubTo(n.x.raw, n.x.raw, m.Cost))
	n.executor.Multiply(m.Rows, n.s.raw, from.X)
	n.s.clamp()
	copy(n.s.from, n.s.value)
	floats.AddScaledTo(n.s.raw, n.s.from, -steps.Primal, from.Y)
	clear(n.moved)
}

// accurate sets the values and the gradient, and reports whether the step is done.
func (n *stepper) accurate(steps pdhg.Steps) bool {
	n.x.clamp()
	n.s.clamp()
	n.executor.Multiply(n.model.Rows, n.gradient, n.x.value)
	floats.Sub(n.gradient, n.s.value)
	floats.AddScaled(n.gradient, 1/steps.Dual, n.moved)
	primal := math.Hypot(kernel.Distance(n.executor, n.x.value, n.x.from), kernel.Distance(n.executor, n.s.value, n.s.from))
	length := math.Sqrt(primal*primal/steps.Primal + kernel.Dot(n.executor, n.moved, n.moved)/steps.Dual)
	size := math.Sqrt(kernel.Dot(n.executor, n.gradient, n.gradient))
	return math.Sqrt(steps.Dual)*size <= accuracy*length || size <= residual.Rounding*math.Sqrt(kernel.Dot(n.executor, n.x.value, n.x.value))
}
