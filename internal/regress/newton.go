package regress

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/regress/agd"
	"github.com/restartsolve/restartsolve/internal/restart"
)

const (
	// A working set has the nonzero weights, and as many others, but at least this many.
	leastCandidates = 32

	// A zero weight is a candidate if its gradient is this share of λ.
	candidateShare = 0.9

	// A move must deliver this share of the decrease that its slope promises.
	sufficientDecrease = 0.01
	mostHalvings       = 40
)

// newton goes past the paper. Each epoch runs FISTA on a quadratic model over a
// working set, so a restart is a step of the proximal Newton method: it searches
// the line to the epoch's output, and draws up a new model there.
type newton struct {
	*agd.Method
	problem *Problem
	threads int

	centre, latest *evaluation
	model          *quadratic
	output         []float64
	changes        int
}

// Initialize implements restart.Method.
func (n *newton) Initialize(from restart.Point) {
	curvature := 1.0
	if n.Method != nil {
		from.X, curvature = n.search(from.X), max(1, n.Curvature/2) // so the step can grow again
	}
	n.centre = n.evaluate(from.X)
	n.output = slices.Clone(n.centre.x)
	n.close()
	n.model = newQuadratic(n.problem, n.centre, n.workingSet(), n.threads)
	n.Method = agd.New(n.model)
	n.Curvature = curvature
	n.Method.Initialize(restart.Point{X: n.model.NewPoint().X})
}

func (n *newton) close() {
	if n.model != nil {
		n.model.executor.Close()
	}
}

// evaluate remembers its last answer: a restart's sample and its model mostly need the same.
func (n *newton) evaluate(x []float64) *evaluation {
	if n.latest == nil || !slices.Equal(x, n.latest.x) {
		n.latest = n.problem.evaluate(slices.Clone(x))
	}
	return n.latest
}

// search halves the move from the centre to a target until Armijo's test holds.
func (n *newton) search(target []float64) []float64 {
	p, centre := n.problem, n.centre
	move := floats.SubTo(make([]float64, len(target)), target, centre.x)
	changes, slope := p.predict(move), 0.0
	for j, x := range target {
		slope += centre.gradient[j]*move[j] + p.lambda*(math.Abs(x)-math.Abs(centre.x[j]))
	}
	for halvings := range mostHalvings {
		share, rise := math.Ldexp(1, -halvings), 0.0
		for i, change := range changes {
			rise += p.loss.divergence(share*change, centre.slopes[i])
		}
		switch {
		case rise > (1-sufficientDecrease)*share*math.Abs(slope) && rise > 1e-15*centre.Upper:
		case halvings == 0:
			return target
		default:
			return floats.AddScaledTo(move, centre.x, share, move)
		}
	}
	return centre.x
}

func (n *newton) workingSet() []int {
	var support, candidates []int
	gradient := n.centre.gradient
	for j, x := range n.centre.x {
		switch {
		case x != 0:
			support = append(support, j)
		case math.Abs(gradient[j]) > candidateShare*n.problem.lambda:
			candidates = append(candidates, j)
		}
	}
	slices.SortStableFunc(candidates, func(a, b int) int { return cmp.Compare(math.Abs(gradient[b]), math.Abs(gradient[a])) })
	set := slices.Concat(support, candidates[:min(len(candidates), max(len(support), leastCandidates))])
	slices.Sort(set)
	return set
}

// Advance implements restart.Method.
func (n *newton) Advance(ctx context.Context, steps int) int {
	taken := n.Method.Advance(ctx, steps)
	before := slices.Clone(n.output)
	n.model.apply(n.output, n.centre.x, n.Method.Output().X)
	for _, j := range n.model.columns {
		if (n.output[j] == 0) != (before[j] == 0) {
			n.changes++
		}
	}
	return taken
}

// Output implements restart.Method.
func (n *newton) Output() restart.Point { return restart.Point{X: n.output} }

// ActiveSetChanges counts the times that a weight was seen to become zero, or to stop being so.
func (n *newton) ActiveSetChanges() int { return n.changes }
