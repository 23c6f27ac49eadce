package pdhg

import (
	"github.com/restartsolve/restartsolve/internal/restart"
)

// Name names a method.
type Name string

// The methods.
const (
	Halpern       Name = "halpern" // reflected Halpern PDHG
	Averaged      Name = "pdhg"    // the paper's, averaged
	Extragradient Name = "extragradient"
)

// AsInPaper replaces the one method that the paper does not have.
func (n Name) AsInPaper() Name {
	if n == Halpern {
		return Averaged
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

// Method is a restart.Method on a saddle function. The points that it returns are its own, and valid until its next step or restart.
type Method interface {
	restart.Method
	Stateful
	SetSteps(Steps)
	// Start is the point at which the epoch began.
	Start() restart.Point
	Movement() Movement
	// Projected is the latest point that came out of a projection, and so shows the active set.
	Projected() restart.Point
	ActiveSetChanges() int
}

// New returns the method for a rule, to be given steps and initialised.
func (n Name) New(space Space, rule restart.Kind) Method {
	switch n {
	case Averaged:
		return newAveraged(space, rule == restart.None)
	case Extragradient:
		return newExtragradient(space, rule == restart.None)
	default:
		return newHalpern(space)
	}
}
