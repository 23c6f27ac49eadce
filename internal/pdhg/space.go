// Package pdhg has the saddle-point methods: reflected Halpern PDHG, the paper's averaged PDHG, and extragradient.
// They work in a Space, which hides whether the problem is an LP or a game.
package pdhg

import (
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Space is a saddle function g(x) − yᵀAx − h(y) as a method sees it. It serves one run.
type Space struct {
	*kernel.Layout
	Executor kernel.Executor
	Projector
}

// Projector takes the projected steps of one family of problems.
type Projector interface {
	// Primal and Dual take half a step each, and return ‖Mean − Anchor‖₂.
	Primal(HalfStep) (moved float64)
	Dual(HalfStep) (moved float64)

	// ActiveSetChanges counts the times that a variable was seen to have reached or left a bound.
	ActiveSetChanges() int
}

// HalfStep is a projected gradient step of one side, against a point of the other:
//
//	Next      ← project(From − Step·gradient at Other)
//	Reflected ← 2·Next − From
//	Mean      ← Next + Keep·(Mean − Next)
//
// Vectors may be one and the same. Only a primal step can have Reflected.
// A step without Mean and Anchor is a trial, which the active set does not see.
type HalfStep struct {
	From, Other, Next []float64
	Reflected         []float64
	Mean, Anchor      []float64
	Step, Keep        float64
}

// Fuser is a Projector with a faster form of Halpern's step.
type Fuser interface {
	// Fuse takes the step from the iterate Anchor + Weight·(Reflected − Anchor) and Y. See package kernel.
	Fuse(anchor restart.Point, reflected, y []float64, steps Steps, weight, nextWeight float64)
}

// NewPoint returns zeros.
func (s Space) NewPoint() restart.Point {
	return restart.Point{X: s.Columns.NewVector(), Y: s.Rows.NewVector()}
}

// Steps are a primal step τ and a dual step σ.
type Steps struct {
	Primal, Dual float64
}

// NewSteps returns the steps with τσ = size² and the step ratio τ/σ. PDLP's primal weight is ω = ratio^−½.
func NewSteps(size, ratio float64) Steps {
	return Steps{Primal: size * math.Sqrt(ratio), Dual: size / math.Sqrt(ratio)}
}

// Movement is ‖Δx‖₂ and ‖Δy‖₂.
type Movement struct {
	Primal, Dual float64
}

// MovementOf measures to − from.
func MovementOf(e kernel.Executor, from, to restart.Point) Movement {
	return Movement{kernel.Distance(e, from.X, to.X), kernel.Distance(e, from.Y, to.Y)}
}
