// Package saddle is a bilinear saddle-point problem as the methods see it, with
// the state that they share. Model puts an LP in that form.
package saddle

import (
	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Space is a saddle function g(x) − yᵀAx − h(y) as a method sees it. It serves one run.
type Space struct {
	*kernel.Layout
	Team *kernel.Team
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
func (s Space) NewPoint() restart.Point { return newPoint(s.Layout) }

func newPoint(layout *kernel.Layout) restart.Point {
	return restart.Point{X: layout.Columns.NewVector(), Y: layout.Rows.NewVector()}
}
