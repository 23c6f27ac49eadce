package agd_test

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/restartsolve/restartsolve/internal/regress/agd"
	"github.com/restartsolve/restartsolve/internal/restart"
)

func TestDivergenceAgreesWithValueAndGradient(t *testing.T) {
	var f agd.HardExample
	from, to, gradient := f.NewPoint(), f.NewPoint(), f.NewPoint().X
	for i := range from.X { // on both sides of the kink at −1e-4
		from.X[i], to.X[i] = 3e-4*math.Sin(float64(i)), 3e-4*math.Cos(float64(3*i))
	}
	f.Gradient(gradient, from)
	want := f.Value(to) - f.Value(from) - floats.Dot(gradient, to.X) + floats.Dot(gradient, from.X)
	if got := f.Divergence(to, from); math.Abs(got/want-1) > 1e-10 {
		t.Errorf("got %v, want %v", got, want)
	}
}

// Beck and Teboulle's Theorem 4.4: f(wₜ) − f* ≤ 2ηL‖w₀ − w*‖²/(t + 1)². Here f* = 0 at the origin.
func TestTheRateOfFISTA(t *testing.T) {
	var f agd.HardExample
	const lipschitz = 500 + 1e-4
	start, m := f.Start(), agd.New(f)
	m.Initialize(restart.Point{X: start})
	for steps := 0; steps < 5000; {
		steps += m.Advance(t.Context(), 250)
		if bound := 2 * agd.Backtracking * lipschitz * floats.Dot(start, start) / m.Rate(steps); !(m.Objective() <= bound) {
			t.Fatalf("after %d steps the objective is %v, above %v", steps, m.Objective(), bound)
		}
	}
	if m.Curvature <= 1 || m.Curvature > agd.Backtracking*lipschitz {
		t.Errorf("backtracking ended at ℓ = %v", m.Curvature)
	}
}
