package game

import (
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// plainRounds is how often the bound alone may thin the candidates. It nearly always needs fewer.
const plainRounds = 8

// simplex projects onto the probability simplex.
type simplex struct {
	candidates []float64
	random     rand.PCG
}

// project replaces v by max(v − θ, 0), with the θ that makes it sum to 1.
func (s *simplex) project(v []float64) {
	floats.AddConst(-floats.Max(v), v) // so that θ lies in [−1, 0), however large v is
	threshold := s.threshold(v)
	for k := range v {
		v[k] = max(v[k]-threshold, 0)
	}
}

// threshold finds θ exactly. Any set that holds the support gives the lower bound
// (Σv − 1)/count, and values under a bound are out (Michelot, 1986). If that is slow,
// random pivots settle a share of the candidates each round, in expected linear time.
func (s *simplex) threshold(v []float64) float64 {
	s.candidates = append(s.candidates[:0], v...)
	candidates, sum := keepAbove(s.candidates, -1)
	var in support
	for round := 0; ; round++ {
		if round >= plainRounds && len(candidates) > 0 {
			candidates = in.settle(candidates, candidates[s.random.Uint64()%uint64(len(candidates))])
			sum = floats.Sum(candidates)
		}
		before := len(candidates)
		bound := (in.sum + sum - 1) / float64(in.count+before)
		if candidates, sum = keepAbove(candidates, bound); len(candidates) == before {
			return bound
		}
	}
}

// support is the values that are known to exceed θ.
type support struct {
	sum   float64
	count int
}

// settle finds on which side of θ the pivot lies, and returns the candidates that this leaves open.
func (in *support) settle(candidates []float64, pivot float64) []float64 {
	with, below := *in, 0
	for k, value := range candidates {
		if value >= pivot {
			with.sum, with.count = with.sum+value, with.count+1
		} else {
			candidates[k], candidates[below] = candidates[below], value
			below++
		}
	}
	if with.sum-float64(with.count)*pivot < 1 {
		*in = with
		return candidates[:below]
	}
	open, _ := keepAbove(candidates[below:], pivot)
	return open
}

// keepAbove filters in place, without a branch on the values.
func keepAbove(values []float64, bound float64) (kept []float64, sum float64) {
	n := 0
	for _, value := range values {
		values[n] = value
		var stays int
		if value > bound {
			stays = 1
		}
		n += stays
	}
	return values[:n], floats.Sum(values[:n])
}
