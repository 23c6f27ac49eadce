package agd

import "slices"

// The paper's n, δ and α.
const (
	hardSize  = 500
	hardDelta = 1e-4
	hardAlpha = 1e-4
)

// HardExample is the paper's hard case for the function scheme: Σᵢ i·h(xᵢ) + α/2·‖x‖², where
// h(x) is x²/2 down to −δ and linear below. Its least value is 0, at the origin.
type HardExample struct{}

// Start is −1 throughout.
func (HardExample) Start() []float64 { return slices.Repeat([]float64{-1}, hardSize) }

// NewPoint implements Function. There is no image.
func (HardExample) NewPoint() Point { return Point{X: make([]float64, hardSize)} }

// Map implements Function.
func (HardExample) Map(Point) {}

// Prox implements Function. The whole is smooth.
func (HardExample) Prox([]float64, float64) {}

// slope is h′, in terms of which h(x) = h′·(x − h′/2).
func slope(x float64) float64 { return max(x, -hardDelta) }

// Value implements Function.
func (HardExample) Value(p Point) (sum float64) {
	for i, x := range p.X {
		sum += float64(i+1)*slope(x)*(x-slope(x)/2) + hardAlpha/2*x*x
	}
	return sum
}

// Gradient implements Function.
func (HardExample) Gradient(out []float64, at Point) {
	for i, x := range at.X {
		out[i] = float64(i+1)*slope(x) + hardAlpha*x
	}
}

// Divergence implements Function.
func (HardExample) Divergence(to, from Point) (sum float64) {
	for i, x := range to.X {
		step, rise := x-from.X[i], slope(x)-slope(from.X[i])
		sum += float64(i+1)*rise*(x-slope(x)+rise/2) + hardAlpha/2*step*step
	}
	return sum
}
