// Package method names the saddle-point methods, and builds one for any space.
package method

import (
	"github.com/restartsolve/restartsolve/internal/extragradient"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/restart"
	"github.com/restartsolve/restartsolve/internal/saddle"
)

// Name names a method.
type Name string

// The methods.
const (
	Halpern       Name = "halpern" // reflected Halpern PDHG
	PDHG          Name = "pdhg"    // the paper's, averaged
	Extragradient Name = "extragradient"
)

// AsInPaper replaces the one method that the paper does not have.
func (n Name) AsInPaper() Name {
	if n == Halpern {
		return PDHG
	}
	return n
}

// Step is √(τσ)·‖A‖₂.
func (n Name) Step() float64 {
	if n == Halpern {
		return 0.998
	}
	return 0.9486832980505138 // the paper's √0.9
}

// Method is what a run needs beyond the restart scheme's needs.
type Method interface {
	restart.Method
	saddle.Stateful
	SetSteps(saddle.Steps)
	Start() restart.Point
	Movement() saddle.Movement
	// Projected is the latest point that came out of a projection, and so shows the active set.
	Projected() restart.Point
	ActiveSetChanges() int
}

// New returns the method for a rule, to be given steps and initialised.
func (n Name) New(space saddle.Space, rule restart.Kind) Method {
	switch n {
	case PDHG:
		return pdhg.NewAveraged(space, rule == restart.None)
	case Extragradient:
		return extragradient.New(space, rule == restart.None)
	default:
		return pdhg.NewHalpern(space)
	}
}
