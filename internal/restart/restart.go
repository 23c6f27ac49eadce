// Package restart is the generic restart scheme of Hinder and Lubin, "A generic
// adaptive restart scheme with applications to saddle point algorithms" (2020).
// It serves any method with a sublinear rate, and knows nothing of the problem.
package restart

import "context"

// Point is a primal and a dual point. Y is empty for plain minimisation.
type Point struct {
	X, Y []float64
}

// Set copies another point of the same size.
func (p Point) Set(from Point) {
	copy(p.X, from.X)
	copy(p.Y, from.Y)
}

// CloneInto returns a copy in the memory of room, or in new memory if room is empty. Its X is never nil.
func (p Point) CloneInto(room Point) Point {
	if room.X == nil {
		room = Point{make([]float64, len(p.X)), make([]float64, len(p.Y))}
	}
	room.Set(p)
	return room
}

// Method is an iterative algorithm that can be restarted.
type Method interface {
	// Initialize begins an epoch at a point, which may be the method's own Output.
	Initialize(from Point)

	// Advance takes a batch of steps, at least one, and returns their number.
	// It takes fewer than asked only if ctx ends.
	Advance(ctx context.Context, steps int) int

	// Output is the point for which the method's rate holds. It is the method's own, and valid until the next Advance or Initialize.
	Output() Point

	// Distance is from the start of the epoch to Output, in the method's norm.
	Distance() float64

	// Rate is the paper's φ: after t steps the error is of the order 1/φ(t).
	Rate(t int) float64

	// Beta is the paper's β: the factor by which an epoch must lower the potential.
	Beta() float64

	// Decay is the fixed-point error ‖z − T(z)‖ as a fraction of its value at the start of the epoch.
	Decay() float64
}

// Descent is a Method that minimises a function, as the Function rule needs.
type Descent interface {
	// Objective is the function's value at Output.
	Objective() float64
}

// Repeat is the Advance of a method whose steps are all alike.
func Repeat(ctx context.Context, steps int, step func()) (taken int) {
	for taken = 1; ; taken++ {
		if step(); taken == steps || ctx.Err() != nil {
			return taken
		}
	}
}

// Reason is why an epoch ends. The empty Reason says that it goes on.
type Reason string

// The reasons of the rules.
const (
	DistanceTest    Reason = "distance"         // the paper's test
	SufficientDecay Reason = "sufficient-decay" // of the fixed-point error
	NecessaryDecay  Reason = "necessary-decay"  // and that error is rising again
	LongEpoch       Reason = "long-epoch"
	Period          Reason = "period"
	ObjectiveRose   Reason = "objective-rose"
)

// The reasons of forced restarts, which the caller of State.Restart decides on.
const (
	WorkingSet Reason = "working-set" // the method goes on with other rows and columns
	Rollback   Reason = "rollback"    // it goes back to an earlier point, with shorter steps
	Finish     Reason = "finish"      // another method has found a better point
)

// State is where a run stands: all that the scheme needs to go on.
type State struct {
	Iterations int // in all
	Earlier    int // those of them that an earlier run took
	Restarts   int // before this epoch
	Steps      int // in this epoch: the paper's t

	Due       Reason  // why the last test ended the epoch, or empty
	Began     Reason  // why the previous epoch ended
	Potential float64 // at the last restart; for Function, the objective at the last test
	LastDecay float64 // at the last test of this epoch, or 0
}

// Advance takes a batch of at most so many steps, at least one, and sets Due by the rule. It returns the steps taken.
func (s *State) Advance(ctx context.Context, method Method, rule Rule, batch int) int {
	steps := method.Advance(ctx, rule.limit(batch, *s))
	s.Steps += steps
	s.Iterations += steps
	s.Due = rule.test(method, s)
	return steps
}

// Restart begins the next epoch at a point. Every restart goes through here, a forced one too.
func (s *State) Restart(method Method, from Point, why Reason) {
	method.Initialize(from)
	s.Restarts, s.Steps, s.Due, s.Began, s.LastDecay = s.Restarts+1, 0, "", why, 0
}

// Scheme says when to test and when to restart.
type Scheme struct {
	Rule Rule

	// Batch is the number of steps before the next test, at least one.
	Batch func(State) int

	// Observe is called at the start and after every test. It returns false to end the run.
	Observe func(State) bool
}

// Run is the paper's first algorithm. It starts at a point, and goes on until Observe ends it.
func (s Scheme) Run(ctx context.Context, method Method, start Point) {
	method.Initialize(start)
	for state := (State{}); s.Observe(state); state.Advance(ctx, method, s.Rule, s.Batch(state)) {
		if state.Due != "" {
			state.Restart(method, method.Output(), state.Due)
		}
	}
}
