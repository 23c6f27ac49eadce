// Package workingset drops columns that stay at a bound, and rows that stay slack, from the iterations,
// and restores those that come to violate optimality.
package workingset

import (
	"context"
	"math"

	"github.com/restartsolve/restartsolve/internal/kernel"
	"github.com/restartsolve/restartsolve/internal/pdhg"
	"github.com/restartsolve/restartsolve/internal/pdhg/saddle"
	"github.com/restartsolve/restartsolve/internal/restart"
)

const (
	// A row or column has settled if its slack or reduced cost exceeds this many times its change in the last epoch.
	// Each time that some must be restored, the margin widens.
	firstMargin = 1
	widening    = 2

	// A smaller working set must cut the work to this share, after the run has done setUpCost iterations on the last.
	worthwhile = 0.55
	setUpCost  = 200

	// Dropped rows and columns are restored when they would move by this share of what the others do in a step.
	violationInEpoch   = 1
	violationAtRestart = 0.2
)

// Set is the working set of a run.
type Set struct {
	State
	*Subproblem

	executor  kernel.Executor
	wholeNorm float64
}

// State is what a checkpoint holds of a Set.
type State struct {
	Selection   Selection
	Norm        float64 // ‖A‖₂ of the subproblem
	RatioFactor float64 // turns a step ratio of the whole model into one of the subproblem
	Margin      float64 // of the next selection
	Work        int     // of the iterations on this selection
}

// New returns the set that keeps the whole of a model, whose ‖A‖₂ is norm.
func New(m *saddle.Model, e kernel.Executor, norm float64) *Set {
	return &Set{State{Norm: norm, RatioFactor: 1, Margin: firstMargin}, newSubproblem(m, Selection{}, 1), e, norm}
}

// Load takes up a saved state. It reports false, and changes nothing, if that is of a model of another size.
func (s *Set) Load(state State) bool {
	selection := state.Selection
	if !selection.Whole() && (len(selection.Columns) != len(s.whole.Columns.Order) || len(selection.Rows) != len(s.whole.Rows.Order)) {
		return false
	}
	s.State, s.Subproblem = state, newSubproblem(s.whole, selection, s.executor.Threads())
	return true
}

// Change moves to another selection. The last move of the iterates, in the whole model, tells how the
// subproblem's scaling shifts the step ratio. A selection of the whole needs none.
func (s *Set) Change(ctx context.Context, selection Selection, from, to restart.Point) {
	s.Load(State{Selection: selection, Norm: s.wholeNorm, RatioFactor: 1, Margin: s.Margin})
	if selection.Whole() {
		return
	}
	s.Norm, s.RatioFactor = 1, s.ratioFactor(s.executor, from, to) // its scaling bounds the norm by 1
	if norm, err := kernel.Norm(ctx, s.Layout, s.executor); err == nil && norm > 0 {
		s.Norm = norm
	}
}

// Epoch describes the epoch under way to Review, which keeps none of its points.
type Epoch struct {
	Method     pdhg.Method   // on the subproblem
	Steps      int           // that it has taken
	Restarting bool          // its rule has ended the epoch
	Ratio      float64       // of the whole model
	Output     restart.Point // in the whole model
	Products   restart.Point // Aᵀy and Ax at Output
}

// Review returns a selection to change to, if there is a better one. At any time that restores what violates
// optimality. At a restart it also drops what has settled.
func (s *Set) Review(e Epoch) (selection Selection, change bool) {
	violation := s.ViolationOutside(e)
	violated := violation > violationInEpoch || e.Restarting && violation > violationAtRestart
	mayDrop := e.Restarting && s.Work >= setUpCost*s.Layout.Work()
	switch {
	case violated:
		s.Margin *= widening
	case mayDrop:
		s.Margin = max(firstMargin, s.Margin/math.Sqrt(widening))
	default:
		return Selection{}, false
	}
	selection = selectUnsettled(s.whole, s.executor, s.Lift(e.Method.Start()), e.Output, e.Products, s.Margin)
	if !mayDrop {
		selection.include(s.Selection)
	}
	work := float64(selection.work(s.whole))
	if work > worthwhile*float64(s.whole.Work()) {
		return Selection{}, violated
	}
	return selection, violated || work <= worthwhile*float64(s.Layout.Work())
}

// ViolationOutside compares the step that the dropped rows and columns would take with the mean step of the others, in the method's norm.
func (s *Set) ViolationOutside(e Epoch) float64 {
	if s.Selection.Whole() {
		return 0
	}
	gradient, steps := s.Selection.violations(s.whole, s.executor, e.Products), pdhg.NewSteps(1/s.wholeNorm, e.Ratio)
	step := math.Hypot(gradient.Primal*math.Sqrt(steps.Primal), gradient.Dual*math.Sqrt(steps.Dual))
	return step * float64(e.Steps) / e.Method.Distance()
}
