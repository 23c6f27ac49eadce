package ldl

import "math"

const (
	maxRefinements = 3
	// Refinement stops at this residual, relative to ‖b‖∞.
	refinedEnough = 1e-14
)

// Refine solves A·x = b with iterative refinement against the matrix with the given values, which may differ from those
// that were factored. It stops when a step fails to halve the residual, and returns ‖b − A·x‖∞ for the best x. It leaves b as it is.
func (f *Factor) Refine(values, b, x []float64) (residual float64) {
	copy(x, b)
	f.Solve(x)
	residual = f.measure(values, b, x)
	enough := refinedEnough * maxNorm(b)
	for step := 0; step < maxRefinements && residual > enough; step++ {
		f.Solve(f.residual)
		for j, correction := range f.residual {
			f.trial[j] = x[j] + correction
		}
		previous := residual
		if next := f.measure(values, b, f.trial); next < residual {
			copy(x, f.trial)
			residual = next
		}
		if residual > previous/2 {
			break
		}
	}
	return residual
}

// measure sets f.residual to b − A·x, and returns its norm.
func (f *Factor) measure(values, b, x []float64) float64 {
	r, p := f.residual, f.pattern
	copy(r, b)
	for j := range r {
		rows, column := p.Index[p.Start[j]+1:p.Start[j+1]], values[p.Start[j]+1:p.Start[j+1]]
		sum := float64(values[p.Start[j]] * x[j])
		for q, i := range rows {
			r[i] -= float64(column[q] * x[j])
			sum += float64(column[q] * x[i])
		}
		r[j] -= sum
	}
	return maxNorm(r)
}

// maxNorm is NaN if an entry is. The bits of magnitudes compare as the numbers do.
func maxNorm(v []float64) float64 {
	var norm uint64
	for _, x := range v {
		norm = max(norm, math.Float64bits(math.Abs(x)))
	}
	return math.Float64frombits(norm)
}
