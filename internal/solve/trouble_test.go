package solve

import (
	"math"
	"testing"

	"github.com/restartsolve/restartsolve/internal/fixture"
	"github.com/restartsolve/restartsolve/internal/lp"
)

func TestOverflowIsANumericalError(t *testing.T) {
	for _, c := range []struct {
		entry string
		ratio float64
	}{{"1e300", 1}, {"1e-150", 1e300}} {
		p := fixture.Parse(t, "ROWS\n N z\n G r\nCOLUMNS\n x z -1e100 r "+c.entry+"\nENDATA")
		result := Solve(t.Context(), p, with(func(s *Settings) { s.Presolve, s.Scaling, s.Ratio = false, false, Ratio{FixedRatio, c.ratio} }))
		if result.Status != lp.NumericalError || result.Trouble != lp.Overflow || !result.Final.Finite() {
			t.Errorf("%s: %s with %+v", c.entry, result.Status, result.Final)
		}
	}
}

func TestAnUnderestimatedNormDoesNotDiverge(t *testing.T) {
	p := fixture.Plant(5, 60, 90, 5)
	for _, name := range []string{"default", "pdhg", "extragradient"} {
		for _, share := range []float64{0.97, 0.7, 0.3, 0.05} {
			r := begun(t, p.Problem, variants[name], func(work *prepared) { work.norm *= share })
			result := r.conclude(r.loop(t.Context()))
			if result.Status != lp.Optimal || math.Abs(result.Final.Objective-p.Objective) > 1e-4 {
				t.Errorf("%s, with %v of the norm: %s at %v", name, share, result.Status, result.Final.Objective)
			}
		}
	}
}

func TestAToleranceBeyondDoublesEnds(t *testing.T) {
	p := fixture.Disguise(fixture.Plant(5, 60, 90, 5).Problem, 1, 3)
	for _, name := range []string{"default", "pdhg", "extragradient"} {
		settings := variants[name]
		settings.Tolerance = 1e-25
		if r := Solve(t.Context(), p, settings); r.Status != lp.NumericalError || r.Trouble != lp.OutOfDigits || r.Final.Relative() > 1e-12 {
			t.Errorf("%s: %s (%s) at a residual of %v", name, r.Status, r.Trouble, r.Final.Relative())
		}
	}
}

func TestALimitKeepsTheBestPoint(t *testing.T) {
	p := fixture.Plant(8, 200, 300, 6).Problem
	earlier := 0 // answers that are a point from before the limit
	for limit := 230; limit < 1500; limit += 43 {
		least := math.Inf(1)
		r := Solve(t.Context(), p, with(func(s *Settings) {
			s.IterationLimit, s.Tolerance, s.Without = limit, 1e-14, []Technique{Finish}
			s.Record = func(sample Sample) {
				if sample.Iterations < limit { // the sample at the limit is the answer itself
					least = min(least, sample.Relative())
				}
			}
		}))
		if least < 1e-13 { // rounding now decides which point measures least
			break
		}
		if r.Final.Relative() > 1.001*least {
			t.Errorf("limit %d: the answer has %v, but a sample had %v", limit, r.Final.Relative(), least)
		}
		if r.Status == lp.IterationLimit && near(r.Final.Relative(), least, 1e-6) {
			earlier++
		}
	}
	if earlier == 0 {
		t.Error("the last point was the best at every limit")
	}
}
