package interior

import (
	"math"
	"sync"

	"github.com/restartsolve/restartsolve/internal/kernel"
)

// bound is one finite bound of a variable that is not fixed.
type bound struct {
	value float64
	of    int32   // the variable's position
	sign  float32 // +1 for a lower bound, −1 for an upper
}

// side is the variables of the columns or of the rows, with their bounds in the same order.
// So a block of the kernel's layout owns a run of each, and the passes over them run on its threads.
type side struct {
	*kernel.Side
	Variables
	lower, upper []float64
	bounds       []bound
	first        []int32 // the first bound of each slice of variables

	// What a step's linearisation leaves, by variable and by bound.
	dual, theta    []float64 // the dual residual; 1/(Σz/t + ρ), or 0 for a fixed variable
	slack, inverse []float64 // the residual σ(v − β) − t; 1/t

	right []float64 // room for the right-hand side h of the dual equations

	mutex sync.Mutex // guards the direction's blockers during a pass
}

func newSide(layout *kernel.Side, lower, upper []float64) *side {
	s := &side{Side: layout, lower: lower, upper: upper, dual: layout.NewVector(), theta: layout.NewVector(), right: layout.NewVector()}
	s.bounds, s.first = make([]bound, 0, len(lower)), make([]int32, 0, len(lower)/kernel.Lanes+1)
	for j := range lower {
		if j%kernel.Lanes == 0 {
			s.first = append(s.first, int32(len(s.bounds)))
		}
		if lower[j] == upper[j] {
			continue
		}
		if !math.IsInf(lower[j], -1) {
			s.bounds = append(s.bounds, bound{lower[j], int32(j), 1})
		}
		if !math.IsInf(upper[j], 1) {
			s.bounds = append(s.bounds, bound{upper[j], int32(j), -1})
		}
	}
	s.first = append(s.first, int32(len(s.bounds)))
	s.slack, s.inverse = s.perBound(), s.perBound()
	return s
}

func (s *side) perBound() []float64 { return make([]float64, len(s.bounds)) }

func (s *side) newVariables() Variables { return Variables{s.NewVector(), s.perBound(), s.perBound()} }

func (s *side) fits(v Variables) bool {
	return len(v.V) == s.Len() && len(v.T) == len(s.bounds) && len(v.Z) == len(s.bounds)
}

// span is the range of a block's bounds.
func (s *side) span(b *kernel.Block) (from, to int32) {
	return s.first[b.From/kernel.Lanes], s.first[b.To/kernel.Lanes]
}

// active guesses whether a bound holds with equality at the optimum.
func (s *side) active(k int, weight float64) bool { return s.Z[k] > weight*s.T[k] }

// pass lets a function run on the executor.
type pass func(b *kernel.Block) kernel.Sums

func (p pass) Run(b *kernel.Block) kernel.Sums { return p(b) }

// run does some work on each block of a side.
func (m *Method) run(s *side, work func(b *kernel.Block)) {
	m.executor.Run(s.Side, pass(func(b *kernel.Block) kernel.Sums {
		work(b)
		return kernel.Sums{}
	}))
}

// multiply sets a block of out to its rows of A, or of Aᵀ, times in.
func multiply(b *kernel.Block, out, in []float64) { (&kernel.Product{In: in, Out: out}).Run(b) }
