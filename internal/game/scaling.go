package game

import (
	"math"

	"github.com/james-bowman/sparse"
)

// A game is badly scaled if smallShare of its nonzero payoffs are below largest/wideRange.
const (
	wideRange  = 100
	smallShare = 0.1
)

const (
	// leastUnit is the share of the largest payoff below which others are lost in its rounding.
	leastUnit = 1e-16

	// At the kth restart a range falls only settling/(k + settling) of the way to its target, in logarithms.
	// Factors that follow the strategies at once make them cycle.
	settling = 4
)

func (g *Game) badlyScaled() bool {
	threshold := g.largestPayoff() / wideRange
	var small, nonzero float64
	for _, payoff := range g.Payoff.RawMatrix().Data {
		if payoff != 0 {
			nonzero++
			if math.Abs(payoff) < threshold {
				small++
			}
		}
	}
	return small > smallShare*nonzero
}

// scaling chooses diagonal scale factors from the current strategies. A large payoff aᵢⱼ limits the product of
// the steps of yᵢ and xⱼ. No fixed split of that product serves: a strategy that is played needs a full step, and
// one whose probability is of the order 1/aᵢⱼ needs a tiny one, and only the solution tells which is which.
type scaling struct {
	payoff *sparse.CSC
	scale  float64 // makes the magnitudes at most 1

	row, column ranges
	unit        float64 // the mean magnitude of the nonzero payoffs in play
	restarts    int
}

func newScaling(payoff *sparse.CSC, scale float64) *scaling {
	m, n := payoff.Dims()
	s := &scaling{payoff: payoff, scale: scale, row: newRanges(m), column: newRanges(n), unit: 1}
	s.eachMagnitude(func(i, j int, a float64) {
		s.row.largest[i], s.column.largest[j] = max(s.row.largest[i], a), max(s.column.largest[j], a)
	})
	return s
}

func (s *scaling) eachMagnitude(visit func(i, j int, a float64)) {
	s.payoff.DoNonZero(func(i, j int, payoff float64) {
		if payoff != 0 {
			visit(i, j, math.Abs(s.scale*payoff))
		}
	})
}

// factors returns new slices r and c, for the scaled payoffs rᵢ·aᵢⱼ·cⱼ. With e and d the ranges of y and x,
//
//	rᵢ² = eᵢ/‖(unit, aᵢ₁d₁, …, aᵢₙdₙ)‖₂ and cⱼ² = dⱼ/‖(unit, a₁ⱼe₁, …, aₘⱼeₘ)‖₂,
//
// so no scaled payoff exceeds 1, and the steps rᵢ² and cⱼ² share a large payoff as eᵢ to dⱼ.
func (s *scaling) factors(at Strategies) (row, column []float64) {
	s.measureUnit(at)
	memory := float64(s.restarts) / float64(s.restarts+settling)
	s.restarts++
	e, d := s.row.update(at.Row, s.unit, memory), s.column.update(at.Column, s.unit, memory)
	row, column = make([]float64, len(e)), make([]float64, len(d))
	s.eachMagnitude(func(i, j int, a float64) {
		row[i] += a * d[j] * a * d[j]
		column[j] += a * e[i] * a * e[i]
	})
	for i, squares := range row {
		row[i] = math.Sqrt(e[i] / math.Sqrt(s.unit*s.unit+squares))
	}
	for j, squares := range column {
		column[j] = math.Sqrt(d[j] / math.Sqrt(s.unit*s.unit+squares))
	}
	return row, column
}

// measureUnit keeps the last unit if only zeros are in play.
func (s *scaling) measureUnit(at Strategies) {
	var sum, probability float64
	s.eachMagnitude(func(i, j int, a float64) {
		p := at.Row[i] * at.Column[j]
		sum, probability = sum+p*a, probability+p
	})
	if sum > 0 {
		s.unit = max(sum/probability, leastUnit)
	}
}

// ranges are how far one player's probabilities may have to move, each as a share of an ordinary one's move.
type ranges struct {
	values  []float64
	largest []float64 // each strategy's largest payoff in magnitude
}

func newRanges(strategies int) ranges {
	return ranges{values: make([]float64, strategies), largest: make([]float64, strategies)}
}

// update lets a probability move by its own size, plus as much as changes a payoff by one unit.
// A range rises at once and falls slowly. The result is valid until the next update.
func (r ranges) update(probabilities []float64, unit, memory float64) []float64 {
	for k, p := range probabilities {
		target := min(1, float64(len(probabilities))*p+unit/r.largest[k])
		r.values[k] = target * math.Pow(max(1, r.values[k]/target), memory)
	}
	return r.values
}
