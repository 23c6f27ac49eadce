package game

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"
)

// sortedThreshold is the textbook's θ.
func sortedThreshold(v []float64) (threshold float64) {
	sum := 0.0
	for k, value := range slices.Backward(slices.Sorted(slices.Values(v))) {
		if sum += value; value > (sum-1)/float64(len(v)-k) {
			threshold = (sum - 1) / float64(len(v)-k)
		}
	}
	return threshold
}

func TestProjectionAgreesWithSorting(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.OneOf(rapid.Float64Range(-3, 3), rapid.SampledFrom([]float64{0, 0.25, 1}))
		v := rapid.SliceOfN(values, 1, 60).Draw(t, "v")
		threshold, got := sortedThreshold(v), slices.Clone(v)
		new(simplex).project(got)
		for k := range v {
			if math.Abs(got[k]-max(v[k]-threshold, 0)) > 1e-12 {
				t.Fatalf("got %v for θ = %v", got, threshold)
			}
		}
	})
}

// Each value here lies just under the bound of those before it and itself, so the bound alone drops one a round.
func TestPivotsTakeOverFromASlowBound(t *testing.T) {
	v := slices.Repeat([]float64{0}, 2)
	for gap := 1e-14; len(v) < 16; gap *= float64(len(v)) {
		v = append(v, (floats.Sum(v)-1)/float64(len(v))-gap)
	}
	var s simplex
	unused := s.random
	if got := s.threshold(v); got != -0.5 || s.random == unused {
		t.Errorf("θ = %v; pivots used: %v", got, s.random != unused)
	}
}

// The projection is the one point of the form max(v − θw, 0) with wᵀu = 1.
func TestWeightedProjectionIsOptimal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		v := rapid.SliceOfN(rapid.Float64Range(-3, 3), 1, 60).Draw(t, "v")
		w := rapid.SliceOfN(rapid.Float64Range(0.01, 100), len(v), len(v)).Draw(t, "w")
		u := slices.Clone(v)
		(&weightedSimplex{weights: w}).project(u)
		used := floats.MaxIdx(floats.MulTo(make([]float64, len(u)), u, w))
		threshold := (v[used] - u[used]) / w[used]
		for k := range v {
			if math.Abs(u[k]-max(v[k]-threshold*w[k], 0)) > 1e-9 || math.Abs(floats.Dot(w, u)-1) > 1e-9 {
				t.Fatalf("got %v for θ = %v", u, threshold)
			}
		}
	})
}
