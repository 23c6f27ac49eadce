// Package agd is accelerated gradient descent as the paper restarts it: FISTA
// with backtracking (Beck and Teboulle, 2009).
package agd

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/restart"
)

// The paper's ℓ₀ and η.
const (
	firstCurvature = 1
	Backtracking   = 1.25
)

// Point is an x with its image under the function's linear map. Images
// combine as the points do, so momentum costs no product.
type Point struct {
	X, Image []float64
}

// Function is a(x) + b(x), where a is smooth and b has a cheap proximal step.
type Function interface {
	NewPoint() Point

	// Map sets the image from x.
	Map(Point)

	// Value is a(x) + b(x).
	Value(Point) float64

	// Gradient sets out to ∇a.
	Gradient(out []float64, at Point)

	// Divergence is a(to) − a(from) − ∇a(from)ᵀ(to − from), where from had the last Gradient.
	// Taken from values of a it would drown in rounding near the optimum, and ℓ would grow without end.
	Divergence(to, from Point) float64

	// Prox replaces x by the minimiser of step·b(·) + ½‖· − x‖².
	Prox(x []float64, step float64)
}

// Method is FISTA. From v = w and λ = 1 at the restart, a step is
//
//	w⁺ ← prox(v − ∇a(v)/ℓ),  λ⁺ ← (1 + √(1 + 4λ²))/2,  v ← w⁺ + (λ − 1)/λ⁺·(w⁺ − w),
//
// where ℓ first grows by factors of η until ℓ/2·‖w⁺ − v‖² covers the divergence.
type Method struct {
	// Curvature is ℓ.
	Curvature float64

	// Regrow halves ℓ at each restart, so that the step can grow again. The paper's never does.
	Regrow bool

	function         Function
	w, v, next       Point
	anchor, gradient []float64
	lambda           float64

	firstError, lastError float64 // ℓ‖w⁺ − v‖
	changes               int
}

// New returns the method, to be initialised.
func New(f Function) *Method {
	w := f.NewPoint()
	return &Method{
		Curvature: firstCurvature, function: f, w: w, v: f.NewPoint(), next: f.NewPoint(),
		anchor: make([]float64, len(w.X)), gradient: f.NewPoint().X,
	}
}

// Initialize implements restart.Method.
func (m *Method) Initialize(from restart.Point) {
	copy(m.anchor, from.X)
	copy(m.w.X, from.X)
	m.function.Map(m.w)
	copy(m.v.X, m.w.X)
	copy(m.v.Image, m.w.Image)
	if m.Regrow && m.lastError > 0 {
		m.Curvature /= 2
	}
	m.lambda, m.firstError = 1, 0
}

// Advance implements restart.Method.
func (m *Method) Advance(ctx context.Context, steps int) int {
	return restart.Repeat(ctx, steps, m.step)
}

func (m *Method) step() {
	length := m.backtrack()
	if m.lastError = m.Curvature * length; m.lambda == 1 {
		m.firstError = m.lastError
	}
	for j, x := range m.next.X {
		if (x == 0) != (m.w.X[j] == 0) {
			m.changes++
		}
	}
	lambda := (1 + math.Sqrt(1+4*m.lambda*m.lambda)) / 2
	extrapolate(m.v.X, m.next.X, m.w.X, (m.lambda-1)/lambda)
	extrapolate(m.v.Image, m.next.Image, m.w.Image, (m.lambda-1)/lambda)
	m.w, m.next, m.lambda = m.next, m.w, lambda
}

// backtrack leaves w⁺ in next, and returns ‖w⁺ − v‖.
func (m *Method) backtrack() (length float64) {
	f := m.function
	f.Gradient(m.gradient, m.v)
	for ; ; m.Curvature *= Backtracking {
		f.Prox(floats.AddScaledTo(m.next.X, m.v.X, -1/m.Curvature, m.gradient), 1/m.Curvature)
		f.Map(m.next)
		var squares, size float64
		for j, x := range m.next.X {
			squares += (x - m.v.X[j]) * (x - m.v.X[j])
			size += x * x
		}
		// The images of two points that differ only by rounding say nothing of the curvature.
		if squares <= 1e-28*size || squares == 0 || !(f.Divergence(m.next, m.v) > m.Curvature/2*squares) {
			return math.Sqrt(squares)
		}
	}
}

// extrapolate sets dst = now + momentum·(now − before).
func extrapolate(dst, now, before []float64, momentum float64) {
	floats.AddScaledTo(dst, now, momentum, floats.SubTo(dst, now, before))
}

// Output implements restart.Method.
func (m *Method) Output() restart.Point { return restart.Point{X: m.w.X} }

// Distance implements restart.Method.
func (m *Method) Distance() float64 { return floats.Distance(m.w.X, m.anchor, 2) }

// Rate implements restart.Method: φ(t) = (t + 1)².
func (*Method) Rate(t int) float64 { return float64(t+1) * float64(t+1) }

// Beta implements restart.Method.
func (*Method) Beta() float64 { return 0.25 }

// Decay implements restart.Method.
func (m *Method) Decay() float64 { return m.lastError / m.firstError }

// Objective implements restart.Descent.
func (m *Method) Objective() float64 { return m.function.Value(m.w) }

// ActiveSetChanges counts the times that a variable became zero, or stopped being so.
func (m *Method) ActiveSetChanges() int { return m.changes }
