package game

import "math"

// weightedSimplex projects onto {u ≥ 0 : wᵀu = 1}, which is the simplex in the variables u = x/w.
type weightedSimplex struct {
	weights    []float64
	candidates []int
}

// project replaces v by max(v − θw, 0), with the θ that makes wᵀv = 1. Any set that holds the
// support gives the lower bound (Σwv − 1)/Σw², and entries with v ≤ bound·w are out (Michelot, 1986).
func (s *weightedSimplex) project(v []float64) {
	s.candidates = s.candidates[:0]
	for k := range v {
		s.candidates = append(s.candidates, k)
	}
	bound := math.Inf(-1)
	for candidates, before := s.candidates, 0; len(candidates) != before && len(candidates) > 0; {
		var sum, squares float64
		for _, k := range candidates {
			sum, squares = sum+s.weights[k]*v[k], squares+s.weights[k]*s.weights[k]
		}
		bound, before = (sum-1)/squares, len(candidates)
		kept := candidates[:0]
		for _, k := range candidates {
			if v[k] > bound*s.weights[k] {
				kept = append(kept, k)
			}
		}
		candidates = kept
	}
	for k, weight := range s.weights {
		v[k] = max(v[k]-bound*weight, 0)
	}
}
